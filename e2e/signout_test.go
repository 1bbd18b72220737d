package e2e

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// expired lists the cookies that a reply expires, each as name@domain.
func expired(reply *visitor.Reply) (cookies []string) {
	for _, cookie := range (&http.Response{Header: reply.Header}).Cookies() {
		if cookie.MaxAge < 0 && cookie.Path == "/" {
			cookies = append(cookies, cookie.Name+"@"+cookie.Domain)
		}
	}
	return cookies
}

func TestSignOutByAPlainForm(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Identity: "clear_cookies sessionid connect.sid"})
	v := s.Site.SignUp(t)
	form := []string{"Content-Type", "application/x-www-form-urlencoded"}
	v.Header.Set(form[0], form[1])
	v.Get("/auth/sign-out").OK()
	if reply := v.Post("/auth/sign-out", "", "Sec-Fetch-Site", "cross-site").Refused(403, "cross_origin"); len(expired(reply)) > 0 {
		t.Errorf("another site cleared %v", expired(reply))
	}
	v.Get("/").OK()
	v.Header.Del(form[0])

	for _, c := range []struct{ query, kind, body, want string }{
		{"", form[1], "csrf=1&return_to=%2Fbye%3Fa%3D1", "/bye?a=1"},
		{"?return_to=/bye", form[1], "", "/bye"},
		{"", "multipart/form-data; boundary=b", "--b\r\nContent-Disposition: form-data; name=\"return_to\"\r\n\r\n/bye\r\n--b--\r\n", "/bye"},
		{"", form[1], "return_to=//evil.example", "/"},
		{"", form[1], "%zz", "/"},
	} {
		browser := v.Elsewhere()
		if got := expired(browser.SignIn().OK()); !slices.Equal(got, []string{"sessionid@", "connect.sid@"}) {
			t.Errorf("signing in expired %v", got)
		}
		thief := browser.Copy()
		browser.Header.Set("Content-Type", c.kind)
		for range 2 { // The second time there is no session.
			reply := browser.Post("/auth/sign-out"+c.query, c.body, "Sec-Fetch-Site", "same-origin").Want(303)
			if got := reply.Header.Get("Location"); got != c.want || !slices.Equal(expired(reply), []string{"queue_session@", "sessionid@", "connect.sid@"}) {
				t.Errorf("%q led to %s and expired %v", c.body, got, expired(reply))
			}
		}
		thief.Get("/").Refused(401, "unauthenticated")
	}
	v.Get("/").OK()
}

func TestClearCookiesCoversEachDomain(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{
		Identity: "rp_id example.co.uk\nclear_cookies sid __Host-app", Env: map[string]string{"WEBAUTHN_ORIGIN": "https://app.example.co.uk"},
	})
	reply := s.Site.New(t).Post("/auth/sign-out", nil, "Host", "app.example.co.uk").Want(303)
	want := []string{"__Host-queue_session@", "sid@", "sid@app.example.co.uk", "sid@example.co.uk", "__Host-app@"}
	if all := strings.Join(reply.Header["Set-Cookie"], "\n"); !slices.Equal(expired(reply), want) || strings.Count(all, "Secure") != len(want) {
		t.Errorf("got\n%s\nwant %v, all Secure", all, want)
	}
}

func TestPagesWorkUnderOtherPrefixes(t *testing.T) {
	t.Parallel()
	u := pagesStart(t, "pages_prefix /sso\napi_prefix /sso/api\nclear_cookies sid")
	u.visit("/reports?year=1")
	u.WaitURL("/sso/login?return_to=")
	u.clickWith("a", "Sign up")
	u.WaitURL("/sso/signup?return_to=")
	u.register("US")
	u.verify()
	u.addSpare()
	u.readCodes()
	u.saveCodes()
	u.WaitText(`"URI":"/reports?year=1"`)
	for _, theApps := range []string{"/auth/login", "/api/v1/sessions", "/api/v1/openapi.json"} {
		u.visit(theApps)
		u.WaitText(`"URI":"` + theApps + `"`)
	}
	u.visit("/sso/account")
	u.WaitText("10 codes left")

	u.Eval(`() => document.cookie = "sid=1; path=/"`)
	u.visit("/sso/sign-out?return_to=/health")
	u.WaitText(u.email)
	u.inspect("sign-out")
	u.Press("Sign out")
	u.WaitURL(u.stack.Site.Origin + "/health")
	if left := u.Cookie("queue_session") + u.Cookie("sid"); left != "" {
		t.Errorf("cookies are left: %s", left)
	}

	document := u.stack.Site.New(t).Get("/sso/api/openapi.json").OK().Body
	if !strings.Contains(document, `"/sso/api/sessions"`) || strings.Contains(document, `"/auth/login"`) || strings.Contains(document, `"/api/v1/sessions"`) {
		t.Error("the OpenAPI document does not follow the prefixes")
	}
}

func TestAThrottleLeftOnTheOldPathsIsWarnedOf(t *testing.T) {
	t.Parallel()
	env := keygen(t)
	for path, want := range map[string][]string{"/api/v1/auth/*": {"throttle_left_behind"}, "/sso/api/auth/*": nil, "/api/v1/orders/*": nil} {
		config := strings.Replace(warningsIdentity, "OPTION", "pages_prefix /sso\napi_prefix /sso/api", 1) +
			"app.example.com {\nthrottle " + path + " 10/1m\nsurface customer\nreverse_proxy 127.0.0.1:3000\n}\n"
		result := origin.Run(t, origin.Options{Env: env, Caddyfile: config}, "validate")
		if got := slices.DeleteFunc(warnedOf(result.Output()), func(rule string) bool { return strings.Contains(rule, "secret") }); result.Code != 0 || !slices.Equal(got, want) {
			t.Errorf("%s: want %v in:\n%s", path, want, result.Output())
		}
	}
}
