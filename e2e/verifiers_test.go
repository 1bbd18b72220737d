package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/stripe/stripe-go/v85/webhook"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

func verifierToken(name string) string { return name + strings.Repeat("-", 32) }

func TestServiceToken(t *testing.T) {
	s := gateStart(t, origin.Options{
		Caddyfile: gateConfig("", `service_token {
				token Dated {env.DATED} 2999-12-31
				token ended {env.QUEUE_SERVICE_TOKEN_ENDED} `+time.Now().UTC().AddDate(0, 0, -1).Format(time.DateOnly)+`
			}
			handle /orders/* {;service_token order-api;}`),
		Env: map[string]string{
			"QUEUE_SERVICE_TOKEN_ORDER_API": verifierToken("new") + " , " + verifierToken("old") + "\r\n",
			"QUEUE_SERVICE_TOKEN_REPORTS":   verifierToken("reports"),
			"QUEUE_SERVICE_TOKEN_ENDED":     verifierToken("ended"),
			"DATED":                         verifierToken("dated"),
		},
	})
	bearer := func(name string) string { return "Authorization: bearer " + verifierToken(name) }
	own := func(name string) string { return "X-Queue-Service-Token: " + verifierToken(name) }
	for _, c := range []struct {
		path                   string
		lines                  []string
		service, authorization string
	}{
		{"/orders/1", []string{bearer("new"), "X-Queue-Service: forged", "X-Queue-Subject: forged", "Connection: X-Queue-Service"}, "order_api", ""},
		{"/orders/1", []string{own("old"), "Authorization: Bearer the-app's"}, "order_api", "Bearer the-app's"},
		{"/", []string{own("reports"), bearer("reports")}, "reports", ""},
		{"/", []string{own("dated")}, "dated", ""},
	} {
		gateExpectHeaders(t, s.expect(200, "", "GET "+c.path, c.lines...).seen().Header, map[string]string{
			"X-Queue-Service": c.service, "Authorization": c.authorization, "X-Queue-Service-Token": "", "X-Queue-Subject": "",
		})
	}
	for _, line := range []string{
		"X-Queue-Service: reports", "X-Queue-Service-Token:", "Authorization: Bearer", "Authorization: Basic " + verifierToken("new"),
		own("unknown"), own("new") + "-", own("ended"), own("new") + "," + verifierToken("old"),
	} {
		s.expect(401, "invalid_service_token", "GET /", line)
	}
	s.expect(403, "forbidden", "GET /orders/1", own("reports"))
	s.expect(400, "bad_path", "GET /orders/../x", own("reports"))
	s.expectMetric(`queue_origin_service_token_expiry_timestamp_seconds{service="dated"} 3.250368e+10`)
	s.WaitLog("a service token has ended or ends soon")
}

func verifierStripeHeader(secret, body string, age time.Duration) string {
	return "Stripe-Signature: " + webhook.GenerateTestSignedPayload(&webhook.UnsignedPayload{
		Payload: []byte(body), Secret: secret, Timestamp: time.Now().Add(-age),
	}).Header
}

func TestStripeSignature(t *testing.T) {
	s := gateStart(t, origin.Options{
		Caddyfile: gateConfig("", "stripe_signature /hook {env.NEW} {env.OLD};stripe_signature /small {env.NEW} {;max_body 16;tolerance 1h;}"),
		Env:       map[string]string{"NEW": "whsec_new\r\n", "OLD": "whsec_old"},
	})
	sized := func(signature, body string) []string {
		return []string{signature, "X-Queue-Service: forged", fmt.Sprint("Content-Length: ", len(body)), "", body}
	}
	chunked := func(signature, body string) []string {
		return []string{
			signature, "Transfer-Encoding: chunked", "Trailer: X-Queue-Service", "",
			fmt.Sprintf("%x\r\n%s\r\n0\r\nX-Queue-Service: forged\r\n\r\n", len(body), body),
		}
	}
	const event = "\ufeff{ \"id\":\"évt\" }\r\n\xff"
	full := strings.Repeat("x", 1<<20)
	for _, frame := range []func(string, string) []string{sized, chunked} {
		for body, secret := range map[string]string{event: "whsec_new", full: "whsec_old"} {
			seen := s.expect(200, "", "POST /hook", frame(verifierStripeHeader(secret, body, 0), body)...).seen()
			if string(seen.Body) != body || seen.Header.Get("X-Queue-Service") != "" {
				t.Errorf("the upstream got %.40q with %v", seen.Body, seen.Header)
			}
		}
		for _, signature := range []string{
			verifierStripeHeader("whsec_new", event+" ", 0), verifierStripeHeader("whsec_other", event, 0),
			verifierStripeHeader("whsec_new", event, 6*time.Minute), "Stripe-Signature: t=,v1=,,=", "X-Unsigned: 1",
		} {
			s.expect(400, "invalid_signature", "POST /hook", frame(signature, event)...)
		}
		s.expect(200, "", "POST /small", frame(verifierStripeHeader("whsec_new", full[:16], 6*time.Minute), full[:16])...)
		s.expect(413, "body_too_large", "POST /small", frame(verifierStripeHeader("whsec_new", full[:17], 0), full[:17])...)
	}
	s.expect(413, "body_too_large", "POST /hook", "Content-Length: 1048577")
	s.expect(400, "invalid_signature", "POST /hook", verifierStripeHeader("whsec_new", "", 0), "Transfer-Encoding: chunked", "", "zz\r\n")
	if n := len(s.app.Requests()); n != 6 {
		t.Errorf("%d requests reached the upstream, want 6", n)
	}
}

