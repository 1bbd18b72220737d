package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

// startIssuer serves the one endpoint of an identity provider that oauth2-proxy needs for a
// sign-in. It is not asked again under load.
func (l *lab) startIssuer() error {
	key, err := jwt.ParseRSAPrivateKeyFromPEM([]byte(l.signingKey))
	if err != nil {
		return err
	}
	l.issuer = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		signed, _ := jwt.NewWithClaims(jwt.SigningMethodRS256, jwt.MapClaims{
			"iss": "http://" + r.Host, "aud": "bench", "sub": "1", "email": "customer1@example.com", "exp": time.Now().Add(6 * time.Hour).Unix(),
		}).SignedString(key) // The sign-in fails without it.
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(map[string]string{"access_token": "unused", "token_type": "Bearer", "id_token": signed})
	}))
	return nil
}

// oauth2ProxyCookie signs in as a browser would, and returns the header line with the session.
func oauth2ProxyCookie(ctx context.Context, s *server) (string, error) {
	get := func(target, cookie string) (location *url.URL, set string, err error) {
		req, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+s.addr()+target, nil)
		if err != nil {
			return nil, "", err
		}
		req.Header.Set("Cookie", cookie)
		res, err := keepAlive.RoundTrip(req)
		if err != nil {
			return nil, "", err
		}
		defer res.Body.Close()
		for _, c := range res.Cookies() {
			if c.Value != "" {
				set = c.Name + "=" + c.Value
			}
		}
		if location, err = res.Location(); err != nil || set == "" {
			return nil, "", errors.Join(fmt.Errorf("oauth2-proxy answered %s with %s", target, res.Status), err)
		}
		return location, set, nil
	}
	provider, csrf, err := get("/oauth2/start", "")
	if err != nil {
		return "", err
	}
	_, session, err := get("/oauth2/callback?code=any&state="+url.QueryEscape(provider.Query().Get("state")), csrf)
	return "Cookie: " + session, err
}
