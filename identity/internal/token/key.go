package token

import (
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"errors"
	"fmt"
	"math/big"
	"strings"
)

const minKeyBits = 2048

// JWK is a public key as the JWKS shows it.
type JWK struct {
	Type      string `json:"kty"`
	Use       string `json:"use"`
	Algorithm string `json:"alg"`
	ID        string `json:"kid"`
	Modulus   string `json:"n"`
	Exponent  string `json:"e"`
}

type key struct {
	public *rsa.PublicKey
	// private is nil for a previous or next key that was given as a public one.
	private *rsa.PrivateKey
	jwk     JWK
	// header is how every token that the key signed begins.
	header string
}

// parseKey reads an RSA key in PEM, as people put one in a variable: with real
// newlines, with "\n" written out, or all of it in base64.
func parseKey(written string) (*key, error) {
	written = strings.Trim(strings.TrimSpace(written), `"'`)
	der := []byte(nil)
	if !strings.Contains(written, "-----BEGIN") {
		var err error
		if der, err = base64.StdEncoding.DecodeString(strings.Join(strings.Fields(written), "")); err != nil || len(der) == 0 {
			return nil, errors.New("neither PEM nor base64; `queue-origin keygen` makes a key")
		}
		written = string(der)
	}
	if strings.Contains(written, "-----BEGIN") {
		block, _ := pem.Decode([]byte(tidyPEM(written)))
		if block == nil {
			return nil, errors.New("the PEM is cut short or damaged; in an env file, put it on one line as base64")
		}
		if strings.Contains(block.Type, "ENCRYPTED") || len(block.Headers) > 0 {
			return nil, errors.New("the key has a passphrase; remove it with `openssl pkey`")
		}
		der = block.Bytes
	}
	k, err := parseDER(der)
	if err != nil {
		return nil, err
	}
	if bits := k.public.N.BitLen(); bits < minKeyBits {
		return nil, fmt.Errorf("the key has %d bits and needs %d or more", bits, minKeyBits)
	}
	encode := base64.RawURLEncoding.EncodeToString
	n, e := encode(k.public.N.Bytes()), encode(big.NewInt(int64(k.public.E)).Bytes())
	// The RFC 7638 thumbprint, so that every node names the key alike.
	thumbprint := sha256.Sum256([]byte(`{"e":"` + e + `","kty":"RSA","n":"` + n + `"}`))
	k.jwk = JWK{Type: "RSA", Use: "sig", Algorithm: "RS256", ID: encode(thumbprint[:]), Modulus: n, Exponent: e}
	k.header = encode([]byte(`{"alg":"RS256","kid":"`+k.jwk.ID+`","typ":"JWT"}`)) + "."
	return k, nil
}

// tidyPEM puts back the lines that quoting, indenting or pasting took away.
func tidyPEM(text string) string {
	text = strings.NewReplacer(`\r`, "", `\n`, "\n", "\r", "").Replace(text)
	parts := strings.Split(text, "-----")
	if len(parts) < 5 {
		return text
	}
	body := parts[2]
	if !strings.Contains(body, ":") {
		body = "\n" + strings.Join(strings.Fields(body), "\n") + "\n"
	}
	return "-----" + parts[1] + "-----" + body + "-----" + parts[3] + "-----\n"
}

func parseDER(der []byte) (*key, error) {
	if private, err := x509.ParsePKCS1PrivateKey(der); err == nil {
		return &key{public: &private.PublicKey, private: private}, nil
	}
	if parsed, err := x509.ParsePKCS8PrivateKey(der); err == nil {
		if private, ok := parsed.(*rsa.PrivateKey); ok {
			return &key{public: &private.PublicKey, private: private}, nil
		}
	}
	if parsed, err := x509.ParsePKIXPublicKey(der); err == nil {
		if public, ok := parsed.(*rsa.PublicKey); ok {
			return &key{public: public}, nil
		}
	}
	return nil, errors.New("not an RSA key in PKCS#1 or PKCS#8 form; `queue-origin keygen` makes one")
}
