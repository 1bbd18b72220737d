package mail

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"
)

type smtp struct {
	host    string
	options []gomail.Option
}

// newSMTP reads smtp://USER:PASSWORD@HOST:587, which must offer STARTTLS, or
// smtps://...:465. A relay on loopback is spoken to in the clear.
func newSMTP(rawURL string) (*smtp, error) {
	u, err := url.Parse(rawURL)
	if err != nil || u.Hostname() == "" || (u.Scheme != "smtp" && u.Scheme != "smtps") {
		return nil, errors.New("smtp needs a URL such as smtp://USER:PASSWORD@HOST:587 or smtps://USER:PASSWORD@HOST:465, with the password percent-encoded")
	}
	s := &smtp{host: u.Hostname(), options: []gomail.Option{gomail.WithTimeout(15 * time.Second)}}
	addr, _ := netip.ParseAddr(s.host)
	port, auth := 587, gomail.SMTPAuthAutoDiscover
	switch {
	case u.Scheme == "smtps":
		port = 465
		s.options = append(s.options, gomail.WithSSL())
	case s.host == "localhost" || addr.IsLoopback():
		auth = gomail.SMTPAuthPlainNoEnc
		s.options = append(s.options, gomail.WithTLSPolicy(gomail.NoTLS))
	default:
		s.options = append(s.options, gomail.WithTLSPolicy(gomail.TLSMandatory))
	}
	if u.Port() != "" {
		port, _ = strconv.Atoi(u.Port()) // WithPort refuses what is out of range
	}
	s.options = append(s.options, gomail.WithPort(port))
	if u.User != nil {
		password, _ := u.User.Password()
		s.options = append(s.options, gomail.WithSMTPAuth(auth), gomail.WithUsername(u.User.Username()), gomail.WithPassword(password))
	}
	if _, err := gomail.NewClient(s.host, s.options...); err != nil {
		return nil, fmt.Errorf("smtp: %w", err)
	}
	return s, nil
}

func (s *smtp) send(ctx context.Context, l letter) error {
	msg, err := l.mime()
	if err != nil {
		return err
	}
	client, err := gomail.NewClient(s.host, s.options...)
	if err != nil {
		return err
	}
	err = client.DialAndSendWithContext(ctx, msg)
	if err == nil || msg.IsDelivered() {
		return nil
	}
	described := errors.New("smtp: " + strings.ReplaceAll(err.Error(), l.to, "(recipient)"))
	if refusal, ok := errors.AsType[*gomail.SendError](err); ok && refusal.Reason == gomail.ErrSMTPRcptTo && refusal.ErrorCode() >= 500 {
		return fmt.Errorf("%w: %w", errRefused, described)
	}
	return described
}
