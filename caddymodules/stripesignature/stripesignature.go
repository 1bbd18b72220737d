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
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"

	"github.com/queue-origin/queue-origin/caddymodules/internal/gate"
	"github.com/queue-origin/queue-origin/caddymodules/internal/inbound"
	"github.com/queue-origin/queue-origin/caddymodules/internal/logs"
	"github.com/queue-origin/queue-origin/caddymodules/internal/proof"
	"github.com/queue-origin/queue-origin/caddymodules/internal/setting"
	"github.com/queue-origin/queue-origin/internal/reply"
	"github.com/queue-origin/queue-origin/internal/stripesig"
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

var errNoSecret = errors.New("stripe_signature needs the endpoint's signing secret, as in {env.STRIPE_WEBHOOK_SECRET}")

// Handler passes on only webhooks that Stripe signed, byte for byte.
type Handler struct {
	// The endpoint's signing secrets (whsec_...), as {env.*} or {file.*}. Any
	// one may match, and one variable may hold several between commas.
	Secrets []string `json:"secrets,omitempty"`

	// How far the signature's time may lie from ours. Default: 5m.
	Tolerance caddy.Duration `json:"tolerance,omitempty"`

	// The largest body in bytes. Default: 1 MiB.
	MaxBody int64 `json:"max_body,omitempty"`

	secrets  []string
	refusals *logs.Refusals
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
		value, err := setting.Secret("stripe_signature", placeholder)
		if err != nil {
			return err
		}
		h.secrets = append(h.secrets, setting.Split(strings.Split(value, "\n")...)...)
	}
	if len(h.secrets) == 0 {
		return errNoSecret
	}
	h.refusals = logs.NewRefusals(ctx.Logger())
	return gate.Provision(ctx)
}

// ServeHTTP implements caddyhttp.MiddlewareHandler.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	if !inbound.Admit(w, r) {
		return nil
	}
	body, err := h.verify(r)
	if err != nil {
		h.refuse(w, r, err)
		return nil
	}
	// Trailers are not signed, so they end here with the chunked encoding.
	r.Body = io.NopCloser(bytes.NewReader(body))
	r.ContentLength, r.TransferEncoding, r.Trailer = int64(len(body)), nil, nil
	proof.SetStripe(r)
	return next.ServeHTTP(w, r)
}

// verify does what it can before it reads the body.
func (h *Handler) verify(r *http.Request) ([]byte, error) {
	if r.ContentLength > h.MaxBody {
		return nil, &http.MaxBytesError{Limit: h.MaxBody}
	}
	header, err := stripesig.Parse(strings.Join(r.Header["Stripe-Signature"], ","))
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

func (h *Handler) refuse(w http.ResponseWriter, r *http.Request, err error) {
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
	reply.Error(w, status, code, message)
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
