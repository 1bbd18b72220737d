package operator

import (
	"net/http"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/rbac"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const canInviteCustomers = "customers.invite"

func mountInvitations(r *api.Router) {
	route := func(method, what, summary string) api.Route {
		route := supportRoute(method, "", canInviteCustomers, summary)
		route.Path = apiPath + "invitations" + what
		return route
	}
	list := route(http.MethodGet, "", "List the open invitations to sign up, newest first")
	list.Query = api.PageQuery
	api.Handle(r, list, listInvitations)
	create := route(http.MethodPost, "", "Mail an invitation to sign up; an older one for the address ends")
	create.Status = http.StatusCreated
	api.Handle(r, create, inviteCustomer)
	api.Handle(r, route(http.MethodDelete, "/{id}", "Withdraw an invitation"), withdrawInvitation)
}

type invitationsReply struct {
	Invitations []account.Invitation `json:"invitations"`
	Cursor      string               `json:"cursor,omitempty"`
}

func listInvitations(c *api.Call, _ api.Nothing) (invitationsReply, error) {
	before, size, err := api.Page(c, uuid.Parse)
	if err != nil {
		return invitationsReply{}, err
	}
	rows, err := c.DB.ListInvitations(c, store.ListInvitationsParams{Now: c.Now(), Before: before, PageSize: size + 1})
	out := invitationsReply{Invitations: []account.Invitation{}}
	rows, out.Cursor = api.Cut(rows, size, func(row store.ListInvitationsRow) string { return row.ID.String() })
	for _, row := range rows {
		out.Invitations = append(out.Invitations, account.Invitation(row))
	}
	return out, err
}

type invitationRequest struct {
	Email    string `json:"email"`
	Language string `json:"language,omitempty" jsonschema:"The tag of the mail's language, such as fr. If it is left out or the site lacks it, English."`
}

func inviteCustomer(c *api.Call, in invitationRequest) (out account.Invited, err error) {
	err = rbac.AsCaller(c, canInviteCustomers, func(ch *rbac.Change) (err error) {
		if out, err = account.Invite(c, c.Env, ch.Tx, ch.Actor, in.Email); err != nil {
			return err
		}
		if err := account.CheckInvitable(c, c.Config, ch.Queries, out.Email); err != nil {
			return err
		}
		return account.MailInvitation(c, c.Env, ch.Tx, out, in.Language)
	})
	return out, err
}

func withdrawInvitation(c *api.Call, _ api.Nothing) (api.Nothing, error) {
	id, err := c.PathID("id")
	if err != nil {
		return api.Nothing{}, err
	}
	return api.Nothing{}, rbac.AsCaller(c, canInviteCustomers, func(ch *rbac.Change) error { return account.Withdraw(c, ch.Tx, ch.Actor, id) })
}
