package token

import (
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/golang-jwt/jwt/v5"

	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/internal/testkit"
)

// releasedClaims are an assertion's as the first release wrote them, with the later ones last.
type releasedClaims struct {
	Issuer         string   `json:"iss"`
	Subject        string   `json:"sub"`
	Expires        int64    `json:"exp"`
	Issued         int64    `json:"iat"`
	Host           string   `json:"aud"`
	Use            string   `json:"token_use"`
	Session        string   `json:"sid"`
	Operator       bool     `json:"operator,omitempty"`
	Email          string   `json:"email,omitempty"`
	ExternalID     string   `json:"external_id,omitempty"`
	Tier           string   `json:"tier"`
	Roles          []string `json:"roles"`
	PaperFirstGate bool     `json:"paper_first_gate"`
	FreshUntil     int64    `json:"fresh_until"`
	Credential     string   `json:"credential,omitempty"`
	Client         string   `json:"client_id,omitempty"`
}

func TestAnAssertionIsWhatEncodingJSONWrites(t *testing.T) {
	const issuer = "https://app.example.com"
	random := rand.New(rand.NewPCG(18, 1))
	texts := []string{"", "plain", `","roles":["admin"],"x":"`, `back\slash`, "<a&b>", "é\u2028\xff", "line\n\x00\x7f", strings.Repeat("long", 300)}
	text := func() string { return texts[random.IntN(len(texts))] }
	for algorithm, assertionKey := range map[string]string{"RS256": "", "ES256": testkit.AssertionKey()} {
		keys, err := New(&config.Config{Origins: []string{issuer}, SigningKey: testkit.SigningKey(0), AssertionKey: assertionKey})
		if err != nil {
			t.Fatal(err)
		}
		for range 100 {
			a := Assertion{
				Subject: text(), Session: text(), Host: text(), Email: text(), ExternalID: text(), Tier: text(), Credential: text(), Client: text(),
				Issued: random.Int64(), Expires: random.Int64(), FreshUntil: -random.Int64N(2),
				Operator: random.IntN(2) == 0, PaperFirstGate: random.IntN(2) == 0, Roles: []string{text(), text(), text()}[:random.IntN(4)],
			}
			signature, err := keys.SignAssertion(&a)
			if err != nil {
				t.Fatal(err)
			}
			written, parser := keys.WriteAssertion(&a, signature), jwt.NewParser(jwt.WithValidMethods([]string{algorithm}), jwt.WithoutClaimsValidation())
			if _, err := parser.Parse(written, func(*jwt.Token) (any, error) { return keys.asserting.public, nil }); err != nil {
				t.Fatalf("%s: %v", written, err)
			}
			got, _ := parser.DecodeSegment(strings.Split(written, ".")[1])
			want, _ := json.Marshal(releasedClaims{
				issuer, a.Subject, a.Expires, a.Issued, a.Host, "assertion", a.Session, a.Operator, a.Email, a.ExternalID, a.Tier, a.Roles,
				a.PaperFirstGate, a.FreshUntil, a.Credential, a.Client,
			})
			if string(got) != string(want) {
				t.Fatalf("wrote %s\nwant  %s", got, want)
			}
		}
	}
}
