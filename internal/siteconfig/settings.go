package siteconfig

import (
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2"

	"github.com/queue-origin/queue-origin/internal/prefix"
)

// Settings are the parts of the identity block that matter here, as written.
type Settings struct {
	prefix.Prefixes

	Origins        []string `json:"origins"`
	RelatedOrigins []string `json:"related_origins"`
	CookieDomain   string   `json:"cookie_domain"`
	StripeCheckout bool     `json:"stripe_checkout"`

	OpenClients  bool `json:"oauth_open_clients"`
	OAuthClients []struct {
		Secret string `json:"secret"`
	} `json:"oauth_clients"`

	ChallengeTTL caddy.Duration `json:"challenge_ttl"`
	SessionIdle  caddy.Duration `json:"session_idle"`
	SessionMax   caddy.Duration `json:"session_max"`
	FreshFor     caddy.Duration `json:"fresh_for"`
	TokenTTL     caddy.Duration `json:"token_ttl"`
	KeyOverlap   caddy.Duration `json:"key_overlap"`

	Database         string   `json:"database"`
	SigningKey       string   `json:"signing_key"`
	AssertionKey     string   `json:"assertion_key"`
	PreviousKey      string   `json:"previous_key"`
	NextKey          string   `json:"next_key"`
	HMACKey          string   `json:"hmac_key"`
	PreviousHMACKeys []string `json:"previous_hmac_keys"`
	StripeAPIKey     string   `json:"stripe_api_key"`
	BreachWebhook    string   `json:"breach_webhook"`
	Webhooks         []struct {
		Secret string `json:"secret"`
	} `json:"webhooks"`
	Turnstile struct {
		Secret string `json:"secret"`
	} `json:"turnstile"`
	Mail struct {
		Provider string `json:"provider"`
		Token    string `json:"token"`
		URL      string `json:"url"`
	} `json:"mail"`
}

// Resolve fills in a setting's placeholders. It leaves one whose variable is unset as it is,
// since a config may be read without its environment.
func Resolve(text string) string {
	resolved, err := caddy.NewReplacer().ReplaceOrErr(text, true, true)
	if err != nil {
		return text
	}
	return strings.TrimSpace(resolved)
}

// prefixes are the defaults if there is no identity block, or one that will not start.
func (s *Settings) prefixes() prefix.Prefixes {
	if s == nil {
		return prefix.Prefixes{}
	}
	prefixes, err := prefix.Prefixes{API: Resolve(s.API), Pages: Resolve(s.Pages)}.Normalize()
	if err != nil {
		return prefix.Prefixes{}
	}
	return prefixes
}

// Secrets returns the value of every option that is a secret, as written, which
// is usually {env.NAME} or {file.PATH}.
func (c Config) Secrets() (secrets []string) {
	if s := c.Identity; s != nil {
		secrets = append(secrets, s.Database, s.SigningKey, s.AssertionKey, s.PreviousKey, s.NextKey, s.HMACKey, s.StripeAPIKey, s.BreachWebhook)
		secrets = append(secrets, s.Mail.Token, s.Turnstile.Secret)
		secrets = append(secrets, s.PreviousHMACKeys...)
		for _, client := range s.OAuthClients {
			secrets = append(secrets, client.Secret)
		}
		for _, hook := range s.Webhooks {
			secrets = append(secrets, hook.Secret)
		}
		if s.Mail.Provider == "smtp" {
			secrets = append(secrets, s.Mail.URL)
		}
	}
	for _, site := range c.Sites {
		for _, step := range site.Steps {
			secrets = append(secrets, step.secrets...)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(secrets)))
}
