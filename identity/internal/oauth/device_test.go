package oauth_test

import (
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func poll(app *visitor.App, device *visitor.Reply) *visitor.Reply {
	return app.Call("token", "grant_type", "urn:ietf:params:oauth:grant-type:device_code", "device_code", device.Field("device_code"))
}

func answer(v *visitor.Visitor, device *visitor.Reply, allow bool) *visitor.Reply {
	return v.Post("/auth/oauth/consent", object{"customer_id": v.ID, "user_code": device.Field("user_code"), "allow": allow})
}

func TestTheDeviceFlow(t *testing.T) {
	w := start(t)
	w.Advance(6 * time.Minute)
	device := w.tv.Call("device-authorization", "scope", "openid email offline_access").OK().
		Has("verification_uri", w.Origin+"/auth/oauth/device").Has("interval", "5").Has("expires_in", "600")
	code := device.Field("user_code")
	if device.Has("verification_uri_complete", w.Origin+"/auth/oauth/device?user_code="+code); !regexp.MustCompile(`^[B-Z]{4}-[B-Z]{4}$`).MatchString(code) {
		t.Errorf("the user code is %q", code)
	}
	poll(w.tv, device).Refused(400, "authorization_pending")
	pgtest.Exec(t, w.DB, "UPDATE queue_oauth_devices SET polled_at = polled_at + interval '1 minute'") // however slow this machine is
	poll(w.tv, device).Refused(400, "slow_down")
	w.Advance(2 * time.Minute)

	// The key that made the code has been replaced meanwhile.
	w.Reload(func(cfg *identity.Config) {
		cfg.PreviousHMACKeys, cfg.HMACKey = []string{cfg.HMACKey}, strings.Repeat("n", 32)
	})
	typed := url.QueryEscape(" " + strings.ToLower(strings.Replace(code, "-", " ", 1)))
	if page := w.ada.Get("/auth/oauth/device?user_code=" + typed).OK(); !strings.Contains(page.Body, `id="allow"`) || !strings.Contains(page.Body, code) {
		t.Errorf("a trusted client's device got no consent page: %s", page.Body)
	}
	answer(w.ada, device, true).Refused(403, "step_up_required")
	poll(w.tv, device).Refused(400, "authorization_pending")
	w.ada.StepUp().OK()
	if won := race(4, func() *visitor.Reply { return answer(w.ada, device, true) }); len(won) != 1 {
		t.Fatalf("%d answers counted", len(won))
	}
	poll(w.wiki, device).Refused(400, "invalid_grant")
	w.tv.Exchange(device.Field("device_code"), "code_verifier", "").Refused(400, "invalid_grant")
	won := race(4, func() *visitor.Reply { return poll(w.tv, device) })
	if len(won) != 1 {
		t.Fatalf("%d polls got tokens", len(won))
	}
	w.claims(won[0]).Has("aud", "tv").Has("email", w.ada.Email)
	w.tv.Renew(won[0]).OK()
}

func TestDevicesThatGetNothing(t *testing.T) {
	w := start(t, open)
	w.notes.Call("device-authorization").Refused(400, "unauthorized_client")
	w.registerApp("https://a.example/cb").Call("device-authorization").Refused(400, "unauthorized_client")
	w.wiki.Call("device-authorization", "client_secret", "").Refused(401, "invalid_client")
	w.tv.Call("device-authorization", "resource", "https://app.example.com/mcp").Refused(400, "invalid_target")

	denied, late := w.tv.Call("device-authorization").OK(), w.tv.Call("device-authorization").OK()
	w.Advance(6 * time.Minute)
	answer(w.ada, denied, false).OK() // Saying no needs no passkey.
	w.ada.StepUp().OK()
	answer(w.ada, denied, true).Refused(400, "invalid_user_code")
	poll(w.tv, denied).Refused(400, "access_denied")
	w.Advance(4 * time.Minute)
	answer(w.ada, late, true).Refused(400, "invalid_user_code")
	poll(w.tv, late).Refused(400, "expired_token")

	pgtest.Exec(t, w.DB, "UPDATE queue_quotas SET used = 120")
	w.tv.Call("device-authorization").Refused(429, "rate_limited")
}

func TestUserCodesCannotBeGuessed(t *testing.T) {
	w := start(t)
	device := w.tv.Call("device-authorization").OK()
	right := "/auth/oauth/device?user_code=" + device.Field("user_code")
	for range 12 {
		w.ada.Get(right).OK()
	}
	if guesses := race(30, func() *visitor.Reply { return w.ada.Get("/auth/oauth/device?user_code=%22%3E%3Cb%3E") }); len(guesses) != 10 || strings.Contains(guesses[0].Body, "<b>") {
		t.Errorf("%d guesses were answered, as in %s", len(guesses), guesses[0].Body)
	}
	w.ada.Get(right).Refused(429, "rate_limited")
	answer(w.ada, device, true).Refused(429, "rate_limited")
	answer(w.SignUp(t), device, true).OK()
}
