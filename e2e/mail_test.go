package e2e

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// mailProvider refuses our mail until its settings are mended.
type mailProvider struct{ mended, delivered atomic.Bool }

func (p *mailProvider) smtp(t *testing.T) string {
	return "mail smtp " + standin.StartRelay(t, func(to string) (int, string) {
		switch {
		case to != "a@xn--bcher-kva.example":
			return 553, "no such address"
		case !p.mended.Load():
			return 554, "relay access denied"
		}
		return 0, ""
	}, func(string) { p.delivered.Store(true) })
}

func (p *mailProvider) postmark(t *testing.T) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if !p.mended.Load() {
			http.Error(w, `{"ErrorCode":300,"Message":"Invalid 'From' address"}`, http.StatusUnprocessableEntity)
			return
		}
		p.delivered.Store(true)
	}))
	t.Cleanup(server.Close)
	return "mail postmark server-token " + server.URL
}

func TestMailWaitsForOurOwnFaultToBeMended(t *testing.T) {
	t.Parallel()
	for name, start := range map[string]func(*mailProvider, *testing.T) string{"smtp": (*mailProvider).smtp, "postmark": (*mailProvider).postmark} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			provider := new(mailProvider)
			s := origin.StartStack(t, origin.StackOptions{Identity: start(provider, t)})
			failing := func(count string) {
				t.Helper()
				testkit.Eventually(t, count+" failing mails", func() bool {
					return strings.Contains(s.Admin("/metrics"), "\nqueue_origin_mail_failing "+count+"\n")
				})
			}
			s.Site.New(t).Register("a@bücher.example", visitor.NewPasskey()).OK()
			s.WaitLog("mail_not_sent")
			if !strings.Contains(s.Logs(), `"will_retry":true`) {
				t.Fatalf("the mail was given up:\n%s", s.Logs())
			}
			failing("1")
			provider.mended.Store(true)
			testkit.Eventually(t, "the mail", provider.delivered.Load)
			failing("0")
		})
	}
}
