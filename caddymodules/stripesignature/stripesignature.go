// Package stripesignature provides the stripe_signature directive.
package stripesignature

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
	"github.com/queue-origin/queue-origin/caddymodules/throttle"
	"github.com/queue-origin/queue-origin/internal/reply"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

func init() { caddy.RegisterModule(new(Handler)) }

const (
	defaultTolerance = 5 * time.Minute
	defaultMaxBody   = 1 << 20
	// bodyTime bounds how long an unverified sender can hold a buffer by
	// trickling. Caddy's read_idle_timeout deals with one who sends nothing.
	bodyTime = 30 * time.Second
	// How much of a refused body is read and dropped, so that its sender gets the reply.
	lingerTime  = 2 * time.Second
	lingerBytes = 32 << 20
)

var (
	errNoSecret      = errors.New("stripe_signature needs the endpoint's signing secret, as in {env.STRIPE_WEBHOOK_SECRET}")
	errNotConfigured = errors.New("this endpoint has no signing secret yet")
)

// Handler passes on only webhooks that Stripe signed, byte for byte.
type Handler struct {
	// The endpoint's signing secrets (whsec_...), as {env.*} or {file.*}. Any
	// one may match, and one variable may hold several between commas.
	Secrets []string `json:"secrets,omitempty"`

	// How far the signature's time may lie from ours. Default: 5m.
	Tolerance caddy.Duration `json:"tolerance,omitempty"`

	// The largest body in bytes. Default: 1 MiB.
	MaxBody int64 `json:"max_body,omitempty"`

	// How many refused requests one client IP may send in failure_window before it
	// gets 429. A signed event is never limited. Default: no limit.
	FailureLimit int `json:"failure_limit,omitempty"`

	// The window of failure_limit.
	FailureWindow caddy.Duration `json:"failure_window,omitempty"`

	// Starts even if a secret's variable is unset. With no secret, it refuses every request.
	IfConfigured bool `json:"if_configured,omitempty"`

	secrets  []string
	failures *throttle.Handler
	refusals *request.Refusals
}

// CaddyModule returns the Caddy module information.
func (*Handler) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.handlers.stripe_signature", New: func() caddy.Module { return new(Handler) }}
}

// Provision resolves the secrets.
func (h *Handler) Provision(ctx caddy.Context) error {
	if h.Tolerance < 0 || h.MaxBody < 0 {
		return errors.New("tolerance and max_body must be positive")
	}
	h.Tolerance = cmp.Or(h.Tolerance, caddy.Duration(defaultTolerance))
	h.MaxBody = cmp.Or(h.MaxBody, defaultMaxBody)
	for _, placeholder := range h.Secrets {
		value, err := directive.Secret("stripe_signature", placeholder)
		if err != nil && (!h.IfConfigured || !errors.Is(err, directive.ErrUnset)) {
			return err
		}
		h.secrets = append(h.secrets, directive.Split(strings.Split(value, "\n")...)...)
	}
	if len(h.secrets) == 0 && !h.IfConfigured {
		return errNoSecret
	}
	if h.FailureLimit != 0 || h.FailureWindow != 0 {
		limit := throttle.Handler{Limit: h.FailureLimit, Window: h.FailureWindow, Name: "stripe_signature"}
		loaded, err := ctx.LoadModuleByID("http.handlers.throttle", caddyconfig.JSON(&limit, nil))
		if err != nil {
			return fmt.Errorf("failures: %w", err)
		}
		h.failures, _ = loaded.(*throttle.Handler)
	}
	h.refusals = request.NewRefusals(ctx.Logger())
	return request.Install(ctx)
}

// ServeHTTP implements caddyhttp.MiddlewareHandler.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	v := request.AtGate(r, false)
	body, err := h.verify(r)
	if err != nil {
		refuse := caddyhttp.HandlerFunc(func(w http.ResponseWriter, r *http.Request) error {
			h.refuse(w, r, v, err)
			return nil
		})
		if h.failures != nil {
			return h.failures.ServeHTTP(w, r, refuse)
		}
		return refuse(w, r)
	}
	// Trailers are not signed, so they end here with the chunked encoding.
	r.Body = io.NopCloser(bytes.NewReader(body))
	r.ContentLength, r.TransferEncoding, r.Trailer = int64(len(body)), nil, nil
	v.Stripe = true
	return next.ServeHTTP(w, r)
}

// verify does what it can before it reads the body.
func (h *Handler) verify(r *http.Request) ([]byte, error) {
	if len(h.secrets) == 0 {
		return nil, errNotConfigured
	}
	if r.ContentLength > h.MaxBody {
		return nil, &http.MaxBytesError{Limit: h.MaxBody}
	}
	header, err := stripe.ParseSignature(strings.Join(r.Header["Stripe-Signature"], ","))
	if err != nil {
		return nil, err
	}
	now := time.Now()
	if err := header.CheckTime(now, time.Duration(h.Tolerance)); err != nil {
		return nil, err
	}
	body, err := io.ReadAll(punctualReader{http.MaxBytesReader(nil, r.Body, h.MaxBody), now.Add(bodyTime)})
	if err != nil {
		return nil, unreadError{err}
	}
	return body, header.CheckBody(body, h.secrets)
}

func (h *Handler) refuse(w http.ResponseWriter, r *http.Request, v *request.Visit, err error) {
	status, code, message := http.StatusBadRequest, "invalid_signature", "The webhook is refused: "+err.Error()+"."
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		status, code = http.StatusRequestEntityTooLarge, "body_too_large"
		message = fmt.Sprintf("The body is over the limit of %d bytes.", tooLarge.Limit)
	} else if errors.Is(err, os.ErrDeadlineExceeded) {
		status, code, message = http.StatusRequestTimeout, "request_timeout", "The body came too slowly."
	}
	h.refusals.Log(r, code, message)
	// On HTTP/1, net/http holds a reply back while it reads on, unless told to close.
	abandon := r.ProtoMajor == 1 && status != http.StatusBadRequest
	if abandon {
		w.Header().Set("Connection", "close")
	}
	_ = v.Refuse(w, r, reply.NewRefusal(status, code, message))
	if abandon && http.NewResponseController(w).Flush() == nil {
		// Closing on unread bytes resets the connection, which can take the reply with it.
		_, _ = io.CopyN(io.Discard, punctualReader{r.Body, time.Now().Add(lingerTime)}, lingerBytes)
	}
}

// unreadError keeps the transport's words, which name addresses, from the sender.
type unreadError struct{ cause error }

func (unreadError) Error() string   { return "the body could not be read whole" }
func (e unreadError) Unwrap() error { return e.cause }

type punctualReader struct {
	body     io.Reader
	deadline time.Time
}

func (p punctualReader) Read(b []byte) (int, error) {
	if time.Now().After(p.deadline) {
		return 0, os.ErrDeadlineExceeded
	}
	return p.body.Read(b)
}

var (
	_ caddy.Provisioner           = (*Handler)(nil)
	_ caddyfile.Unmarshaler       = (*Handler)(nil)
	_ caddyhttp.MiddlewareHandler = (*Handler)(nil)
)
