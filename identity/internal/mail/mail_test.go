package mail_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const inactive = "inactive@example.com"

// refusedOnce checks that mail to the inactive address is given up at its first
// refusal, and that the refusal's record does not hold the address.
func refusedOnce(t *testing.T, s *identitytest.Server) {
	t.Helper()
	s.New(t).Register(inactive, visitor.NewPasskey()).OK()
	testkit.Eventually(t, "the job to be given up", func() bool { return s.Count("queue_jobs.river_job WHERE state = 'cancelled' AND attempt = 1") == 1 })
	if n := s.Count("queue_jobs.river_job j WHERE j::text LIKE '%inactive@%'"); n != 0 {
		t.Error("the queue holds the address")
	}
}

func TestPostmarkOutageFailsNoRequestAndLosesNoMail(t *testing.T) {
	t.Parallel()
	type message struct{ From, To, Subject, TextBody, HTMLBody string }
	var down atomic.Bool
	tried, accepted := make(chan message, 100), make(chan message, 1)
	postmark := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var m message
		switch err := json.NewDecoder(r.Body).Decode(&m); {
		case err != nil, r.URL.Path != "/email", r.Header.Get("X-Postmark-Server-Token") != "server-token":
			t.Errorf("Postmark was sent %s %v (%v)", r.URL, r.Header, err)
		case m.To == inactive:
			http.Error(w, fmt.Sprintf(`{"ErrorCode":406,"Message":"%s is inactive"}`, inactive), http.StatusUnprocessableEntity)
		case down.Load():
			w.WriteHeader(http.StatusServiceUnavailable)
			tried <- m
		default:
			accepted <- m
		}
	}))
	t.Cleanup(postmark.Close)
	down.Store(true)
	s := identitytest.Start(t, func(c *identity.Config) {
		c.RPName, c.Mail.Provider, c.Mail.Token, c.Mail.URL = "A&B <Bank>", "postmark", "server-token", postmark.URL
	})
	v := s.New(t)
	v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	code := visitor.Mail{Subject: (<-tried).Subject}.Code()
	if code == "" || strings.Contains(pgtest.Dump(t, s.DB), code) {
		t.Errorf("the code %q lies readable in the queue", code)
	}
	s.Reload()
	down.Store(false)
	m := <-accepted
	if m.To != v.Email || m.From != "no-reply@example.com" || !strings.Contains(m.TextBody, code) ||
		!strings.Contains(m.HTMLBody, code) || !strings.Contains(m.HTMLBody, "A&amp;B &lt;Bank&gt;") {
		t.Errorf("Postmark got %+v", m)
	}
	v.Post(visitor.VerifyEmail, visitor.Object{"code": code}).OK()
	refusedOnce(t, s)
}

func TestSMTP(t *testing.T) {
	t.Parallel()
	var tried atomic.Bool
	received := make(chan string, 100)
	relay := standin.StartRelay(t, func(to string) (int, string) {
		switch {
		case to == inactive:
			return 550, to + " is unknown"
		case !tried.Swap(true):
			return 451, "later"
		}
		return 0, ""
	}, func(message string) { received <- message })

	s := identitytest.Start(t, func(c *identity.Config) { c.Mail.Provider, c.Mail.URL = "smtp", relay })
	v := s.New(t)
	v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	testkit.Eventually(t, "a second try to deliver the message", func() bool { return len(received) == 1 })
	message := <-received
	for _, want := range []string{"To: <" + v.Email + ">", "multipart/alternative", "text/plain", "text/html", "Message-ID:", "Date:"} {
		if !strings.Contains(message, want) {
			t.Errorf("the message lacks %q:\n%s", want, message)
		}
	}
	refusedOnce(t, s)
}
