package e2e

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/fcgi"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// doorStart runs a stack whose requests can also be written by hand.
func doorStart(t *testing.T, opts origin.StackOptions) (*origin.Stack, *gateSite) {
	t.Helper()
	s := origin.StartStack(t, opts)
	return s, &gateSite{Origin: s.Origin, t: t, app: s.App}
}

func (s *gateSite) expectArrivals(n int) {
	s.t.Helper()
	if got := s.app.Requests(); len(got) != n {
		s.t.Errorf("%d requests reached the app, want %d: %v", len(got), n, got)
	}
}

func expectReplyHeaders(t *testing.T, got http.Header, want map[string]string) {
	t.Helper()
	for name, value := range want {
		if joined := strings.Join(got.Values(name), "|"); joined != value {
			t.Errorf("the reply has %s: %q, want %q", name, joined, value)
		}
	}
}

func TestAGateAnswersAPreflightItself(t *testing.T) {
	t.Parallel()
	s, site := doorStart(t, origin.StackOptions{Site: "surface customer"})
	for from, credentials := range map[string]string{s.Site.Origin: "true", "https://other.example": ""} {
		got := site.expect(204, "", "OPTIONS /private", "Origin: "+from, "Access-Control-Request-Method: PUT", "Access-Control-Request-Headers: authorization,x-app")
		expectReplyHeaders(t, got.header, map[string]string{
			"Access-Control-Allow-Origin": from, "Access-Control-Allow-Credentials": credentials,
			"Access-Control-Allow-Methods": "PUT", "Access-Control-Allow-Headers": "authorization,x-app",
		})
	}
	site.expect(401, "unauthenticated", "OPTIONS /private", "Origin: https://other.example")
	site.expectArrivals(0)
}

