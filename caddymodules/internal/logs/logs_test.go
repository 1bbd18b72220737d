package logs

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
	"golang.org/x/time/rate"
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
		for text, want := range map[string]int{"hunter2": 0, "REDACTED": 12, "shown": 4, `"n":1`: 1, "logs_test.go": 4} {
			if got := strings.Count(out.String(), text); got != want {
				t.Errorf("at %v, %s appears %d times in:\n%s", level, text, got, out)
			}
		}
	}
	if r.Header.Get("X-Queue-Assertion") != "hunter2" {
		t.Error("the request itself was changed")
	}
}

func TestAFloodIsSampledAndCounted(t *testing.T) {
	logger, out := bufferLogger(zapcore.InfoLevel)
	refusals := NewRefusals(logger)
	refusals.budget.SetLimit(0)
	r := httptest.NewRequest(http.MethodGet, "/"+strings.Repeat("a", 9000), nil)
	r.Header.Set("Cf-Ray", strings.Repeat("b", 9000))
	for range burstLines + 50 {
		refusals.Log(r, "refused", "why")
	}
	if lines := strings.Count(out.String(), "\n"); lines != burstLines || out.Len() > 500*burstLines {
		t.Errorf("%d lines, %d bytes", lines, out.Len())
	}
	refusals.budget.SetLimit(rate.Inf)
	refusals.Log(r, "refused", "why")
	if !strings.HasSuffix(out.String(), `"suppressed":50}`+"\n") {
		t.Error("the next line does not count the dropped ones")
	}
}

func TestAMovedFieldIsAnError(t *testing.T) {
	owner := &struct{ logger string }{logger: "not a logger"}
	if redactLogger(owner, "logger") == nil || redactLogger(owner, "gone") == nil {
		t.Error("no error")
	}
}
