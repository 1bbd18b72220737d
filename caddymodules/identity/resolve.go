package identity

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/identity"
)

// resolver replaces {env.*} and {file.*} in settings, and keeps the first error.
type resolver struct{ err error }

func (r *resolver) with(resolve func(option, value string) (string, error), option, value string) string {
	if value == "" {
		return ""
	}
	value, err := resolve(option, value)
	r.err = cmp.Or(r.err, err)
	return value
}

func (r *resolver) text(option, value string) string { return r.with(directive.Resolve, option, value) }

func (r *resolver) secret(option, value string) string {
	return r.with(directive.Secret, option, value)
}

func (r *resolver) requiredSecret(option, value, variable string) string {
	if value == "" {
		r.err = cmp.Or(r.err, fmt.Errorf("%s: required; write %s {env.%s}, which `queue-origin keygen` makes", option, option, variable))
	}
	return r.secret(option, value)
}

func each(resolve func(option, value string) string, option string, values []string) []string {
	var resolved []string
	for _, value := range values {
		resolved = append(resolved, resolve(option, value))
	}
	return resolved
}

func (a *App) resolve() (identity.Config, error) {
	var r resolver
	cfg := identity.Config{
		RPID:           r.text("rp_id", a.RPID),
		RPName:         r.text("rp_name", a.RPName),
		Origins:        each(r.text, "origins", a.Origins),
		RelatedOrigins: each(r.text, "related_origins", a.RelatedOrigins),
		CookieDomain:   r.text("cookie_domain", a.CookieDomain),
		AppleApps:      each(r.text, "apple_apps", a.AppleApps),
		AndroidApps:    a.AndroidApps,
		HardwareKeys:   a.HardwareKeys,

		OperatorOrigins:      each(r.text, "operator_origins", a.OperatorOrigins),
		OperatorHardwareKeys: a.OperatorHardwareKeys,

		SigningKey:       r.requiredSecret("signing_key", a.SigningKey, "QUEUE_JWT_SIGNING_KEY"),
		PreviousKey:      r.secret("previous_key", a.PreviousKey),
		NextKey:          r.secret("next_key", a.NextKey),
		KeyOverlap:       time.Duration(a.KeyOverlap),
		HMACKey:          r.requiredSecret("hmac_key", a.HMACKey, "QUEUE_HMAC_KEY"),
		PreviousHMACKeys: each(r.secret, "previous_hmac_key", a.PreviousHMACKeys),

		MinPasskeys:  a.MinPasskeys,
		ChallengeTTL: time.Duration(a.ChallengeTTL),
		SessionIdle:  time.Duration(a.SessionIdle),
		SessionMax:   time.Duration(a.SessionMax),
		FreshFor:     time.Duration(a.FreshFor),
		TokenTTL:     time.Duration(a.TokenTTL),

		BlockedJurisdictions: each(r.text, "blocked_jurisdictions", a.BlockedJurisdictions),
		DefaultRole:          a.DefaultRole,
		Roles:                a.Roles,
		PaperCycles:          a.PaperCycles,

		AuditKMS:      r.text("audit_kms", a.AuditKMS),
		BreachWebhook: r.secret("breach_webhook", a.BreachWebhook),
		BreachMail:    r.text("breach_mail", a.BreachMail),
		ErasureDelay:  time.Duration(a.ErasureDelay),

		Stage:     r.text("stage", a.Stage),
		Disabled:  a.Disabled,
		RevokeAll: a.RevokeAll,
	}
	for _, tier := range a.Tiers {
		tier.Prices = strings.Fields(strings.Join(directive.Split(each(r.text, "tier", tier.Prices)...), " "))
		cfg.Tiers = append(cfg.Tiers, tier)
	}
	cfg.Pages.Logo, cfg.Pages.Color, cfg.Pages.Templates = r.text("logo", a.Logo), r.text("color", a.Color), r.text("templates", a.Templates)
	cfg.Stripe.Mode, cfg.Stripe.PayloadRetention = r.text("stripe_mode", a.StripeMode), time.Duration(a.StripePayloadRetention)
	cfg.Stripe.APIKey, cfg.Stripe.APIURL = r.secret("stripe_api_key", a.StripeAPIKey), r.text("stripe_api_key API_URL", a.StripeAPIURL)
	cfg.Mail.From = r.text("mail_from", a.MailFrom)
	if m := a.Mail; m != nil {
		cfg.Mail.Provider, cfg.Mail.Token, cfg.Mail.Dir = m.Provider, r.secret("mail postmark", m.Token), r.text("mail file", m.Dir)
		if m.Provider == "smtp" {
			cfg.Mail.URL = r.secret("mail smtp", m.URL)
		} else {
			cfg.Mail.URL = r.text("mail postmark API_URL", m.URL)
		}
	}
	return cfg, r.err
}
