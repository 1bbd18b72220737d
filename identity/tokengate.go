package identity

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/internal/reply"
)

// metadataPrefix is where RFC 9728 puts a resource's description, ahead of its own path.
const metadataPrefix = "/.well-known/oauth-protected-resource"

// A TokenGate says which credentials a Requirement takes in a session's place.
type TokenGate struct {
	kinds []session.Kind

	// The rest is for oauth. resource is in its canonical form.
	resource, metadataPath, challenge string
	metadata                          []byte
}

// NewTokenGate takes the kinds api_key and oauth. For oauth it makes the resource one that
// clients may ask for: a URL, or a path on the first origin. Call it before Start.
func (s *Service) NewTokenGate(kinds []string, resource string) (*TokenGate, error) {
	g := new(TokenGate)
	for _, name := range kinds {
		switch kind := session.Kind(name); {
		case kind != session.APIKey && kind != session.OAuth:
			return nil, fmt.Errorf("%q is neither api_key nor oauth", name)
		case kind == session.APIKey && !s.env.Config.APIKeys:
			return nil, errors.New("api_key needs api_keys in the identity block")
		case kind == session.OAuth && s.env.AdmitsClient == nil:
			return nil, errors.New("oauth needs an oauth_client or oauth_open_clients in the identity block")
		case kind == session.OAuth:
			if err := g.describe(s.env, resource); err != nil {
				return nil, fmt.Errorf("resource: %w", err)
			}
		}
		g.kinds = append(g.kinds, session.Kind(name))
	}
	switch {
	case len(kinds) == 0:
		return nil, errors.New("name api_key, oauth or both")
	case resource != "" && g.resource == "":
		return nil, errors.New("resource is for oauth, which this gate does not name")
	}
	return g, nil
}

func (g *TokenGate) describe(env *api.Env, resource string) (err error) {
	issuer := env.Config.Origins[0]
	if resource == "" || strings.HasPrefix(resource, "/") {
		resource = issuer + resource
	}
	if g.resource, err = env.AddResource(resource); err != nil {
		return err
	}
	u, err := url.Parse(g.resource)
	if err != nil {
		return err
	}
	g.metadataPath = metadataPrefix + u.Path
	// A client compares the description with the address that it calls, slash and all.
	var slash string
	if strings.HasSuffix(resource, "/") && u.Path != "" {
		slash = "/"
	}
	g.challenge = `Bearer resource_metadata="` + u.Scheme + "://" + u.Host + metadataPrefix + u.EscapedPath() + slash + `"`
	g.metadata, err = json.Marshal(struct {
		Resource  string   `json:"resource"`
		Name      string   `json:"resource_name"`
		Providers []string `json:"authorization_servers"`
		Methods   []string `json:"bearer_methods_supported"`
	}{g.resource + slash, env.Config.RPName, []string{issuer}, []string{"header"}})
	return err
}

var errReadOnly = api.Fail(http.StatusMethodNotAllowed, "method_not_allowed", "This path takes GET.")

// Metadata returns the handler of the resource's description if path is its place, and
// otherwise nil. Anyone may read it.
func (g *TokenGate) Metadata(path string) http.Handler {
	if g.metadata == nil || strings.TrimSuffix(path, "/") != g.metadataPath {
		return nil
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch h := w.Header(); {
		case reply.IsPreflight(r):
			reply.AnswerPreflight(w, r, nil)
		case !reads(r):
			h.Set("Allow", http.MethodGet)
			errReadOnly.Write(w)
		default:
			h.Set("Content-Type", "application/json")
			h.Set("Access-Control-Allow-Origin", "*")
			_, _ = w.Write(g.metadata) // The client has gone; there is nobody to tell.
		}
	})
}

// HasRoute reports whether any bundle has a route on the path.
func (s *Service) HasRoute(path string) bool { return s.router.Find(path, ^api.Bundle(0)) != nil }

// customer finds whom a gate is to judge. The first gate that admits a request settles
// that, so that nobody can pass one gate with a cookie and the next with another's key.
func (s *Service) customer(ctx context.Context, caller *Caller, g *TokenGate, now time.Time) (session.Presence, error) {
	settled, ok := api.AdmittedBy(caller)
	switch {
	case g == nil && settled != "":
		return s.env.Credential(ctx, caller, settled, now)
	case g == nil, ok && settled == "":
		return s.env.Customer(ctx, caller, now)
	}
	for _, kind := range g.kinds {
		if ok && kind != settled {
			continue
		}
		switch p, err := s.env.Credential(ctx, caller, kind, now); {
		case errors.Is(err, session.ErrNone):
		case err != nil, kind == session.APIKey, p.Credential.Resource == g.resource:
			return p, err
		}
	}
	if ok {
		return session.Presence{}, session.ErrNone
	}
	return s.env.Customer(ctx, caller, now)
}

// offer tells a caller who gets 401 how to come back.
func (g *TokenGate) offer(h http.Header, r *http.Request, caller *Caller) {
	// Bearer comes first, since MCP clients read only the first scheme.
	if g.challenge != "" && api.AccessToken(caller) != "" {
		h.Add("WWW-Authenticate", g.challenge+`, error="invalid_token"`)
	} else if g.challenge != "" {
		h.Add("WWW-Authenticate", g.challenge)
	}
	// A browser would ask for a password, and then send it with other sites' requests too.
	if slices.Contains(g.kinds, session.APIKey) && !fromBrowser(r, caller) {
		h.Add("WWW-Authenticate", `Basic realm="API key", charset="UTF-8"`)
	}
}

func fromBrowser(r *http.Request, caller *Caller) bool {
	h := r.Header
	// Node's fetch sends Sec-Fetch-Mode too.
	return h.Get("Sec-Fetch-Site") != "" || h.Get("Origin") != "" || h.Get("Sec-Fetch-Mode") != "" && r.UserAgent() != "node" ||
		!api.HasToken(caller) && (h.Get("X-Requested-With") != "" || h.Get("HX-Request") != "" || reply.WantsPage(r))
}
