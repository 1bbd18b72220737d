// Command verify checks a Queue Origin token offline, and prints whose it is.
//
//	verify ISSUER AUDIENCE TOKEN
//
// The key is QUEUE_JWT_PUBLIC_KEY if that is set, and else the issuer's JWKS. Only the JWKS
// has the key of an assertion that assertion_key has signed.
package main

import (
	"encoding/base64"
	"fmt"
	"log"
	"os"

	"github.com/MicahParks/keyfunc/v3"
	"github.com/golang-jwt/jwt/v5"
)

type claims struct {
	jwt.RegisteredClaims
	Session string   `json:"sid"`
	Tier    string   `json:"tier"`
	Roles   []string `json:"roles"`
}

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: verify ISSUER AUDIENCE TOKEN")
	}
	issuer, audience, token := os.Args[1], os.Args[2], os.Args[3]
	keys, err := keysOf(issuer) // once, in a real service
	if err != nil {
		log.Fatal(err)
	}
	var c claims
	if _, err := jwt.ParseWithClaims(token, &c, keys, jwt.WithValidMethods([]string{"ES256", "RS256"}),
		jwt.WithIssuer(issuer), jwt.WithAudience(audience), jwt.WithExpirationRequired()); err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Subject, c.Tier, c.Roles)
}

func keysOf(issuer string) (jwt.Keyfunc, error) {
	if encoded := os.Getenv("QUEUE_JWT_PUBLIC_KEY"); encoded != "" {
		pem, err := base64.StdEncoding.DecodeString(encoded)
		if err != nil {
			return nil, err
		}
		key, err := jwt.ParseRSAPublicKeyFromPEM(pem)
		return func(*jwt.Token) (any, error) { return key, nil }, err
	}
	// This refetches on an unknown kid, and so follows a rotation by itself.
	jwks, err := keyfunc.NewDefault([]string{issuer + "/.well-known/jwks.json"})
	if err != nil {
		return nil, err
	}
	return jwks.Keyfunc, nil
}
