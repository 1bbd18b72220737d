package identity_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestOnlyANavigationIsRedirected(t *testing.T) {
	t.Parallel()
	v := identitytest.Start(t).New(t)
	for _, header := range [][]string{{"Sec-Fetch-Mode", "navigate"}, {"Accept", "text/html,*/*"}} {
		if got := v.Get("/a%2Fb?x=1&y=%20", header...).Want(302).Header.Get("Location"); got != "/auth/login?return_to="+url.QueryEscape("/a%2Fb?x=1&y=%20") {
			t.Errorf("sent to %s", got)
		}
		if got := v.Get("//evil.example/", header...).Want(302).Header.Get("Location"); got != "/auth/login?return_to=%2F" {
			t.Errorf("sent to %s", got)
		}
	}
	v.Post("/app", nil, "Sec-Fetch-Mode", "navigate").Want(303)
	v.Post("/app", nil, "Accept", "text/html,*/*").Want(401)
	v.Get("/app", "Sec-Fetch-Mode", "cors", "Accept", "text/html").Want(401)
	for _, header := range [][]string{
		nil, {"Sec-Fetch-Mode", "cors"}, {"Accept", "text/event-stream"}, {"Upgrade", "websocket", "Accept", "text/html"},
	} {
		v.Get("/app", header...).Refused(401, "unauthenticated")
	}
}

func TestCrossOriginRequests(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, func(c *identity.Config) { c.Origins = append(c.Origins, "https://www.example.com") })
	v := s.SignUp(t)
	for _, header := range [][]string{
		{"Origin", "https://evil.example"}, {"Origin", "null"}, {"Sec-Fetch-Site", "cross-site"},
		{"Sec-Fetch-Site", "same-site", "Origin", "https://blog.example.com"},
	} {
		v.Post("/app", nil, header...).Refused(403, "cross_origin")
		v.Get("/app", append(header, "Upgrade", "websocket")...).Refused(403, "cross_origin")
		v.Post(visitor.GenerateCodes, nil, header...).Refused(403, "cross_origin")
		v.Get("/app", header...).OK()
		v.Bearer().Post("/app", nil, header...).OK()
	}
	v.Post("/app", nil, "Origin", "https://app.example.com").OK()
	sibling := v.Post(visitor.Sessions+"/refresh", nil, "Sec-Fetch-Site", "same-site", "Origin", "https://www.example.com").OK()
	if got := sibling.Header.Get("Access-Control-Allow-Origin"); got != "https://www.example.com" {
		t.Errorf("our own origin is allowed as %q", got)
	}

	preflight := []string{"Origin", "https://other.example", "Access-Control-Request-Method", "PUT"}
	v.Do(http.MethodOptions, "/app", nil, preflight...).Want(204)
	s.New(t).Do(http.MethodOptions, "/app", nil).Want(401)
	s.New(t).Do(http.MethodOptions, "/app", "a body", preflight...).Want(401)
}

func TestCookieDomainSharesOneSignIn(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, func(c *identity.Config) { c.CookieDomain = ".Example.com" })
	v := s.SignUp(t)
	if set := v.SignIn().Header.Get("Set-Cookie"); !strings.HasPrefix(set, "__Secure-queue_session=") || !strings.Contains(set, "Domain=example.com") {
		t.Errorf("the cookie is %s", set)
	}
	v.Header.Set("Host", "docs.example.com")
	v.Get("/app").OK()
	want := "https://app.example.com/auth/login?return_to=" + url.QueryEscape("https://docs.example.com/app?a=1")
	if got := v.Elsewhere().Get("/app?a=1", "Sec-Fetch-Mode", "navigate").Header.Get("Location"); got != want {
		t.Errorf("a sibling sends to %s, want %s", got, want)
	}
}

func TestIdleAndAbsoluteLimits(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	busy, idle := s.SignUp(t), s.SignUp(t)
	for range 24 {
		s.Advance(29 * time.Minute)
		busy.Get("/app").OK()
	}
	idle.Get("/app").Want(401)
	s.Advance(29 * time.Minute)
	busy.Get("/app").Want(401)
}

func TestUseOnOneNodeKeepsASessionAliveOnAnother(t *testing.T) {
	t.Parallel()
	a := identitytest.Start(t)
	b, v := a.Another(), a.SignUp(t)
	v.At(b.URL).Get("/app").OK()
	a.Advance(20 * time.Minute)
	v.Get("/app").OK()
	testkit.Eventually(t, "the use to be saved", func() bool { return a.Count("queue_sessions WHERE last_seen_at > now() + '19 min'") == 1 })
	a.Advance(20 * time.Minute)
	v.At(b.URL).Get("/app").OK()
}