type verifierTeam struct {
	*cloudflare.AccessStandIn
	t    *testing.T
	down atomic.Bool
}

func verifierStartTeam(t *testing.T) *verifierTeam {
	team := &verifierTeam{t: t}
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if team.down.Load() {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		team.ServeHTTP(w, r)
	}))
	var err error
	if team.AccessStandIn, err = cloudflare.NewAccessStandIn("http://" + server.Listener.Addr().String()); err != nil {
		t.Fatal(err)
	}
	server.Start()
	t.Cleanup(server.Close)
	return team
}

// line takes the results of one of the issuer's signing methods.
func (team *verifierTeam) line(token string, err error) string {
	if err != nil {
		team.t.Fatal(err)
	}
	return cloudflare.AccessHeader + ": " + token
}

func TestCloudflareAccess(t *testing.T) {
	team := verifierStartTeam(t)
	s := gateStart(t, origin.Options{Caddyfile: gateConfig("",
		"@gated not path /forgotten;cf_access @gated {;team "+team.URL+"/;audience app;emails Ann@example.com @example.org;service_tokens ci.access;};surface static")})
	ann := team.line(team.Person("app", "ann@Example.com"))

	team.down.Store(true)
	s.expect(503, "unavailable", "GET /", ann)
	s.expect(403, "access_denied", "GET /")
	team.down.Store(false)
	testkit.Eventually(t, "the keys", func() bool { return s.send("GET /", ann).status == 200 })

	const unsigned = "Cf-Access-Authenticated-User-Email"
	got := s.expect(200, "", "GET /", ann, "X-Queue-Access-Email: forged", "X-Queue-Access-Client: forged", unsigned+": forged")
	gateExpectHeaders(t, got.seen().Header, map[string]string{"X-Queue-Access-Email": "ann@example.com", "X-Queue-Access-Client": "", unsigned: ""})
	got = s.expect(200, "", "GET /", team.line(team.ServiceToken("app", "ci.access")), "X-Queue-Access-Email: forged", "Cf-Access-Client-Secret: x")
	gateExpectHeaders(t, got.seen().Header, map[string]string{"X-Queue-Access-Email": "", "X-Queue-Access-Client": "ci.access", "Cf-Access-Client-Secret": ""})

	changed := func(method jwt.SigningMethod, name string, value any) string {
		claims := team.Claims("app")
		claims["email"] = "ann@example.com"
		claims[name] = value
		return team.line(team.SignWith(method, claims))
	}
	for _, line := range []string{
		team.line(team.Person("other", "ann@example.com")), team.line(team.Person("app", "bob@example.com")),
		team.line(team.Person("app", "bob@notexample.org")), team.line(team.ServiceToken("app", "other.access")),
		changed(jwt.SigningMethodRS256, "iss", "https://other.example"), changed(jwt.SigningMethodPS256, "type", "app"),
		changed(jwt.SigningMethodRS256, "exp", time.Now().Unix()-1), changed(jwt.SigningMethodRS256, "nbf", time.Now().Unix()+600),
		cloudflare.AccessHeader + ": nonsense", unsigned + ": ann@example.com",
	} {
		s.expect(403, "access_denied", "GET /", line)
	}
	s.expect(403, "access_denied", "GET /forgotten", ann) // The surface closes what cf_access skips.

	if err := team.Rotate(); err != nil {
		t.Fatal(err)
	}
	s.expect(200, "", "GET /", team.line(team.Person("app", "bob@example.org")))
	team.down.Store(true)
	s.Reload(nil)
	s.expect(200, "", "GET /", ann)
	if team.Fetches() != 2 {
		t.Errorf("%d fetches, want one at first and one after the rotation", team.Fetches())
	}
}
