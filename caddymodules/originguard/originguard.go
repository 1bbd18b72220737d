// Package originguard provides the origin_guard directive.
package originguard

import (
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"github.com/prometheus/client_golang/prometheus"
	"golang.org/x/net/http/httpguts"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/caddymodules/internal/patch"
	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/reply"
)

func init() { caddy.RegisterModule(new(Handler)) }

// Reasons of the guard's own, beside those of [cloudflare.Fault].
const (
	missingSecret      cloudflare.Fault = "missing_secret"
	wrongSecret        cloudflare.Fault = "wrong_secret"
	missingCertificate cloudflare.Fault = "missing_client_certificate"
	wrongCertificate   cloudflare.Fault = "wrong_client_certificate"
)

var (
	verdicts = prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "queue_origin_guard_requests_total",
		Help: "Requests that origin_guard judged, by verdict: passed, allowed, blocked, reported or bad_path.",
	}, []string{"verdict", "reason"})
	passed  = verdicts.WithLabelValues("passed", "")
	allowed = verdicts.WithLabelValues("allowed", "")
	badPath = verdicts.WithLabelValues("bad_path", "")

	blocked = reply.NewRefusal(http.StatusForbidden, "direct_origin_blocked", "")

	// pinned judges the hop on a server without trusted_proxies cloudflare.
	pinned = cloudflare.Trust{Cloudflare: cloudflare.PinnedRanges()}
)

// Handler refuses requests that did not come through Cloudflare, and removes
// the headers by which a visitor could pose as someone else.
type Handler struct {
	// Whether to refuse. False is report mode: pass, log and count. Default: true.
	Enforce *bool `json:"enforce,omitempty"`

	// A header that a rule of your zone sets, which proves the zone.
	SecretHeader string `json:"secret_header,omitempty"`

	// What secret_header may hold, as {env.*} or {file.*}. Two allow rotation.
	SecretValues []string `json:"secret_values,omitempty"`

	// A PEM file with the CA of your Authenticated Origin Pulls certificate.
	OriginPull string `json:"origin_pull,omitempty"`

	// Exact paths that anyone may GET or HEAD. Default: /health.
	Allow []string `json:"allow,omitzero"`

	enforce  bool
	secrets  [][sha256.Size]byte
	pulls    *pullVerifier
	stripped []string
	failures map[cloudflare.Fault]prometheus.Counter
	refusals *request.Refusals
}

// CaddyModule returns the Caddy module information.
func (*Handler) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.handlers.origin_guard", New: func() caddy.Module { return new(Handler) }}
}

// Provision loads the proofs.
func (h *Handler) Provision(ctx caddy.Context) error {
	if err := h.check(); err != nil {
		return err
	}
	if h.Allow == nil {
		h.Allow = []string{"/health"}
	}
	h.stripped = []string{"X-Forwarded-Host", "Forwarded", "X-Real-IP", "True-Client-IP"}
	var secretHeaders []string
	if h.SecretHeader != "" {
		h.SecretHeader = http.CanonicalHeaderKey(h.SecretHeader)
		secretHeaders = []string{h.SecretHeader}
		h.stripped = append(h.stripped, h.SecretHeader)
	}
	if err := request.Install(ctx, secretHeaders...); err != nil {
		return err
	}
	for _, placeholder := range h.SecretValues {
		value, err := directive.Secret("origin_guard secret", placeholder)
		if err != nil {
			return err
		}
		h.secrets = append(h.secrets, sha256.Sum256([]byte(value)))
	}

	logger := ctx.Logger()
	h.refusals = request.NewRefusals(logger)
	server, _ := ctx.Value(caddyhttp.ServerCtxKey).(*caddyhttp.Server)
	if h.OriginPull != "" {
		var err error
		if h.pulls, err = newPullVerifier(h.OriginPull); err != nil {
			return fmt.Errorf("origin_pull: %w", err)
		}
		if server != nil && !patch.RequestClientCertificates(server) {
			logger.Warn("origin_pull is set on a server without TLS, where no request can meet it")
		}
	}
	// trusted_proxies cloudflare leaves this list empty; Caddy never does.
	if server != nil && len(server.ClientIPHeaders) > 0 {
		logger.Warn("this server has no trusted_proxies cloudflare, so origin_guard uses the pinned ranges and knows no router or tunnel")
	}

	verdict := "blocked"
	if h.enforce = h.Enforce == nil || *h.Enforce; !h.enforce {
		verdict = "reported"
		logger.Warn("origin_guard is in report mode: requests that go around Cloudflare are logged and let through; set enforce to true to refuse them")
	}
	h.failures = map[cloudflare.Fault]prometheus.Counter{}
	for _, fault := range []cloudflare.Fault{
		cloudflare.NotCloudflare, cloudflare.MissingClientIP, cloudflare.InvalidClientIP,
		missingSecret, wrongSecret, missingCertificate, wrongCertificate,
	} {
		h.failures[fault] = verdicts.WithLabelValues(verdict, string(fault))
	}
	_, err := directive.RegisterMetric(ctx, verdicts)
	return err
}

