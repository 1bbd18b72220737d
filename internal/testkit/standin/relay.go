package standin

import (
	"errors"
	"io"
	"net"
	"net/url"
	"strings"
	"testing"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

// relayPassword must be percent-encoded in a URL.
const relayPassword = "p@ss/word" //nolint:gosec,nolintlint // a test's

// StartRelay runs an SMTP server for the length of the test, and returns its URL. It wants a
// full host name and a password, and offers no SMTPUTF8. It refuses a recipient with the code
// and text that answer returns, unless the code is 0, and gives each message to deliver.
func StartRelay(t testing.TB, answer func(to string) (code int, text string), deliver func(message string)) string {
	t.Helper()
	server := smtp.NewServer(smtp.BackendFunc(func(conn *smtp.Conn) (smtp.Session, error) {
		if !strings.Contains(conn.Hostname(), ".") {
			return nil, &smtp.SMTPError{Code: 504, Message: "need fully-qualified hostname"}
		}
		return &relaySession{answer: answer, deliver: deliver}, nil
	}))
	server.AllowInsecureAuth = true
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { _ = server.Close() })
	return "smtp://" + url.UserPassword("app", relayPassword).String() + "@" + listener.Addr().String()
}

type relaySession struct {
	answer   func(to string) (int, string)
	deliver  func(message string)
	signedIn bool
}

func (*relaySession) AuthMechanisms() []string             { return []string{sasl.Plain} }
func (*relaySession) Mail(string, *smtp.MailOptions) error { return nil }
func (*relaySession) Reset()                               {}
func (*relaySession) Logout() error                        { return nil }

func (s *relaySession) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		if s.signedIn = user == "app" && password == relayPassword; !s.signedIn {
			return errors.New("wrong password")
		}
		return nil
	}), nil
}

func (s *relaySession) Rcpt(to string, _ *smtp.RcptOptions) error {
	if !s.signedIn {
		return smtp.ErrAuthRequired
	}
	if code, text := s.answer(to); code != 0 {
		return &smtp.SMTPError{Code: code, Message: text}
	}
	return nil
}

func (s *relaySession) Data(data io.Reader) error {
	message, err := io.ReadAll(data)
	if err == nil {
		s.deliver(string(message))
	}
	return err
}
