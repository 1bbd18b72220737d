package identity

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/reply"
)

func init() {
	caddy.RegisterModule(new(RequireSession))
	directive.RegisterHandler[RequireSession]("require_session")
}

var notAPerson = reply.NewRefusal(http.StatusForbidden, "access_denied", "This needs Cloudflare Access, under the operator's own address.")

// RequireSession admits requests that have a full session, by cookie or by bearer
// JWT, and tells the upstream who is calling in X-Queue-* headers.
type RequireSession struct {
	// Asks for an operator's session in place of a customer's.
	Operator bool `json:"operator,omitempty"`

	// Roles of which the caller must hold at least one.
	Roles []string `json:"roles,omitempty"`

	// A permission that the operator must hold. It implies operator.
	Permission string `json:"permission,omitempty"`

	// Asks that a passkey was used within fresh_for.
	Fresh bool `json:"fresh,omitempty"`

	// Asks that the customer has met the paper-first gate.
	PaperGate bool `json:"paper_gate,omitempty"`

	// Whether the upstream gets X-Queue-Assertion, which costs a signature for
	// each session every few minutes. Default: true.
	Assertion *bool `json:"assertion,omitempty"`

	// Leaves the reply's cache headers alone, so that Cloudflare may keep it and
	// serve it to anyone.
	SharedCache bool `json:"shared_cache,omitempty"`

	// "pass" has the app answer a CORS preflight, of whose reply only the status, Vary
	// and Access-Control-* come back. Default: the gate answers it.
	Preflight string `json:"preflight,omitempty"`

	// Lets a visitor with no full session pass too, with no identity headers.
	Optional bool `json:"optional,omitempty"`

	// A path or URL, such as /pricing, to which a browser is sent that lacks the role or
	// the paper gate.
	Forbidden string `json:"forbidden,omitempty"`

	// False refuses nobody: a request that would be refused is logged and counted, and
	// passes with no identity headers. Default: true.
	Enforce *bool `json:"enforce,omitempty"`

	// report is nil unless Enforce is false.
	report *report
	need   identity.Requirement
	app    *App
}

// CaddyModule returns the Caddy module information.
func (*RequireSession) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.handlers.require_session", New: func() caddy.Module { return new(RequireSession) }}
}

// Provision finds the app.
func (h *RequireSession) Provision(ctx caddy.Context) (err error) {
	reports := h.Enforce != nil && !*h.Enforce
	h.need = identity.Requirement{
		Lenient:  h.Optional || reports,
		Operator: h.Operator || h.Permission != "", Roles: h.Roles, Permission: h.Permission,
		Fresh: h.Fresh, PaperGate: h.PaperGate, NoAssertion: h.Assertion != nil && !*h.Assertion,
	}
	if h.need.Operator && h.PaperGate {
		return errors.New("paper_gate is for customers, and no operator could meet it")
	}
	if err := checkPreflight(h.Preflight); err != nil {
		return err
	}
	if h.Optional && (h.need.Operator || len(h.Roles) > 0 || h.Fresh || h.PaperGate) {
		return errors.New("optional lets everyone pass, so it cannot stand beside roles, permission, fresh, paper_gate or operator; write a second require_session for the paths that need those")
	}
	if reports && h.need.Operator {
		return errors.New("enforce false is for moving an app's customers in, and would open this operator's route to everyone")
	}
	if h.need.Forbidden, err = forbiddenPage(h.Forbidden); err != nil {
		return err
	}
	if reports && !h.Optional {
		if h.report, err = newReport(ctx); err != nil {
			return err
		}
	}
	if h.app, err = appOf(ctx); err != nil {
		return err
	}
	if h.PaperGate && h.app.PaperCyclesOff {
		return errors.New("paper_gate could admit nobody, since the identity block has paper_cycles off; remove one of the two")
	}
	for _, role := range h.Roles {
		if !h.need.Operator && !h.app.service.KnowsRole(role) {
			ctx.Logger().Warn("no customer can be given this role; list it under roles in the identity block", zap.String("role", role))
		}
	}
	return request.Install(ctx)
}

