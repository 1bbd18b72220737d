package mail

import (
	"bufio"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	netmail "net/mail"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/identity/internal/config"
)

// throughRelay sends one message to a relay that speaks ASCII alone unless it offers
// SMTPUTF8, wants a full name in EHLO, and offers only LOGIN. It returns what the relay heard.
func throughRelay(t *testing.T, to, offer, rcptAnswer string) (string, error) {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = listener.Close() }()
	heard := make(chan string)
	go func() {
		var all strings.Builder
		defer func() { heard <- all.String() }()
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		defer func() { _ = conn.Close() }()
		encode := base64.StdEncoding.EncodeToString
		answers := map[string]string{
			"AUTH LOGIN": "334 VXNlcm5hbWU6", encode([]byte("app")): "334 UGFzc3dvcmQ6", encode([]byte("secret")): "235 ok",
			"DATA": "354 go on", ".": "250 ok", "NOOP": "250 ok", "RSET": "250 ok", "QUIT": "221 bye",
		}
		_, _ = fmt.Fprint(conn, "220 relay\r\n")
		for lines := bufio.NewScanner(conn); lines.Scan(); {
			line := lines.Text()
			all.WriteString(line + "\n")
			answer := answers[line]
			switch verb, rest, _ := strings.Cut(line, " "); {
			case (verb == "EHLO" || verb == "HELO") && !strings.Contains(rest, "."):
				answer = "504 5.5.2 need fully-qualified hostname"
			case verb == "EHLO":
				answer = "250-relay\r\n250-" + offer + "\r\n250 AUTH LOGIN"
			case verb == "MAIL":
				answer = "250 ok"
			case verb == "RCPT":
				answer = rcptAnswer
			}
			if answer != "" {
				_, _ = fmt.Fprint(conn, answer+"\r\n")
			}
		}
	}()
	cfg := &config.Config{Origins: []string{"http://localhost:8080"}, Mail: config.Mail{From: "Shop <no-reply@bücher.example>"}}
	sender, err := newSMTP("smtp://app:secret@"+listener.Addr().String(), helloName(cfg))
	if err != nil {
		t.Fatal(err)
	}
	l, err := compose(&netmail.Address{Name: "Shop", Address: "no-reply@bücher.example"}, "Shop", Message{To: to, Subject: "Hello"})
	if err != nil {
		t.Fatal(err)
	}
	err = sender.send(t.Context(), l)
	return <-heard, err
}

func TestAStrictRelayTakesOurMail(t *testing.T) {
	t.Parallel()
	heard, err := throughRelay(t, "a@bücher.example", "8BITMIME", "250 ok")
	if err != nil || !isASCII(heard) || !strings.Contains(heard, "RCPT TO:<a@xn--bcher-kva.example>") {
		t.Errorf("%v, after:\n%s", err, heard)
	}
	if heard, err = throughRelay(t, "zoë@example.com", "8BITMIME", "250 ok"); !errors.Is(err, errRefused) || !isASCII(heard) {
		t.Errorf("without SMTPUTF8: %v, after:\n%s", err, heard)
	}
	if heard, err = throughRelay(t, "zoë@example.com", "SMTPUTF8", "250 ok"); err != nil || !strings.Contains(heard, " SMTPUTF8\nRCPT TO:<zoë@example.com>") {
		t.Errorf("with SMTPUTF8: %v, after:\n%s", err, heard)
	}
}

func TestOnlyABadRecipientEndsSMTPRetries(t *testing.T) {
	t.Parallel()
	const to = "relay.denied@example.com"
	for answer, final := range map[string]bool{
		"550 5.1.1 <" + to + ">: Recipient address rejected: User unknown in relay recipient table": true,

		"550 " + to + " is unknown":                true,
		"550 Unrouteable address":                  true,
		"552 5.2.2 mailbox full":                   true,
		"553 5.1.3 bad address":                    true,
		"501 5.5.4 Invalid Address":                true,
		"554 5.1.1 no such user":                   true,
		"554 relay access denied":                  false,
		"554 5.7.1 Relay access denied":            false,
		"554 Transaction failed":                   false,
		"530 please":                               false,
		"550 relay not permitted":                  false,
		"550 5.1.1 Unable to relay":                false,
		"550 5.7.1 no":                             false,
		"550 SMTP authentication required":         false,
		"550 5.1.0 Sender address rejected":        false,
		"553 5.1.8 no such domain":                 false,
		"553 not in my list of allowed rcpthosts":  false,
		"504 5.5.2 Helo command rejected":          false,
		"550 Client host blocked using a DNS list": false,
		"450 4.1.1 later":                          false,
	} {
		if _, err := throughRelay(t, to, "8BITMIME", answer); err == nil || errors.Is(err, errRefused) != final || strings.Contains(err.Error(), to) {
			t.Errorf("%s: got %v, want final %v and no address", answer, err, final)
		}
	}
}

func TestOnlyABadRecipientEndsPostmarkRetries(t *testing.T) {
	t.Parallel()
	for message, final := range map[string]bool{
		"Invalid 'To' address: 'a@example.com'.":                          true,
		"Error parsing 'To': Illegal email address 'From a@example.com'.": true,
		"Invalid 'From' address: 'Talk To Us'.":                           false,
		"Invalid 'ReplyTo' address":                                       false,
		"Provide either email TextBody or HtmlBody or both.":              false,
		"": false,
	} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.WriteHeader(http.StatusUnprocessableEntity)
			_ = json.NewEncoder(w).Encode(map[string]any{"ErrorCode": 300, "Message": message})
		}))
		sender, err := newPostmark("token", server.URL)
		if err != nil {
			t.Fatal(err)
		}
		if err = sender.send(t.Context(), letter{to: "a@example.com"}); err == nil || errors.Is(err, errRefused) != final || strings.Contains(err.Error(), "@") {
			t.Errorf("%q: got %v, want final %v and no address", message, err, final)
		}
		server.Close()
	}
}

// A canonical address that changed again would not be found under its own spelling.
func TestCanonicalIsStable(t *testing.T) {
	t.Parallel()
	random, letters := rand.New(rand.NewPCG(1, 2)), []rune("aZ.-+1üÜßẞİıIJΣςKÅＡｶﾞ가ᄀ\u1161\u0308\u0307\u030c\u0345。例")
	word := func() string {
		runes := make([]rune, 1+random.IntN(5))
		for i := range runes {
			runes[i] = letters[random.IntN(len(letters))]
		}
		return string(runes)
	}
	for range 20_000 {
		typed := word() + "@" + word() + ".example"
		if once := Canonical(typed); Canonical(once) != once {
			t.Fatalf("%+q became %+q and then %+q", typed, once, Canonical(once))
		}
	}
}
