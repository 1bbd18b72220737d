package patch

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
)

func bufferLogger(level zapcore.Level) (*zap.Logger, *bytes.Buffer) {
	out := new(bytes.Buffer)
	core := zapcore.NewCore(zapcore.NewJSONEncoder(zap.NewProductionEncoderConfig()), zapcore.AddSync(out), level)
	return zap.New(redacting(core), zap.AddCaller()), out
}

func TestSecretHeadersAreRedactedHoweverTheyAreAttached(t *testing.T) {
	r := httptest.NewRequest(http.MethodGet, "/", nil)
	r.Header = http.Header{"X-Queue-Assertion": {"hunter2"}, "X_queue_service_token": {"hunter2"}, "X-Queue-Email": {"hunter2"}, "Accept": {"shown"}}
	field := zap.Object("request", caddyhttp.LoggableHTTPRequest{Request: r, ShouldLogCredentials: true})
	for _, level := range []zapcore.Level{zapcore.DebugLevel, zapcore.InfoLevel} {
		logger, out := bufferLogger(level)
		logger.Info("a", field)
		logger.With(field).With(zap.Int("n", 1)).Info("b")
		logger.WithLazy(field).Info("c")
		logger.Info("d", zap.Object("headers", caddyhttp.LoggableHTTPHeader{Header: r.Header}))
		for text, want := range map[string]int{"hunter2": 0, "REDACTED": 12, "shown": 4, `"n":1`: 1, "redact_test.go": 4} {
			if got := strings.Count(out.String(), text); got != want {
				t.Errorf("at %v, %s appears %d times in:\n%s", level, text, got, out)
			}
		}
	}
	if r.Header.Get("X-Queue-Assertion") != "hunter2" {
		t.Error("the request itself was changed")
	}
}

func TestOAuthSecretsAreRedactedInURLs(t *testing.T) {
	for url, want := range map[string]string{
		"/cb?code=" + strings.Repeat("A7", 26) + "&state=s":             "/cb?code=REDACTED&state=s",
		"/device?user_code=bcdf%20ghjk&lang=fr":                         "/device?user_code=REDACTED&lang=fr",
		"/login?return_to=%2Fdevice%3Fuser_code%3DBCDF-GHJK%26a%3Db":    "/login?return_to=%2Fdevice%3Fuser_code%3DREDACTED%26a%3Db",
		"/login?return_to=%253Fid_token_hint%253Da.b_c.d-e%2526a%253Db": "/login?return_to=%253Fid_token_hint%253DREDACTED%2526a%253Db",
		"/shop?code=SPRING&code_challenge=x":                            "/shop?code=SPRING&code_challenge=x",
	} {
		r := httptest.NewRequest(http.MethodGet, url, nil)
		r.Header = http.Header{"Referer": {url}, "Location": {url}}
		logger, out := bufferLogger(zapcore.InfoLevel)
		logger.Info("a", zap.Object("request", caddyhttp.LoggableHTTPRequest{Request: r}))
		if strings.Count(out.String(), `"`+want+`"`) != 3 || r.RequestURI != url || r.Referer() != url {
			t.Errorf("%s is logged as %s", url, out)
		}
	}
}

func TestAMovedFieldIsAnError(t *testing.T) {
	owner := &struct{ logger string }{logger: "not a logger"}
	if redactLogger(owner, "logger") == nil || redactLogger(owner, "gone") == nil {
		t.Error("no error")
	}
}