func checkPreflight(preflight string) error {
	if preflight != "" && preflight != "pass" {
		return errors.New(`preflight must be "pass", or left out to have the gate answer`)
	}
	return nil
}

func forbiddenPage(written string) (string, error) {
	if written == "" {
		return "", nil
	}
	page, err := directive.Resolve("forbidden", written)
	if err != nil {
		return "", err
	}
	u, err := url.Parse(page)
	isPath := strings.HasPrefix(page, "/") && !strings.HasPrefix(page, "//")
	if err != nil || strings.ContainsAny(page, `\{} `) || !isPath && (u.Host == "" || u.Scheme != "https" && u.Scheme != "http") {
		return "", fmt.Errorf("forbidden: %q is neither a path such as /pricing nor a URL such as https://example.com/pricing", page)
	}
	return page, nil
}

// ServeHTTP implements caddyhttp.MiddlewareHandler.
func (h *RequireSession) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	// What a stranger gets from an optional page is public, and may be cached.
	v := request.AtGate(r, h.SharedCache || h.Optional)
	caller := callerOf(r, v)
	if h.Preflight == "pass" && reply.IsPreflight(r) || v.TokenPreflight && !h.need.Operator {
		v.PassPreflight(r)
		return next.ServeHTTP(w, r)
	}
	if h.need.Operator && v.Access.ServiceToken != "" {
		return v.Refuse(w, r, notAPerson)
	}
	// customer_token has found the customer and watches for their revocation, so asking again would only cost time.
	if v.NamedByToken && h.admitsEveryCustomer() && (h.need.NoAssertion || len(r.Header["X-Queue-Assertion"]) > 0) {
		return next.ServeHTTP(w, r)
	}
	admission := h.app.serving().Require(w, r, caller, &h.need)
	if admission == nil {
		return nil
	}
	defer admission.Done()
	if h.need.Operator {
		v.Operator = admission.Field("email")
	}
	if h.report != nil && !reply.IsPreflight(r) {
		h.report.note(r, admission.Refusal)
	}
	if admission.Refusal != "" {
		v.Withhold(r)
	} else {
		v.Name(r, admission, h.need.Lenient)
		if !h.SharedCache {
			v.KeepPrivate()
		}
	}
	return next.ServeHTTP(w, admission.Request)
}

func (h *RequireSession) admitsEveryCustomer() bool {
	need := &h.need
	return !need.Operator && len(need.Roles) == 0 && !need.Fresh && !need.PaperGate && !need.Lenient
}

// UnmarshalCaddyfile reads:
//
//	require_session [matcher] {
//		operator
//		roles      ROLE...
//		permission PERMISSION
//		fresh
//		paper_gate
//		assertion  BOOL
//		shared_cache
//		preflight  pass
//		optional
//		forbidden  URL
//		enforce    BOOL
//	}
func (h *RequireSession) UnmarshalCaddyfile(d *caddyfile.Dispenser) error {
	d.Next()
	if d.NextArg() {
		return d.Errf("require_session takes its options in a block, and %q is not a matcher", d.Val())
	}
	return directive.Options{
		"operator": directive.Flag(&h.Operator),
		"roles":    directive.List(&h.Roles),
		"permission": func(d *caddyfile.Dispenser) error {
			if h.Permission != "" {
				return d.Err("permission is given twice; for both, write two require_session lines")
			}
			return directive.Word(&h.Permission)(d)
		},
		"fresh":        directive.Flag(&h.Fresh),
		"paper_gate":   directive.Flag(&h.PaperGate),
		"shared_cache": directive.Flag(&h.SharedCache),
		"preflight":    directive.Preflight(&h.Preflight),
		"optional":     directive.Flag(&h.Optional),
		"forbidden":    directive.Word(&h.Forbidden),
		"enforce":      directive.OptionalBool(&h.Enforce),
		"assertion":    directive.OptionalBool(&h.Assertion),
	}.ReadBlock(d)
}

var (
	_ caddy.Provisioner           = (*RequireSession)(nil)
	_ caddyfile.Unmarshaler       = (*RequireSession)(nil)
	_ caddyhttp.MiddlewareHandler = (*RequireSession)(nil)
)
