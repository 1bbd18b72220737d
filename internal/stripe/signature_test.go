package stripe_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/stripe/stripe-go/v85/webhook"

	"github.com/queue-origin/queue-origin/internal/stripe"
)

var (
	now  = time.Unix(1_800_000_000, 0)
	body = []byte("{\"id\": \"evt_1\"}\r\n")
)

func sign(secret string, age time.Duration) string {
	return webhook.GenerateTestSignedPayload(&webhook.UnsignedPayload{Payload: body, Secret: secret, Timestamp: now.Add(-age)}).Header
}

func verify(value string, body []byte) error {
	header, err := stripe.ParseSignature(value)
	if err != nil {
		return err
	}
	return errors.Join(header.CheckTime(now, 5*time.Minute), header.CheckBody(body, []string{"whsec_old", "whsec_new"}))
}

func TestVerify(t *testing.T) {
	good := sign("whsec_new", 0)
	stamp, v1, _ := strings.Cut(good, ",")
	for value, want := range map[string]error{
		good:                                 nil,
		sign("whsec_old", 300*time.Second):   nil,
		sign("whsec_other", 0) + ", " + v1:   nil,
		good + ",v0=00,v1=zz":                nil,
		"":                                   stripe.ErrNoSignature,
		v1:                                   stripe.ErrMalformedSignature,
		stamp:                                stripe.ErrMalformedSignature,
		good + "," + stamp:                   stripe.ErrMalformedSignature,
		"t=99999999999999999999," + v1:       stripe.ErrMalformedSignature,
		strings.Replace(good, "v1", "v0", 1): stripe.ErrMalformedSignature,
		good + strings.Repeat(","+v1, 40):    stripe.ErrMalformedSignature,
		sign("whsec_new", 301*time.Second):   stripe.ErrStaleSignature,
		sign("whsec_new", -301*time.Second):  stripe.ErrStaleSignature,
		sign("new", 0):                       stripe.ErrWrongSignature,
		"t=1800000001," + v1:                 stripe.ErrWrongSignature,
	} {
		if got := verify(value, body); !errors.Is(got, want) {
			t.Errorf("%q: got %v, want %v", value, got, want)
		}
	}
	if got := verify(good, body[:len(body)-1]); !errors.Is(got, stripe.ErrWrongSignature) {
		t.Errorf("an altered body: got %v", got)
	}
}

func FuzzOnlyTheSignedBodyPasses(f *testing.F) {
	f.Add(sign("whsec_new", 0), body)
	f.Add("t=,v1=,=,t", []byte{})
	f.Fuzz(func(t *testing.T, value string, sent []byte) {
		if verify(value, sent) == nil && string(sent) != string(body) {
			t.Errorf("%q passed for %q", value, sent)
		}
	})
}
