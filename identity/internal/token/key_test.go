package token

import (
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

func TestAKeyReadsTheSameHoweverItWasSaved(t *testing.T) {
	t.Run("RSA", func(t *testing.T) { testSavedForms(t, testkit.SigningKey(0)) })
	t.Run("P-256", func(t *testing.T) { testSavedForms(t, testkit.AssertionKey()) })
}

func testSavedForms(t *testing.T, clean string) {
	want, err := parseKey(clean)
	if err != nil {
		t.Fatal(err)
	}
	pkcs8, _ := x509.MarshalPKCS8PrivateKey(want.private)
	public, _ := x509.MarshalPKIXPublicKey(want.public)
	for name, written := range map[string]string{
		"CRLF":            strings.ReplaceAll(clean, "\n", "\r\n"),
		`written-out \n`:  strings.ReplaceAll(clean, "\n", `\n`),
		"quoted":          `"` + strings.ReplaceAll(clean, "\n", `\r\n`) + `"`,
		"on one line":     strings.ReplaceAll(clean, "\n", " "),
		"indented":        "  " + strings.ReplaceAll(clean, "\n", "\n  "),
		"base64":          base64.StdEncoding.EncodeToString([]byte(clean)),
		"base64 of DER":   base64.StdEncoding.EncodeToString(pkcs8),
		"PKCS#8":          string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: pkcs8})),
		"after its curve": "-----BEGIN EC PARAMETERS-----\nBggqhkjOPQMBBw==\n-----END EC PARAMETERS-----\n" + clean,
		"public":          string(pem.EncodeToMemory(&pem.Block{Type: "PUBLIC KEY", Bytes: public})),
	} {
		if got, err := parseKey(written); err != nil || got.jwk != want.jwk {
			t.Errorf("%s: %v", name, err)
		}
	}

	edwards, _ := x509.MarshalPKCS8PrivateKey(ed25519.NewKeyFromSeed(make([]byte, 32)))
	p384, _ := ecdsa.GenerateKey(elliptic.P384(), rand.Reader)
	otherCurve, _ := x509.MarshalECPrivateKey(p384)
	for cause, block := range map[string]*pem.Block{
		"not an RSA key": {Type: "PRIVATE KEY", Bytes: edwards},
		"or a P-256 key": {Type: "EC PRIVATE KEY", Bytes: otherCurve},
		"passphrase":     {Type: "ENCRYPTED PRIVATE KEY", Bytes: pkcs8},
	} {
		if _, err := parseKey(string(pem.EncodeToMemory(block))); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}
