package config

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/idna"
)

// The values of Signup.Mode.
const (
	SignupOpen   = "open"
	SignupInvite = "invite"
	SignupClosed = "closed"
)

// TurnstileOrigin serves Turnstile's script and frame, and checks its tokens.
const TurnstileOrigin = "https://challenges.cloudflare.com"

// Signup says who may make an account.
type Signup struct {
	// Mode is open, invite or closed.
	Mode string
	// EmailDomains, if any, are the only ones at which a customer may have an address.
	EmailDomains []string
	Turnstile    Turnstile
}

// Turnstile is a widget of Cloudflare's that tells people from bots. It is off without a SiteKey.
type Turnstile struct {
	SiteKey   string
	Secret    string
	VerifyURL string
}

var mailDomain = regexp.MustCompile(`^[a-z0-9-]+(\.[a-z0-9-]+)+$`)

func (s *Signup) normalize() error {
	s.Mode = cmp.Or(strings.ToLower(strings.TrimSpace(s.Mode)), SignupOpen)
	if !slices.Contains([]string{SignupOpen, SignupInvite, SignupClosed}, s.Mode) {
		return fmt.Errorf("signup: %q is not one of open, invite and closed", s.Mode)
	}
	domains := splitList(s.EmailDomains)
	if len(domains) == 0 && len(s.EmailDomains) > 0 {
		return errors.New("email_domains: the list is empty; leave the option out to allow any domain")
	}
	for i, written := range domains {
		name, err := idna.Lookup.ToASCII(strings.TrimSuffix(strings.TrimPrefix(written, "@"), "."))
		if err != nil || !mailDomain.MatchString(name) {
			return fmt.Errorf("email_domains: %q is not a domain such as example.com; list each subdomain by its name", written)
		}
		domains[i] = name
	}
	s.EmailDomains = domains
	return s.Turnstile.normalize()
}

func (t *Turnstile) normalize() error {
	if *t == (Turnstile{}) {
		return nil
	}
	switch t.SiteKey {
	case "", t.Secret:
		return errors.New("turnstile: give the widget's site key, and then its secret key, which is another value")
	}
	if t.Secret == "" {
		return errors.New("turnstile: the secret key is missing")
	}
	t.VerifyURL = cmp.Or(t.VerifyURL, TurnstileOrigin+"/turnstile/v0/siteverify")
	if u, err := url.Parse(t.VerifyURL); err != nil || u.Host == "" || u.Scheme != "https" && u.Scheme != "http" {
		return errors.New("turnstile: VERIFY_URL is not an http or https URL")
	}
	return nil
}

// AllowsAddress reports whether an address, in its canonical form, is at one of EmailDomains.
func (s *Signup) AllowsAddress(address string) bool {
	return len(s.EmailDomains) == 0 || slices.Contains(s.EmailDomains, address[strings.LastIndexByte(address, '@')+1:])
}
