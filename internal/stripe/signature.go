package stripe

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"strconv"
	"strings"
	"time"
)

// mostSignatures is far above the two that Stripe sends while a secret rolls.
const mostSignatures = 32

// Why a webhook is refused. The text is safe to show to its sender.
var (
	ErrNoSignature        = errors.New("there is no Stripe-Signature header")
	ErrMalformedSignature = errors.New("the Stripe-Signature header needs one t and at least one v1")
	ErrStaleSignature     = errors.New("the signature's time is outside the tolerance")
	ErrWrongSignature     = errors.New("no signature matches the body")
)

// A Signature is a parsed Stripe-Signature.
type Signature struct {
	timestamp  string
	signedAt   time.Time
	signatures [][]byte
}

// ParseSignature reads "t=...,v1=...". Other schemes, such as v0, are ignored.
func ParseSignature(value string) (Signature, error) {
	if value == "" {
		return Signature{}, ErrNoSignature
	}
	var h Signature
	for item := range strings.SplitSeq(value, ",") {
		switch name, text, _ := strings.Cut(strings.TrimSpace(item), "="); name {
		case "t":
			seconds, err := strconv.ParseUint(text, 10, 40)
			if err != nil || h.timestamp != "" {
				return Signature{}, ErrMalformedSignature
			}
			h.timestamp, h.signedAt = text, time.Unix(int64(seconds), 0) //nolint:gosec // It fits 40 bits.
		case "v1":
			if mac, err := hex.DecodeString(text); err == nil && len(mac) == sha256.Size {
				h.signatures = append(h.signatures, mac)
			}
		}
	}
	if h.timestamp == "" || len(h.signatures) == 0 || len(h.signatures) > mostSignatures {
		return Signature{}, ErrMalformedSignature
	}
	return h, nil
}

// CheckTime refuses a signature made more than tolerance before or after now.
func (h Signature) CheckTime(now time.Time, tolerance time.Duration) error {
	if now.Sub(h.signedAt).Abs() > tolerance {
		return ErrStaleSignature
	}
	return nil
}

// CheckBody accepts a body that any of the secrets signed.
func (h Signature) CheckBody(body []byte, secrets []string) error {
	for _, secret := range secrets {
		want := signature(secret, h.timestamp, body)
		for _, got := range h.signatures {
			if hmac.Equal(got, want) {
				return nil
			}
		}
	}
	return ErrWrongSignature
}

// Sign makes the header that Stripe would send with a body.
func Sign(secret string, body []byte, at time.Time) string {
	timestamp := strconv.FormatInt(at.Unix(), 10)
	return "t=" + timestamp + ",v1=" + hex.EncodeToString(signature(secret, timestamp, body))
}

func signature(secret, timestamp string, body []byte) []byte {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(timestamp + "."))
	mac.Write(body)
	return mac.Sum(nil)
}
