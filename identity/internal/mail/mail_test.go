package mail_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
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

// relay is an SMTP server that asks for a password, and is too busy at first.
type relay struct {
	busy     atomic.Bool
	received chan string
}

func (*relay) AuthMechanisms() []string             { return []string{sasl.Plain} }
func (*relay) Mail(string, *smtp.MailOptions) error { return nil }
func (*relay) Reset()                               {}
func (*relay) Logout() error                        { return nil }

func (r *relay) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		if user != "app" || password != "p@ss/word" {
			return errors.New("wrong password")
		}
		r.received <- "signed in"
		return nil
	}), nil
}

func (r *relay) Rcpt(to string, _ *smtp.RcptOptions) error {
	if to == inactive {
		return &smtp.SMTPError{Code: 550, Message: to + " is unknown"}
	}
	if r.busy.Swap(false) {
		return &smtp.SMTPError{Code: 451, Message: "later"}
	}
	return nil
}

func (r *relay) Data(data io.Reader) error {
	message, err := io.ReadAll(data)
	r.received <- string(message)
	return err
}

func TestSMTP(t *testing.T) {
	t.Parallel()
	r := &relay{received: make(chan string, 100)}
	r.busy.Store(true)
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return r, nil }))
	server.AllowInsecureAuth = true
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { _ = server.Close() })

	s := identitytest.Start(t, func(c *identity.Config) {
		c.Mail.Provider, c.Mail.URL = "smtp", "smtp://app:p%40ss%2Fword@"+listener.Addr().String()
	})
	v := s.New(t)
	v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	testkit.Eventually(t, "two sign-ins and a message", func() bool { return len(r.received) == 3 })
	<-r.received
	<-r.received
	message := <-r.received
	for _, want := range []string{"To: <" + v.Email + ">", "multipart/alternative", "text/plain", "text/html", "Message-ID:", "Date:"} {
		if !strings.Contains(message, want) {
			t.Errorf("the message lacks %q:\n%s", want, message)
		}
	}
	refusedOnce(t, s)
}
