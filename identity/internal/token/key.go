package token

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/golang-jwt/jwt/v5"
)

const minKeyBits = 2048

// JWK is a public key as the JWKS shows it.
type JWK struct {
	Type      string `json:"kty"`
	Use       string `json:"use"`
	Algorithm string `json:"alg"`
	ID        string `json:"kid"`
	// An RSA key has these two, and a P-256 key the next three.
	Modulus  string `json:"n,omitempty"`
	Exponent string `json:"e,omitempty"`
	Curve    string `json:"crv,omitempty"`
	X        string `json:"x,omitempty"`
	Y        string `json:"y,omitempty"`
}

type key struct {
	method jwt.SigningMethod
	public crypto.PublicKey
	// private is nil for a previous or next key that was given as a public one.
	private crypto.Signer
	jwk     JWK
	// header is how every token that the key signed begins.
	header string
}

// parseKey reads an RSA or P-256 key in PEM, as people put one in a variable: with real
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
		// `openssl ecparam -genkey` writes the curve's name first.
		if _, after, found := strings.Cut(written, "-----END EC PARAMETERS-----"); found {
			written = after
		}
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
	return k, k.describe()
}

// describe names the key by its RFC 7638 thumbprint, so that every node names it alike.
func (k *key) describe() error {
	var members string
	encode := base64.RawURLEncoding.EncodeToString
	switch public := k.public.(type) {
	case *rsa.PublicKey:
		if bits := public.N.BitLen(); bits < minKeyBits {
			return fmt.Errorf("the key has %d bits and needs %d or more", bits, minKeyBits)
		}
		k.method, k.jwk = jwt.SigningMethodRS256, JWK{Type: "RSA", Modulus: encode(public.N.Bytes()), Exponent: encode(big.NewInt(int64(public.E)).Bytes())}
		members = `{"e":"` + k.jwk.Exponent + `","kty":"RSA","n":"` + k.jwk.Modulus + `"}`
	case *ecdsa.PublicKey:
		point, err := public.Bytes()
		if err != nil || public.Curve != elliptic.P256() {
			return errUnknownKey
		}
		k.method, k.jwk = jwt.SigningMethodES256, JWK{Type: "EC", Curve: "P-256", X: encode(point[1:33]), Y: encode(point[33:])}
		members = `{"crv":"P-256","kty":"EC","x":"` + k.jwk.X + `","y":"` + k.jwk.Y + `"}`
	default:
		return errUnknownKey
	}
	thumbprint := sha256.Sum256([]byte(members))
	k.jwk.Use, k.jwk.Algorithm, k.jwk.ID = "sig", k.method.Alg(), encode(thumbprint[:])
	k.header = encode([]byte(`{"alg":"`+k.jwk.Algorithm+`","kid":"`+k.jwk.ID+`","typ":"JWT"}`)) + "."
	return nil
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

var errUnknownKey = errors.New("not an RSA key or a P-256 key in PKCS#8, PKCS#1 or SEC 1 form; `queue-origin keygen` makes both")

func parseDER(der []byte) (*key, error) {
	if private, err := x509.ParsePKCS1PrivateKey(der); err == nil {
		return &key{public: private.Public(), private: private}, nil
	}
	if private, err := x509.ParseECPrivateKey(der); err == nil {
		return &key{public: private.Public(), private: private}, nil
	}
	if parsed, err := x509.ParsePKCS8PrivateKey(der); err == nil {
		if private, ok := parsed.(crypto.Signer); ok {
			return &key{public: private.Public(), private: private}, nil
		}
	}
	if public, err := x509.ParsePKIXPublicKey(der); err == nil {
		return &key{public: public}, nil
	}
	return nil, errUnknownKey
}
