// Package identity provides the identity app, the identity and require_session
// directives, and the commands that work on the app's database.
package identity

import (
	"errors"
	"fmt"

	"github.com/caddyserver/caddy/v2"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/identity"
)

func init() { caddy.RegisterModule(new(App)) }

// App signs people in with passkeys, and keeps their accounts in PostgreSQL. A
// secret is written as {env.*} or {file.*}.
type App struct {
	// The PostgreSQL URL. A secret.
	Database string `json:"database,omitempty"`

	// In place of database: the directory of a PostgreSQL that this process runs.
	EmbeddedDir string `json:"embedded_dir,omitempty"`

	// The schema that holds every table, jobs included. Default: the first of the
	// connection's search_path, with the jobs in queue_jobs.
	Schema string `json:"schema,omitempty"`

	// The domain to which passkeys are bound. It cannot change once any exist.
	RPID string `json:"rp_id,omitempty"`

	// The name on pages, in mail and in passkey prompts. Default: rp_id.
	RPName string `json:"rp_name,omitempty"`

	// The origins that serve the sign-in pages, each on rp_id or under it. The
	// first is the tokens' issuer, and is linked to in mail.
	Origins []string `json:"origins,omitempty"`

	// Origins on other domains that may use the same passkeys.
	RelatedOrigins []string `json:"related_origins,omitempty"`

	// Other origins whose pages may use an operator's cookie on the admin host.
	OperatorOrigins []string `json:"operator_origins,omitempty"`

	// Shares one sign-in between this domain's hosts.
	CookieDomain string `json:"cookie_domain,omitempty"`

	// The app's own session cookies, which expire at each sign-in and sign-out.
	ClearCookies []string `json:"clear_cookies,omitempty"`

	// iOS apps that may use the passkeys, as TEAMID.bundle.id.
	AppleApps []string `json:"apple_apps,omitempty"`

	// Android apps that may use the passkeys.
	AndroidApps []identity.AndroidApp `json:"android_apps,omitempty"`

	// Refuses new passkeys that say they can sync.
	HardwareKeys bool `json:"hardware_keys,omitempty"`

	// As hardware_keys, for operators alone.
	OperatorHardwareKeys bool `json:"operator_hardware_keys,omitempty"`

	// The RSA key that signs tokens. A secret.
	SigningKey string `json:"signing_key,omitempty"`

	// A P-256 key that signs X-Queue-Assertion in its place, with ES256, which costs far less. A secret.
	AssertionKey string `json:"assertion_key,omitempty"`

	// The key before one of those two, accepted for key_overlap. A secret.
	PreviousKey string `json:"previous_key,omitempty"`

	// The key that will sign next. It is published and accepted, and signs nothing. Its
	// public half is enough. A secret.
	NextKey string `json:"next_key,omitempty"`

	// How long previous_key is accepted. Default: 5m.
	KeyOverlap caddy.Duration `json:"key_overlap,omitempty"`

	// The key, of 32 characters or more, from which those for codes, queued mail
	// and the audit chain derive. A secret.
	HMACKey string `json:"hmac_key,omitempty"`

	// Earlier hmac_keys, for what was made under them. Secrets.
	PreviousHMACKeys []string `json:"previous_hmac_keys,omitempty"`

	// How mail leaves.
	Mail *Mail `json:"mail,omitempty"`

	// The sender of mail.
	MailFrom string `json:"mail_from,omitempty"`

	// An image file for the pages.
	Logo string `json:"logo,omitempty"`

	// The pages' accent in hex, such as 1f4fd8. A leading # is optional.
	Color string `json:"color,omitempty"`

	// A directory whose files replace the pages' templates.
	Templates string `json:"templates,omitempty"`

	// Where the pages live. Default: /auth.
	PagesPrefix string `json:"pages_prefix,omitempty"`

	// Where the account routes and openapi.json live. Default: /api/v1.
	APIPrefix string `json:"api_prefix,omitempty"`

	// Who may sign up: open, invite or closed. Default: open.
	Signup string `json:"signup,omitempty"`

	// The only domains at which a customer may have an address, unless invited.
	EmailDomains []string `json:"email_domains,omitempty"`

	// Has Cloudflare Turnstile check that a person is signing up.
	Turnstile *Turnstile `json:"turnstile,omitempty"`

	// Lets customers make API keys, which open the paths that a customer_token names.
	APIKeys bool `json:"api_keys,omitempty"`

	// How many API keys a customer may hold. Default: 20.
	MaxAPIKeys int `json:"max_api_keys,omitempty"`

	// The services that may ask for a claim on an imported account.
	Claims []string `json:"claims,omitempty"`

	// A directory of files, such as de.toml, that add a language or change messages.
	Languages string `json:"languages,omitempty"`

	// How many passkeys finish a sign-up. Default: 2.
	MinPasskeys int `json:"min_passkeys,omitempty"`

	// How long a passkey ceremony may take. Default: 5m.
	ChallengeTTL caddy.Duration `json:"challenge_ttl,omitempty"`

	// How long an unused session lasts. Default: 30m.
	SessionIdle caddy.Duration `json:"session_idle,omitempty"`

	// How long any session lasts. Default: 12h.
	SessionMax caddy.Duration `json:"session_max,omitempty"`

	// How long a session is fresh after a passkey was used. Default: 5m.
	FreshFor caddy.Duration `json:"fresh_for,omitempty"`

	// How long a JWT lasts, up to 24h. Default: 15m.
	TokenTTL caddy.Duration `json:"token_ttl,omitempty"`

	// Where sign-up is closed, or "none", with which sign-up asks for no place. Default: QC and CA-QC.
	BlockedJurisdictions []string `json:"blocked_jurisdictions,omitempty"`

	// The role of every new customer. Default: antlers-user.
	DefaultRole string `json:"default_role,omitempty"`

	// The other roles that a customer can be given, or "none".
	Roles []string `json:"roles,omitempty"`

	// Tiers, from lowest to highest.
	Tiers []identity.Tier `json:"tiers,omitempty"`

	// One of live, test and any. Stripe's events of another mode are refused.
	// Default: any.
	StripeMode string `json:"stripe_mode,omitempty"`

	// A key for Stripe's API, to ask what events leave in doubt, and for stripe_checkout. A secret.
	StripeAPIKey string `json:"stripe_api_key,omitempty"`

	// Default: https://api.stripe.com.
	StripeAPIURL string `json:"stripe_api_url,omitempty"`

	// Sends customers to Stripe's Checkout and portal, and cancels their subscriptions
	// at erasure. It needs stripe_api_key.
	StripeCheckout bool `json:"stripe_checkout,omitempty"`

	// How long the bodies of Stripe's events are kept. Default: 30d.
	StripePayloadRetention caddy.Duration `json:"stripe_payload_retention,omitempty"`

	// The apps that may sign customers in through the oauth bundle. Each one's secret is a secret.
	OAuthClients []identity.OAuthClient `json:"oauth_clients,omitempty"`

	// Also admits OAuth clients that bring a metadata document or register themselves.
	OAuthOpenClients bool `json:"oauth_open_clients,omitempty"`

	// How many paper cycles meet the paper-first gate. Default: 3.
	PaperCycles int `json:"paper_cycles,omitempty"`

	// There is no paper-first gate, so nobody has met it.
	PaperCyclesOff bool `json:"paper_cycles_off,omitempty"`

	// Endpoints that are told of changes to customers. Write each secret as
	// a placeholder, and also a URL that holds a password or a token.
	Webhooks []identity.Webhook `json:"webhooks,omitempty"`

	// The ARN of an HMAC_256 key in AWS KMS, which then takes part in sealing the
	// audit trail.
	AuditKMS string `json:"audit_kms,omitempty"`

	// A URL that gets a POST for each breach. A secret.
	BreachWebhook string `json:"breach_webhook,omitempty"`

	// An address that gets a mail for each breach.
	BreachMail string `json:"breach_mail,omitempty"`

	// How long after an erasure the data is purged. Default, and the most: 30d.
	ErasureDelay caddy.Duration `json:"erasure_delay,omitempty"`

	// One of on, staging, beta and off, which hides every route but health.
	Stage string `json:"stage,omitempty"`

	// Refuses every sign-in and sign-up.
	Disabled bool `json:"disabled,omitempty"`

	// Turning it on ends every customer's session, once.
	RevokeAll bool `json:"revoke_all,omitempty"`

	service  *identity.Service
	database database
	node     *node
	log      *zap.Logger
}

