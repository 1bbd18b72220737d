package config

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"time"
)

const day = 24 * time.Hour

// BillingRetention is how long an event's id is kept, and the data of a Stripe
// customer who is linked to nobody.
const BillingRetention = 730 * day

// Stripe is how billing treats Stripe.
type Stripe struct {
	// Mode is live, test or any. Events of another mode are refused.
	Mode string
	// APIKey, if set, is used to read from Stripe what events leave in doubt.
	APIKey string
	APIURL string
	// Checkout lets customers subscribe, and has erasure cancel their subscriptions.
	Checkout bool
	// PayloadRetention is how long an event's body is kept.
	PayloadRetention time.Duration
}

func (s *Stripe) normalize() error {
	s.Mode = cmp.Or(strings.ToLower(strings.TrimSpace(s.Mode)), "any")
	if !slices.Contains([]string{"live", "test", "any"}, s.Mode) {
		return fmt.Errorf("stripe_mode: %q is not one of live, test and any", s.Mode)
	}
	s.PayloadRetention = cmp.Or(s.PayloadRetention, 30*day)
	if s.PayloadRetention < 0 || s.PayloadRetention > BillingRetention {
		return fmt.Errorf("stripe_payload_retention: %s is out of range; the most is %dd", s.PayloadRetention, BillingRetention/day)
	}
	s.APIURL = strings.TrimRight(cmp.Or(s.APIURL, "https://api.stripe.com"), "/")
	if u, err := url.Parse(s.APIURL); err != nil || u.Host == "" || u.Scheme != "https" && u.Scheme != "http" {
		return errors.New("stripe_api_key: API_URL is not an http or https URL")
	}
	kind, rest, _ := strings.Cut(s.APIKey, "_")
	switch mode, _, _ := strings.Cut(rest, "_"); {
	case s.Checkout && s.APIKey == "":
		return errors.New("stripe_checkout: needs stripe_api_key, such as stripe_api_key {env.STRIPE_API_KEY}")
	case kind == "pk", kind == "whsec":
		return errors.New("stripe_api_key: this is a publishable key or a signing secret; use a restricted key (rk_...) or a secret key (sk_...)")
	case s.Mode != "any" && s.Mode != mode && (mode == "live" || mode == "test"):
		return fmt.Errorf("stripe_api_key: the key is for %s mode, and stripe_mode is %s", mode, s.Mode)
	}
	return nil
}
