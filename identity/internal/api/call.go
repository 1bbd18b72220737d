package api

import (
	"context"
	"time"

	"net/http"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// A handler is given up on when the database has not answered it for maxSilence, so that
// a frozen database hangs no request. One that keeps answering has until maxHandling.
const (
	maxSilence  = 4 * time.Second
	maxHandling = 20 * time.Second
)

// Call is one request to one route. It is also the request's context.
type Call struct {
	context.Context
	*Env
	Writer  http.ResponseWriter
	Request *http.Request
	Caller  *Caller
	// Session is set when the route's Access asks for one.
	Session session.Presence

	route  *Route
	cancel context.CancelFunc
	issued *session.Issued
	// onBehalfOf is whom a service says that it acts for.
	onBehalfOf string
}

// startClock gives the handler its full time from now. The context does not end
// when the caller hangs up, which would leave a commit's outcome unknown.
func (c *Call) startClock() {
	if c.cancel != nil {
		c.cancel()
	}
	ctx := context.WithoutCancel(c.Request.Context())
	if c.route.Timeout == 0 {
		c.Context, c.cancel = store.WhileAnswering(ctx, maxSilence, maxHandling)
		return
	}
	c.Context, c.cancel = context.WithTimeout(ctx, c.route.Timeout)
	if c.route.Timeout > maxSilence {
		// The longer limit is for work, not for waiting on a database that froze.
		c.Context = c.Sessions.WhileCurrent(c.Context)
	}
}

// Outside runs fn, which waits up to limit for another service. That wait is not taken for
// the database's silence. Do not call it inside a transaction.
func (c *Call) Outside(limit time.Duration, fn func(context.Context) error) error {
	defer c.startClock()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(c.Request.Context()), limit)
	defer cancel()
	return fn(ctx)
}

// Redirect sends the browser on. After a POST it says 303, so that the form is not sent along.
// Unlike http.Redirect, it leaves an app's path exactly as written.
func (c *Call) Redirect(location string) error {
	status := http.StatusFound
	if c.Request.Method == http.MethodPost {
		status = http.StatusSeeOther
	}
	c.Writer.Header().Set("Location", location)
	c.Writer.WriteHeader(status)
	return nil
}

// FreshLeft is for how many more seconds the caller's session is fresh.
func (c *Call) FreshLeft() float64 { return max(0, c.Session.FreshUntil.Sub(c.Now()).Seconds()) }

// PathValue is a parameter of the route's path.
func (c *Call) PathValue(name string) string {
	value, _ := match(c.route.Path, c.Request.URL.Path, name)
	return value
}

// PathID is a parameter that holds a UUID. Anything else names nothing: 404.
func (c *Call) PathID(name string) (uuid.UUID, error) {
	id, err := uuid.Parse(c.PathValue(name))
	if err != nil || id == uuid.Nil {
		return uuid.Nil, ErrNotFound
	}
	return id, nil
}

// Open issues a session for this caller. Its cookie is set if the handler succeeds.
func (c *Call) Open(tx *store.Tx, opening session.Opening) (uuid.UUID, error) {
	opening.ClientIP, opening.UserAgent = c.Caller.ClientIP, c.Request.UserAgent()
	issued, err := c.Sessions.Issue(c, tx, opening)
	if err != nil {
		return uuid.Nil, err
	}
	c.issued = issued
	return issued.ID, nil
}

// Change runs a transaction on the signed-in customer's account. The customer's
// row is locked, so changes to one account happen one at a time, and none happens
// on a session that an earlier one ended.
func (c *Call) Change(fn func(*store.Tx, store.QueueCustomer) error) error {
	return c.Sessions.Tx(c, func(tx *store.Tx) error {
		customer, err := tx.LockCustomer(c, c.Session.Subject)
		if store.NoRows(err) {
			return ErrUnauthenticated
		} else if err != nil {
			return err
		}
		if open, err := tx.SessionIsOpen(c, c.Session.ID); err != nil {
			return err
		} else if !open {
			return ErrUnauthenticated
		}
		return fn(tx, customer)
	})
}
