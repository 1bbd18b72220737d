package command

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/net/idna"
	"golang.org/x/net/publicsuffix"
)

// Address is a server's address from the command line.
type Address struct {
	// Host is an IP address, or a name in lower-case ASCII.
	Host string
	Port int
	TLS  bool
}

// URL leaves out the scheme's usual port, as a browser does.
func (a Address) URL() string {
	if a.TLS {
		return "https://" + strings.TrimSuffix(a.HostPort(), ":443")
	}
	return "http://" + strings.TrimSuffix(a.HostPort(), ":80")
}

// HostPort is the address for a dialer.
func (a Address) HostPort() string { return net.JoinHostPort(a.Host, strconv.Itoa(a.Port)) }

// String is the address as the directive upstream takes it.
func (a Address) String() string {
	if a.TLS {
		return a.URL()
	}
	return a.HostPort()
}

// Local reports whether the address is this machine's loopback.
func (a Address) Local() bool { return within(a.Host, "localhost") || net.ParseIP(a.Host).IsLoopback() }

func within(host, domain string) bool { return strings.HasSuffix("."+host, "."+domain) }

var hostName = regexp.MustCompile(`^([a-z0-9_]([a-z0-9_-]{0,61}[a-z0-9_])?\.)*[a-z0-9_]([a-z0-9_-]{0,61}[a-z0-9_])?$`)

// parseURL reads an http or https URL. extra says that it has more than a scheme, host and port.
func parseURL(text string) (a Address, extra, ok bool) {
	u, err := url.Parse(text)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" {
		return a, false, false
	}
	a = Address{Host: strings.TrimSuffix(strings.ToLower(u.Hostname()), "."), Port: 80, TLS: u.Scheme == "https"}
	if a.TLS {
		a.Port = 443
	}
	if u.Port() != "" {
		a.Port, _ = strconv.Atoi(u.Port()) // what overflows is out of range too
	}
	if ascii, err := idna.Lookup.ToASCII(a.Host); err == nil {
		a.Host = ascii
	}
	// Digits alone are a mistyped port or IP address.
	ok = net.ParseIP(a.Host) != nil || hostName.MatchString(a.Host) && len(a.Host) <= 253 && strings.Trim(a.Host, "0123456789.") != ""
	ok = ok && a.Port >= 1 && a.Port <= 65535 && strings.HasPrefix(u.Host, "[") == strings.Contains(a.Host, ":")
	return a, u.User != nil || strings.Trim(u.Path, "/") != "" || u.RawQuery != "" || u.Fragment != "", ok
}

var barePort = regexp.MustCompile(`^:?\d+$`)

// parseUpstream reads a port, host:port or a URL.
func parseUpstream(typed string) (Address, error) {
	text := strings.TrimSpace(typed)
	if barePort.MatchString(text) {
		text = "localhost:" + strings.TrimPrefix(text, ":")
	}
	hostPort, _, _ := strings.Cut(text, "/")
	_, port, _ := net.SplitHostPort(hostPort)
	hasScheme := strings.Contains(text, "://")
	if !hasScheme {
		text = "http://" + text
	}
	a, extra, ok := parseURL(text)
	// Development servers print these as where they listen.
	if net.ParseIP(a.Host).IsUnspecified() {
		a.Host = "localhost"
	}
	switch {
	case !ok:
		return a, fmt.Errorf("--upstream: %q is not an address; write a port, host:port or a URL, such as 3000, localhost:3000 or http://localhost:3000", withoutPassword(typed))
	case !hasScheme && port == "":
		return a, fmt.Errorf("--upstream: %q has no port; write it like %s", withoutPassword(typed), Address{Host: a.Host, Port: 3000})
	case extra:
		return a, fmt.Errorf("--upstream: %q has more than a scheme, host and port; write %s", withoutPassword(typed), a.URL())
	case hasScheme && (a.TLS && a.Port == 80 || !a.TLS && a.Port == 443):
		return a, fmt.Errorf("--upstream: the scheme of %q contradicts its port; write %s", typed, Address{Host: a.Host, Port: a.Port, TLS: !a.TLS}.URL())
	}
	return a, nil
}

// parseOrigin reads where browsers will go.
func parseOrigin(typed string) (Address, error) {
	text := strings.TrimSpace(typed)
	hasScheme := strings.Contains(text, "://")
	if !hasScheme {
		text = "https://" + text
	}
	a, extra, ok := parseURL(text)
	var err error
	switch {
	case !ok:
		err = errors.New("is not an origin; write it like https://app.example.com")
	case !ownDomain(a.Host):
		err = errors.New("has no domain of yours, which passkeys need; write it like https://app.example.com")
	case !a.TLS && !a.Local():
		err = fmt.Errorf("must be https, as browsers offer passkeys over http on localhost only; write https://%s", a.Host)
	case a.TLS && a.Port == 80 || !a.TLS && a.Port == 443:
		err = fmt.Errorf("has a port that contradicts its scheme; write https://%s", a.Host)
	case extra:
		err = fmt.Errorf("has more than a scheme, host and port; write %s", a.URL())
	case !hasScheme:
		a.TLS = !a.Local() || a.Port == 443
		err = fmt.Errorf("has no scheme; write %s", a.URL())
	default:
		return a, nil
	}
	return a, fmt.Errorf("--origin: %q %w", withoutPassword(typed), err)
}

// parseDomain reads a bare name, such as an rp_id.
func parseDomain(flag, typed, example string) (string, error) {
	text := strings.TrimSpace(typed)
	_, rest, _ := strings.Cut(text, "://")
	a, _, ok := parseURL("https://" + cmp.Or(rest, text))
	switch {
	case !ok || !ownDomain(a.Host):
		return "", fmt.Errorf("%s: %q is not a domain of yours; write it like %s", flag, withoutPassword(typed), example)
	case strings.ContainsAny(text, ":/@?#"):
		return "", fmt.Errorf("%s: %q must be a bare domain; write %s", flag, withoutPassword(typed), a.Host)
	}
	return a.Host, nil
}

// ownDomain is false for what browsers bind no passkey to: an IP address, or a name such as com or github.io.
func ownDomain(name string) bool {
	suffix, _ := publicsuffix.PublicSuffix(name)
	_, err := idna.Lookup.ToASCII(name)
	return err == nil && net.ParseIP(name) == nil && (suffix != name || name == "localhost")
}

var password = regexp.MustCompile(`:[^:/].*@`)

func withoutPassword(address string) string { return password.ReplaceAllString(address, ":...@") }
