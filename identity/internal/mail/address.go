package mail

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/net/idna"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// domains converts a domain as a browser's address bar does. It is not transitional, as
// faß.de and fass.de have different owners.
var domains = idna.New(idna.MapForLookup(), idna.BidiRule(), idna.Transitional(false), idna.StrictDomainName(false), idna.CheckHyphens(false))

// Canonical returns the one form in which an address is stored, compared and counted,
// however it was typed: trimmed, with full-width characters made plain, composed (NFC),
// in lower case, and with the domain in ASCII (IDNA). It checks nothing, and also takes
// the start of an address.
func Canonical(address string) string {
	address = strings.TrimSpace(address)
	if isASCII(address) {
		return strings.ToLower(address)
	}
	// Lowering can make a pair that composes, and composing can make a capital.
	address = norm.NFC.String(strings.ToLower(norm.NFC.String(width.Fold.String(address))))
	return withASCIIDomain(address)
}

// SameAddress reports whether two spellings are of one address.
func SameAddress(a, b string) bool { return a == b || Canonical(a) == Canonical(b) }

// Mailbox names the inbox that an address most likely leads to. It leaves out a +tag,
// and the dots that Gmail ignores. It is a guess, and so serves only for limits.
func Mailbox(address string) string {
	local, domain, _ := strings.Cut(Canonical(address), "@")
	local, _, _ = strings.Cut(local, "+")
	if domain == "gmail.com" || domain == "googlemail.com" {
		local, domain = strings.ReplaceAll(local, ".", ""), "gmail.com"
	}
	return local + "@" + domain
}

// withASCIIDomain is the form in which an address is given to a provider. The part
// before the @ is the mailbox owner's business and stays, as does a domain that IDNA
// does not allow.
func withASCIIDomain(address string) string {
	at := strings.LastIndexByte(address, '@')
	if at < 0 || isASCII(address[at:]) {
		return address
	}
	domain, err := domains.ToASCII(address[at+1:])
	if err != nil {
		return address
	}
	return address[:at+1] + domain
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}
