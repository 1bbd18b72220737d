package e2e

import (
	"slices"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

func TestAStrangerLearnsHowToPassATokenGate(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Identity: "api_keys\noauth_open_clients", Site: `
		origin_guard
		identity oauth
		surface customer
		customer_token /mcp* oauth api_key
		customer_token /files/* oauth
		@feeds path /feed /feed.xml
		customer_token @feeds oauth {
			resource https://Feeds.example.com:443/v1
		}`})
	const place = "/.well-known/oauth-protected-resource"
	stranger, own := s.Site.New(t), s.Site.Origin
	for path, want := range map[string][2]string{"/mcp/x": {own, "/mcp"}, "/files/a": {own, "/files/"}, "/feed": {"https://feeds.example.com", "/v1"}} {
		expectReplyHeaders(t, stranger.Post(path, "{}", "Origin", "https://tool.example").Refused(401, "unauthenticated").Header, map[string]string{
			"WWW-Authenticate":            `Bearer resource_metadata="` + want[0] + place + want[1] + `"`,
			"Access-Control-Allow-Origin": "*", "Access-Control-Expose-Headers": "Retry-After, HX-Redirect, WWW-Authenticate",
		})
		described := stranger.Get(place+want[1]).OK().Has("resource", want[0]+want[1]).Has("authorization_servers.0", own)
		expectReplyHeaders(t, described.Header, map[string]string{"Access-Control-Allow-Origin": "*"})
	}
	expectReplyHeaders(t, stranger.Get("/mcp", "Authorization", "Bearer qo_"+strings.Repeat("a", 64)).Want(401).Header, map[string]string{
		"WWW-Authenticate": `Bearer resource_metadata="` + own + place + `/mcp", error="invalid_token"|Basic realm="API key", charset="UTF-8"`,
	})
	stranger.Do("OPTIONS", place+"/mcp", nil, "Origin", "https://tool.example", "Access-Control-Request-Method", "GET").Want(204)
	stranger.Post(place+"/mcp", "x").Want(405)
	stranger.Get(place + "/mcp/x").Want(401)
	stranger.Header.Del("Cf-Connecting-Ip")
	stranger.Get(place + "/mcp").Want(403)

	_, key := newKey(s.Site.SignUp(t))
	bearing(t, s.Site, key).Get("/files/a").Want(401)
	if n := len(s.App.Requests()); n > 0 {
		t.Errorf("%d requests reached the app", n)
	}
}

func TestPostureAndTheEdgeKnowTheWaysInForPrograms(t *testing.T) {
	t.Parallel()
	config := strings.Replace(warningsIdentity, "OPTION", "api_keys\noauth_open_clients\npages_prefix /sso", 1)
	good := config + "app.example.com {\nsurface customer\nidentity oauth\ncustomer_token /api/* api_key\ncustomer_token /mcp* oauth\nreverse_proxy app:80\n}\n"
	report := origin.Run(t, origin.Options{Caddyfile: good}, "posture").Output()
	for _, want := range []string{"oauth /mcp", "NOTE customer_token", "NOTE open_clients", "bundle oauth", "violations: 0"} {
		if !strings.Contains(report, want) {
			t.Errorf("posture does not say %q:\n%s", want, report)
		}
	}
	host := exportHosts(t, exportRun(t, good, ""))["app.example.com"]
	for path, want := range map[string]bool{
		"/api/*": true, "/mcp*": true, "/sso/oauth/token": true, "/.well-known/oauth-protected-resource*": true, "/.well-known/openid-configuration": true,
		"/sso/oauth/authorize": false,
	} {
		if slices.Contains(host.ProgramPaths, path) != want {
			t.Errorf("%s is wrong among %q", path, host.ProgramPaths)
		}
	}
	if !slices.Contains(host.ProgramExceptPaths, "/api/v1/auth/*") || len(host.ServicePaths) > 0 {
		t.Errorf("sign-in loses its bot checks, or programs their limit: %+v", host)
	}

	bad := config + `app.example.com {
		surface customer
		customer_token api_key
		customer_token /mcp* oauth
		reverse_proxy app:80
	}
	api.example.com {
		customer_token /v1* oauth
		reverse_proxy app:80
	}`
	report = origin.Run(t, origin.Options{Caddyfile: bad}, "posture").Output()
	for _, want := range []string{"token_shut_out", "no_oauth_bundle", "wrong_resource"} {
		if !strings.Contains(report, "WARNING "+want) {
			t.Errorf("posture does not warn of %s:\n%s", want, report)
		}
	}
}