// settings ties each option to its field of a, and that field to its place in cfg.
// Defaults and checks are in identity/internal/config.
func (a *App) settings(cfg *identity.Config) []setting {
	return []setting{
		{"database", a.readDatabase, nil}, // not in Config: see resolveDatabase
		{"schema", directive.Word(&a.Schema), asText(&cfg.Schema, a.Schema)},
		{"rp_id", directive.Word(&a.RPID), asText(&cfg.RPID, a.RPID)},
		{"rp_name", phrase(&a.RPName), asText(&cfg.RPName, a.RPName)},
		{"origins", directive.List(&a.Origins), asEach(asText, &cfg.Origins, a.Origins)},
		{"related_origins", directive.List(&a.RelatedOrigins), asEach(asText, &cfg.RelatedOrigins, a.RelatedOrigins)},
		{"cookie_domain", directive.Word(&a.CookieDomain), asText(&cfg.CookieDomain, a.CookieDomain)},
		{"clear_cookies", directive.List(&a.ClearCookies), asEach(asText, &cfg.ClearCookies, a.ClearCookies)},
		{"apple_apps", directive.List(&a.AppleApps), asEach(asText, &cfg.AppleApps, a.AppleApps)},
		{"android_apps", a.readAndroidApps, asIs(&cfg.AndroidApps, a.AndroidApps)},
		{"hardware_keys", directive.Flag(&a.HardwareKeys), asIs(&cfg.HardwareKeys, a.HardwareKeys)},
		{"operator_origins", directive.List(&a.OperatorOrigins), asEach(asText, &cfg.OperatorOrigins, a.OperatorOrigins)},
		{"operator_hardware_keys", directive.Flag(&a.OperatorHardwareKeys), asIs(&cfg.OperatorHardwareKeys, a.OperatorHardwareKeys)},

		{"signing_key", secret(&a.SigningKey), asRequiredKey(&cfg.SigningKey, a.SigningKey, "QUEUE_JWT_SIGNING_KEY")},
		{"assertion_key", secret(&a.AssertionKey), asSecret(&cfg.AssertionKey, a.AssertionKey)},
		{"previous_key", secret(&a.PreviousKey), asSecret(&cfg.PreviousKey, a.PreviousKey)},
		{"next_key", secret(&a.NextKey), asSecret(&cfg.NextKey, a.NextKey)},
		{"key_overlap", directive.Duration(&a.KeyOverlap), asDuration(&cfg.KeyOverlap, a.KeyOverlap)},
		{"hmac_key", secret(&a.HMACKey), asRequiredKey(&cfg.HMACKey, a.HMACKey, "QUEUE_HMAC_KEY")},
		{"previous_hmac_key", a.readPreviousHMACKeys, asEach(asSecret, &cfg.PreviousHMACKeys, a.PreviousHMACKeys)},

		{"signup", directive.Word(&a.Signup), asText(&cfg.Signup.Mode, a.Signup)},
		{"email_domains", directive.List(&a.EmailDomains), asEach(asText, &cfg.Signup.EmailDomains, a.EmailDomains)},
		{"turnstile", a.readTurnstile, a.asTurnstile(cfg)},
		{"claims", directive.List(&a.Claims), asEach(asText, &cfg.Claims, a.Claims)},

		{"api_keys", directive.Flag(&a.APIKeys), asIs(&cfg.APIKeys, a.APIKeys)},
		{"max_api_keys", count(&a.MaxAPIKeys), asIs(&cfg.MaxAPIKeys, a.MaxAPIKeys)},

		{"min_passkeys", count(&a.MinPasskeys), asIs(&cfg.MinPasskeys, a.MinPasskeys)},
		{"challenge_ttl", directive.Duration(&a.ChallengeTTL), asDuration(&cfg.ChallengeTTL, a.ChallengeTTL)},
		{"session_idle", directive.Duration(&a.SessionIdle), asDuration(&cfg.SessionIdle, a.SessionIdle)},
		{"session_max", directive.Duration(&a.SessionMax), asDuration(&cfg.SessionMax, a.SessionMax)},
		{"fresh_for", directive.Duration(&a.FreshFor), asDuration(&cfg.FreshFor, a.FreshFor)},
		{"token_ttl", directive.Duration(&a.TokenTTL), asDuration(&cfg.TokenTTL, a.TokenTTL)},

		{"blocked_jurisdictions", directive.List(&a.BlockedJurisdictions), asEach(asText, &cfg.BlockedJurisdictions, a.BlockedJurisdictions)},
		{"default_role", directive.Word(&a.DefaultRole), asIs(&cfg.DefaultRole, a.DefaultRole)},
		{"roles", directive.List(&a.Roles), asIs(&cfg.Roles, a.Roles)},
		{"paper_cycles", a.readPaperCycles, a.asPaperCycles(cfg)},

		{"webhook", a.readWebhook, asEach(asWebhook, &cfg.Webhooks, a.Webhooks)},

		{"audit_kms", directive.Word(&a.AuditKMS), asText(&cfg.AuditKMS, a.AuditKMS)},
		{"breach_webhook", secret(&a.BreachWebhook), asSecret(&cfg.BreachWebhook, a.BreachWebhook)},
		{"breach_mail", directive.Word(&a.BreachMail), asText(&cfg.BreachMail, a.BreachMail)},
		{"erasure_delay", directive.Duration(&a.ErasureDelay), asDuration(&cfg.ErasureDelay, a.ErasureDelay)},

		{"stage", a.readStage, asText(&cfg.Stage, a.Stage)},
		{"disabled", directive.Bool(&a.Disabled), asIs(&cfg.Disabled, a.Disabled)},
		{"revoke_all", directive.Bool(&a.RevokeAll), asIs(&cfg.RevokeAll, a.RevokeAll)},

		{"pages_prefix", directive.Word(&a.PagesPrefix), asText(&cfg.Prefixes.Pages, a.PagesPrefix)},
		{"api_prefix", directive.Word(&a.APIPrefix), asText(&cfg.Prefixes.API, a.APIPrefix)},

		{"logo", directive.Word(&a.Logo), asText(&cfg.Pages.Logo, a.Logo)},
		{"color", a.readColor, asText(&cfg.Pages.Color, a.Color)},
		{"templates", directive.Word(&a.Templates), asText(&cfg.Pages.Templates, a.Templates)},
		{"languages", directive.Word(&a.Languages), asText(&cfg.Languages, a.Languages)},

		{"tier", a.readTier, asEach(asTier, &cfg.Tiers, a.Tiers)},
		{"stripe_mode", directive.Word(&a.StripeMode), asText(&cfg.Stripe.Mode, a.StripeMode)},
		{"stripe_api_key", a.readStripeAPIKey, a.asStripeAPI(cfg)},
		{"stripe_checkout", directive.Flag(&a.StripeCheckout), asIs(&cfg.Stripe.Checkout, a.StripeCheckout)},
		{"stripe_payload_retention", directive.Duration(&a.StripePayloadRetention), asDuration(&cfg.Stripe.PayloadRetention, a.StripePayloadRetention)},

		{"oauth_client", a.readOAuthClient, asEach(asOAuthClient, &cfg.OAuth.Clients, a.OAuthClients)},
		{"oauth_open_clients", directive.Flag(&a.OAuthOpenClients), asIs(&cfg.OAuth.OpenClients, a.OAuthOpenClients)},

		{"mail_from", phrase(&a.MailFrom), asText(&cfg.Mail.From, a.MailFrom)},
		{"mail", a.readMail, a.asMail(cfg)},
	}
}

