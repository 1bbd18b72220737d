package language

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"golang.org/x/text/language"
)

// longestPreference bounds the work that a visitor's list of languages can cause.
const longestPreference = 256

// Find returns the language that serves a tag, as French does fr-CA, or nil.
func (c *Catalogue) Find(written string) *Language {
	if written == "" || len(written) > longestPreference {
		return nil
	}
	tag, err := language.Parse(strings.TrimSpace(written))
	if err != nil {
		return nil
	}
	return c.match(tag)
}

func (c *Catalogue) match(tag language.Tag) *Language {
	if _, i, confidence := c.matcher.Match(tag); confidence >= language.High && tag != language.Und {
		return c.languages[i]
	}
	return nil
}

// Asked returns the language that a request names with ?lang=, or nil.
func (c *Catalogue) Asked(r *http.Request) *Language { return c.Find(r.URL.Query().Get("lang")) }

// Preferred returns the language of ?lang=, else the account's, else the best of
// Accept-Language. It is nil if none of them is here. account is empty if it is not known.
func (c *Catalogue) Preferred(r *http.Request, account string) *Language {
	if l := cmp.Or(c.Asked(r), c.Find(account)); l != nil {
		return l
	}
	return c.accepted(strings.Join(r.Header.Values("Accept-Language"), ","))
}

// For is Preferred, with English as the last resort.
func (c *Catalogue) For(r *http.Request, account string) *Language {
	return cmp.Or(c.Preferred(r, account), c.English())
}

// Of returns an account's language, or English.
func (c *Catalogue) Of(account string) *Language { return cmp.Or(c.Find(account), c.English()) }

// accepted reads each item by itself, so that one unknown tag does not spoil the list.
func (c *Catalogue) accepted(header string) *Language {
	if len(header) > longestPreference {
		header = header[:max(0, strings.LastIndexByte(header[:longestPreference], ','))]
	}
	var (
		best   *Language
		weight float32
	)
	for item := range strings.SplitSeq(strings.ToLower(header), ",") {
		if tags, q, err := language.ParseAcceptLanguage(item); err == nil && len(tags) == 1 && q[0] > weight {
			if l := c.match(tags[0]); l != nil {
				best, weight = l, q[0]
			}
		}
	}
	return best
}

// Announce says in a reply's headers that it is in this language, and might have been in another.
func (l *Language) Announce(h http.Header) {
	h.Set("Content-Language", l.Tag())
	if !slices.Contains(h.Values("Vary"), "Accept-Language") {
		h.Add("Vary", "Accept-Language")
	}
}
