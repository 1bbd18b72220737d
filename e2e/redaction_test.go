package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

// Every secret here holds the word "canary".
func TestSecretsReachNoLogAndNoSavedConfig(t *testing.T) {
	const config = `{
	%s
	servers {
		%s
		log_credentials
	}
}
http://plain.localhost:{$PORT}, http://localhost:{$OTHER_PORT} {
	bind 127.0.0.1
	log
	rewrite /old /new
	reverse_proxy /down 127.0.0.1:{$CLOSED_PORT}
	reverse_proxy {$UPSTREAM}
}
http://localhost:{$PORT} {
	bind 127.0.0.1
	log {
		output file access.log
		format console
	}
	origin_guard {
		enforce {$ENFORCE:false}
		secret X-Origin-Secret {env.ORIGIN_SECRET}
	}
	service_token /internal
	stripe_signature /hook {env.STRIPE_SECRET}
	reverse_proxy /down 127.0.0.1:{$CLOSED_PORT}
	reverse_proxy {$UPSTREAM}
}`
	secrets := []string{
		gateVia, "X-Origin-Secret: canary", "X_Origin_Secret: canary", "X-Queue-Service-Token: " + verifierToken("canary"), "X-Queue-Assertion: canary",
		"Cf-Access-Jwt-Assertion: canary", "Cf-Access-Client-Secret: canary", "Cf-Access-Token: canary", "Stripe-Signature: canary",
	}
	for name, options := range map[string][2]string{
		"debug":             {"debug", "trusted_proxies cloudflare tunnel"},
		"with no IP source": {"", ""},
	} {
		t.Run(name, func(t *testing.T) {
			other := fmt.Sprint(testkit.FreePort(t))
			s := gateStart(t, origin.Options{Caddyfile: fmt.Sprintf(config, options[0], options[1]), Env: map[string]string{
				"ORIGIN_SECRET": "canary", "STRIPE_SECRET": "whsec_canary", "QUEUE_SERVICE_TOKEN_A": verifierToken("canary"),
				"OTHER_PORT": other, "CLOSED_PORT": fmt.Sprint(testkit.FreePort(t)),
			}})
			s.expect(200, "", "GET /internal", secrets...)
			s.expect(400, "invalid_signature", "POST /hook", secrets...)
			s.expect(502, "", "GET /down", secrets...)
			s.expect(405, "", strings.Repeat("M", 40)+" /before-any-handler", secrets...)
			// A server that has none of our handlers.
			for _, path := range []string{"/old", "/down"} {
				gateSend(t, "tcp", "127.0.0.1:"+other, "GET "+path, secrets...)
			}
			s.Reload(map[string]string{"ENFORCE": "true"})
			s.expect(403, "direct_origin_blocked", "GET /refused", secrets[1:]...)

			texts := map[string]string{"adapted JSON": s.Run("adapt").Output(), "admin": s.Admin("/config/") + s.Admin("/metrics")}
			texts["standard error"] = s.Stop().Output()
			for _, file := range []string{"access.log", "config/caddy/autosave.json"} {
				text, err := os.ReadFile(filepath.Join(s.Dir, file))
				if err != nil {
					t.Fatal(err)
				}
				texts[file] = string(text)
			}
			for where, text := range texts {
				if i := strings.Index(text, "canary"); i >= 0 {
					t.Errorf("%s holds a secret: %s", where, text[max(0, i-400):i+6])
				}
			}
			for _, path := range []string{"/internal", "/before-any-handler", "/refused"} {
				if !strings.Contains(texts["access.log"], path) {
					t.Errorf("the access log lacks %s", path)
				}
			}
			if !strings.Contains(texts["standard error"], `"X-Origin-Secret":["REDACTED"]`) {
				t.Error("no request was logged to standard error")
			}
		})
	}
}

func TestALiteralSecretWorksWithAWarning(t *testing.T) {
	s := gateStart(t, origin.Options{Caddyfile: gateConfig(gateLoopbackIsEdge, "origin_guard {;secret X-Origin-Secret canary;}")})
	s.expect(200, "", "GET /", gateVia, "X-Origin-Secret: canary")
	s.WaitLog("use {env.NAME} or {file.PATH}")
	if strings.Contains(s.Logs(), "canary") {
		t.Error("the warning quotes the secret")
	}
}
