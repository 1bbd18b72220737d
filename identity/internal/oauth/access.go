package oauth

import (
	"net/url"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/api"
)

var knownScopes = []string{"openid", "email", "profile", "roles", "offline_access"}

// scope is a list of knownScopes, in their order and with spaces between.
type scope string

// scopeOf leaves out what we do not know, as OpenID Connect asks. Apps often want `groups` or `phone`.
func scopeOf(asked string) scope {
	words := strings.Fields(asked)
	known := slices.DeleteFunc(slices.Clone(knownScopes), func(name string) bool { return !slices.Contains(words, name) })
	return scope(strings.Join(known, " "))
}

func (s scope) names() []string { return strings.Fields(string(s)) }

func (s scope) has(name string) bool { return slices.Contains(s.names(), name) }

func (s scope) covers(other scope) bool { return scopeOf(string(s+" "+other)) == s }

// access is what a client asks for.
type access struct {
	scope scope
	// resource is one that a gate names, or empty.
	resource string
}

// lasting reports whether the access comes with refresh tokens. A plain sign-in must ask
// for them. Other clients, such as MCP's, expect them and may know no scope to ask with.
func (a access) lasting() bool {
	return a.scope.has("offline_access") || !a.scope.has("openid") || a.resource != ""
}

func accessOf(c *api.Call, params url.Values) (access, *api.Error) {
	asked := access{scope: scopeOf(params.Get("scope"))}
	for _, written := range params["resource"] {
		resource, named := c.Resource(written)
		if !named {
			return asked, refuse("invalid_target", "No customer_token gate names this resource.")
		}
		if asked.resource != "" && asked.resource != resource {
			return asked, refuse("invalid_target", "A token is for one resource. Ask for each by itself.")
		}
		asked.resource = resource
	}
	return asked, nil
}
