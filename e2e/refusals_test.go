package e2e

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const refusalsSite = `
	throttle /limited 1/1h
	cf_access /staff {
		team acme
		audience staff
	}
	service_token /service
	identity
	@private not path /public* /limited /app/*
	require_session @private
	require_session /pro {
		roles antlers-pro
	}
	require_session /paper {
		paper_gate
	}
	handle_path /app/* {
		require_session
	}
`

var navigation = []string{"Sec-Fetch-Mode", "navigate", "Sec-Fetch-Dest", "document", "Accept", "text/html,*/*;q=0.8"}

func signInLink(back string) string { return "/auth/login?return_to=" + url.QueryEscape(back) }

func TestARefusalIsAPageForAPersonAndJSONForAProgram(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Site: refusalsSite, Identity: "rp_name Example Ltd"})
	v := s.Site.SignUp(t)
	v.Get("/limited").OK()
	for _, c := range []struct {
		path, code string
		status     int
	}{
		{"/limited", "rate_limited", 429}, {"/pro", "forbidden", 403}, {"/paper", "paper_gate_required", 403},
		{"/staff", "access_denied", 403}, {"/service", "invalid_service_token", 401}, {"/a/%2e%2e/b", "bad_path", 400},
	} {
		v.Get(c.path).Refused(c.status, c.code)
		v.Get(c.path, "Accept", "application/json, text/html").Refused(c.status, c.code)
		script := v.Get(c.path, "Origin", s.Site.Origin).Refused(c.status, c.code)
		expectReplyHeaders(t, script.Header, map[string]string{"Access-Control-Allow-Origin": s.Site.Origin, "Access-Control-Allow-Credentials": "true"})
		expectReplyHeaders(t, v.Get(c.path, "Origin", "https://other.example").Header, map[string]string{"Access-Control-Allow-Origin": ""})

		for language, asked := range map[string]string{"en": "de", "fr": "fr-CA,en;q=0.5"} {
			page := v.Get(c.path, append(navigation, "Accept-Language", asked)...).Want(c.status)
			for _, part := range []string{`<html lang="` + language, "Example Ltd", `data-error="` + c.code, `<a href="/"`} {
				if !strings.Contains(page.Body, part) || page.Header.Get("Cache-Control") != "no-store" {
					t.Errorf("%s: the page lacks %s, or may be cached", c.path, part)
				}
			}
		}
	}
}

func TestAnEndedSessionLeadsToSignInAndBack(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Site: refusalsSite})
	v, held := s.Site.New(t), s.URL+"/orders?page=2"
	location := func(reply *visitor.Reply, want string) {
		t.Helper()
		expectReplyHeaders(t, reply.Header, map[string]string{"Location": want})
	}
	long := "/search?q=" + strings.Repeat("x", 6000)
	for _, path := range []string{"/orders?a=1&b=%2F", "/app/inner?a=1", long} {
		location(v.Get(path, navigation...).Want(302), signInLink(path))
	}
	location(v.Post("/orders/new", "a=1", append(navigation, "Sec-Fetch-Site", "same-origin", "Referer", held)...).Want(303), signInLink("/orders?page=2"))
	location(v.Post("/paid?id=7", "a=1", append(navigation, "Sec-Fetch-Site", "cross-site", "Origin", "https://pay.example")...).Want(303), "/paid?id=7")

	htmx := v.Post("/rows", nil, "HX-Request", "true", "HX-Current-URL", held, "Sec-Fetch-Mode", "cors").Want(401)
	expectReplyHeaders(t, htmx.Header, map[string]string{"HX-Redirect": signInLink("/orders?page=2")})

	for name, c := range map[string]struct {
		reply *visitor.Reply
		back  string
	}{
		"a service worker": {v.Get("/orders", "Sec-Fetch-Mode", "same-origin", "Accept", "text/html"), "/orders"},
		"a Turbo form":     {v.Post("/rows", "a=1", "Sec-Fetch-Mode", "cors", "Accept", "text/vnd.turbo-stream.html, text/html", "Referer", s.URL+"/orders"), "/orders"},
		"a frame":          {v.Get("/widget", "Sec-Fetch-Mode", "navigate", "Sec-Fetch-Dest", "iframe", "Referer", s.URL+"/orders"), "/orders"},
	} {
		if page := c.reply.Want(401); !strings.Contains(page.Body, `href="`+signInLink(c.back)+`"`) ||
			!strings.Contains(page.Header.Get("Content-Security-Policy"), "frame-ancestors 'self' "+s.Site.Origin) {
			t.Errorf("%s got %v %.200s", name, page.Header, page.Body[strings.Index(page.Body, "<main")+1:])
		}
	}
	v.Get("/orders", "Sec-Fetch-Mode", "cors", "Accept", "*/*").Refused(401, "unauthenticated")
}

