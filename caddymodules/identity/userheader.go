package identity

import (
	"fmt"
	"net/http"
	"slices"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/caddyconfig/httpcaddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"golang.org/x/net/http/httpguts"

	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
)

func init() {
	caddy.RegisterModule(new(userHeader))
	// It takes no matcher, since a path that it left out would take the visitor's word.
	httpcaddyfile.RegisterDirective("user_header", func(h httpcaddyfile.Helper) ([]httpcaddyfile.ConfigValue, error) {
		handler := new(userHeader)
		err := handler.UnmarshalCaddyfile(h.Dispenser)
		return h.NewRoute(nil, handler), err
	})
}

var userFields = []string{"id", "email", "name", "roles", "external_id", "fresh_until"}

// neededHeaders frame a request, or are read by a gate. Removing one would do harm.
var neededHeaders = []string{
	"Host", "Connection", "Upgrade", "Te", "Trailer", "Transfer-Encoding", "Content-Length", "Content-Type",
	"Cookie", "Authorization", "Origin", "Referer",
	"X-Forwarded-For", "X-Forwarded-Proto", "X-Forwarded-Host", "Cf-Connecting-Ip", "Cf-Connecting-Ipv6",
}

// userHeader tells an app who is signed in through a header of the app's own choosing.
// The visitor's header of that name is removed from every request to the site.
type userHeader struct {
	// The header, such as Remote-User.
	Name string `json:"name"`

	// What it holds: id, email, name, roles, external_id or fresh_until. It is left out
	// if that is empty, or if no require_session named the visitor.
	Value string `json:"value"`

	header request.UserHeader
}

// CaddyModule returns the Caddy module information.
func (*userHeader) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.handlers.user_header", New: func() caddy.Module { return new(userHeader) }}
}

// Provision checks the header.
func (h *userHeader) Provision(ctx caddy.Context) error {
	if err := h.check(); err != nil {
		return err
	}
	h.header = request.UserHeader{Name: http.CanonicalHeaderKey(h.Name), Field: h.Value}
	return request.Install(ctx, h.header.Name) // It may hold an address, which no log should.
}

func (h *userHeader) check() error {
	switch {
	case !httpguts.ValidHeaderFieldName(h.Name) || h.Name == "*":
		return fmt.Errorf("%q is not a header's name; write it as Remote-User, with no colon and no matcher", h.Name)
	case request.HasPrefix(h.Name, "x-queue-") || request.HasPrefix(h.Name, "sec-") ||
		slices.ContainsFunc(neededHeaders, func(name string) bool { return request.SameName(name, h.Name) }):
		return fmt.Errorf("%s has another job; choose a header such as Remote-User", h.Name)
	case !slices.Contains(userFields, h.Value):
		return fmt.Errorf("%q is not one of id, email, name, roles, external_id and fresh_until", h.Value)
	}
	return nil
}

// ServeHTTP implements caddyhttp.MiddlewareHandler. The front door has already removed
// the visitor's own header.
func (h *userHeader) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	request.Of(r).AddUserHeader(r, h.header)
	return next.ServeHTTP(w, r)
}

// UnmarshalCaddyfile reads:
//
//	user_header NAME id|email|name|roles|external_id|fresh_until
func (h *userHeader) UnmarshalCaddyfile(d *caddyfile.Dispenser) error {
	d.Next()
	if !d.AllArgs(&h.Name, &h.Value) || d.NextBlock(0) {
		return d.Err("write user_header NAME id|email|name|roles|external_id|fresh_until; it takes no matcher, as it holds for the whole site")
	}
	if err := h.check(); err != nil {
		return d.WrapErr(err)
	}
	return nil
}

var (
	_ caddy.Provisioner           = (*userHeader)(nil)
	_ caddyfile.Unmarshaler       = (*userHeader)(nil)
	_ caddyhttp.MiddlewareHandler = (*userHeader)(nil)
)
