package api

import (
	"net/http"

	"github.com/queue-origin/queue-origin/identity/internal/session"
)

// admit decides whether the caller may use the route.
func (c *Call) admit(ready bool) error {
	route := c.route
	switch {
	case (route.Access == ServiceToken || route.Access == ServiceGrant) && c.Caller.Service == "":
		return Fail(http.StatusUnauthorized, "invalid_service_token", "This route needs a service token, checked by service_token.")
	case route.Access == StripeSignature && !c.Caller.Stripe:
		return Fail(http.StatusUnauthorized, "invalid_signature", "This route needs Stripe's signature, checked by stripe_signature.")
	case (route.Access == AccessPerson || route.Access == OperatorSession) && c.Caller.AccessEmail == "":
		return ErrAccessDenied
	case route.Entry && c.Config.Disabled:
		return ErrDisabled
	case c.crossOrigin():
		return ErrCrossOrigin
	case !ready && !route.Offline:
		return ErrUnavailable
	}
	switch route.Access {
	case Anyone, ServiceToken, StripeSignature, AccessPerson:
		return nil
	case OperatorSession:
		return c.admitOperator()
	case ServiceGrant:
		return c.admitService()
	case AnySession, Enrolling, FullSession:
		return c.Authenticate(route.Access, route.Fresh)
	}
	return ErrForbidden
}

// Authenticate sets c.Session to the customer's session, if it meets the access.
// Only a handler that serves callers both with and without one calls it itself.
func (c *Call) Authenticate(access Access, fresh bool) error {
	c.TakeBearer(c.Request, c.Caller)
	p, err := c.Customer(c, c.Caller, c.Now())
	switch {
	case err != nil:
		return err
	case p.Scope == session.Full:
		if fresh && !p.Fresh(c.Now()) {
			return ErrStepUp
		}
	case access == FullSession, access == Enrolling && p.Scope != session.Enrolment:
		return ErrEnrolment
	case access == Enrolling && c.Config.Disabled:
		return ErrDisabled
	}
	c.Session = p
	return nil
}

func (c *Call) admitOperator() error {
	p, err := c.Operator(c, c.Caller, c.Now())
	if err != nil {
		return err
	}
	customer, _ := c.PathID("customer_id") // zero if the path has none
	switch {
	case p.Scope != session.Full:
		return ErrEnrolment
	case c.route.Permission != "" && !p.Allows(c.route.Permission, customer, c.Now()):
		return ErrForbidden
	case c.route.Fresh && !p.Fresh(c.Now()):
		return ErrStepUp
	}
	c.Session = p
	return nil
}
