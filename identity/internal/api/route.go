package api

import (
	"encoding/json"
	"net/http"
	"reflect"
	"time"
)

// Bundle is a set of routes that a site serves together. Bundles combine with |.
type Bundle uint8

// The bundles.
const (
	Account Bundle = 1 << iota
	Admin
	Internal
	Billing
	Health
	ServiceAdmin
	OAuth
)

// BundleNames are the bundles as a Caddyfile names them.
var BundleNames = map[string]Bundle{
	"account": Account, "admin": Admin, "internal": Internal, "billing": Billing, "health": Health, "service_admin": ServiceAdmin,
	"oauth": OAuth,
}

// Access is who may call a route. The zero value admits nobody.
type Access uint8

// The kinds of caller.
const (
	// Anyone needs nothing.
	Anyone Access = iota + 1
	// AnySession is a customer's session of any scope.
	AnySession
	// Enrolling is a customer's enrolment or full session.
	Enrolling
	// FullSession is a customer's full session.
	FullSession
	// ServiceToken is a request that service_token passed.
	ServiceToken
	// StripeSignature is a request that stripe_signature passed.
	StripeSignature
	// AccessPerson is a person whom cf_access passed.
	AccessPerson
	// OperatorSession is AccessPerson with that operator's session.
	OperatorSession
	// ServiceGrant is ServiceToken with a grant of the route's Permission.
	ServiceGrant
)

// Route describes one method on one path.
type Route struct {
	Bundle Bundle
	Method string
	// Path may hold whole-segment parameters, such as {id}. Give the default path: the router
	// moves it under api_prefix or pages_prefix.
	Path    string
	Summary string
	Access  Access
	// Fresh requires that a full session has used a passkey lately.
	Fresh bool
	// Permission is what an operator or a service needs: over the {customer_id} of the path
	// if it has one, or else over everything.
	Permission string
	// Entry marks a step of signing in or up, which `disabled` refuses.
	Entry bool
	// Offline marks a route that needs no database.
	Offline bool
	// Query names the query parameters, for OpenAPI.
	Query []string
	// Form names the fields of a form, which the handler reads itself. Any site may send one,
	// so the handler must change nothing that a GET would not, on the strength of a cookie.
	Form []string
	// AnyOrigin lets every site's scripts call a route that reads no cookie. It refuses as OAuth does.
	AnyOrigin bool
	// Status is the status of success: by default 200, or 204 for Nothing.
	Status int
	// Produces is the media type of a Raw route's reply.
	Produces string
	// Timeout replaces the default limit on the handler's time.
	Timeout time.Duration

	// usual is Path before it was moved.
	usual   string
	in, out reflect.Type
	handle  func(*Call) error
}

// Nothing is the body of a request or reply that has none.
type Nothing struct{}

// Handle adds a route that reads and writes JSON. A handler that changes anything makes
// its whole reply before it commits: an error after that would deny a change that was made.
func Handle[In, Out any](router *Router, route Route, handler func(*Call, In) (Out, error)) {
	nothing := reflect.TypeFor[Nothing]()
	if in := reflect.TypeFor[In](); in != nothing {
		route.in = in
	}
	if out := reflect.TypeFor[Out](); out != nothing {
		route.out = out
	} else if route.Status == 0 {
		route.Status = http.StatusNoContent
	}
	router.Raw(route, func(c *Call) error {
		var in In
		if route.in != nil || c.Request.ContentLength != 0 && route.Form == nil {
			if err := c.decode(&in); err != nil {
				return err
			}
		}
		out, err := handler(c, in)
		if err != nil {
			return err
		}
		var body []byte
		if route.out != nil {
			if body, err = json.Marshal(out); err != nil {
				return err
			}
			c.Writer.Header().Set("Content-Type", "application/json")
		}
		if c.issued != nil {
			c.Jar.Set(c.Writer, c.Request, c.issued)
		}
		c.Writer.WriteHeader(c.route.Status)
		_, _ = c.Writer.Write(body)
		return nil
	})
}
