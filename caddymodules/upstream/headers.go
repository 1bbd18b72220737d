package upstream

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp/headers"

	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
	"github.com/queue-origin/queue-origin/internal/inline"
)

// forwarding is what the app is told about the visitor: address, scheme and host.
type forwarding [3]string

// These go with the three values. The reverse proxy finds them in the request's variables.
var (
	forwardingHeaders   = forwarding{"X-Forwarded-For", "X-Forwarded-Proto", "X-Forwarded-Host"}
	forwardingVariables = forwarding{caddyhttp.ClientIPVarKey, "upstream_scheme", "upstream_host"}
)

// forwardingOf believes a trusted hop about the scheme alone. Cloudflare overwrites that header,
// but passes on whatever a visitor wrote in the other two.
func forwardingOf(r *http.Request) forwarding {
	vars, _ := r.Context().Value(caddyhttp.VarsCtxKey).(map[string]any)
	client, _ := vars[caddyhttp.ClientIPVarKey].(string)
	scheme := "https"
	if r.TLS == nil {
		scheme = "http"
	}
	if said := r.Header["X-Forwarded-Proto"]; len(said) > 0 && (vars[caddyhttp.TrustedProxyVarKey] == true || cameThroughCloudflare(r)) {
		scheme = cmp.Or(said[len(said)-1], scheme)
	}
	return forwarding{client, scheme, r.Host}
}

// cameThroughCloudflare knows of a tunnel on a unix socket, which Caddy does not.
func cameThroughCloudflare(r *http.Request) bool {
	route, known := request.Of(r).Route()
	return known && route.Fault == ""
}

func (f *forwarding) publish(r *http.Request) {
	for i, name := range forwardingVariables {
		caddyhttp.SetVar(r.Context(), name, f[i])
	}
}

func placeholder(variable string) string { return "{http.vars." + variable + "}" }

// setForwardingHeaders adds a header_up for each, unless the operator has written one.
func (u *handler) setForwardingHeaders() {
	u.Headers = cmp.Or(u.Headers, new(headers.Handler))
	u.Headers.Request = cmp.Or(u.Headers.Request, new(headers.HeaderOps))
	set := http.Header{}
	for i, name := range forwardingHeaders {
		set.Set(name, placeholder(forwardingVariables[i]))
	}
	for name, values := range u.Headers.Request.Set {
		set[http.CanonicalHeaderKey(name)] = values
	}
	u.Headers.Request.Set = set
}

// A setting is a header_up that sets an X- header to a constant or to one of the forwarding values.
type setting struct {
	inline.Field
	forwarded int // negative for a constant
}

// settingsOf reports false unless every header_up and header_down is such a setting.
func settingsOf(lines *headers.Handler) (all []setting, ok bool) {
	const placeholderSigns = `{}\`
	ops := lines.Request
	if lines.Response != nil || len(ops.Add)+len(ops.Delete)+len(ops.Replace) > 0 {
		return nil, false
	}
	for name, values := range ops.Set {
		// Other headers, such as Host and Upgrade, matter to the proxy itself.
		if !strings.HasPrefix(name, "X-") || strings.ContainsAny(name, placeholderSigns) || len(values) != 1 {
			return nil, false
		}
		forwarded := slices.IndexFunc(forwardingVariables[:], func(variable string) bool { return values[0] == placeholder(variable) })
		if forwarded < 0 && strings.ContainsAny(values[0], placeholderSigns) {
			return nil, false
		}
		all = append(all, setting{inline.Field{Name: name, Value: values[0]}, forwarded})
	}
	return all, true
}

func (f *forwarding) fill(fields []inline.Field, settings []setting) []inline.Field {
	for _, s := range settings {
		if s.forwarded >= 0 {
			s.Value = f[s.forwarded]
		}
		fields = append(fields, s.Field)
	}
	return fields
}
