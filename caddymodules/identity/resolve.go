package identity

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/caddyserver/caddy/v2"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/identity"
)

// setting is one option of the identity block.
type setting struct {
	name    string
	read    directive.Option
	resolve resolver
}

// resolver puts an option's value into Config. It takes the option's name for its errors.
type resolver func(name string) error

// resolve makes the Config. Its error is that of the first option which has one.
func (a *App) resolve() (cfg identity.Config, err error) {
	for _, s := range a.settings(&cfg) {
		if s.resolve != nil {
			err = cmp.Or(err, s.resolve(s.name))
		}
	}
	return cfg, err
}

func asIs[T any](into *T, value T) resolver {
	return func(string) error {
		*into = value
		return nil
	}
}

func asDuration(into *time.Duration, value caddy.Duration) resolver {
	return asIs(into, time.Duration(value))
}

// asText replaces {env.*} and {file.*}.
func asText(into *string, value string) resolver { return expand(directive.Resolve, into, value) }

// asSecret is asText, with a warning if the secret itself is written in the config.
func asSecret(into *string, value string) resolver { return expand(directive.Secret, into, value) }

func expand(with func(name, value string) (string, error), into *string, value string) resolver {
	return func(name string) (err error) {
		if value != "" {
			*into, err = with(name, value)
		}
		return err
	}
}

func asRequiredKey(into *string, value, variable string) resolver {
	if value != "" {
		return asSecret(into, value)
	}
	return func(name string) error {
		return fmt.Errorf("%s: required; write %s {env.%s}, which `queue-origin keygen` makes", name, name, variable)
	}
}

// asEach resolves a list. An empty one stays nil, which Config takes for the default.
func asEach[T any](as func(*T, T) resolver, into *[]T, values []T) resolver {
	return func(name string) (err error) {
		for _, value := range values {
			var resolved T
			err = cmp.Or(err, as(&resolved, value)(name))
			*into = append(*into, resolved)
		}
		return err
	}
}

// asTier lets one variable hold several prices.
func asTier(into *identity.Tier, tier identity.Tier) resolver {
	return func(name string) error {
		var prices []string
		err := asEach(asText, &prices, tier.Prices)(name)
		*into = tier
		into.Prices = strings.Fields(strings.Join(directive.Split(prices...), " "))
		return err
	}
}

func (a *App) asStripeAPI(cfg *identity.Config) resolver {
	return func(name string) error {
		return cmp.Or(asSecret(&cfg.Stripe.APIKey, a.StripeAPIKey)(name), asText(&cfg.Stripe.APIURL, a.StripeAPIURL)(name+" API_URL"))
	}
}

func (a *App) asMail(cfg *identity.Config) resolver {
	return func(string) error {
		from, into := cmp.Or(a.Mail, new(Mail)), &cfg.Mail
		into.Provider = from.Provider
		err := cmp.Or(asSecret(&into.Token, from.Token)("mail postmark"), asText(&into.Dir, from.Dir)("mail file"))
		if from.Provider == "smtp" {
			return cmp.Or(err, asSecret(&into.URL, from.URL)("mail smtp"))
		}
		return cmp.Or(err, asText(&into.URL, from.URL)("mail postmark API_URL"))
	}
}

func (a *App) asPaperCycles(cfg *identity.Config) resolver {
	return func(string) error {
		cfg.PaperCycles, cfg.PaperCyclesOff = a.PaperCycles, a.PaperCyclesOff
		return nil
	}
}