func TestTheGuardAnswersABrowserWithJSON(t *testing.T) {
	t.Parallel()
	s := gateStart(t, origin.Options{Caddyfile: gateConfig("", "origin_guard")})
	s.expect(403, "direct_origin_blocked", "GET /", "Sec-Fetch-Mode: navigate", "Accept: text/html")
}

func TestCloudflaresLargestHeadersFitByDefault(t *testing.T) {
	t.Parallel()
	cookies := "Cookie: a=" + strings.Repeat("x", 120<<10)
	gateStart(t, origin.Options{Caddyfile: gateConfig("", "")}).expect(200, "", "GET /", cookies)
	chosen := strings.Replace(gateConfig("", ""), "servers {", "servers {\nmax_header_size 16KiB", 1)
	gateStart(t, origin.Options{Caddyfile: chosen}).expect(431, "", "GET /", cookies[:40<<10])
}

func TestATransferOutlastsTheIdleLimit(t *testing.T) {
	t.Parallel()
	const chunks = 30
	app := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/events" {
			w.Header().Set("Content-Type", "text/event-stream")
		}
		for i := 0; (i < chunks || r.URL.Path == "/events") && r.Context().Err() == nil; i++ {
			fmt.Fprint(w, "x")
			_ = http.NewResponseController(w).Flush()
			time.Sleep(250 * time.Millisecond)
		}
	}))
	t.Cleanup(app.Close)
	s := origin.StartStack(t, origin.StackOptions{Identity: "session_idle 4s", Upstream: app.Listener.Addr().String()})
	stream := streamsSend(t, s.Site.SignUp(t), false, http.MethodGet, "/events", nil)
	defer stream.Body.Close()
	if got := s.Site.SignUp(t).Get("/download").OK().Body; len(got) != chunks {
		t.Errorf("the download was cut after %d of %d bytes", len(got), chunks)
	}
	if _, err := io.ReadAll(stream.Body); err != nil && strings.Contains(err.Error(), "Timeout") {
		t.Error("an event stream kept an idle session alive")
	}
}

func TestAnAssertionIsAsFreshAsItsCredential(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{})
	v := s.Site.SignUp(t)
	freshUntil := func(token string) float64 {
		claims := jwt.MapClaims{}
		if _, _, err := jwt.NewParser().ParseUnverified(token, claims); err != nil {
			t.Fatal(err)
		}
		until, _ := claims["fresh_until"].(float64)
		return until
	}
	asserted := func(caller *visitor.Visitor) float64 {
		return freshUntil(caller.Get("/").OK().Field("Header.X-Queue-Assertion.0"))
	}
	before := v.Bearer()
	testkit.Eventually(t, "a step-up in a later second", func() bool {
		time.Sleep(time.Second)
		v.StepUp().OK()
		return asserted(v) > freshUntil(before.JWT)
	})
	if got, want := asserted(before), freshUntil(before.JWT); got != want {
		t.Errorf("the old token is fresh until %.0f, but its assertion until %.0f", want, got)
	}
}

func TestHEADChangesNothing(t *testing.T) {
	t.Parallel()
	s, operator, _ := doorOperator(t, `
		@admin host admin.example.com
		route @admin {
			ACCESS
			identity admin
		}
		service_token /api/internal/*
		service_token /api/v1/billing/customers/*
		identity account internal billing`)
	customer := s.Site.SignUp(t)
	customer.Header.Set("X-Queue-Service-Token", origin.ServiceToken)
	var document struct {
		Paths map[string]struct{ Get *struct{} }
	}
	customer.Get("/api/v1/openapi.json").OK().Decode(&document)
	traces := func() string {
		return pgtest.Value[string](t, s.DB, "SELECT (SELECT count(*) FROM customer_audit_events) || ' audit rows and mail ' || (SELECT max(id) FROM queue_jobs.river_job WHERE kind = 'mail')")
	}
	before, answered := traces(), 0
	for path, methods := range document.Paths {
		caller := customer
		if strings.HasPrefix(path, visitor.Admin) {
			caller = operator.Visitor
		}
		if methods.Get != nil && caller.Do(http.MethodHead, regexp.MustCompile(`\{\w+\}`).ReplaceAllString(path, customer.ID), nil).Status == http.StatusOK {
			answered++
		}
	}
	if after := traces(); after != before || answered < 20 {
		t.Errorf("%d HEAD requests led from %s to %s", answered, before, after)
	}
	if customer.Get("/api/v1/customers/me/export").OK(); traces() == before {
		t.Error("a GET of the export left no trace")
	}
}
