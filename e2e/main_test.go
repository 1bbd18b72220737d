// Package e2e tests queue-origin from outside, through the built binary. Set
// QUEUE_ORIGIN_BINARY to test one that was built elsewhere.
package e2e

import (
	"net/http"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

func TestBinaryProxiesAndReloads(t *testing.T) {
	t.Parallel()
	app := origin.Echo(t)
	o := origin.Start(t, origin.Options{
		Caddyfile: `http://127.0.0.1:{$PORT} {
			bind 127.0.0.1
			reverse_proxy {$APP} {
				header_up Colour {$COLOUR}
			}
		}`,
		Env: map[string]string{"APP": app.Addr, "COLOUR": "red"},
	})
	colour := func() string {
		resp, err := http.Get(o.URL)
		if err != nil {
			t.Fatal(err)
		}
		resp.Body.Close()
		return app.Last().Header.Get("Colour")
	}

	if got := colour(); got != "red" {
		t.Errorf("before the reload, the app saw %q", got)
	}
	o.Reload(map[string]string{"COLOUR": "blue"})
	if got := colour(); got != "blue" {
		t.Errorf("after the reload, the app saw %q", got)
	}
	if config := o.Admin("/config/"); !strings.Contains(config, "blue") {
		t.Errorf("running config: %s", config)
	}
	if result := o.Stop(); result.Code != 0 {
		t.Errorf("exit status %d after SIGTERM", result.Code)
	}
}
