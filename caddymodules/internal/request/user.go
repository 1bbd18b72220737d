package request

import (
	"net/http"
	"slices"
)

// A User is a signed-in customer or operator.
type User interface {
	// Field is one of user_header's values, or "".
	Field(name string) string
}

// A UserHeader is a header in which an app reads one of a User's fields.
type UserHeader struct{ Name, Field string }

// Name records whom require_session admitted. A lenient gate is one that would have let a
// stranger through as well.
func (v *Visit) Name(r *http.Request, user User, lenient bool) {
	v.user, v.vouched, v.NamedByToken = user, v.vouched || !lenient, false
	v.tellApp(r)
}

// Withhold records that a lenient gate let through what it would have refused. The app is
// then told of nobody, unless a gate that refuses strangers has admitted the request too.
func (v *Visit) Withhold(r *http.Request) {
	v.withheld = true
	v.tellApp(r)
}

// AddUserHeader sets the header for whoever is named, now or by a later gate.
func (v *Visit) AddUserHeader(r *http.Request, header UserHeader) {
	v.userHeaders = append(v.userHeaders, header)
	v.tellApp(r)
}

func (v *Visit) tellApp(r *http.Request) {
	if v.user != nil && v.withheld && !v.vouched {
		v.user = nil
		for _, name := range sessionHeaders {
			delete(r.Header, name)
		}
	}
	for _, header := range v.userHeaders {
		if delete(r.Header, header.Name); v.user == nil {
			continue
		}
		if value := v.user.Field(header.Field); value != "" {
			r.Header[header.Name] = []string{value}
		}
	}
}

// sessionHeaders are those that a lenient require_session may have set. A key's or a token's
// own headers are not among them, since customer_token refuses strangers.
var sessionHeaders = []string{"X-Queue-Subject", "X-Queue-Email", "X-Queue-Roles", "X-Queue-Session", "X-Queue-Assertion", "X-Queue-External-Id"}

// scrubUserHeaders removes each header that a user_header anywhere in the request's site
// names, whichever of the site's routes the request will take.
func (p *plan) scrubUserHeaders(r *http.Request) {
	var onStack [8]string
	names := onStack[:0]
	anyStepOfHost(p.routes, r, 0, func(s *step) bool {
		if s.userHeader != "" {
			names = append(names, s.userHeader)
		}
		return false
	})
	ours := func(name string) bool {
		return slices.ContainsFunc(names, func(own string) bool { return SameName(name, own) })
	}
	for _, fields := range []http.Header{r.Header, r.Trailer} {
		for name := range fields {
			if ours(name) {
				delete(fields, name)
			}
		}
	}
	dropTokens(r.Header, "Connection", ours)
}