func TestAPassedPreflightBringsBackNoPage(t *testing.T) {
	t.Parallel()
	cookies := make(chan string, 2)
	app := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		cookies <- r.Header.Get("Cookie")
		for name, value := range map[string]string{"Access-Control-Allow-Origin": "*", "Vary": "Origin", "Set-Cookie": "app=1", "Link": "</private.css>"} {
			w.Header().Set(name, value)
		}
		w.WriteHeader(http.StatusEarlyHints)
		w.Header().Set("Trailer", "Total")
		w.WriteHeader(http.StatusAccepted)
		fmt.Fprint(w, "the private page")
		w.Header().Set("Total", "private")
	}))
	t.Cleanup(app.Close)
	s, site := doorStart(t, origin.StackOptions{Upstream: app.Listener.Addr().String(), Site: "surface customer {\npreflight pass\n}"})
	conn, err := net.Dial("tcp", strings.TrimPrefix(s.URL, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	fmt.Fprint(conn, "OPTIONS /private HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nCookie: app=1\r\nOrigin: https://other.example\r\nAccess-Control-Request-Method: GET\r\n\r\n")
	read, _ := io.ReadAll(conn)
	wire := strings.ReplaceAll(string(read), "Cache-Control: private", "")
	if !strings.Contains(wire, " 202 ") || !strings.Contains(wire, "Access-Control-Allow-Origin: *") || !strings.Contains(wire, "Vary: Origin") ||
		strings.Contains(wire, "private") || strings.Contains(wire, "Set-Cookie") || <-cookies != "" {
		t.Errorf("the visitor got:\n%s", read)
	}
	site.expect(401, "unauthenticated", "OPTIONS /private", "Origin: https://other.example", "Access-Control-Request-Method: GET", "Content-Length: 1", "", "x")
}

// doorOperator starts an admin host before an Echo app, and enrols its first operator.
func doorOperator(t *testing.T, site string) (*origin.Stack, *visitor.Operator, *verifierTeam) {
	t.Helper()
	team := verifierStartTeam(t)
	s := origin.StartStack(t, origin.StackOptions{
		Identity: "rp_id example.com\norigins https://app.example.com https://admin.example.com\noperator_origins https://console.example.com",
		Env:      map[string]string{"TEAM": team.URL, "WEBAUTHN_ORIGIN": "https://app.example.com"},
		Site:     strings.ReplaceAll(site, "ACCESS", "cf_access {\nteam {$TEAM}\naudience admin\nservice_tokens robot.access\n}"),
	})
	o := &visitor.Operator{Visitor: visitor.Site{URL: s.URL, Origin: "https://admin.example.com", RPID: "example.com"}.New(t)}
	o.Header.Set("Host", "admin.example.com")
	o.Header.Set(cloudflare.AccessHeader, strings.TrimPrefix(team.line(team.Person("admin", "op@example.com")), cloudflare.AccessHeader+": "))
	o.Enrol(s.Run("operator", "invite", "op@example.com", "--origin", "https://admin.example.com").Stdout, visitor.NewPasskey()).OK()
	s.Site.RPID = "example.com"
	return s, o, team
}

func TestAnOperatorsCookieCountsOnlyFromItsOwnOrigin(t *testing.T) {
	t.Parallel()
	_, o, _ := doorOperator(t, "ACCESS\nsurface operator")
	for i, c := range []struct {
		origin, site string
		counts       bool
	}{
		{"https://admin.example.com", "same-origin", true},
		{"https://admin.example.com", "", true},
		{"https://console.example.com", "same-site", true},
		{"https://app.example.com", "same-site", false},
		{"https://app.example.com", "", false},
		{"null", "cross-site", false},
	} {
		header := []string{"Origin", c.origin}
		if c.site != "" {
			header = append(header, "Sec-Fetch-Site", c.site)
		}
		for _, reply := range []*visitor.Reply{
			o.Post(visitor.Admin+"/rbac/permissions", visitor.Object{"name": fmt.Sprint("deploys.run", i)}, header...),
			o.Get(visitor.Admin+"/operators", header...), o.Post("/of-the-app", nil, header...), o.Get("/of-the-app", header...),
		} {
			if !c.counts {
				expectReplyHeaders(t, reply.Refused(403, "cross_origin").Header, map[string]string{"Access-Control-Allow-Origin": ""})
			} else if reply.Status > 201 {
				t.Errorf("from %s: %d %s", c.origin, reply.Status, reply.Body)
			}
		}
	}
	for from, credentials := range map[string]string{"https://console.example.com": "true", "https://app.example.com": ""} {
		for _, path := range []string{"/of-the-app", visitor.Admin + "/operators"} {
			got := o.Do(http.MethodOptions, path, nil, "Origin", from, "Access-Control-Request-Method", "POST")
			expectReplyHeaders(t, got.Header, map[string]string{"Access-Control-Allow-Credentials": credentials})
		}
	}
	o.Get("/of-the-app", "Sec-Fetch-Site", "same-site", "Sec-Fetch-Mode", "navigate", "Sec-Fetch-Dest", "document").OK()
}

func TestAnOperatorsCookieNeedsTheirOwnAccessSignIn(t *testing.T) {
	t.Parallel()
	_, o, team := doorOperator(t, `route {
		require_session /gate-first {
			operator
		}
		ACCESS
		identity admin
		require_session {
			operator
		}
	}`)
	for _, path := range []string{"/gate-first", "/access-first"} {
		o.Get(path).OK()
		for _, line := range []string{team.line(team.ServiceToken("admin", "robot.access")), team.line(team.Person("admin", "other@example.com"))} {
			thief := o.Copy()
			thief.Header.Set(cloudflare.AccessHeader, strings.TrimPrefix(line, cloudflare.AccessHeader+": "))
			thief.Get(path).Refused(403, "access_denied")
		}
	}
}

func TestErrorRoutesGetNothingThatMissedAGate(t *testing.T) {
	t.Parallel()
	const errorRoutes = "request_body {;max_size 1;};error /broken 500;handle_errors {;reverse_proxy {$UPSTREAM};}"
	s := gateStart(t, origin.Options{Caddyfile: gateConfig(gateLoopbackIsEdge, "origin_guard;"+errorRoutes)})
	forged := "X-Queue-Subject: forged"
	s.expect(405, "", strings.Repeat("M", 33)+" /", forged)
	if got := gateSendText(t, "tcp", strings.TrimPrefix(s.URL, "http://"), "GET / HTTP/1.1\r\nHost: .\r\n"+forged+"\r\n\r\n"); got.status < 400 {
		t.Errorf("Host . got %d", got.status)
	}
	s.expectArrivals(0)
	gateExpectHeaders(t, s.send("GET /broken", gateVia, forged).seen().Header, map[string]string{"X-Queue-Subject": ""})

	early := gateStart(t, origin.Options{
		Caddyfile: gateConfig("", "route {;basic_auth {;nobody $2a$04$8Yw0yYbJZk0S0kq9m3sT7e;};service_token;};handle_errors {;reverse_proxy {$UPSTREAM};}"),
		Env:       map[string]string{"QUEUE_SERVICE_TOKEN_APP": verifierToken("app")},
	})
	early.expect(401, "", "GET /")
	early.expectArrivals(0)
}

func TestAnUpgradeThatWouldCarryRequestsIsNotPassedOn(t *testing.T) {
	t.Parallel()
	_, site := doorStart(t, origin.StackOptions{Site: "require_session /private*"})
	for offer, passed := range map[string]string{"h2c": "", "H2C": "", "websocket, h2c": "websocket", "HTTP/2.0": "", "TLS/1.0": "", "websocket": "websocket"} {
		seen := site.expect(200, "", "GET /public", "Connection: Upgrade, HTTP2-Settings", "Upgrade: "+offer, "HTTP2-Settings: AAMAAABk").seen()
		gateExpectHeaders(t, seen.Header, map[string]string{"Upgrade": passed, "Http2-Settings": ""})
	}
}

func TestAPathMeetsTheGatesOfEveryReading(t *testing.T) {
	t.Parallel()
	s, site := doorStart(t, origin.StackOptions{Site: `
		identity
		@private {
			path /admin* /orgs/*/billing /users/*
			not path /users/*/avatar
		}
		require_session @private
		@writes {
			method DELETE
			path /notes/*
		}
		require_session @writes
		uri /assets* strip_prefix /assets`})
	for _, target := range []string{
		"x:http://localhost/admin/y", "/;/admin/y", "/orgs/7%2Fx/billing", "/orgs/7/billing;x", "/users/42%2Favatar", "/assets..;/x", "/%2561dmin", "/%5Cadmin",
	} {
		site.expect(400, "bad_path", "GET "+target)
	}
	site.expect(400, "bad_method", "POST /notes/1?_method=DELETE")
	site.expect(400, "bad_method", "POST /notes/1", "X-HTTP-Method-Override: delete")
	site.expect(400, "bad_method", "delete /notes/1")
	site.expect(401, "unauthenticated", "GET /admin/a%2Fb;v=1")
	site.expect(401, "unauthenticated", "GET http://localhost/admin/y")
	site.expectArrivals(0)

	cookie := "Cookie: " + s.Site.SignUp(t).Cookie()
	for _, target := range []string{"/ids/a%2Fb", "/a;v=1", "/a//b", "/DOMAIN%5Cuser", "/caf%C3%A9%20au%20lait", "/100%25", "/users/42/avatar", "/v1.", "/admin/a%2Fb;v=1"} {
		if seen := site.expect(200, "", "GET "+target, cookie).seen(); seen.URI != target {
			t.Errorf("%s arrived as %s", target, seen.URI)
		}
	}
	gateExpectHeaders(t, site.expect(200, "", "POST /a?_method=DELETE", "X-Original-URL: /admin").seen().Header, map[string]string{"X-Original-Url": ""})
}

func TestNoSpellingOfOurOwnPathsReachesTheApp(t *testing.T) {
	t.Parallel()
	_, site := doorStart(t, origin.StackOptions{Site: "@api not path /health /health/ready\nservice_token @api\nidentity internal health"})
	for _, request := range []string{"POST /HEALTH", "GET /Health", "GET /health//ready", "PUT /health", "GET /%48EALTH", "GET /health%2FREADY", "GET /health/"} {
		if got := site.send(request); got.status < 400 {
			t.Errorf("%s got %d", request, got.status)
		}
	}
	site.expect(200, "", "GET /health")
	site.expectArrivals(0)
}

func TestATokensLastDayHoldsOnEveryLine(t *testing.T) {
	t.Parallel()
	yesterday := time.Now().UTC().AddDate(0, 0, -1).Format(time.DateOnly)
	s := gateStart(t, origin.Options{
		Caddyfile: gateConfig("", "service_token /before;service_token /dated {;token old {env.QUEUE_SERVICE_TOKEN_OLD} "+yesterday+";};service_token /z"),
		Env:       map[string]string{"QUEUE_SERVICE_TOKEN_OLD": verifierToken("old"), "QUEUE_SERVICE_TOKEN_NEW": verifierToken("new")},
	})
	for _, path := range []string{"/before", "/dated", "/z"} {
		s.expect(401, "invalid_service_token", "GET "+path, "X-Queue-Service-Token: "+verifierToken("old"))
		s.expect(200, "", "GET "+path, "X-Queue-Service-Token: "+verifierToken("new"))
	}
}

func TestCaddysUserPlaceholdersNameTheCustomer(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Site: `
		log
		identity
		require_session /private
		reverse_proxy {$APP} {
			header_up Remote-User {http.auth.user.id}
			header_up Remote-Email {http.auth.user.email}
			header_up Remote-Groups {http.auth.user.roles}
		}`, Env: map[string]string{"APP": origin.Echo(t).Addr}})
	v := s.Site.SignUp(t)
	v.Get("/private").OK().Has("Header.Remote-User.0", v.ID).Has("Header.Remote-Email.0", v.Email).Has("Header.Remote-Groups.0", "antlers-user")
	s.WaitLog(`"user_id":"` + v.ID + `"`)
	s.Site.New(t).Get("/public", "Remote-User", "forged").OK().Has("Header.Remote-User.0", "").Has("Header.Remote-Groups.0", "")
}

