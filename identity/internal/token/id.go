package token

import (
	"encoding/json"
	"strings"

	"github.com/golang-jwt/jwt/v5"
)

// idClaims lets any struct be a token's claims.
type idClaims struct {
	jwt.RegisteredClaims
	body any
}

func (c idClaims) MarshalJSON() ([]byte, error) { return json.Marshal(c.body) }

func (c *idClaims) UnmarshalJSON(text []byte) error { return json.Unmarshal(text, c.body) }

// SignID signs an OpenID Connect ID token. Its header has no typ, so Ours does not take it
// for a bearer token, and an app that sends it to its own API still gets it there.
func (k *Keys) SignID(claims any) (string, error) {
	token := jwt.NewWithClaims(jwt.SigningMethodRS256, idClaims{body: claims})
	token.Header["kid"] = k.current.jwk.ID
	delete(token.Header, "typ")
	return token.SignedString(k.current.private)
}

// ReadID reads the claims of a token that SignID made, expired or not.
func (k *Keys) ReadID(raw string, claims any) error {
	_, err := jwt.ParseWithClaims(strings.TrimSpace(raw), &idClaims{body: claims}, func(t *jwt.Token) (any, error) {
		for _, signer := range [...]*key{k.current, k.previous, k.next} {
			if signer != nil && t.Header["kid"] == signer.jwk.ID && t.Header["typ"] == nil {
				return signer.public, nil
			}
		}
		return nil, ErrInvalid
	}, jwt.WithValidMethods([]string{"RS256"}), jwt.WithStrictDecoding(), jwt.WithoutClaimsValidation())
	return err
}