// check finds the mistakes that show without the environment.
func (h *Handler) check() error {
	name := h.SecretHeader
	switch {
	case name == "" && len(h.SecretValues) == 0:
	case name == "" || len(h.SecretValues) == 0:
		return errSecretUsage
	case !httpguts.ValidHeaderFieldName(name) || strings.ContainsAny(name, "_."):
		// Not quoted: with the arguments swapped, it is the secret.
		return errSecretName
	case request.HasPrefix(name, "cf-") || request.HasPrefix(name, "x-cf-"):
		return fmt.Errorf("secret: a zone rule cannot set %s; choose a name that starts with neither cf- nor x-cf-", name)
	}
	for _, value := range h.SecretValues {
		if err := directive.CheckSecret("secret", value); err != nil {
			return err
		}
	}
	for _, path := range h.Allow {
		if !strings.HasPrefix(path, "/") || strings.ContainsAny(path, "*?") {
			return fmt.Errorf("allow: %q is not an exact path such as /health", path)
		}
	}
	return nil
}

// ServeHTTP implements caddyhttp.MiddlewareHandler.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	v, verdict := request.AtGate(r, true), passed
	switch fault := h.judge(r, v); {
	case fault == "":
	case h.allows(r):
		verdict = allowed
	case h.enforce:
		h.failures[fault].Inc()
		h.refusals.Log(r, "direct_origin_blocked", string(fault))
		v.AllowOrigin(w, r)
		blocked.Write(w)
		return nil
	default:
		verdict = h.failures[fault]
		h.refusals.Log(r, "direct_origin_seen", string(fault))
	}

	for name := range r.Header {
		for _, stripped := range h.stripped {
			if request.SameName(name, stripped) {
				delete(r.Header, name)
			}
		}
	}
	if v.Unreadable {
		verdict = badPath
	}
	verdict.Inc()
	return next.ServeHTTP(w, r)
}

func (h *Handler) judge(r *http.Request, v *request.Visit) cloudflare.Fault {
	route, ok := v.Route()
	if !ok {
		route = pinned.Resolve(r.RemoteAddr, r.Header)
		v.SetRoute(r, route)
	}
	if route.Fault != "" {
		return route.Fault
	}
	if len(h.secrets) > 0 {
		values := r.Header[h.SecretHeader]
		if len(values) == 0 {
			return missingSecret
		}
		if len(values) > 1 || !h.knows(values[0]) {
			return wrongSecret
		}
	}
	if h.pulls != nil {
		return h.pulls.judge(r.TLS)
	}
	return ""
}

// knows compares digests, so that the time taken tells nothing of a secret's length either.
func (h *Handler) knows(value string) bool {
	var onStack [128]byte
	digest := sha256.Sum256(append(onStack[:0], value...))
	match := 0
	for i := range h.secrets {
		match |= subtle.ConstantTimeCompare(digest[:], h.secrets[i][:])
	}
	return match == 1
}

func (h *Handler) allows(r *http.Request) bool {
	return (r.Method == http.MethodGet || r.Method == http.MethodHead) &&
		r.URL.RawPath == "" && slices.Contains(h.Allow, r.URL.Path)
}

var (
	_ caddy.Provisioner           = (*Handler)(nil)
	_ caddyfile.Unmarshaler       = (*Handler)(nil)
	_ caddyhttp.MiddlewareHandler = (*Handler)(nil)
)
