package e2e

import (
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// seenByApp returns the headers that the Echo app got.
func seenByApp(t *testing.T, reply *visitor.Reply) http.Header {
	t.Helper()
	var seen origin.Request
	reply.OK().Decode(&seen)
	return seen.Header
}

// wantNamed fails unless the app was told of that customer alone, or for "" of nobody.
func wantNamed(t *testing.T, what string, reply *visitor.Reply, id string) {
	t.Helper()
	seen := seenByApp(t, reply)
	if seen.Get("X-Queue-Subject") != id || seen.Get("Remote-User") != id || strings.Contains(seen.Get("Cookie"), "queue_session") {
		t.Errorf("%s: the app saw %v, want customer %q", what, seen, id)
	}
	for name := range seen {
		if id == "" && strings.HasPrefix(name, "X-Queue-") {
			t.Errorf("%s: the app saw %s for nobody", what, name)
		}
	}
}

func TestOptionalNamesWhomItCan(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Site: `
		user_header Remote-User id
		surface customer {
			except /
		}
		require_session / {
			optional
		}`})
	customer, stranger, halfway := s.Site.SignUp(t), s.Site.New(t), s.Site.New(t)
	halfway.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	ended := customer.Elsewhere()
	ended.SignIn().OK()
	stale := ended.Copy()
	ended.Delete(visitor.Sessions + "/current").Want(204)

	wantNamed(t, "a customer", customer.Get("/"), customer.ID)
	wantNamed(t, "a token", customer.Bearer().Get("/"), customer.ID)
	wantNamed(t, "a forger", stranger.Get("/", "X-Queue-Subject", customer.ID, "Remote-User", customer.ID), "")
	wantNamed(t, "an unfinished sign-up", halfway.Get("/"), "")
	wantNamed(t, "an ended session", stale.Get("/", navigation...), "")
	wantNamed(t, "another site's form", customer.Post("/", "x", "Origin", "https://evil.example", "Sec-Fetch-Site", "cross-site"), "")
	stranger.Get("/private").Refused(401, "unauthenticated")

	for v, want := range map[*visitor.Visitor]string{customer: "no-store", stranger: ""} {
		if got := v.Get("/").Header.Get("Cloudflare-Cdn-Cache-Control"); got != want {
			t.Errorf("Cloudflare was told %q, want %q", got, want)
		}
	}
}

func TestReportModeRefusesNobody(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Identity: "roles staff", Site: `
		user_header Remote-User id
		surface customer {
			enforce false
		}
		@staff path /staff* /closed*
		require_session @staff {
			roles staff
			enforce false
		}
		require_session /closed*`})
	customer, stranger := s.Site.SignUp(t), s.Site.New(t)
	wantNamed(t, "a stranger", stranger.Get("/", navigation...), "")
	wantNamed(t, "a customer", customer.Get("/"), customer.ID)
	wantNamed(t, "a customer who lacks the role", customer.Get("/staff"), "")
	wantNamed(t, "the same, behind a gate that enforces", customer.Get("/closed"), customer.ID)
	stranger.Get("/closed").Refused(401, "unauthenticated")
	// The app's own sign-in and CORS go on working.
	own := seenByApp(t, stranger.Get("/", "Cookie", "sid=1", "Authorization", "Bearer own"))
	if own.Get("Cookie") != "sid=1" || own.Get("Authorization") != "Bearer own" {
		t.Errorf("the app saw %v", own)
	}
	wantNamed(t, "a preflight", stranger.Do("OPTIONS", "/", nil, "Origin", "https://other.example", "Access-Control-Request-Method", "PUT"), "")
	if got := stranger.Get("/invoice.pdf").Header.Get("Cloudflare-Cdn-Cache-Control"); got != "no-store" {
		t.Errorf("Cloudflare was told %q of a page that the app guards itself", got)
	}

	s.WaitLog(`"msg":"session_missing_seen"`)
	metrics := s.Admin("/metrics")
	for _, want := range []string{`queue_origin_session_missing_seen_total{reason="forbidden"} 2`, `queue_origin_session_present_seen_total 3`} {
		if !strings.Contains(metrics, want+"\n") {
			t.Errorf("the metrics lack %s", want)
		}
	}
	if out := s.Run("posture").Output(); !strings.Contains(out, "WARNING session_reports_only") {
		t.Errorf("posture said:\n%s", out)
	}
}

func TestForbiddenSendsABrowserOn(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Identity: "roles pro", Site: `
		identity
		require_session /pro* {
			roles pro
			forbidden /pricing?from=pro
		}
		require_session /trade* {
			paper_gate
			forbidden /trade/learn
		}`})
	v := s.Site.SignUp(t)
	for _, c := range []struct {
		reply  *visitor.Reply
		status int
		header string
		want   string
	}{
		{v.Get("/pro/x", navigation...), 302, "Location", "/pricing?from=pro"},
		{v.Post("/pro/x", "a=b", navigation...), 303, "Location", "/pricing?from=pro"},
		{v.Get("/pro/x", "HX-Request", "true"), 403, "HX-Redirect", "/pricing?from=pro"},
		{v.Get("/pro/x"), 403, "Content-Type", "application/json"},
		{v.Get("/trade", navigation...), 302, "Location", "/trade/learn"},
		{v.Get("/trade/learn", navigation...), 403, "Location", ""},
		{s.Site.New(t).Get("/pro/x", navigation...), 302, "Location", "/auth/login?return_to=%2Fpro%2Fx"},
	} {
		if got := c.reply.Want(c.status).Header.Get(c.header); got != c.want {
			t.Errorf("%s is %q, want %q", c.header, got, c.want)
		}
	}
	pgtest.Exec(t, s.DB, "UPDATE queue_customer_roles SET role = 'pro'")
	awaitStatus(t, v, "/pro/x", 200)
}

