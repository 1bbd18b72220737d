package cloudflare

import (
	"crypto/rand"
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"math/big"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

const standInTokenLife = time.Hour

// An AccessStandIn plays one team, for tests and the dev command. It signs a token for
// anyone who asks. Serve it at its URL, and give that to cf_access as the team.
type AccessStandIn struct {
	// URL is the iss of its tokens. Set it before the first is signed.
	URL string

	fetches atomic.Int64
	mu      sync.Mutex
	keys    []signingKey // the current one, then the previous
}

type signingKey struct {
	id      string
	private *rsa.PrivateKey
}

// NewAccessStandIn returns an issuer with a fresh key.
func NewAccessStandIn(url string) (*AccessStandIn, error) {
	s := &AccessStandIn{URL: url}
	return s, s.Rotate()
}

// Rotate starts a new key. As with Access, the one before stays published.
func (s *AccessStandIn) Rotate() error {
	private, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.keys = append([]signingKey{{id: rand.Text(), private: private}}, s.keys[:min(len(s.keys), 1)]...)
	return nil
}

// Fetches is how often the keys have been asked for.
func (s *AccessStandIn) Fetches() int { return int(s.fetches.Load()) }

// ServeHTTP publishes the keys.
func (s *AccessStandIn) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.URL.Path != AccessCertsPath {
		http.NotFound(w, r)
		return
	}
	s.fetches.Add(1)
	var keys []map[string]string
	s.mu.Lock()
	for _, k := range s.keys {
		keys = append(keys, map[string]string{
			"kid": k.id, "kty": "RSA", "alg": "RS256", "use": "sig",
			"n": base64.RawURLEncoding.EncodeToString(k.private.N.Bytes()),
			"e": base64.RawURLEncoding.EncodeToString(big.NewInt(int64(k.private.E)).Bytes()),
		})
	}
	s.mu.Unlock()
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(map[string][]map[string]string{"keys": keys}) // The client has gone.
}

// Person signs an hour's token for someone who has passed the policy.
func (s *AccessStandIn) Person(audience, email string) (string, error) {
	claims := s.Claims(audience)
	claims["email"], claims["sub"] = email, rand.Text()
	return s.Sign(claims)
}

// ServiceToken signs an hour's token for a service token's client ID.
func (s *AccessStandIn) ServiceToken(audience, clientID string) (string, error) {
	claims := s.Claims(audience)
	claims["common_name"], claims["sub"] = clientID, ""
	return s.Sign(claims)
}

// Claims are those that every token has, to be changed and given to [AccessStandIn.Sign].
func (s *AccessStandIn) Claims(audience string) jwt.MapClaims {
	now := time.Now()
	return jwt.MapClaims{
		"iss": s.URL, "aud": []string{audience}, "type": "app",
		"iat": now.Unix(), "nbf": now.Unix(), "exp": now.Add(standInTokenLife).Unix(),
	}
}

// Sign signs any claims with the current key.
func (s *AccessStandIn) Sign(claims jwt.MapClaims) (string, error) {
	return s.SignWith(jwt.SigningMethodRS256, claims)
}

// SignWith signs with an RSA method of the caller's choice, which Access never does.
func (s *AccessStandIn) SignWith(method jwt.SigningMethod, claims jwt.MapClaims) (string, error) {
	s.mu.Lock()
	current := s.keys[0]
	s.mu.Unlock()
	token := jwt.NewWithClaims(method, claims)
	token.Header["kid"] = current.id
	return token.SignedString(current.private)
}
