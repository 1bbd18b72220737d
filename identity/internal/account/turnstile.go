package account

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/internal/cloudflare"
)

const (
	maxTurnstileToken = 2048
	maxVerdict        = 64 << 10
	turnstileTimeout  = 5 * time.Second
)

var (
	errChallenge = api.Fail(http.StatusForbidden, "challenge_failed", "We could not confirm that you are a person. Try again.")

	// Any other error code, such as that of a wrong secret, is our fault or Cloudflare's.
	visitorsFaults = []string{"missing-input-response", "invalid-input-response", "timeout-or-duplicate"}

	// A redirect would carry the secret to another place.
	turnstileClient = &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
)

// verdict is Cloudflare's answer about a token.
type verdict struct {
	Success  *bool    `json:"success"`
	Hostname string   `json:"hostname"`
	Errors   []string `json:"error-codes"`
}

// checkTurnstile spends a token at Cloudflare, which accepts each once.
func checkTurnstile(c *api.Call, token string) error {
	if token == "" || len(token) > maxTurnstileToken {
		return errChallenge
	}
	form := url.Values{"secret": {c.Config.Signup.Turnstile.Secret}, "response": {token}}
	if ip := c.Caller.ClientIP; ip.IsValid() {
		form.Set("remoteip", ip.Unmap().String())
	}
	var v verdict
	err := c.Outside(turnstileTimeout, func(ctx context.Context) (err error) {
		v, err = askTurnstile(ctx, c.Config.Signup.Turnstile.VerifyURL, form)
		return err
	})
	switch {
	case err != nil:
		return fmt.Errorf("turnstile: %w", err)
	case !*v.Success:
		return errChallenge
	case !slices.ContainsFunc(c.Config.WebOrigins(), func(origin string) bool { return strings.EqualFold(config.HostOf(origin), v.Hostname) }):
		// One widget may serve several sites, and a token from another proves nothing here.
		c.Log.Warn("turnstile_other_hostname", zap.String("hostname", v.Hostname), cloudflare.RayField(c.Request))
		return errChallenge
	}
	return nil
}

// askTurnstile returns an error unless the answer is a verdict on the visitor.
func askTurnstile(ctx context.Context, endpoint string, form url.Values) (v verdict, err error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, endpoint, strings.NewReader(form.Encode()))
	if err != nil {
		return v, err
	}
	req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	resp, err := turnstileClient.Do(req)
	if err != nil {
		return v, err
	}
	defer func() { _ = resp.Body.Close() }()
	if err := json.NewDecoder(io.LimitReader(resp.Body, maxVerdict)).Decode(&v); err != nil || v.Success == nil {
		return v, fmt.Errorf("status %d, with no verdict", resp.StatusCode)
	}
	ours := slices.ContainsFunc(v.Errors, func(code string) bool { return !slices.Contains(visitorsFaults, code) })
	refusesVisitor := resp.StatusCode == http.StatusBadRequest && !*v.Success && len(v.Errors) > 0
	if ours || resp.StatusCode != http.StatusOK && !refusesVisitor {
		return v, fmt.Errorf("status %d, with the error codes %.100q", resp.StatusCode, v.Errors)
	}
	return v, nil
}
