package cloudflare

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"unicode"

	"github.com/queue-origin/queue-origin/internal/textfile"
)

var pinnedRanges = mustParseRanges(`
	173.245.48.0/20 103.21.244.0/22 103.22.200.0/22 103.31.4.0/22 141.101.64.0/18
	108.162.192.0/18 190.93.240.0/20 188.114.96.0/20 197.234.240.0/22 198.41.128.0/17
	162.158.0.0/15 104.16.0.0/13 104.24.0.0/14 172.64.0.0/13 131.0.72.0/22
	2400:cb00::/32 2606:4700::/32 2803:f800::/32 2405:b500::/32 2405:8100::/32
	2a06:98c0::/29 2c0f:f248::/32`)

// notPublic is space that Cloudflare's proxies cannot connect from.
var notPublic = mustParseRanges(`
	0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.168.0.0/16 224.0.0.0/3
	::/8 fc00::/7 fe80::/10 ff00::/8`)

// Cloudflare's widest ranges are a /13 and a /29. These leave it room to grow.
const (
	widestIPv4 = 8
	widestIPv6 = 16
	mostRanges = 1000
)

// PinnedRanges returns the list that is compiled in.
func PinnedRanges() []netip.Prefix { return slices.Clone(pinnedRanges) }

// ReadRanges parses a file as [ParseRanges] does, in UTF-8 or UTF-16. Errors name the file.
func ReadRanges(path string) ([]netip.Prefix, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	list, err := ParseRanges(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return list, nil
}

// ParseRanges reads CIDRs and addresses, optionally quoted, between spaces, commas,
// semicolons or line ends. # and // start a comment. Repeats are dropped, and
// an empty list is an error.
func ParseRanges(text string) ([]netip.Prefix, error) {
	var list []netip.Prefix
	seen := map[netip.Prefix]bool{}
	number := 0
	for line := range strings.Lines(text) {
		number++
		line, _, _ = strings.Cut(line, "#")
		line, _, _ = strings.Cut(line, "//")
		for field := range strings.FieldsFuncSeq(line, isSeparator) {
			p, err := parsePrefix(field)
			if err != nil {
				return nil, fmt.Errorf("line %d: %w", number, err)
			}
			if !seen[p] {
				seen[p] = true
				list = append(list, p)
			}
		}
	}
	if len(list) == 0 {
		return nil, errors.New("the list holds no ranges")
	}
	return list, nil
}

func isSeparator(c rune) bool {
	return unicode.IsSpace(c) || strings.ContainsRune(",;\"'\ufeff", c)
}

func parsePrefix(s string) (netip.Prefix, error) {
	p, err := netip.ParsePrefix(s)
	if err != nil {
		addr, err := netip.ParseAddr(s)
		if err != nil || addr.Zone() != "" {
			return netip.Prefix{}, fmt.Errorf("%.60q is neither a CIDR range nor an address", s)
		}
		p = netip.PrefixFrom(addr, addr.BitLen())
	}
	// Peers are compared unmapped, so a mapped range would match nobody.
	if p.Addr().Is4In6() && p.Bits() >= 96 {
		p = netip.PrefixFrom(p.Addr().Unmap(), p.Bits()-96)
	}
	return p.Masked(), nil
}

func mustParseRanges(text string) []netip.Prefix {
	list, err := ParseRanges(text)
	if err != nil {
		panic(err)
	}
	return list
}

// CheckRanges says why a downloaded list cannot be Cloudflare's, or returns nil.
func CheckRanges(list []netip.Prefix) error {
	if len(list) == 0 || len(list) > mostRanges {
		return fmt.Errorf("the list holds %d ranges; expected 1 to %d", len(list), mostRanges)
	}
	for _, p := range list {
		if p.Bits() < widestIPv4 || p.Addr().Is6() && p.Bits() < widestIPv6 {
			return fmt.Errorf("%s is too wide to be Cloudflare's", p)
		}
		if slices.ContainsFunc(notPublic, p.Overlaps) {
			return fmt.Errorf("%s is private or reserved space", p)
		}
	}
	return nil
}
