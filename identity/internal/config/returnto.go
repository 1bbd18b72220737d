package config

import (
	"net/url"
	"slices"
	"strings"
)

// maxReturnTo is the longest URL that Cloudflare passes on.
const maxReturnTo = 32 << 10

// ReturnTo returns target if it is safe to send a browser there after sign-in: a
// path on this host, or a URL on one of our own origins. Otherwise it returns "/".
func (c *Config) ReturnTo(target string) string {
	// Browsers read a backslash as a slash and drop tabs and newlines, so either
	// could turn a path into another host.
	beforeQuery, _, _ := strings.Cut(target, "?")
	if len(target) > maxReturnTo || strings.Contains(beforeQuery, `\`) || strings.ContainsFunc(target, func(r rune) bool { return r < ' ' || r == 0x7f }) {
		return "/"
	}
	u, err := url.Parse(target)
	if err != nil || u.User != nil {
		return "/"
	}
	if strings.HasPrefix(target, "/") {
		// Dot segments go too: cleaning "/.//host" leaves "//host".
		if strings.HasPrefix(target, "//") || slices.ContainsFunc(strings.Split(u.Path, "/"), func(s string) bool { return s == "." || s == ".." }) {
			return "/"
		}
		return target
	}
	origin, err := Origin(u.Scheme + "://" + u.Host)
	if err != nil || !c.owns(origin) {
		return "/"
	}
	return target
}

// owns reports whether a canonical origin is listed, or shares our cookie.
func (c *Config) owns(origin string) bool {
	return slices.Contains(c.Origins, origin) || slices.Contains(c.RelatedOrigins, origin) ||
		c.CookieDomain != "" && Within(HostOf(origin), c.CookieDomain)
}
