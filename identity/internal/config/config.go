// Package config holds identity's settings, their defaults and their checks.
package config

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/queue-origin/queue-origin/internal/prefix"
)

// maxTokenTTL bounds token_ttl, since nodes remember every revocation for that long.
const maxTokenTTL = 24 * time.Hour

// MaxPasskeys is how many passkeys one account may hold.
const MaxPasskeys = 20

// mostAPIKeys keeps a customer's keys within one reply.
const mostAPIKeys = 1000

const maxErasureDelay = 30 * 24 * time.Hour

// Config is every setting, with secrets resolved. A zero field takes its default.
type Config struct {
	RPID           string
	RPName         string
	Origins        []string
	RelatedOrigins []string
	CookieDomain   string
	// ClearCookies are the app's own, which expire at each sign-in and sign-out.
	ClearCookies []string
	AppleApps    []string
	AndroidApps  []AndroidApp
	HardwareKeys bool

	// OperatorOrigins are the other origins whose pages may use an operator's cookie.
	OperatorOrigins []string
	// OperatorHardwareKeys is HardwareKeys for operators alone.
	OperatorHardwareKeys bool

	// Schema must be the one that the Node was opened in.
	Schema string

	SigningKey       string
	AssertionKey     string
	PreviousKey      string
	NextKey          string
	KeyOverlap       time.Duration
	HMACKey          string
	PreviousHMACKeys []string

	Mail  Mail
	Pages Pages
	// Languages is a directory of the operator's own translations.
	Languages string
	// Prefixes say where the pages and the account routes live.
	Prefixes prefix.Prefixes

	Signup Signup
	// Claims names the services that may ask for a claim on an imported account.
	Claims []string

	// APIKeys lets each customer hold up to MaxAPIKeys.
	APIKeys    bool
	MaxAPIKeys int

	MinPasskeys  int
	ChallengeTTL time.Duration
	SessionIdle  time.Duration
	SessionMax   time.Duration
	FreshFor     time.Duration
	TokenTTL     time.Duration

	// BlockedJurisdictions is nil for the default; "none" blocks nothing.
	BlockedJurisdictions []string
	DefaultRole          string
	Roles                []string
	// Tiers go from lowest to highest.
	Tiers       []Tier
	PaperCycles int
	// PaperCyclesOff says that there is no paper-first gate, so nobody has met it.
	PaperCyclesOff bool

	Stripe Stripe
	OAuth  OAuth

	Webhooks []Webhook

	// AuditKMS is the ARN of an HMAC key in AWS KMS.
	AuditKMS      string
	BreachWebhook string
	BreachMail    string
	ErasureDelay  time.Duration

	Stage     string
	Disabled  bool
	RevokeAll bool

	// Clock stands in for time.Now.
	Clock func() time.Time
}

// Mail says how mail leaves.
type Mail struct {
	// Provider is postmark, smtp, file or log.
	Provider string
	Token    string
	URL      string
	Dir      string
	From     string
}

// Pages is the look of the pages.
type Pages struct {
	// Logo is the path of an image file.
	Logo string
	// Color is the accent in hex, with or without a #.
	Color string
	// Templates is a directory whose files replace the built-in templates.
	Templates string
}

// AndroidApp is an app that may use the site's passkeys.
type AndroidApp struct {
	Package string `json:"package"`
	// Fingerprints are the SHA-256 digests of its signing certificates, in hex.
	Fingerprints []string `json:"fingerprints"`
}

// Tier names what holders of a role pay for.
type Tier struct {
	Name string `json:"name"`
	Role string `json:"role"`
	// Prices are the Stripe prices whose subscribers get the role.
	Prices []string `json:"prices,omitempty"`
}

