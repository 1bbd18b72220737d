package identity

import (
	"cmp"
	"strings"

	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/identity"
)

func (a *App) readWebhook(d *caddyfile.Dispenser) error {
	var hook identity.Webhook
	if !d.Args(&hook.URL, &hook.Secret) {
		return d.Err("write webhook URL {env.WEBHOOK_SECRET} [TYPE...]")
	}
	for strings.HasSuffix(hook.Secret, ",") && d.NextArg() {
		hook.Secret += d.Val()
	}
	hook.Types = directive.Split(d.RemainingArgs()...)
	a.Webhooks = append(a.Webhooks, hook)
	return checkSecret(d, "webhook", hook.Secret)
}

func asWebhook(into *identity.Webhook, hook identity.Webhook) resolver {
	return func(name string) error {
		into.Types = hook.Types
		asURL := asText
		if strings.ContainsAny(hook.URL, "@?") { // it may hold a password or a token
			asURL = asSecret
		}
		return cmp.Or(asURL(&into.URL, hook.URL)(name+" URL"), asSecret(&into.Secret, hook.Secret)(name))
	}
}
