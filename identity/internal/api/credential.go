package api

import (
	"encoding/base64"
	"net/http"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/session"
)

// AccessToken is the OAuth access token that the request bore, or "".
func (caller *Caller) AccessToken() string { return caller.accessToken }

// takeTokens moves API keys and access tokens from the request to the caller. A value that
// holds one in the wrong way, as in quotes or under another scheme, goes too, and opens
// nothing. An app's own values stay.
func takeTokens(r *http.Request, caller *Caller) {
	removeValues(r.Header, "X-Api-Key", func(value string) bool {
		kind, token := session.FindToken(value)
		if kind == session.APIKey && token == value {
			caller.apiKey = token
		}
		return token != ""
	})
	removeValues(r.Header, "Authorization", func(value string) bool {
		scheme, shown, _ := strings.Cut(value, " ")
		shown = strings.TrimSpace(shown)
		basic, bearer := strings.EqualFold(scheme, "Basic"), strings.EqualFold(scheme, "Bearer")
		if basic {
			pair, _ := base64.StdEncoding.DecodeString(shown) // as much as can be read
			value += " " + string(pair)
			_, shown, _ = strings.Cut(string(pair), ":")
		}
		switch kind, token := session.FindToken(shown); {
		case token != shown:
		case kind == session.APIKey && (basic || bearer):
			caller.apiKey = token
			return true
		case kind == session.OAuth && bearer:
			caller.accessToken = token
			return true
		}
		_, token := session.FindToken(value)
		return token != ""
	})
}

func removeValues(h http.Header, name string, remove func(string) bool) {
	values := h[name]
	if kept := slices.DeleteFunc(values, remove); len(kept) > 0 {
		h[name] = kept
	} else if len(values) > 0 {
		delete(h, name)
	}
}

// AddResource notes a resource that a gate names, and returns it in its canonical form.
// Call it only before requests are served.
func (env *Env) AddResource(written string) (string, error) {
	resource, err := config.Resource(written)
	if err == nil {
		env.resources = append(env.resources, resource)
	}
	return resource, err
}

// Resource returns the canonical form of a resource that a client asks for, and whether
// a gate names it.
func (env *Env) Resource(asked string) (string, bool) {
	resource, err := config.Resource(asked)
	return resource, err == nil && slices.Contains(env.resources, resource)
}
