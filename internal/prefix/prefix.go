// Package prefix says where identity's pages and account routes live. The rest of the code
// names each by its default path, and asks Move for the path that a site really serves.
package prefix

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

// Where they live unless the Caddyfile moves them.
const (
	DefaultAPI   = "/api/v1"
	DefaultPages = "/auth"
)

// Prefixes are api_prefix and pages_prefix. An empty one is the default.
type Prefixes struct {
	API   string `json:"api_prefix"`
	Pages string `json:"pages_prefix"`
}

// otherBundles are the routes under DefaultAPI that stay. A Caddyfile names their paths in
// the gates before them, and Stripe and services are set up to call them.
var otherBundles = []string{"/api/v1/admin", "/api/v1/billing/webhook", "/api/v1/billing/customers"}

// Move returns what a default path becomes. It may have a query or a fragment.
func (p Prefixes) Move(path string) string {
	if rest, ok := cut(path, DefaultPages); ok {
		return cmp.Or(p.Pages, DefaultPages) + rest
	}
	for _, other := range otherBundles {
		if _, ok := cut(path, other); ok {
			return path
		}
	}
	if rest, ok := cut(path, DefaultAPI); ok {
		return cmp.Or(p.API, DefaultAPI) + rest
	}
	return path
}

// cut is strings.CutPrefix for whole segments.
func cut(path, prefix string) (rest string, ok bool) {
	rest, ok = strings.CutPrefix(path, prefix)
	return rest, ok && (rest == "" || strings.ContainsAny(rest[:1], "/?#"))
}

// Normalize fills in the defaults and drops a final slash, or says which prefix is wrong.
func (p Prefixes) Normalize() (_ Prefixes, err error) {
	if p.API, err = Parse(cmp.Or(p.API, DefaultAPI)); err != nil {
		return p, fmt.Errorf("api_prefix: %w", err)
	}
	if p.Pages, err = Parse(cmp.Or(p.Pages, DefaultPages)); err != nil {
		return p, fmt.Errorf("pages_prefix: %w", err)
	}
	if p.Pages == DefaultAPI {
		return p, fmt.Errorf("pages_prefix: the admin pages would hide the admin API at %s/admin; choose a path such as /sso", DefaultAPI)
	}
	for _, taken := range []string{p.Pages + "/admin", p.Pages + "/assets"} {
		if _, ok := cut(p.API, taken); ok {
			return p, fmt.Errorf("api_prefix: %s belongs to the pages; choose a path such as %s/api", taken, p.Pages)
		}
	}
	return p, nil
}

// Lower case alone, because Caddy's matchers cannot tell two spellings apart.
var wellFormed = regexp.MustCompile(`^(/\.?[a-z0-9_~-]+(\.[a-z0-9_~-]+)*)+$`)

// Parse reads one prefix.
func Parse(text string) (string, error) {
	path := strings.TrimSuffix(strings.TrimSpace(text), "/")
	if !wellFormed.MatchString(path) {
		meant := "/" + strings.ToLower(strings.Trim(path, "/*"))
		if !wellFormed.MatchString(meant) {
			return "", fmt.Errorf("%q is not a prefix; write a path in lower case with no wildcard, such as /sso", text)
		}
		return "", fmt.Errorf("%q is not a prefix; write %s", text, meant)
	}
	for _, taken := range []string{"/api/v1/admin", "/api/v1/billing", "/api/internal", "/.well-known", "/health", "/cdn-cgi"} {
		if _, ok := cut(path, taken); ok {
			return "", fmt.Errorf("%s has other uses; choose a path such as /sso", taken)
		}
	}
	return path, nil
}
