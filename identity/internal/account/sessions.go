package account

import (
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func mountSessions(r *api.Router) {
	const path = "/api/v1/sessions"
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodGet, Path: path + "/current/status", Access: api.AnySession,
		Summary: "Describe this session"}, sessionStatus)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path + "/refresh", Access: api.FullSession,
		Summary: "Exchange the cookie for a new JWT"}, refreshSession)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodGet, Path: path, Access: api.FullSession, Query: api.PageQuery,
		Summary: "List the live sessions, newest first"}, listSessions)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodDelete, Path: path, Access: api.FullSession,
		Summary: "Sign out everywhere, this session included, and end all API keys and OAuth grants"}, func(c *api.Call, _ api.Nothing) (api.Nothing, error) {
		return endSession(c, uuid.Nil, "sign_out_everywhere")
	})
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodDelete, Path: path + "/current", Access: api.AnySession,
		Summary: "Sign out"}, func(c *api.Call, _ api.Nothing) (api.Nothing, error) {
		return endSession(c, c.Session.ID, "sign_out")
	})
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodDelete, Path: path + "/{id}", Access: api.FullSession,
		Summary: "End one session"}, func(c *api.Call, _ api.Nothing) (api.Nothing, error) {
		id, err := c.PathID("id")
		if err != nil {
			return api.Nothing{}, err
		}
		return endSession(c, id, "revoked")
	})
}

type statusReply struct {
	Active     bool      `json:"active"`
	SessionID  uuid.UUID `json:"session_id"`
	CustomerID uuid.UUID `json:"customer_id"`
	Email      string    `json:"email"`
	FreshUntil time.Time `json:"fresh_until"`
	ExpiresAt  time.Time `json:"expires_at"`
	Enrolment
}

func sessionStatus(c *api.Call, _ api.Nothing) (statusReply, error) {
	s := c.Session.Session
	state, err := enrolmentOf(c, s)
	return statusReply{
		Active: true, SessionID: s.ID, CustomerID: s.Subject, Email: s.Email, FreshUntil: s.FreshUntil, ExpiresAt: s.ExpiresAt, Enrolment: state,
	}, err
}

// refreshSession needs the cookie: a token that could renew itself would never expire.
func refreshSession(c *api.Call, _ api.Nothing) (tokenReply, error) {
	p, err := c.CustomerByCookie(c, c.Caller, c.Now())
	if err != nil {
		return tokenReply{}, err
	}
	if p.Scope != session.Full {
		return tokenReply{}, api.ErrEnrolment
	}
	return tokenFor(c, p.Session)
}

// sessionView is a session as its owner, or an operator, sees it.
type sessionView struct {
	ID         uuid.UUID `json:"id"`
	Current    bool      `json:"current"`
	Scope      string    `json:"scope" jsonschema:"enrolment, recovery or full."`
	IPPrefix   string    `json:"ip_prefix" jsonschema:"The /24 or /48 that it was opened from."`
	UserAgent  string    `json:"user_agent"`
	CreatedAt  time.Time `json:"created_at"`
	LastSeenAt time.Time `json:"last_seen_at"`
	ExpiresAt  time.Time `json:"expires_at"`
}

// SessionList is one page of sessions.
type SessionList struct {
	Sessions []sessionView `json:"sessions"`
	Cursor   string        `json:"cursor,omitempty"`
}

func listSessions(c *api.Call, _ api.Nothing) (SessionList, error) {
	return SessionsOf(c, c.Session.Subject)
}

// SessionsOf returns the page of a customer's live sessions that the call asks for.
func SessionsOf(c *api.Call, customer uuid.UUID) (SessionList, error) {
	before, size, err := api.Page(c, uuid.Parse)
	if err != nil {
		return SessionList{}, err
	}
	var current uuid.UUID
	if !c.ByService() {
		current = c.Session.ID
	}
	rows, err := c.DB.ListSessions(c, store.ListSessionsParams{
		CustomerID: customer, Now: c.Now(), SeenSince: c.Now().Add(-c.Config.SessionIdle), Current: current, Before: before, PageSize: size + 1,
	})
	out := SessionList{Sessions: []sessionView{}}
	rows, out.Cursor = api.Cut(rows, size, func(row store.ListSessionsRow) string { return row.ID.String() })
	for _, row := range rows {
		view := sessionView{
			ID: row.ID, Current: row.ID == current, Scope: row.Scope, UserAgent: row.UserAgent,
			CreatedAt: row.CreatedAt, LastSeenAt: row.LastSeenAt, ExpiresAt: row.ExpiresAt,
		}
		if row.IPPrefix != nil {
			view.IPPrefix = row.IPPrefix.String()
		}
		out.Sessions = append(out.Sessions, view)
	}
	return out, err
}

// SignOut ends the caller's session, if they have one, and clears their cookies either way.
func SignOut(c *api.Call) error {
	err := c.Authenticate(api.AnySession, false)
	if err == nil {
		_, err = endSession(c, c.Session.ID, "sign_out")
	}
	if refusal, _ := api.Public(err); err != nil && (refusal == api.ErrUnauthenticated || refusal == api.ErrNotFound) {
		c.Jar.Clear(c.Writer, c.Request, false)
		return nil
	}
	return err
}

// endSession ends one of the caller's sessions, or all of them for the zero id.
func endSession(c *api.Call, id uuid.UUID, reason string) (api.Nothing, error) {
	err := c.Change(func(tx *store.Tx, customer store.QueueCustomer) error {
		ended, err := c.Sessions.End(c, tx, session.Ending{Subject: customer.ID, Session: id, Actor: audit.Customer, Reason: reason})
		if err == nil && ended == 0 {
			return api.ErrNotFound
		}
		return err
	})
	if err == nil && (id == uuid.Nil || id == c.Session.ID) {
		c.Jar.Clear(c.Writer, c.Request, false)
	}
	return api.Nothing{}, err
}
