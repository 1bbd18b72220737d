package api

import (
	"cmp"
	"net/url"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/language"
)

// Language is the one in which to show the caller a page.
func (c *Call) Language() *language.Language {
	if c.Session.Session == nil {
		return c.Languages.For(c.Request, "")
	}
	return c.Languages.For(c.Request, c.Session.Language)
}

// LanguageOf is the one in which to write to a customer: their account's. For an account
// that has none it is their browser's, or English if an operator or a service is calling.
func (c *Call) LanguageOf(customer store.QueueCustomer) *language.Language {
	if c.Caller.Service != "" || c.Caller.Stripe || c.Session.Session != nil && c.Session.Operator {
		return c.Languages.Of(customer.Language)
	}
	return cmp.Or(c.Languages.Find(customer.Language), c.Languages.For(c.Request, ""))
}

// Notify mails a customer about a change to their account, in their language. subject and
// text name two messages, and values are for the second.
func (c *Call) Notify(tx *store.Tx, customer store.QueueCustomer, subject, text string, values ...any) error {
	l := c.LanguageOf(customer)
	return c.Mail.Notify(c, tx, customer, l, l.T(subject), l.T(text, values...))
}

// CarryLanguage adds the request's ?lang= to a link to one of our pages, or to its query.
func (c *Call) CarryLanguage(link string) string {
	return withLanguage(link, c.Languages.Asked(c.Request))
}

func withLanguage(link string, l *language.Language) string {
	switch {
	case l == nil:
		return link
	case strings.Contains(link, "?"):
		return link + "&lang=" + url.QueryEscape(l.Tag())
	}
	return link + "?lang=" + url.QueryEscape(l.Tag())
}
