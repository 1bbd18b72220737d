// Package surface provides the surface directive.
package surface

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"

	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
	"github.com/queue-origin/queue-origin/internal/reply"
	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

func init() { caddy.RegisterModule(new(Handler)) }

var denied = reply.NewRefusal(http.StatusForbidden, "access_denied", "Cloudflare Access has not admitted this request.")

// Handler names a host's class, for posture and edge export. Where the class
// belongs behind Cloudflare Access, it refuses what cf_access has not admitted.
// The Caddyfile directive also adds the class's identity and require_session
// handlers; a JSON config lists them itself.
type Handler struct {
	// One of public, customer, operator, third_party and static.
	Class string `json:"class"`

	// For customer: Access keeps the host to an allowlist until launch.
	Prelaunch bool `json:"prelaunch,omitempty"`

	// For operator: Access asks for strong MFA until every operator has passkeys.
	Transitional bool `json:"transitional,omitempty"`

	// Whether the Access policy asks for MFA, if it is managed by hand. Only
	// posture reads it. Default: what the class calls for.
	MFA *bool `json:"mfa,omitempty"`

	// For static: whether the host holds credentials, or can act with them.
	// Only posture reads it.
	HoldsCredentials *bool `json:"holds_credentials,omitempty"`

	// Leaves the reply's cache headers alone, so that Cloudflare may keep it and
	// serve it to anyone.
	SharedCache bool `json:"shared_cache,omitempty"`

	// For customer and operator: "pass" has the app answer a CORS preflight. It takes
	// effect in the require_session handler, which must say so too.
	Preflight string `json:"preflight,omitempty"`

	needsAccess bool
	refusals    *request.Refusals
}

// CaddyModule returns the Caddy module information.
func (*Handler) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.handlers.surface", New: func() caddy.Module { return new(Handler) }}
}

// Provision checks the class.
func (h *Handler) Provision(ctx caddy.Context) error {
	if err := h.check(); err != nil {
		return err
	}
	h.needsAccess = (&siteconfig.Handler{Class: h.Class, Prelaunch: h.Prelaunch}).NeedsAccess()
	h.refusals = request.NewRefusals(ctx.Logger())
	return request.Install(ctx)
}

func (h *Handler) check() error {
	switch h.Class {
	case siteconfig.ClassPublic, siteconfig.ClassCustomer, siteconfig.ClassOperator, siteconfig.ClassThirdParty, siteconfig.ClassStatic:
	default:
		return fmt.Errorf("unknown class %q: expected public, customer, operator, third_party or static", h.Class)
	}
	switch {
	case h.Prelaunch && h.Class != siteconfig.ClassCustomer:
		return errors.New("only a customer surface can be prelaunch")
	case h.Transitional && h.Class != siteconfig.ClassOperator:
		return errors.New("only an operator surface can be transitional")
	case h.Preflight != "" && (h.Preflight != "pass" || h.Class != siteconfig.ClassCustomer && h.Class != siteconfig.ClassOperator):
		return errors.New("preflight takes pass, and is for a customer or operator surface, which ask for a session")
	case h.HoldsCredentials != nil && h.Class != siteconfig.ClassStatic:
		return errors.New("holds_credentials is for a static surface, where Access is the sole gate")
	}
	return nil
}

// ServeHTTP implements caddyhttp.MiddlewareHandler.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	v := request.AtGate(r, h.SharedCache || !h.needsAccess)
	if h.needsAccess && v.Access == (request.Access{}) {
		h.refusals.Log(r, "access_denied", "this surface needs cf_access, and none ran for the request")
		return v.Refuse(w, r, denied)
	}
	return next.ServeHTTP(w, r)
}

var (
	_ caddy.Provisioner           = (*Handler)(nil)
	_ caddyhttp.MiddlewareHandler = (*Handler)(nil)
)
