package webhook

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
	"golang.org/x/time/rate"

	"github.com/queue-origin/queue-origin/identity/internal/config"
)

const (
	sendTimeout = 15 * time.Second
	// maxReply bounds the reply's header, and what is read of its body to keep the connection.
	maxReply       = 32 << 10
	minSecretBytes = 16
)

// client outlives reloads, and so do its connections.
var client = &http.Client{
	Timeout: sendTimeout,
	// A redirect would turn the POST into a GET, and count as delivered.
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	Transport: &http.Transport{
		Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true, DisableCompression: true,
		MaxIdleConnsPerHost: 64, IdleConnTimeout: time.Minute, MaxResponseHeaderBytes: maxReply,
	},
}

var errGone = errors.New("the webhook answered 410, which asks for no further try")

// endpoint is one webhook line. Any part of its URL after the host may be a secret, so
// only id and origin are stored, logged or shown.
type endpoint struct {
	// id names its job queue. It stays the same if only a password or a secret changes.
	id, origin string
	url        string
	signers    []*standardwebhooks.Webhook
	types      []string
	// warn keeps an endpoint that is down from flooding the log.
	warn rate.Sometimes
}

// newEndpoint quotes nothing in its errors, since a misplaced word may be the secret.
func newEndpoint(settings config.Webhook) (*endpoint, error) {
	u, err := url.Parse(settings.URL)
	if err != nil || u.Hostname() == "" || u.Scheme != "https" && u.Scheme != "http" {
		return nil, errors.New("not an http or https URL; write webhook URL SECRET [TYPE...]")
	}
	e := &endpoint{url: settings.URL, origin: u.Scheme + "://" + strings.ToLower(u.Host), types: types, warn: rate.Sometimes{Interval: 10 * time.Second}}
	digest := sha256.Sum256([]byte(e.origin + u.RequestURI()))
	e.id = "webhook_" + hex.EncodeToString(digest[:6])
	for secret := range strings.FieldsSeq(strings.ReplaceAll(settings.Secret, ",", " ")) {
		key, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.TrimPrefix(secret, "whsec_"), "="))
		if err != nil || len(key) < minSecretBytes {
			return nil, fmt.Errorf("a secret is whsec_ and %d bytes or more in base64; `queue-origin keygen --webhook` makes one", minSecretBytes)
		}
		signer, err := standardwebhooks.NewWebhookRaw(key)
		if err != nil {
			return nil, err
		}
		e.signers = append(e.signers, signer)
	}
	if len(e.signers) == 0 {
		return nil, errors.New("it needs a secret; `queue-origin keygen --webhook` makes one")
	}
	if i := slices.IndexFunc(settings.Types, func(t string) bool { return !slices.Contains(types, t) }); i >= 0 {
		return nil, fmt.Errorf("its type number %d is not one of %s", i+1, strings.Join(types, ", "))
	} else if len(settings.Types) > 0 {
		e.types = settings.Types
	}
	return e, nil
}

// send makes one try. Its errors hold no part of the URL or of the reply's text.
func (e *endpoint) send(ctx context.Context, id string, body []byte) error {
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, e.url, bytes.NewReader(body))
	if err != nil {
		return errors.New("the URL cannot be requested")
	}
	now, signatures := time.Now(), make([]string, len(e.signers))
	for i, signer := range e.signers {
		if signatures[i], err = signer.Sign(id, now, body); err != nil {
			return err
		}
	}
	req.Header.Set("Content-Type", "application/json")
	req.Header.Set("User-Agent", "queue-origin")
	req.Header.Set(standardwebhooks.HeaderWebhookID, id)
	req.Header.Set(standardwebhooks.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	req.Header.Set(standardwebhooks.HeaderWebhookSignature, strings.Join(signatures, " "))
	resp, err := client.Do(req)
	if err != nil {
		return WithoutURL(err)
	}
	defer func() { _ = resp.Body.Close() }()
	_, _ = io.CopyN(io.Discard, resp.Body, maxReply) // only the status counts
	switch {
	case resp.StatusCode == http.StatusGone:
		return errGone
	case resp.StatusCode/100 == 3:
		return fmt.Errorf("the webhook answered %d, and a redirect is not followed", resp.StatusCode)
	case resp.StatusCode/100 != 2:
		return fmt.Errorf("the webhook answered %d", resp.StatusCode)
	}
	return nil
}

// WithoutURL rewords the error of an HTTP client, which quotes the URL.
func WithoutURL(err error) error {
	if _, ok := errors.AsType[*net.DNSError](err); ok {
		return errors.New("the webhook's host did not resolve")
	}
	if failed, ok := errors.AsType[*net.OpError](err); ok {
		return fmt.Errorf("the webhook's connection failed: %w", failed.Err)
	}
	if failed, ok := errors.AsType[*url.Error](err); ok && failed.Timeout() {
		return errors.New("the webhook did not answer in time")
	}
	return errors.New("the webhook gave no valid answer, or its certificate is not trusted")
}
