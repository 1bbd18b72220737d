package e2e

import (
	"encoding/json"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/go-rod/rod"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestPagesSayWhoMaySignUp(t *testing.T) {
	t.Parallel()
	u := pagesStart(t, "signup {$SIGNUP:invite}\nemail_domains corp.example\nmin_passkeys 1\npages_prefix /sso\napi_prefix /sso/api")
	u.beforeLoad(pagesNoAutofill)
	offersNothing := func(says string) {
		t.Helper()
		for _, page := range []string{"login", "signup"} {
			u.visit("/sso/" + page)
			u.WaitText(says)
			if offers := u.Eval(`() => [...document.querySelectorAll("#step-details, a[href*=signup]:not([hreflang])")].map(e => e.outerHTML).join()`); offers != "" {
				t.Errorf("%s offers %s", page, offers)
			}
		}
	}
	offersNothing("by invitation")
	u.inspect("signup-by-invitation")

	if got := u.stack.Run("customer", "invite", "nobody"); got.Code == 0 || got.Stdout != "" || !strings.Contains(got.Stderr, "not an address") {
		t.Errorf("inviting nobody: exit %d, %s", got.Code, got.Output())
	}
	older := strings.TrimSpace(u.stack.Run("customer", "invite", u.email).Stdout)
	var invited struct {
		Link, Token string
		ExpiresAt   time.Time `json:"expires_at"`
	}
	u.must(json.Unmarshal([]byte(u.stack.Run("customer", "invite", u.email, "--json").Stdout), &invited))
	if invited.Link != u.stack.Site.Origin+"/sso/invite#"+invited.Token || time.Until(invited.ExpiresAt) < 6*24*time.Hour {
		t.Fatalf("customer invite printed %+v", invited)
	}
	u.Open(older)
	u.WaitText("This invitation does not work")
	u.inspect("invite-ended")
	u.Eval(`link => { location.href = link }`, invited.Link)
	u.Find("#email[readonly]", "")
	if filled := u.Eval(`() => document.querySelector("#email").value`); filled != u.email {
		t.Errorf("the form holds the address %q", filled)
	}
	u.inspect("invite")
	u.Eval(`() => { document.querySelector("[name=jurisdiction]").value = "US" }`)
	u.Press("Create account")
	u.WaitText("Check your email")
	if strings.Contains(u.Text("body"), "Start over") {
		t.Error("the page offers to start over, which would need another invitation")
	}
	u.verify()
	u.saveCodes()
	u.WaitText("X-Queue-Subject")
	if u.URL() != u.stack.Site.Origin+"/" || strings.Contains(u.stack.Logs(), invited.Token) {
		t.Errorf("the browser is at %s, or the log holds the token", u.URL())
	}

	u.stack.Reload(map[string]string{"SIGNUP": "closed"})
	u.must(u.browser.SetCookies(nil))
	offersNothing("Sign-up is closed")
	late := u.stack.Run("customer", "invite", "late@example.com", "--envfile", "reload.env")
	if late.Code != 0 || !strings.Contains(late.Stderr, "Sign-up is closed") {
		t.Errorf("inviting while closed: exit %d, %s", late.Code, late.Output())
	}
	u.Open(strings.TrimSpace(late.Stdout))
	u.WaitText("Sign-up is closed")
}

// turnstileScript stands in for Cloudflare's. Its widget gives the next token when it is
// clicked, and none after a reset until it is clicked again.
const turnstileScript = `{
	const tokens = %s;
	let box;
	window.turnstile = {
		render(container, { sitekey, callback }) {
			const frame = Object.assign(document.createElement("iframe"), { src: "https://challenges.cloudflare.com/frame", title: "Turnstile", hidden: true });
			box = Object.assign(document.createElement("button"), { type: "button", textContent: "Human " + sitekey });
			box.onclick = () => { box.hidden = true; callback(tokens.shift()); };
			container.append(frame, box);
			return "widget";
		},
		reset(id) { box.hidden = id !== "widget"; },
	};
}`

func TestPagesAskTurnstile(t *testing.T) {
	t.Parallel()
	cloudflare := standin.StartTurnstile(t)
	u := pagesNewcomer(t)
	u.stack = origin.StartStack(t, origin.StackOptions{
		Site: pagesSite, Env: map[string]string{"TURNSTILE_SECRET": standin.TurnstileSecret},
		Identity: "turnstile " + standin.TurnstileSiteKey + " {env.TURNSTILE_SECRET} " + cloudflare.URL,
	})
	opens := func(v *visitor.Visitor, page string) bool {
		reply := v.Get(page).OK()
		inPolicy, inBody := strings.Contains(reply.Header.Get("Content-Security-Policy"), "cloudflare"), strings.Contains(reply.Body, "challenges.cloudflare.com")
		if inPolicy != inBody || strings.Contains(reply.Body, standin.TurnstileSecret) {
			t.Errorf("%s names Cloudflare in its policy: %v, and in its body: %v; or it shows the secret", page, inPolicy, inBody)
		}
		return inPolicy
	}
	for page, want := range map[string]bool{"signup": true, "invite": true, "login": false, "recover": false, "claim": false} {
		if opens(u.stack.Site.New(t), "/auth/"+page) != want {
			t.Errorf("%s should open its policy for Cloudflare: %v", page, want)
		}
	}

	tokens, err := json.Marshal([]string{cloudflare.Token("elsewhere.example"), cloudflare.Token("localhost"), cloudflare.Token("localhost")})
	u.must(err)
	var reachable atomic.Bool
	requests := u.Rod.HijackRequests()
	u.must(requests.Add("https://challenges.cloudflare.com/*", "", func(h *rod.Hijack) {
		switch {
		case !reachable.Load():
			h.Response.Fail("BlockedByClient")
		case h.Request.URL().Path == "/turnstile/v0/api.js":
			h.Response.SetHeader("Content-Type", "text/javascript").SetBody(fmt.Sprintf(turnstileScript, tokens))
		default:
			h.Response.SetHeader("Content-Type", "text/html").SetBody("<title>Turnstile</title>")
		}
	}))
	go requests.Run()
	defer func() { _ = requests.Stop() }()

	u.visit("/auth/signup")
	u.Find("[role=alert]", "challenges.cloudflare.com")
	reachable.Store(true)
	u.visit("/auth/signup?return_to=/orders")
	u.Find("button", "Human")
	u.register("US")
	u.Find("[role=alert]", "Finish the check")
	u.inspect("signup-turnstile")

	// The first token is refused, and the second is spent on a passkey that is not made.
	human := "Human " + standin.TurnstileSiteKey
	u.Press(human)
	u.Press("Create account")
	u.Find("[role=alert]", "could not confirm that you are a person")
	u.laptop.SetVerified(false)
	u.Press(human)
	u.Press("Create account")
	u.Find("[role=alert]", "passkey")
	u.laptop.SetVerified(true)
	u.Press(human)
	u.Press("Create account")
	u.WaitText("Check your email")
	if asked := len(cloudflare.Asked()); asked != 3 {
		t.Errorf("Cloudflare was asked %d times", asked)
	}
	if u.Eval(`() => typeof turnstile`) != "undefined" || opens(u.client(), "/auth/signup") || !strings.Contains(u.URL(), "orders") {
		t.Errorf("the later steps, which show backup codes, run Cloudflare's script or have lost return_to, at %s", u.URL())
	}
	if strings.Contains(u.stack.Logs()+u.stack.Admin("/config/"), standin.TurnstileSecret) {
		t.Error("the log or the config holds the secret")
	}
}
