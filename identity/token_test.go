package identity_test

import (
	"encoding/base64"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/MicahParks/keyfunc/v3"
	"github.com/golang-jwt/jwt/v5"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/identity/internal/token"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

type claimsWithEmail struct {
	token.Claims
	Email string `json:"email,omitempty"`
}

func claimsOf(t *testing.T, signed string) *claimsWithEmail {
	t.Helper()
	var claims claimsWithEmail
	if _, _, err := jwt.NewParser().ParseUnverified(signed, &claims); err != nil {
		t.Fatal(err)
	}
	return &claims
}

func TestAssertionIsForTheHostAlone(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	assertion := v.Get("/app").Field("X-Queue-Assertion.0")
	keys, err := keyfunc.NewJWKSetJSON(json.RawMessage(v.Get("/.well-known/jwks.json").OK().Body))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := jwt.Parse(assertion, keys.Keyfunc, jwt.WithAudience("app.example.com"), jwt.WithIssuer("https://app.example.com")); err != nil {
		t.Errorf("the assertion does not verify: %v", err)
	}
	s.New(t).Get("/app", "Authorization", "Bearer "+assertion).Want(401)

	v.Header.Set("Host", "Other.example.com:8443")
	if claims := claimsOf(t, v.Get("/app").Field("X-Queue-Assertion.0")); claims.Audience != "other.example.com" || claims.Email != v.Email {
		t.Errorf("another host's assertion says %+v", claims)
	}
	s.Advance(time.Minute)
	s.Reload()
	v.Header.Set("Host", "app.example.com")
	v.Get("/app").Has("X-Queue-Assertion.0", assertion)
	s.Advance(220 * time.Second)
	if renewed := v.Get("/app").Field("X-Queue-Assertion.0"); renewed == assertion {
		t.Error("an assertion near its end was not renewed")
	}
}

func TestForgedTokensAreRefused(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v, other := s.SignUp(t), s.SignUp(t)
	kid := v.Get("/.well-known/jwks.json").Field("keys.0.kid")
	sign := func(key int, change func(*token.Claims)) string {
		claims := claimsOf(t, v.JWT)
		change(&claims.Claims)
		private, _ := jwt.ParseRSAPrivateKeyFromPEM([]byte(testkit.SigningKey(key)))
		unsigned := jwt.NewWithClaims(jwt.SigningMethodRS256, claims)
		unsigned.Header["kid"] = kid
		signed, _ := unsigned.SignedString(private)
		return signed
	}
	s.New(t).Get("/app", "Authorization", "bearer  "+sign(0, func(*token.Claims) {})).OK()
	parts := strings.Split(v.JWT, ".")
	for name, forged := range map[string]string{
		"another key":     sign(1, func(*token.Claims) {}),
		"another issuer":  sign(0, func(c *token.Claims) { c.Issuer = "https://evil.example" }),
		"another aud":     sign(0, func(c *token.Claims) { c.Audience = "app.example.com" }),
		"an assertion":    sign(0, func(c *token.Claims) { c.Use = "assertion" }),
		"another subject": sign(0, func(c *token.Claims) { c.Subject = other.ID }),
		"no expiry":       sign(0, func(c *token.Claims) { c.ExpiresAt = nil }),
		"alg none":        base64.RawURLEncoding.EncodeToString([]byte(`{"alg":"none","kid":"`+kid+`"}`)) + "." + parts[1] + ".",
		"swapped claims":  parts[0] + "." + strings.Split(other.JWT, ".")[1] + "." + parts[2],
		"cut short":       parts[0] + ".",
	} {
		if reply := s.New(t).Get("/app", "Authorization", "Bearer "+forged); reply.Status != 401 {
			t.Errorf("%s: got %d", name, reply.Status)
		}
	}
	bearer := v.Bearer()
	bearer.Get("/app").OK()
	s.Advance(16 * time.Minute)
	bearer.Get("/app").Want(401)
}

func TestKeyRotationOverlapsOnceForAllNodes(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	old := v.Bearer()
	s.Reload(func(c *identity.Config) { c.SigningKey, c.PreviousKey = testkit.SigningKey(1), testkit.SigningKey(0) })
	old.Get("/app").OK()
	v.Get("/.well-known/jwks.json").Has("keys.#", "2")
	v.Refresh()

	s.Advance(4 * time.Minute)
	later := s.Another()
	old.At(later.URL).Get("/app").OK()
	s.Advance(90 * time.Second)
	s.Reload()
	for _, node := range []*identitytest.Server{s, later} {
		old.At(node.URL).Get("/app").Want(401)
		v.Bearer().At(node.URL).Get("/app").OK()
		node.New(t).Get("/.well-known/jwks.json").Has("keys.#", "1")
	}
}

func TestTokenNeverOutlivesItsSession(t *testing.T) {
	t.Parallel()
	v := identitytest.Start(t, func(c *identity.Config) { c.SessionMax = 10 * time.Minute }).SignUp(t)
	ends, err := time.Parse(time.RFC3339, v.Get(visitor.Status).Field("expires_at"))
	if exp := claimsOf(t, v.JWT).ExpiresAt; err != nil || exp.After(ends) || ends.Location() != time.UTC {
		t.Errorf("the token ends at %v and its session at %v (%v)", exp, ends, err)
	}
}