func TestUserHeaderIsOursAlone(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Site: `
		user_header Remote-User email
		user_header x-forwarded-user id
		user_header Remote-Name name
		user_header Remote-Groups roles
		user_header Remote-Id external_id
		user_header Remote-Fresh fresh_until
		identity
		handle /app* {
			user_header X-Inner id
			require_session
		}
		handle /fail {
			error 500
		}
		handle_errors {
			reverse_proxy {$ERRORS}
		}`, Env: map[string]string{"ERRORS": origin.Echo(t).Addr}})
	v := s.Site.SignUp(t)
	var forged []string
	for _, name := range []string{"Remote-User", "remote_user", "REMOTE.USER", "Remote~User", "X-Forwarded-User", "X-Inner", "Remote-Id", "X~Queue~Subject"} {
		forged = append(forged, name, "forged")
	}
	forged = append(forged, "Connection", "remote-user")
	for _, path := range []string{"/public", "/fail", "/app"} {
		if reply := v.Get(path, forged...).OK(); strings.Contains(reply.Body, "forged") {
			t.Errorf("at %s the app saw %s", path, reply.Body)
		}
	}
	if seen := seenByApp(t, v.Get("/public")); len(seen["Remote-User"]) > 0 {
		t.Errorf("with no gate the app saw %v", seen)
	}

	seen := seenByApp(t, v.Get("/app", forged...))
	fresh, _ := strconv.ParseInt(seen.Get("Remote-Fresh"), 10, 64)
	if seen.Get("Remote-User") != v.Email || seen.Get("X-Forwarded-User") != v.ID || seen.Get("X-Inner") != v.ID || seen.Get("Remote-Groups") != "antlers-user" ||
		len(seen["Remote-Name"])+len(seen["Remote-Id"]) > 0 || time.Until(time.Unix(fresh, 0)).Abs() > 5*time.Minute {
		t.Errorf("the app saw %v", seen)
	}
	v.Do("PATCH", visitor.Me, visitor.Object{"display_name": "Zoë {env.QUEUE_HMAC_KEY}"}).OK()
	pgtest.Exec(t, s.DB, "UPDATE queue_customers SET external_id = '0042'")
	testkit.Eventually(t, "the new name and id to reach the app", func() bool {
		seen := seenByApp(t, v.Get("/app"))
		return seen.Get("Remote-Name") == "Zoë {env.QUEUE_HMAC_KEY}" && seen.Get("Remote-Id") == "0042"
	})
}

func TestMistakesInGateOptionsAreRefused(t *testing.T) {
	t.Parallel()
	env := keygen(t)
	for _, c := range []struct{ option, site, want string }{
		{"", "require_session {\noptional\nroles a\n}", "optional lets everyone pass"},
		{"", "require_session {\noptional\nfresh\n}", "optional lets everyone pass"},
		{"", "require_session {\noptional\npaper_gate\n}", "optional lets everyone pass"},
		{"", "require_session {\noptional\npermission audit.read\n}", "optional lets everyone pass"},
		{"", "require_session {\noperator\nenforce false\n}", "would open this operator's route"},
		{"", "surface operator {\nenforce false\n}", "enforce is for a customer surface"},
		{"", "require_session {\nroles a\nforbidden pricing\n}", "neither a path"},
		{"", "require_session {\nroles a\nforbidden //evil.example\n}", "neither a path"},
		{"", "customer_token /api/* api_key", "needs api_keys in the identity block"},
		{"api_keys", "customer_token /mcp* oauth", "needs an oauth_client or oauth_open_clients"},
		{"api_keys", "customer_token /api/*", "api_key, oauth or both"},
		{"api_keys", "customer_token api/* api_key", "api_key, oauth or both"},
		{"api_keys", "customer_token api_key {\nresource https://example.com\n}", "resource is for oauth"},
		{"api_keys", "@two path /a* /b*\ncustomer_token @two oauth", "no one path"},
		{"api_keys\nmax_api_keys 5000", "identity", "not between 1 and 1000"},
		{"", "user_header /app* Remote-User id", "takes no matcher"},
		{"", "user_header Remote-User: id", "no colon"},
		{"", "user_header X_Queue_Subject id", "has another job"},
		{"", "user_header Origin id", "has another job"},
		{"", "user_header Remote-User login", "is not one of id"},
		{"clear_cookies app_*", "identity", "is not a cookie's name"},
		{"clear_cookies __Host-queue_session", "identity", "Queue Origin's own"},
		{"api_prefix auth/api", "identity", "write /auth/api"},
	} {
		config := strings.Replace(warningsIdentity, "OPTION", c.option, 1) + "app.example.com {\n" + c.site + "\n}\n"
		if result := origin.Run(t, origin.Options{Env: env, Caddyfile: config}, "validate"); result.Code == 0 || !strings.Contains(result.Output(), c.want) {
			t.Errorf("%s%s: exit %d, want %q in:\n%s", c.option, c.site, result.Code, c.want, result.Output())
		}
	}
}
