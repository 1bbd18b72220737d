package identity

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/caddyserver/caddy/v2/caddyconfig"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/caddyconfig/httpcaddyfile"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/identity"
)

func init() {
	httpcaddyfile.RegisterGlobalOption("identity", func(d *caddyfile.Dispenser, earlier any) (any, error) {
		if earlier != nil {
			return nil, d.Err("identity is given twice among the global options")
		}
		app := new(App)
		if err := app.UnmarshalCaddyfile(d); err != nil {
			return nil, err
		}
		return httpcaddyfile.App{Name: "identity", Value: caddyconfig.JSON(app, nil)}, nil
	})
}

// UnmarshalCaddyfile reads the identity block of the global options.
func (a *App) UnmarshalCaddyfile(d *caddyfile.Dispenser) error {
	d.Next()
	if d.NextArg() {
		return d.Err("among the global options identity takes a block; bundles are named in a site")
	}
	options := directive.Options{}
	for _, s := range a.settings(new(identity.Config)) {
		options[s.name] = s.read
	}
	return readWithDefaults(d, options)
}

func (a *App) readDatabase(d *caddyfile.Dispenser) error {
	switch args := d.RemainingArgs(); {
	case len(args) == 2 && args[0] == "embedded":
		a.Database, a.EmbeddedDir = "", args[1]
	case len(args) == 1 && args[0] != "embedded":
		a.Database, a.EmbeddedDir = args[0], ""
		return checkSecret(d, "database", a.Database)
	default:
		return d.Err("write database {env.DATABASE_URL} or database embedded DIR")
	}
	return nil
}

func (a *App) readColor(d *caddyfile.Dispenser) error {
	if !d.AllArgs(&a.Color) {
		return d.Err("write color 1f4fd8, and leave the # out: it starts a comment")
	}
	return nil
}

func (a *App) readMail(d *caddyfile.Dispenser) error {
	a.Mail = new(Mail)
	d.Args(&a.Mail.Provider)
	args := d.RemainingArgs()
	switch provider := a.Mail.Provider; {
	case provider == "postmark" && (len(args) == 1 || len(args) == 2):
		a.Mail.Token, a.Mail.URL = args[0], strings.Join(args[1:], "")
		return checkSecret(d, "mail postmark", a.Mail.Token)
	case provider == "smtp" && len(args) == 1:
		a.Mail.URL = args[0]
		return checkSecret(d, "mail smtp", a.Mail.URL)
	case provider == "file" && len(args) == 1:
		a.Mail.Dir = args[0]
	case provider == "log" && len(args) == 0:
	default:
		return d.Err("write mail postmark TOKEN [API_URL], mail smtp URL, mail file DIR or mail log")
	}
	return nil
}

func (a *App) readPreviousHMACKeys(d *caddyfile.Dispenser) error {
	keys := d.RemainingArgs()
	if len(keys) == 0 {
		return d.Err("previous_hmac_key needs a value")
	}
	for _, key := range keys {
		if err := checkSecret(d, "previous_hmac_key", key); err != nil {
			return err
		}
	}
	a.PreviousHMACKeys = append(a.PreviousHMACKeys, keys...)
	return nil
}

// readAndroidApps reads packages, each followed by its fingerprints.
func (a *App) readAndroidApps(d *caddyfile.Dispenser) error {
	var words []string
	err := directive.List(&words)(d)
	for i, w := range words {
		if i == 0 || strings.Contains(w, ".") {
			a.AndroidApps = append(a.AndroidApps, identity.AndroidApp{Package: w})
		} else {
			app := &a.AndroidApps[len(a.AndroidApps)-1]
			app.Fingerprints = append(app.Fingerprints, w)
		}
	}
	return err
}

func (a *App) readTier(d *caddyfile.Dispenser) error {
	var tier identity.Tier
	if !d.Args(&tier.Name, &tier.Role) {
		return d.Err("write tier NAME ROLE [STRIPE_PRICE...]")
	}
	tier.Prices = directive.Split(d.RemainingArgs()...)
	a.Tiers = append(a.Tiers, tier)
	return nil
}

func (a *App) readStripeAPIKey(d *caddyfile.Dispenser) error {
	args := d.RemainingArgs()
	if len(args) != 1 && len(args) != 2 {
		return d.Err("write stripe_api_key {env.STRIPE_API_KEY} [API_URL]")
	}
	a.StripeAPIKey, a.StripeAPIURL = args[0], strings.Join(args[1:], "")
	return checkSecret(d, "stripe_api_key", a.StripeAPIKey)
}

// readStage also takes a boolean, since the stage is set by a feature flag.
func (a *App) readStage(d *caddyfile.Dispenser) error {
	if err := directive.Word(&a.Stage)(d); err != nil {
		return err
	}
	if on, err := directive.ParseBool(a.Stage); err == nil {
		a.Stage = map[bool]string{true: "on", false: "off"}[on]
	}
	return nil
}

var _ caddyfile.Unmarshaler = (*App)(nil)

func (a *App) readPaperCycles(d *caddyfile.Dispenser) error {
	return directive.Parsed(func(text string) (err error) {
		if a.PaperCyclesOff = strings.EqualFold(text, "off"); a.PaperCyclesOff {
			return nil
		}
		if a.PaperCycles, err = strconv.Atoi(text); err != nil || a.PaperCycles < 1 {
			return fmt.Errorf("%q is not a whole number, 1 or more, nor off", text)
		}
		return nil
	})(d)
}
