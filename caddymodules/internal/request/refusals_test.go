package request

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
	"golang.org/x/time/rate"
)

func TestAFloodIsSampledAndCounted(t *testing.T) {
	out := new(bytes.Buffer)
	logger := zap.New(zapcore.NewCore(zapcore.NewJSONEncoder(zap.NewProductionEncoderConfig()), zapcore.AddSync(out), zapcore.InfoLevel))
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
