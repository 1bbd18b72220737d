package upstream

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"strconv"
	"time"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/caddyconfig/httpcaddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp/reverseproxy"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/caddymodules/internal/patch"
)

func init() {
	httpcaddyfile.RegisterHandlerDirective("upstream", func(h httpcaddyfile.Helper) (caddyhttp.MiddlewareHandler, error) {
		u := new(handler)
		if err := u.UnmarshalCaddyfile(h.Dispenser); err != nil {
			return nil, err
		}
		return u, u.FinalizeUnmarshalCaddyfile(h)
	})
}

const (
	// A WebSocket keeps its old config alive, so it cannot outlive a reload for ever.
	defaultStreamCloseDelay = 24 * time.Hour
	// Caddy flushes at once what has no length, and the rest only when its buffer is full.
	defaultFlushInterval = 25 * time.Millisecond
)

var errNoAddress = errors.New("upstream needs your app's address, such as localhost:3000; if it is a {$VARIABLE}, check that it is set")

// UnmarshalCaddyfile reads:
//
//	upstream [matcher] ADDR... {
//		timeout DURATION
//		# and any option of reverse_proxy
//	}
func (u *handler) UnmarshalCaddyfile(d *caddyfile.Dispenser) error {
	d.Next()
	// What is not ours goes to the reverse proxy's own reader.
	theirs := []caddyfile.Token{d.Token()}
	for d.NextArg() {
		address := d.Token()
		if _, err := strconv.ParseUint(address.Text, 10, 64); err == nil {
			address.Text = "localhost:" + address.Text // Caddy would take a bare port for a host's name.
		} else if address.Text == "" {
			return d.WrapErr(errNoAddress)
		}
		theirs = append(theirs, address)
	}
	for depth := 0; d.Next(); {
		switch {
		case d.Val() == "{":
			depth++
		case d.Val() == "}":
			depth--
		case d.Val() == "timeout" && depth == 1 && d.Line() != theirs[len(theirs)-1].Line:
			if err := directive.Duration(&u.Timeout)(d); err != nil {
				return err
			}
			continue
		}
		theirs = append(theirs, d.Token())
	}
	if err := u.Handler.UnmarshalCaddyfile(caddyfile.NewDispenser(theirs)); err != nil {
		return err
	}
	if len(u.Upstreams) == 0 && u.DynamicUpstreamsRaw == nil {
		return d.WrapErr(errNoAddress)
	}
	return nil
}

// hasOnlyPlainOptions is judged by what is left without them, so an option that Caddy
// gains later counts as not plain.
func (u *handler) hasOnlyPlainOptions() bool {
	rest := u.Handler
	rest.Upstreams, rest.Headers = nil, nil
	rest.StreamCloseDelay, rest.StreamTimeout, rest.StreamBufferSize = 0, 0, 0
	if checks := rest.HealthChecks; checks != nil && checks.Passive == nil {
		rest.HealthChecks = nil
	}
	written, err := json.Marshal(rest)
	return err == nil && string(written) == "{}"
}

// watchesTheProxy reports whether the config asks for what only the reverse proxy gives: its
// debug log, or one of its placeholders.
func watchesTheProxy(ctx caddy.Context) bool {
	config, err := patch.ConfigOf(ctx)
	return err != nil || ctx.Logger().Check(zap.DebugLevel, "") != nil || bytes.Contains(config.AppsRaw["http"], []byte("http.reverse_proxy."))
}

// fillDefaults reports whether the retries are ours, and not the operator's.
func (u *handler) fillDefaults() (ownRetries bool) {
	u.StreamCloseDelay = cmp.Or(u.StreamCloseDelay, caddy.Duration(defaultStreamCloseDelay))
	u.FlushInterval = cmp.Or(u.FlushInterval, caddy.Duration(defaultFlushInterval))
	u.LoadBalancing = cmp.Or(u.LoadBalancing, new(reverseproxy.LoadBalancing))
	balancing := u.LoadBalancing
	if balancing.SelectionPolicyRaw == nil && u.DynamicUpstreamsRaw == nil {
		balancing.SelectionPolicy = u.apps
	}
	if balancing.Retries != 0 || balancing.TryDuration != 0 {
		return false
	}
	balancing.Retries = max(len(u.Upstreams)-1, 0)
	return balancing.RetryMatchRaw == nil
}

var _ caddyfile.Unmarshaler = (*handler)(nil)