func TestASiteWithNoGateGetsNoCookieOfOurs(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Site: "identity", Env: map[string]string{"BLOG": strconv.Itoa(testkit.FreePort(t))}})
	v := s.Site.SignUp(t)
	caddyfile := s.Run("fmt", "Caddyfile").Stdout
	s.SetCaddyfile(caddyfile + "\nhttp://:{$BLOG} {\nbind 127.0.0.1\nreverse_proxy " + s.App.Addr + "\n}\n")
	s.Reload(nil)
	v.At("http://127.0.0.1:"+s.Shared["BLOG"]).Get("/", "Cookie", "theme=dark", "Authorization", "Bearer "+v.JWT, "X-Queue-Subject", "forged").OK()
	gateExpectHeaders(t, s.App.Last().Header, map[string]string{"Cookie": "theme=dark", "Authorization": "Bearer " + v.JWT, "X-Queue-Subject": ""})
}

func TestFastCGIGetsTheUserAndItsLogGetsNoSecret(t *testing.T) {
	t.Parallel()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	go fcgi.Serve(listener, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { //nolint:errcheck // It ends with the listener.
		fmt.Fprint(w, fcgi.ProcessEnv(r)["REMOTE_USER"], " ", r.Header.Get("X-Queue-Assertion"))
	}))
	s := origin.StartStack(t, origin.StackOptions{
		Global: "debug", Site: "identity\nrequire_session\nreverse_proxy " + listener.Addr().String() + " {\ntransport fastcgi {\ncapture_stderr\n}\n}",
	})
	v := s.Site.SignUp(t)
	before := len(s.Logs())
	user, assertion, _ := strings.Cut(v.Get("/index.php").OK().Body, " ")
	s.WaitLog("HTTP_X_QUEUE_ASSERTION")
	if logs := s.Logs()[before:]; user != v.ID || strings.Contains(logs, assertion) || strings.Contains(logs, v.Email) {
		t.Errorf("REMOTE_USER is %q, and the log has:\n%s", user, logs)
	}
}
