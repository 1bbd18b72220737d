package cloudflare

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

// A team is a stand-in issuer, and a verifier whose clock moves only when told.
type team struct {
	*AccessStandIn
	*AccessVerifier
	down  atomic.Bool
	ahead atomic.Int64
}

func newTeam(t testing.TB) *team {
	tm := new(team)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if tm.down.Load() {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		tm.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	tm.AccessStandIn = must(NewAccessStandIn(server.URL))
	keys, start := NewAccessKeys(server.URL, func(error) {}), time.Now()
	keys.now = func() time.Time { return start.Add(time.Duration(tm.ahead.Load())) }
	tm.AccessVerifier = NewAccessVerifier(keys, []string{"other", "app"})
	return tm
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// claims are Ann's, good for days, and changed as given.
func (tm *team) claims(changes jwt.MapClaims) jwt.MapClaims {
	claims, now := tm.Claims("app"), tm.AccessVerifier.keys.now().Unix()
	claims["email"], claims["iat"], claims["nbf"], claims["exp"] = "Ann@Example.com", now, now, now+1e6
	for name, value := range changes {
		if claims[name] = value; value == nil {
			delete(claims, name)
		}
	}
	return claims
}

func (tm *team) token(changes jwt.MapClaims) string { return must(tm.Sign(tm.claims(changes))) }

func (tm *team) expect(t *testing.T, token string, want error) {
	t.Helper()
	if _, err := tm.Verify(t.Context(), token); !errors.Is(err, want) {
		t.Errorf("got %v, want %v", err, want)
	}
}

func TestPeopleAndServiceTokens(t *testing.T) {
	tm := newTeam(t)
	for token, want := range map[string]AccessCaller{
		tm.token(nil): {Email: "ann@example.com"},
		tm.token(jwt.MapClaims{"email": nil, "common_name": "ci.access"}): {ServiceToken: "ci.access"},
	} {
		if got, err := tm.Verify(t.Context(), token); got != want || err != nil {
			t.Errorf("got %+v, %v; want %+v", got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	tm := newTeam(t)
	now := tm.AccessVerifier.keys.now().Unix()
	good, other := strings.Split(tm.token(nil), "."), strings.Split(tm.token(jwt.MapClaims{"email": "x@y"}), ".")
	for name, c := range map[string]struct {
		token string
		want  error
	}{
		"audience":    {tm.token(jwt.MapClaims{"aud": []string{"third"}}), jwt.ErrTokenInvalidAudience},
		"no audience": {tm.token(jwt.MapClaims{"aud": nil}), jwt.ErrTokenRequiredClaimMissing},
		"issuer":      {tm.token(jwt.MapClaims{"iss": "https://other.example"}), jwt.ErrTokenInvalidIssuer},
		"expired":     {tm.token(jwt.MapClaims{"exp": now - 1}), jwt.ErrTokenExpired},
		"no expiry":   {tm.token(jwt.MapClaims{"exp": nil}), jwt.ErrTokenRequiredClaimMissing},
		"early":       {tm.token(jwt.MapClaims{"nbf": now + 60}), jwt.ErrTokenNotValidYet},
		"nobody":      {tm.token(jwt.MapClaims{"email": nil}), errNobody},
		"line break":  {tm.token(jwt.MapClaims{"email": "a@b\r\nX: y"}), errNobody},
		"altered":     {good[0] + "." + other[1] + "." + good[2], jwt.ErrTokenSignatureInvalid},
		"RS512":       {must(tm.SignWith(jwt.SigningMethodRS512, tm.claims(nil))), jwt.ErrTokenSignatureInvalid},
		"HS256":       {must(jwt.NewWithClaims(jwt.SigningMethodHS256, tm.claims(nil)).SignedString([]byte("k"))), jwt.ErrTokenSignatureInvalid},
		"none":        {must(jwt.NewWithClaims(jwt.SigningMethodNone, tm.claims(nil)).SignedString(jwt.UnsafeAllowNoneSignatureType)), jwt.ErrTokenSignatureInvalid},
		"rubbish":     {"a.b.c", jwt.ErrTokenMalformed},
	} {
		t.Run(name, func(t *testing.T) { tm.expect(t, c.token, c.want) })
	}
}

func TestARememberedTokenStillExpires(t *testing.T) {
	tm := newTeam(t)
	token := tm.token(jwt.MapClaims{"exp": tm.AccessVerifier.keys.now().Unix() + 10})
	tm.expect(t, token, nil)
	tm.ahead.Add(int64(11 * time.Second))
	tm.expect(t, token, jwt.ErrTokenExpired)
}

func TestFetchesAreSharedAndRationed(t *testing.T) {
	tm := newTeam(t)
	token := tm.token(nil)
	var crowd sync.WaitGroup
	for range 20 {
		crowd.Go(func() { tm.expect(t, token, nil) })
	}
	crowd.Wait()
	if tm.Fetches() != 1 {
		t.Errorf("a crowd caused %d fetches", tm.Fetches())
	}
	foreign := must(must(NewAccessStandIn(tm.URL)).Sign(tm.claims(nil)))
	for range 100 {
		tm.expect(t, foreign, errUnknownKey)
	}
	if tm.Fetches() != 1+fetchBurst {
		t.Errorf("unknown kids caused %d fetches", tm.Fetches()-1)
	}
	if err := tm.Rotate(); err != nil {
		t.Fatal(err)
	}
	tm.ahead.Add(int64(fetchEvery))
	tm.expect(t, tm.token(nil), nil)
}

func TestOutagesAndWithdrawnKeys(t *testing.T) {
	tm := newTeam(t)
	token := tm.token(nil)
	tm.down.Store(true)
	tm.expect(t, token, ErrNoAccessKeys)
	tm.down.Store(false)
	tm.expect(t, token, nil)

	tm.down.Store(true)
	tm.ahead.Add(int64(2 * refreshAfter))
	tm.expect(t, tm.token(nil), nil)

	if err := errors.Join(tm.Rotate(), tm.Rotate()); err != nil {
		t.Fatal(err)
	}
	tm.down.Store(false)
	testkit.Eventually(t, "the withdrawn key to be refused", func() bool {
		tm.ahead.Add(int64(fetchEvery))
		_, err := tm.Verify(t.Context(), token)
		return errors.Is(err, errUnknownKey)
	})
}

func TestIssuer(t *testing.T) {
	const acme = "https://acme.cloudflareaccess.com"
	for team, want := range map[string]string{
		"acme": acme, "Acme.cloudflareaccess.com": acme, "https://ACME.cloudflareaccess.com/": acme, acme + AccessCertsPath: acme,
		"http://127.0.0.1:9/team": "http://127.0.0.1:9/team", "acme.example": "", "ftp://x": "", "": "",
	} {
		if got, err := AccessIssuer(team); got != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %q, %v", team, got, err)
		}
	}
}

func FuzzOnlySignedTokensPass(f *testing.F) {
	tm := newTeam(f)
	f.Add("eyJhbGciOiJSUzI1NiIsImtpZCI6MX0.e30.")
	f.Add(must(must(NewAccessStandIn(tm.URL)).Sign(tm.claims(nil))))
	f.Fuzz(func(t *testing.T, token string) {
		if caller, err := tm.Verify(t.Context(), token); err == nil {
			t.Errorf("%q passed as %+v", token, caller)
		}
	})
}
