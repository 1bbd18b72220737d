package identity_test

import (
	"strings"
	"testing"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/testkit"
)

func TestAMistypedSettingNamesItsFix(t *testing.T) {
	t.Parallel()
	type config = identity.Config
	for want, spoil := range map[string]func(*config){
		"":                                       func(*config) {},
		"write example.com":                      func(c *config) { c.RPID = "https://Example.com/" },
		"rp_id: required":                        func(c *config) { c.RPID = "" },
		"public suffix":                          func(c *config) { c.RPID = "herokuapp.com" },
		"not the address 127.0.0.1":              func(c *config) { c.RPID = "127.0.0.1" },
		"origins: required":                      func(c *config) { c.Origins = nil },
		"is not on rp_id example.com":            func(c *config) { c.Origins = []string{"https://notexample.com"} },
		"write https://example.com":              func(c *config) { c.Origins = []string{"https://example.com/app"} },
		"must be https":                          func(c *config) { c.Origins = []string{"http://example.com"} },
		"is not an origin":                       func(c *config) { c.Origins = []string{"example.com"} },
		"browsers would refuse a cookie":         func(c *config) { c.CookieDomain = "example.org" },
		"signing_key: neither PEM nor base64":    func(c *config) { c.SigningKey = "hunter2!" },
		"previous_key: the PEM is cut short":     func(c *config) { c.PreviousKey = testkit.SigningKey(0)[:200] },
		"assertion_key: this is not a P-256 key": func(c *config) { c.AssertionKey = testkit.SigningKey(1) },
		"signing_key: this is not an RSA key":    func(c *config) { c.SigningKey = testkit.AssertionKey() },
		"hmac_key: needs 32 characters or more":  func(c *config) { c.HMACKey = "hunter2!" },
		"mail: required":                         func(c *config) { c.Mail.Provider = "" },
		"smtp needs a URL":                       func(c *config) { c.Mail.Provider, c.Mail.URL = "smtp", "smtp://u:hunter2!%@host" },
		"mail_from":                              func(c *config) { c.Mail.From = "nobody" },
		`stage: "onn"`:                           func(c *config) { c.Stage = "onn" },
		"token_ttl: 25h0m0s is too long":         func(c *config) { c.TokenTTL = 25 * time.Hour },
		"session_idle: -1s is too short":         func(c *config) { c.SessionIdle = -time.Second },
		"min_passkeys: 21":                       func(c *config) { c.MinPasskeys = 21 },
		`"a,b" is not a role name`:               func(c *config) { c.DefaultRole = "a,b" },
		`"Quebec" is not a code`:                 func(c *config) { c.BlockedJurisdictions = []string{"Quebec"} },
		"apple_apps":                             func(c *config) { c.AppleApps = []string{"com.example.app"} },
		"not a SHA-256 fingerprint":              func(c *config) { c.AndroidApps = []identity.AndroidApp{{Package: "a.b", Fingerprints: []string{"AB"}}} },
	} {
		cfg := config{
			RPID: " Example.COM. ", Origins: []string{"HTTPS://App.Example.com:443/, https://example.com"},
			SigningKey: testkit.SigningKey(0), HMACKey: strings.Repeat("k", 32),
		}
		cfg.Mail.Provider, cfg.Mail.From = "log", "Example <no-reply@example.com>"
		spoil(&cfg)
		_, err := identity.New(cfg, zap.NewNop())
		if (err == nil) != (want == "") || err != nil && (!strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2")) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if err := identity.CheckDatabaseURL("postgres://u:hunter2!%@host:port/db"); err == nil || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("a bad database URL gives %v", err)
	}
}