// Mail is a way of sending mail.
type Mail struct {
	// One of postmark, smtp, file and log.
	Provider string `json:"provider"`

	// For postmark: the server token. A secret.
	Token string `json:"token,omitempty"`

	// For smtp: the server's URL, a secret. For postmark: another API URL.
	URL string `json:"url,omitempty"`

	// For file: where to write one .eml file for each mail.
	Dir string `json:"dir,omitempty"`
}

// CaddyModule returns the Caddy module information.
func (*App) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "identity", New: func() caddy.Module { return new(App) }}
}

// Provision checks every setting. Since validate runs it, it connects to nothing, unless
// this is a reload onto another database.
func (a *App) Provision(ctx caddy.Context) error {
	if err := ctx.GetMetricsRegistry().Register(collector{a}); err != nil {
		return err
	}
	if err := a.build(ctx.Logger()); err != nil {
		return err
	}
	if a.Mail.Provider == "log" {
		a.log.Warn("mail goes to the log, codes included, and reaches nobody")
	}
	if err := joinFrontDoor(ctx, a.service); err != nil {
		return err
	}
	if err := a.subscribe(ctx); err != nil {
		return err
	}
	return a.checkReload(ctx)
}

func (a *App) build(log *zap.Logger) (err error) {
	a.log = log
	if a.database, err = a.resolveDatabase(); err != nil {
		return err
	}
	cfg, err := a.resolve()
	if err != nil {
		return err
	}
	a.service, err = identity.New(cfg, log)
	return err
}

// appOf finds the app for a handler.
func appOf(ctx caddy.Context) (*App, error) {
	loaded, err := ctx.AppIfConfigured("identity")
	if errors.Is(err, caddy.ErrNotConfigured) {
		return nil, errors.New("this needs an identity block among the global options")
	} else if err != nil {
		return nil, err
	}
	app, ok := loaded.(*App)
	if !ok {
		return nil, fmt.Errorf("the identity app is a %T", loaded)
	}
	return app, nil
}

var (
	_ caddy.App          = (*App)(nil)
	_ caddy.Provisioner  = (*App)(nil)
	_ caddy.CleanerUpper = (*App)(nil)
)
