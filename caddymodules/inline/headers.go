package inline

import (
	"net/http"
	"strings"

	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp/headers"
)

const (
	// clientIP is what the Caddyfile's {client_ip} adapts to.
	clientIP         = "{http.vars.client_ip}"
	placeholderSigns = `{}\`
)

// settings are header_up lines that the transport applies in reverse_proxy's place.
// For any header_up at all, reverse_proxy builds the request's headers anew, so that
// a retry starts from the originals. Setting a header to a constant or to {client_ip}
// gives the same result however often it is done, and needs no such copy.
type settings []setting

type setting struct{ name, value string }

// take accepts a reverse_proxy's header_up lines, if every one of them is such a setting.
func (all *settings) take(ops *headers.HeaderOps) bool {
	if len(ops.Add)+len(ops.Delete)+len(ops.Replace) > 0 {
		return false
	}
	var taken settings
	for name, values := range ops.Set {
		// Other headers, such as Host and Upgrade, matter to reverse_proxy itself.
		name = http.CanonicalHeaderKey(name)
		if !strings.HasPrefix(name, "X-") || len(values) != 1 || strings.ContainsAny(name, placeholderSigns) ||
			values[0] != clientIP && strings.ContainsAny(values[0], placeholderSigns) {
			return false
		}
		taken = append(taken, setting{name, values[0]})
	}
	*all = taken
	return true
}

func (all *settings) apply(req *http.Request) {
	// An active health check has no client, and header_up does not apply to it.
	client, proxied := caddyhttp.GetVar(req.Context(), caddyhttp.ClientIPVarKey).(string)
	if !proxied {
		return
	}
	for _, s := range *all {
		if s.value == clientIP {
			s.value = client
		}
		req.Header[s.name] = []string{s.value}
	}
}
