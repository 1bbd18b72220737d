package e2e

import (
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// mailProvider refuses our mail until its settings are mended.
type mailProvider struct{ mended, delivered atomic.Bool }

// strictRelay offers only LOGIN, and no SMTPUTF8.
type strictRelay struct {
	*mailProvider
	signedIn bool
}

func (*strictRelay) AuthMechanisms() []string             { return []string{sasl.Login} }
func (r *strictRelay) Auth(string) (sasl.Server, error)   { return r, nil }
func (*strictRelay) Mail(string, *smtp.MailOptions) error { return nil }
func (*strictRelay) Reset()                               {}
func (*strictRelay) Logout() error                        { return nil }

func (r *strictRelay) Next(response []byte) ([]byte, bool, error) {
	switch string(response) {
	case "":
		return []byte("Username:"), false, nil
	case "app":
		return []byte("Password:"), false, nil
	case "secret":
		r.signedIn = true
		return nil, true, nil
	}
	return nil, true, errors.New("wrong password")
}

func (r *strictRelay) Rcpt(to string, _ *smtp.RcptOptions) error {
	switch {
	case to != "a@xn--bcher-kva.example":
		return &smtp.SMTPError{Code: 553, Message: "no such address"}
	case !r.signedIn || !r.mended.Load():
		return &smtp.SMTPError{Code: 554, Message: "relay access denied"}
	}
	return nil
}

func (r *strictRelay) Data(data io.Reader) error {
	_, err := io.Copy(io.Discard, data)
	r.delivered.Store(err == nil)
	return err
}

func (p *mailProvider) smtp(t *testing.T) string {
	server := smtp.NewServer(smtp.BackendFunc(func(conn *smtp.Conn) (smtp.Session, error) {
		if !strings.Contains(conn.Hostname(), ".") {
			return nil, &smtp.SMTPError{Code: 504, Message: "need fully-qualified hostname"}
		}
		return &strictRelay{mailProvider: p}, nil
	}))
	server.AllowInsecureAuth = true
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { _ = server.Close() })
	return "mail smtp smtp://app:secret@" + listener.Addr().String()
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
