package api

import (
	"context"
	"encoding/base64"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/session"
)

// Package identity exports Caller, so these four are functions and not its methods.

// AccessToken is the OAuth access token that the request bore, or "".
func AccessToken(caller *Caller) string { return caller.accessToken }

// HasToken reports whether the request bore an API key or an access token, good or not.
func HasToken(caller *Caller) bool { return caller.apiKey != "" || caller.accessToken != "" }

// Admit records the kind of credential by which a gate admitted a customer, or "" for a session.
func Admit(caller *Caller, by session.Kind) { caller.admitted, caller.admittedBy = true, by }

// AdmittedBy returns what Admit recorded, if it was called.
func AdmittedBy(caller *Caller) (session.Kind, bool) { return caller.admittedBy, caller.admitted }

// Credential finds the owner of the request's API key, or of its access token.
func (env *Env) Credential(ctx context.Context, caller *Caller, kind session.Kind, now time.Time) (session.Presence, error) {
	if kind == session.APIKey {
		return env.Sessions.ByCredential(ctx, kind, caller.apiKey, now)
	}
	p, err := env.Sessions.ByCredential(ctx, kind, caller.accessToken, now)
	if err == nil && (env.AdmitsClient == nil || !env.AdmitsClient(p.Credential.Client, p.Roles)) {
		return session.Presence{}, session.ErrNone
	}
	return p, err
}

// takeTokens moves API keys and access tokens from the request to the caller. A value that
// holds one in the wrong way, as in quotes or under another scheme, goes too, and opens
// nothing. An app's own values stay.
func takeTokens(r *http.Request, caller *Caller) {
	removeValues(r.Header, "X-Api-Key", func(value string) bool {
		kind, token := session.FindToken(value)
		if kind == session.APIKey && token == strings.TrimSpace(value) {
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
