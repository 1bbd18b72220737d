package mail

import (
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	netmail "net/mail"
	"slices"
	"strings"

	gomail "github.com/wneessen/go-mail"
)

//go:embed letter.html
var letterHTML string

var letterTemplate = template.Must(template.New("letter").Parse(letterHTML))

// letter is a message ready for a provider.
type letter struct {
	from, to, subject, text, html string
}

func compose(from *netmail.Address, site string, message Message) (letter, error) {
	message.Language = cmp.Or(message.Language, "en")
	var html strings.Builder
	if err := letterTemplate.Execute(&html, struct {
		Message
		Site string
	}{message, site}); err != nil {
		return letter{}, err
	}
	paragraphs := slices.Clone(message.Paragraphs)
	if message.Code != "" {
		paragraphs = slices.Insert(paragraphs, min(1, len(paragraphs)), "    "+message.Code)
	}
	sender := withASCIIDomain(from.Address)
	if from.Name != "" {
		sender = (&netmail.Address{Name: from.Name, Address: sender}).String()
	}
	return letter{
		from:    sender,
		to:      withASCIIDomain(message.To),
		subject: strings.Join(strings.Fields(message.Subject), " "),
		text:    strings.Join(append(paragraphs, site), "\n\n") + "\n",
		html:    html.String(),
	}, nil
}

// mime is the letter as a multipart message.
func (l letter) mime() (*gomail.Msg, error) {
	msg := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	if msg.From(l.from) != nil || msg.To(l.to) != nil {
		return nil, fmt.Errorf("%w: an address cannot be written in a header", errRefused)
	}
	msg.Subject(l.subject)
	msg.SetGenHeader("Auto-Submitted", "auto-generated")
	msg.SetBodyString(gomail.TypeTextPlain, l.text)
	msg.AddAlternativeString(gomail.TypeTextHTML, l.html)
	return msg, nil
}