// Normalize fills in defaults and puts values in their canonical form, or says
// which setting is wrong. It changes no slice that the caller passed in.
func (c *Config) Normalize() (err error) {
	if c.Prefixes, err = c.Prefixes.Normalize(); err != nil {
		return err
	}
	if c.Clock == nil {
		c.Clock = time.Now
	}
	c.Claims = splitList([]string{strings.ToLower(strings.Join(c.Claims, " "))}) // as service_token names them
	c.Stage = cmp.Or(strings.ToLower(strings.TrimSpace(c.Stage)), "on")
	if !slices.Contains([]string{"on", "staging", "beta", "off"}, c.Stage) {
		return fmt.Errorf("stage: %q is not one of on, staging, beta and off", c.Stage)
	}
	for _, step := range []func() error{c.normalizeSite, c.normalizeApps, c.normalizeClearCookies, c.normalizeLimits, c.normalizeRoles, c.normalizeOAuth, c.normalizeJurisdictions, c.Signup.normalize, c.Stripe.normalize} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (c *Config) normalizeLimits() error {
	for _, limit := range []struct {
		name     string
		value    *time.Duration
		fallback time.Duration
	}{
		{"challenge_ttl", &c.ChallengeTTL, 5 * time.Minute},
		{"session_idle", &c.SessionIdle, 30 * time.Minute},
		{"session_max", &c.SessionMax, 12 * time.Hour},
		{"fresh_for", &c.FreshFor, 5 * time.Minute},
		{"token_ttl", &c.TokenTTL, 15 * time.Minute},
		{"key_overlap", &c.KeyOverlap, 5 * time.Minute},
		{"erasure_delay", &c.ErasureDelay, maxErasureDelay},
	} {
		*limit.value = cmp.Or(*limit.value, limit.fallback)
		if *limit.value < time.Second {
			return fmt.Errorf("%s: %s is too short; use a second or more", limit.name, *limit.value)
		}
	}
	if c.TokenTTL > maxTokenTTL {
		return fmt.Errorf("token_ttl: %s is too long; the most is %s", c.TokenTTL, maxTokenTTL)
	}
	if c.ErasureDelay > maxErasureDelay {
		return fmt.Errorf("erasure_delay: %s is too long; the most is 30d", c.ErasureDelay)
	}
	c.MaxAPIKeys = cmp.Or(c.MaxAPIKeys, 20)
	if c.MaxAPIKeys < 1 || c.MaxAPIKeys > mostAPIKeys {
		return fmt.Errorf("max_api_keys: %d is not between 1 and %d", c.MaxAPIKeys, mostAPIKeys)
	}
	c.MinPasskeys = cmp.Or(c.MinPasskeys, 2)
	if c.MinPasskeys < 1 || c.MinPasskeys > MaxPasskeys {
		return fmt.Errorf("min_passkeys: %d is not between 1 and %d", c.MinPasskeys, MaxPasskeys)
	}
	if c.PaperCyclesOff && c.PaperCycles != 0 {
		return errors.New("paper_cycles: give a number or off, not both")
	}
	c.PaperCycles = cmp.Or(c.PaperCycles, 3)
	if c.PaperCycles < 1 {
		return errors.New("paper_cycles: use 1 or more")
	}
	return nil
}

var roleName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.:-]{0,63}$`)

// IsRoleName reports whether a role may be called so.
func IsRoleName(name string) bool { return roleName.MatchString(name) }

func (c *Config) normalizeRoles() error {
	c.DefaultRole = cmp.Or(c.DefaultRole, "antlers-user")
	switch {
	case len(c.Roles) == 0:
		c.Roles = []string{"antlers-founders", "antlers-pro", "antlers-support-readonly"}
	case len(c.Roles) == 1 && strings.EqualFold(c.Roles[0], "none"):
		c.Roles = nil
	}
	roles := append([]string{c.DefaultRole}, c.Roles...)
	for i, tier := range c.Tiers {
		if !roleName.MatchString(tier.Name) {
			return fmt.Errorf("tier: %q is not a name; use letters, digits and _.:-", tier.Name)
		}
		if slices.ContainsFunc(c.Tiers[:i], func(t Tier) bool { return t.Name == tier.Name }) {
			return fmt.Errorf("tier: %q is given twice", tier.Name)
		}
		roles = append(roles, tier.Role)
	}
	for _, role := range roles {
		if !roleName.MatchString(role) {
			return fmt.Errorf("roles: %q is not a role name; use letters, digits and _.:- and separate roles with spaces", role)
		}
	}
	slices.Sort(roles)
	c.Roles = slices.Compact(roles)
	return nil
}

// Path returns where a page or route is served, given its default path, such as /auth/login.
func (c *Config) Path(usual string) string { return c.Prefixes.Move(usual) }

// Link is the whole URL of a page, for mail.
func (c *Config) Link(usual string) string { return c.Origins[0] + c.Path(usual) }

// MeetsPaperGate reports whether a customer with so many paper cycles has met the gate.
func (c *Config) MeetsPaperGate(cycles int64) bool {
	return !c.PaperCyclesOff && cycles >= int64(c.PaperCycles)
}

// TierOf names the highest tier among roles, or "free".
func (c *Config) TierOf(roles []string) string {
	for _, tier := range slices.Backward(c.Tiers) {
		if slices.Contains(roles, tier.Role) {
			return tier.Name
		}
	}
	return "free"
}

// splitList splits values that came from one environment variable.
func splitList(values []string) []string {
	return strings.Fields(strings.ReplaceAll(strings.Join(values, " "), ",", " "))
}