// stream opens a stream, and returns a channel that is closed when it ends.
func stream(t *testing.T, v *visitor.Visitor) <-chan struct{} {
	t.Helper()
	req, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, v.URL+"/app?stream", nil)
	req.Header = v.Header.Clone()
	req.Header.Set("Cookie", v.Cookie())
	resp, err := http.DefaultClient.Do(req) //nolint:bodyclose // the goroutine does
	if err != nil || resp.StatusCode != 200 {
		t.Fatalf("opening a stream: %v %v", resp, err)
	}
	ended := make(chan struct{})
	go func() {
		_, _ = io.Copy(io.Discard, resp.Body)
		_ = resp.Body.Close()
		close(ended)
	}()
	return ended
}

func hasEnded(ended <-chan struct{}) func() bool {
	return func() bool {
		select {
		case <-ended:
			return true
		default:
			return false
		}
	}
}

func TestStreamsEndWithTheirRight(t *testing.T) {
	t.Parallel()
	a := identitytest.Start(t)
	b, bystander := a.Another(), a.SignUp(t)
	kept := stream(t, bystander.At(b.URL))
	bystander.StepUp().OK()
	for name, revoke := range map[string]func(*visitor.Visitor){
		"sign-out": func(v *visitor.Visitor) { v.Copy().Delete(visitor.Sessions + "/current").Want(204) },
		"a role lost": func(v *visitor.Visitor) {
			pgtest.Exec(t, a.DB, "DELETE FROM queue_customer_roles WHERE customer_id = $1", v.ID)
		},
		"suspension": func(v *visitor.Visitor) {
			pgtest.Exec(t, a.DB, "UPDATE queue_customers SET suspended_at = now() WHERE id = $1", v.ID)
		},
		"deletion": func(v *visitor.Visitor) { pgtest.Exec(t, a.DB, "DELETE FROM queue_customers WHERE id = $1", v.ID) },
	} {
		v := a.SignUp(t)
		here, there := stream(t, v), stream(t, v.Bearer().At(b.URL))
		revoke(v)
		testkit.Eventually(t, name+" to end a cookie's stream", hasEnded(here))
		testkit.Eventually(t, name+" to end a token's stream on another node", hasEnded(there))
	}
	if hasEnded(kept)() {
		t.Fatal("a stream ended though its session stands")
	}
	a.Advance(13 * time.Hour)
	testkit.Eventually(t, "expiry to end a stream", hasEnded(kept))
}

func TestACacheIsDroppedWhenTheFeedIsRewound(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	v.Get("/app").OK()
	// As after a restore: the session is gone, and no change says so.
	pgtest.Exec(t, s.DB, "TRUNCATE queue_sessions, queue_changes RESTART IDENTITY")
	testkit.Eventually(t, "the session to be forgotten", func() bool { return v.Get("/app").Status == 401 })
}

// admit makes one request's trip through the gate.
func admit(s *identitytest.Server, header, value string) func() bool {
	r, w := httptest.NewRequest(http.MethodGet, "https://app.example.com/app", nil), httptest.NewRecorder()
	service, need, caller, values := s.Service(), new(identity.Requirement), new(identity.Caller), make([]string, 1)
	return func() bool {
		values[0], *caller = value, identity.Caller{}
		r.Header[header] = values
		admission := service.Require(w, r, caller, need)
		if admission != nil {
			admission.Done()
		}
		return admission != nil
	}
}

func TestAKnownSessionNeedsNoQuery(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	byCookie, byBearer := admit(s, "Cookie", v.Cookie()), admit(s, "Authorization", "Bearer "+v.JWT)
	byCookie()
	pgtest.Exec(t, s.DB, "ALTER TABLE queue_sessions RENAME TO out_of_reach")
	if !byCookie() || !byBearer() {
		t.Error("a known session was looked up in the database")
	}
}

func BenchmarkRequire(b *testing.B) {
	s := identitytest.Start(b)
	v := s.SignUp(b)
	for header, value := range map[string]string{"Cookie": v.Cookie(), "Authorization": "Bearer " + v.JWT} {
		b.Run(header, func(b *testing.B) {
			b.ReportAllocs()
			trip := admit(s, header, value)
			for b.Loop() {
				if !trip() {
					b.Fatal("refused")
				}
			}
		})
	}
}
