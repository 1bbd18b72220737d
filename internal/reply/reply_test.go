package reply_test

import (
	"net/http/httptest"
	"testing"

	"github.com/queue-origin/queue-origin/internal/reply"
)

func TestError(t *testing.T) {
	for message, want := range map[string]string{
		"":           `{"error":"code"}`,
		"<b>\"a\"\n": `{"error":"code","message":"\u003cb\u003e\"a\"\n"}`,
	} {
		w := httptest.NewRecorder()
		reply.NewRefusal(418, "code", message).Write(w)
		w.Header().Add("Content-Type", "must not spill into its neighbour")
		if w.Code != 418 || w.Body.String() != want || w.Header().Get("Cache-Control") != "no-store" {
			t.Errorf("got %d %s %v, want %s", w.Code, w.Body, w.Header(), want)
		}
	}
}
