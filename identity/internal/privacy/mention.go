package privacy

import (
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/google/uuid"
	"golang.org/x/net/idna"

	"github.com/queue-origin/queue-origin/identity/internal/mail"
)

const (
	// longestIdentifier allows for an address with every byte escaped for a URL.
	longestIdentifier = 3 * 254
	// maxReadings bounds the work that a run of punctuation can cause.
	maxReadings = 8
)

var (
	anyID       = regexp.MustCompile(`[0-9a-fA-F]{8}(?:-?[0-9a-fA-F]{4}){3}-?[0-9a-fA-F]{12}`)
	anyStripeID = regexp.MustCompile(`cus_[A-Za-z0-9_-]+`)
	atSign      = regexp.MustCompile(`@|%40`)
	// fileEnding follows an address that names a file, and is no part of its domain.
	fileEnding = regexp.MustCompile(`(?i)\.(?:csv|eml|html?|jpe?g|jsonl?|pdf|png|txt|xlsx?|xml)$`)
)

// A mention is a place in a text that may hold an address, a customer's id or a Stripe
// customer's id. Where that begins and ends can be unclear, as in "to=ann@example.com",
// since an address may hold "=". So a mention is a list of readings, the longest first.
type mention []reading

type reading struct {
	start, end int
	// spellings are the forms in which what stands there may have been stored.
	spellings []string
}

func mentionsIn(text string) []mention {
	var mentions []mention
	for _, at := range atSign.FindAllStringIndex(text, -1) {
		mentions = append(mentions, addressAround(text, at[0], at[1]))
	}
	for _, at := range anyID.FindAllStringIndex(text, -1) {
		id := uuid.MustParse(strings.ReplaceAll(text[at[0]:at[1]], "-", ""))
		mentions = append(mentions, mention{{at[0], at[1], []string{id.String()}}})
	}
	for _, at := range anyStripeID.FindAllStringIndex(text, -1) {
		if before, _ := lastChar(text[:at[0]]); inWord(before) {
			continue
		}
		var m mention
		for end := at[1]; end > at[0]+len("cus_") && len(m) < maxReadings; end = strings.LastIndexAny(text[:end], "_-") {
			m = append(m, reading{at[0], end, []string{text[at[0]:end]}})
		}
		mentions = append(mentions, m)
	}
	return mentions
}

// addressAround reads the address whose at sign is text[from:to]. No reading is a mere
// part of an address: jo.ann@example.com.au is never read as ann@example.com.
func addressAround(text string, from, to int) mention {
	escaped := text[from] == '%'
	ends := domainEnds(text, to)
	var m mention
	for _, start := range localStarts(text, from, escaped) {
		for _, end := range ends {
			var spellings []string
			if !escaped {
				spellings = spellingsOf(text[start:end])
			}
			if plain, err := url.PathUnescape(text[start:end]); err == nil && plain != text[start:end] && storable(plain) {
				spellings = append(spellings, spellingsOf(plain)...)
			}
			m = append(m, reading{start, end, spellings})
		}
	}
	return m
}

func storable(text string) bool { return utf8.ValidString(text) && !strings.ContainsRune(text, 0) }

// localStarts lists where an address whose at sign is at from may start, farthest first.
func localStarts(text string, from int, escaped bool) []int {
	var starts []int
	for start := from; from-start < longestIdentifier; {
		r, width := lastChar(text[:start])
		if width == 0 || unicode.IsSpace(r) || unicode.IsControl(r) || strings.ContainsRune(`"(),:;<>@[\]`, r) {
			break
		}
		start -= width
		joined := false
		for before := text[:start]; start-len(before) < maxReadings && !strings.HasSuffix(before, ".."); before = before[:len(before)-width] {
			r, width = lastChar(before)
			// In a URL's query a bare plus is a space.
			if joined = inWord(r); !strings.ContainsRune("._'-+", r) || escaped && r == '+' && width == 1 {
				break
			}
		}
		if !joined {
			starts = append(starts[:min(len(starts), maxReadings-1)], start)
		}
	}
	slices.Reverse(starts)
	return starts
}

// domainEnds lists where a domain that starts at from may end, farthest first.
func domainEnds(text string, from int) []int {
	// Text in a script with no spaces may follow at once, so wordEnd is where it would begin.
	end, wordEnd := from, 0
	for end < len(text) && end-from < longestIdentifier {
		r, width := utf8.DecodeRuneInString(text[end:])
		if b, ok := unescape(text[end:min(end+3, len(text))]); ok && b >= utf8.RuneSelf {
			r, width = '字', 3
		}
		if r != '.' && r != '-' && !inWord(r) {
			if !unicode.IsLetter(r) {
				break
			}
			if wordEnd == 0 && strings.Contains(strings.TrimRight(text[from:end], "."), ".") {
				wordEnd = end
			}
		}
		end += width
	}
	var ends []int
	for _, end := range []int{end, max(wordEnd, from)} {
		domain, _, _ := strings.Cut(text[from:end], "..")
		domain = strings.TrimRight(domain, ".-")
		for _, domain := range []string{domain, fileEnding.ReplaceAllString(domain, "")} {
			if strings.Contains(domain, ".") && !slices.Contains(ends, from+len(domain)) {
				ends = append(ends, from+len(domain))
			}
		}
	}
	return ends
}

// lastChar is the last character of a text, which may be escaped as in a URL. An escaped
// byte of a longer character comes back as utf8.RuneError.
func lastChar(text string) (r rune, width int) {
	b, ok := unescape(text[max(len(text)-3, 0):])
	switch {
	case !ok:
		return utf8.DecodeLastRuneInString(text)
	case b >= utf8.RuneSelf:
		return utf8.RuneError, 3
	}
	return rune(b), 3
}

func unescape(text string) (byte, bool) {
	if len(text) != 3 || text[0] != '%' {
		return 0, false
	}
	b, err := strconv.ParseUint(text[1:], 16, 8)
	return byte(b), err == nil
}

// inWord reports whether a character continues a word. Scripts that are written without
// spaces have no such boundary.
func inWord(r rune) bool {
	return unicode.IsDigit(r) || unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic, unicode.Mn)
}

// spellingsOf lists the forms in which an address may be stored: in lower case as written,
// canonical, and with its domain in Unicode.
func spellingsOf(address string) []string {
	address = strings.ToLower(address)
	spellings := []string{address}
	if !strings.Contains(address, "xn--") && len(address) == utf8.RuneCountInString(address) {
		return spellings
	}
	canonical := mail.Canonical(address)
	spellings = append(spellings, canonical)
	local, domain, _ := strings.Cut(canonical, "@")
	if domain, err := idna.Lookup.ToUnicode(domain); err == nil && local+"@"+domain != address {
		spellings = append(spellings, local+"@"+domain)
	}
	return slices.Compact(spellings)
}
