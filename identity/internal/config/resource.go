package config

import (
	"fmt"
	"net/url"
	"strings"
)

// Resource returns an OAuth resource in the form in which two are compared: the host in
// lower case, with no default port, and no slash at the end.
func Resource(written string) (string, error) {
	u, err := url.Parse(written)
	if err != nil || u.Scheme != "https" && u.Scheme != "http" || u.Hostname() == "" || u.User != nil || strings.ContainsAny(written, `?#*"\{} `) {
		return "", fmt.Errorf("%q is not a URL such as https://example.com/mcp, with no query, fragment, wildcard or placeholder", written)
	}
	defaultPort := ":443"
	if u.Scheme == "http" {
		defaultPort = ":80"
	}
	return u.Scheme + "://" + strings.TrimSuffix(strings.ToLower(u.Host), defaultPort) + strings.TrimRight(u.EscapedPath(), "/"), nil
}
