package mail

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"

	"github.com/queue-origin/queue-origin/identity/internal/config"
)

type smtp struct {
	host    string
	options []gomail.Option
}

// newSMTP reads smtp://USER:PASSWORD@HOST:587, which must offer STARTTLS, or
// smtps://...:465. A relay on loopback is spoken to in the clear.
func newSMTP(rawURL, hello string) (*smtp, error) {
	u, err := url.Parse(rawURL)
	if err != nil || u.Hostname() == "" || (u.Scheme != "smtp" && u.Scheme != "smtps") {
		return nil, errors.New("smtp needs a URL such as smtp://USER:PASSWORD@HOST:587 or smtps://USER:PASSWORD@HOST:465, with the password percent-encoded")
	}
	s := &smtp{host: u.Hostname(), options: []gomail.Option{gomail.WithTimeout(15 * time.Second), gomail.WithHELO(hello)}}
	addr, _ := netip.ParseAddr(s.host)
	port, auth := 587, gomail.WithSMTPAuth(gomail.SMTPAuthAutoDiscover)
	switch {
	case u.Scheme == "smtps":
		port = 465
		s.options = append(s.options, gomail.WithSSL())
	case strings.EqualFold(s.host, "localhost") || addr.IsLoopback():
		// Left to itself, the library sends no password in the clear.
		auth = gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlainNoEnc, gomail.SMTPAuthLoginNoEnc, gomail.SMTPAuthSCRAMSHA256, gomail.SMTPAuthSCRAMSHA1, gomail.SMTPAuthCramMD5)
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
		s.options = append(s.options, auth, gomail.WithUsername(u.User.Username()), gomail.WithPassword(password))
	}
	if _, err := gomail.NewClient(s.host, s.options...); err != nil {
		return nil, fmt.Errorf("smtp: %w", err)
	}
	return s, nil
}

// helloName is what we call ourselves in EHLO. Many relays want a full host name, which
// a container's is not.
func helloName(cfg *config.Config) string {
	machine, _ := os.Hostname()
	names := []string{machine}
	if site, err := url.Parse(cfg.Origins[0]); err == nil {
		names = append(names, site.Hostname())
	}
	from := withASCIIDomain(strings.TrimRight(cfg.Mail.From, "> "))
	for _, name := range append(names, from[strings.LastIndexByte(from, '@')+1:]) {
		if fullHostName.MatchString(name) && !privateHostName.MatchString(name) {
			return name
		}
	}
	return "[127.0.0.1]" // RFC 5321's form for a client that has no name
}

var (
	fullHostName    = regexp.MustCompile(`(?i)^([a-z0-9-]+\.)+[a-z][a-z0-9-]+$`)
	privateHostName = regexp.MustCompile(`(?i)\.(local|localdomain|localhost|internal)$`)
)

func (s *smtp) send(ctx context.Context, l letter) error {
	msg, err := l.mime()
	if err != nil {
		return err
	}
	client, err := gomail.NewClient(s.host, s.options...)
	if err != nil {
		return err
	}
	conn, err := client.DialToSMTPClientWithContext(ctx)
	if err != nil {
		return fmt.Errorf("smtp: %w", err)
	}
	defer func() { _ = client.CloseWithSMTPClient(conn) }()
	if offered, _ := conn.Extension("SMTPUTF8"); !offered && !isASCII(l.to) {
		return fmt.Errorf("%w: smtp: the recipient's address is not ASCII, and the relay does not offer SMTPUTF8", errRefused)
	}
	err = client.SendWithSMTPClient(conn, msg)
	if err == nil || msg.IsDelivered() {
		return nil
	}
	described := errors.New("smtp: " + strings.ReplaceAll(err.Error(), l.to, "(recipient)"))
	if refusal, ok := errors.AsType[*gomail.SendError](err); ok && refusal.Reason == gomail.ErrSMTPRcptTo {
		answer, _, _ := strings.Cut(strings.ReplaceAll(refusal.Error(), l.to, ""), ", affected recipient")
		if blamesRecipient(refusal.ErrorCode(), answer) {
			return fmt.Errorf("%w: %w", errRefused, described)
		}
	}
	return described
}

var (
	// Enhanced status codes (RFC 3463) for a mailbox that does not exist, is closed or full,
	// or cannot be written; and those for the sender, the server, the protocol or a policy.
	recipientStatus = regexp.MustCompile(`\b5\.(1\.([12346]|10)|2\.[012]|6\.7)\b`)
	ourStatus       = regexp.MustCompile(`\b5\.(1\.[78]|[3457]\.\d+)\b`)
	// Many servers give no such code, or a vague one.
	relayDenied = regexp.MustCompile(`(?i)relay(ing)? (access )?(is )?(denied|not|prohibited)|(to|not) relay\b`)
	ourWords    = regexp.MustCompile(`(?i)\b(relay(ing)?|rcpthosts|auth\w*|unauth\w*|log ?in|sender|helo|ehlo|client|\w*tls|spf|dkim|dmarc|spam\w*|bl[ao]ck(ed|list\w*)|denied|policy|prohibit\w*|limit)\b`)
)

// blamesRecipient judges an answer to RCPT. Servers also put off until then their
// objections to us: a missing login, a sender or host that they do not know.
func blamesRecipient(code int, answer string) bool {
	switch {
	case code < 500, code == 530, relayDenied.MatchString(answer):
		return false
	case recipientStatus.MatchString(answer):
		return true
	case ourWords.MatchString(answer):
		return false
	}
	// 501 is a badly formed address, whatever status comes with it.
	return code == 501 || slices.Contains([]int{550, 551, 552, 553, 556}, code) && !ourStatus.MatchString(answer)
}
