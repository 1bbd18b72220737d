package api

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	// ServiceAdminPath starts every path of the service_admin bundle.
	ServiceAdminPath = "/api/internal/v1/admin/"

	onBehalfOfHeader = "On-Behalf-Of"
	maxOnBehalfOf    = 256
)

// serviceSubjects are the parts of the admin API that a service may be granted.
var serviceSubjects = []string{"customers", "invitations", "rbac", "audit", "breaches", "billing"}

// MountServiceAdmin offers services the operators' routes that have been added so far. Their
// handlers then run with no session, so they learn who is calling from Call.Actor.
func MountServiceAdmin(router *Router) {
	for _, route := range router.routes {
		rest, ok := strings.CutPrefix(route.Path, "/api/v1/admin/")
		if subject, _, _ := strings.Cut(rest, "/"); !ok || route.Permission == "" || !slices.Contains(serviceSubjects, subject) {
			continue
		}
		twin := *route
		twin.Bundle, twin.Path, twin.Access, twin.Fresh = ServiceAdmin, ServiceAdminPath+rest, ServiceGrant, false
		router.Raw(twin, route.handle)
	}
}

// admitService asks the database each time, so a grant that was revoked anywhere no longer counts.
func (c *Call) admitService() error {
	customer, _ := c.PathID("customer_id") // zero if the path has none
	holdings, err := c.DB.ServiceHoldings(c, c.Caller.Service, c.Now())
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(holdings, func(h store.ServiceHoldingsRow) bool {
		return (h.CustomerID == nil || *h.CustomerID == customer) && slices.Contains(h.Permissions, c.route.Permission)
	}) {
		return Fail(ErrForbidden.Status, ErrForbidden.Code,
			"The service "+c.Caller.Service+" has no grant of "+c.route.Permission+". `queue-origin grant` gives it a role.")
	}
	person := strings.Join(c.Request.Header.Values(onBehalfOfHeader), ", ")
	if !utf8.ValidString(person) {
		// Node's and Python's clients send a header such as José in Latin-1.
		person, _ = charmap.ISO8859_1.NewDecoder().String(person) // every byte is a character
	}
	c.onBehalfOf, err = Text("on_behalf_of", person, maxOnBehalfOf)
	return err
}

// ByService reports whether a service, and not an operator, is calling an admin route.
func (c *Call) ByService() bool { return c.route.Access == ServiceGrant }

// Actor is the operator or the service that is calling an admin route.
func (c *Call) Actor() audit.Actor {
	if !c.ByService() {
		return audit.Operator(c.Session.Subject)
	}
	actor := audit.Service(c.Caller.Service)
	if c.onBehalfOf != "" {
		actor.Dimension, actor.OnBehalfOf = audit.OperatorInteraction, c.onBehalfOf
	}
	return actor
}
