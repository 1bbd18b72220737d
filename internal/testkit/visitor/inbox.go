package visitor

import (
	"mime"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	gomail "github.com/wneessen/go-mail"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

// Inbox is the directory of `mail file`.
type Inbox string

// Mail is one message.
type Mail struct {
	To, Subject, Text, HTML string

	path string
}

var emailCode = regexp.MustCompile(`\b\d{8}\b`)

// Code is the email code in the message's subject or text, or "".
func (m Mail) Code() string { return emailCode.FindString(m.Subject + " " + m.Text) }

// Unread returns the messages to an address that Take has not taken, oldest first.
func (dir Inbox) Unread(t testing.TB, to string) []Mail {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(string(dir), "*.eml"))
	var all []Mail
	for _, path := range paths {
		raw, err := os.ReadFile(path)
		if os.IsNotExist(err) {
			continue // taken by a parallel test
		}
		msg, err := gomail.EMLToMsgFromString(string(raw))
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		mail := Mail{To: msg.GetTo()[0].Address, Subject: must(new(mime.WordDecoder).DecodeHeader(msg.GetGenHeader(gomail.HeaderSubject)[0])), path: path}
		for _, part := range msg.GetParts() {
			if content := string(must(part.GetContent())); part.GetContentType() == gomail.TypeTextHTML {
				mail.HTML = content
			} else {
				mail.Text = content
			}
		}
		if strings.EqualFold(mail.To, to) {
			all = append(all, mail)
		}
	}
	return all
}

// Take waits for an unread message to an address whose subject holds some text, and
// marks it read.
func (dir Inbox) Take(t testing.TB, to, subject string) (mail Mail) {
	t.Helper()
	testkit.Eventually(t, "mail to "+to+" about "+subject, func() bool {
		unread := dir.Unread(t, to)
		i := slices.IndexFunc(unread, func(m Mail) bool { return strings.Contains(m.Subject, subject) })
		if i >= 0 {
			mail = unread[i]
		}
		return i >= 0
	})
	if err := os.Rename(mail.path, mail.path+".read"); err != nil {
		t.Fatal(err)
	}
	return mail
}
