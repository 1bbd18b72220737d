package web_test

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func contains(t *testing.T, reply *visitor.Reply, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(reply.OK().Body, part) {
			t.Errorf("no %q in:\n%s", part, reply.Body)
		}
	}
}

// link finds the address of an asset that a page loads.
func link(t *testing.T, page *visitor.Reply, file string) string {
	t.Helper()
	found := regexp.MustCompile(`/auth/assets/[^"]*/` + regexp.QuoteMeta(file)).FindString(page.OK().Body)
	if found == "" {
		t.Fatalf("the page does not load %s:\n%s", file, page.Body)
	}
	return found
}

func TestWhereEachSessionIsSent(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	nobody, enrolling, full, recovering := s.New(t), s.New(t), s.SignUp(t), s.SignUp(t)
	enrolling.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	recovering.Redeem(recovering.Codes[0]).OK()
	const (
		query = "?return_to=%2Fa%2F%2Fb%3Fc%3Dd%26e"
		back  = "/a//b?c=d&e"
		stays = ""
	)
	rows := s.Count("customer_audit_events") + s.Count("queue_webauthn_challenges")
	for _, c := range []struct {
		who        *visitor.Visitor
		path, want string
	}{
		{nobody, "/auth/login" + query + "&step_up=1", stays},
		{nobody, "/auth/signup", stays},
		{nobody, "/auth/recover", stays},
		{nobody, "/auth/account", "/auth/login?return_to=%2Fauth%2Faccount"},
		{enrolling, "/auth/login" + query, "/auth/signup" + query},
		{enrolling, "/auth/account", "/auth/signup"},
		{enrolling, "/auth/signup", stays},
		{recovering, "/auth/login" + query, "/auth/recover" + query},
		{recovering, "/auth/signup", "/auth/recover"},
		{recovering, "/auth/recover", stays},
		{full, "/auth/login", stays},
		{full, "/auth/login" + query, back},
		{full, "/auth/login" + query + "&step_up=1", stays},
		{full, "/auth/signup" + query, back},
		{full, "/auth/recover", stays},
		{full, "/auth/account", stays},
		{full, "/auth/login?return_to=//evil.example", "/"},
		{full, "/auth/login?return_to=/%5Cevil.example", "/"},
		{full, "/auth/login?return_to=javascript:alert(1)", "/"},
		{full, "/auth/login?return_to=https://app.example.com/x?y=z", "https://app.example.com/x?y=z"},
	} {
		reply, status := c.who.Get(c.path), http.StatusFound
		if c.want == stays {
			status = http.StatusOK
		}
		if got := reply.Header.Get("Location"); got != c.want || reply.Status != status || reply.Header.Get("Set-Cookie") != "" {
			t.Errorf("%s: %d with %v, want %d to %q", c.path, reply.Status, reply.Header, status, c.want)
		}
	}
	if now := s.Count("customer_audit_events") + s.Count("queue_webauthn_challenges"); now != rows {
		t.Errorf("opening pages wrote %d rows", now-rows)
	}
}

func TestPagesKeepTheirInputAsText(t *testing.T) {
	t.Parallel()
	v := identitytest.Start(t).New(t)
	page := v.Get("/auth/login?return_to=/%22%3E%3C/script%3E%3Cb%3E")
	contains(t, page, `href="/auth/signup?return_to=%2F%22%3E%3C%2Fscript%3E%3Cb%3E"`)
	if strings.Contains(page.Body, "<b>") {
		t.Errorf("return_to became markup:\n%s", page.Body)
	}
	policy := page.Header.Get("Content-Security-Policy")
	if !strings.Contains(policy, "default-src 'none'") || !strings.Contains(policy, "frame-ancestors 'none'") || strings.Contains(policy, "unsafe") {
		t.Errorf("the policy is %q", policy)
	}
	if got := page.Header.Get("Cache-Control"); got != "no-store" {
		t.Errorf("Cache-Control is %q", got)
	}
}

func TestAssets(t *testing.T) {
	t.Parallel()
	v := identitytest.Start(t).New(t)
	script := link(t, v.Get("/auth/login"), "login.js")
	if h := v.Get(script).OK().Header; !strings.Contains(h.Get("Cache-Control"), "immutable") || !strings.HasPrefix(h.Get("Content-Type"), "text/javascript") {
		t.Errorf("the script's headers: %v", h)
	}
	if got := v.Get(script + "x").Want(http.StatusNotFound).Header.Get("Cache-Control"); got != "no-store" {
		t.Errorf("a missing asset has Cache-Control %q", got)
	}
	const forOperators = "/auth/admin/assets/1/kit/dom.js"
	v.Get(forOperators).Refused(http.StatusForbidden, "access_denied")
	v.Get(forOperators, identitytest.AccessHeader, "ops@example.com").OK()
}

func TestPagesSayWhenTheyCannotWork(t *testing.T) {
	t.Parallel()
	paused := identitytest.Start(t, func(c *identity.Config) { c.Disabled = true })
	contains(t, paused.New(t).Get("/auth/login"), "paused for now")

	v := identitytest.StartOn(t, fmt.Sprintf("postgres://nobody@127.0.0.1:%d/away", testkit.FreePort(t))).New(t)
	v.Get(link(t, v.Get("/auth/login"), "login.js")).OK()
	v.Header.Set("Cookie", "__Host-queue_session="+strings.Repeat("A", 43))
	for _, page := range []string{"login", "signup", "recover", "account"} {
		contains(t, v.Get("/auth/"+page), "trouble on our side")
	}
}
