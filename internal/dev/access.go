package dev

import "github.com/queue-origin/queue-origin/internal/cloudflare"

const (
	// accessAudience is the one that Caddyfile.tmpl's cf_access asks for.
	accessAudience = "queue-origin-dev"
	// operatorEmail is who the stand-in Access takes every visitor to be.
	operatorEmail = "operator@example.com"
)

// startAccess starts a stand-in for Cloudflare Access that lets everyone in. It
// returns the function that signs its tokens.
func (s *stack) startAccess() (assertion func() (string, error), err error) {
	issuer, err := cloudflare.NewAccessStandIn("")
	if err != nil {
		return nil, err
	}
	if s.AccessURL, err = s.serveAnywhere(issuer); err != nil {
		return nil, err
	}
	issuer.URL = s.AccessURL
	return func() (string, error) { return issuer.Person(accessAudience, operatorEmail) }, nil
}
