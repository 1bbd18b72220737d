package config

import (
	"cmp"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/idna"
	"golang.org/x/net/publicsuffix"
)

func (c *Config) normalizeSite() (err error) {
	if c.RPID, err = domain("rp_id", c.RPID); err != nil {
		return err
	}
	c.RPName = cmp.Or(strings.TrimSpace(c.RPName), c.RPID)
	if c.Origins, err = origins("origins", c.Origins); err != nil {
		return err
	}
	if len(c.Origins) == 0 {
		return fmt.Errorf("origins: required; name where the sign-in pages are served, such as https://%s", c.RPID)
	}
	for _, origin := range c.Origins {
		if !Within(HostOf(origin), c.RPID) {
			return fmt.Errorf("origins: %s is not on rp_id %s or a subdomain of it; change rp_id, or list it under related_origins", origin, c.RPID)
		}
	}
	if c.RelatedOrigins, err = origins("related_origins", c.RelatedOrigins); err != nil {
		return err
	}
	if c.OperatorOrigins, err = origins("operator_origins", c.OperatorOrigins); err != nil {
		return err
	}
	if c.CookieDomain == "" {
		return nil
	}
	if c.CookieDomain, err = domain("cookie_domain", strings.TrimPrefix(c.CookieDomain, ".")); err != nil {
		return err
	}
	if !Within(HostOf(c.Origins[0]), c.CookieDomain) {
		return fmt.Errorf("cookie_domain: browsers would refuse a cookie for %s from %s", c.CookieDomain, c.Origins[0])
	}
	return nil
}

func domain(option, written string) (string, error) {
	name := strings.TrimSuffix(strings.TrimSpace(written), ".")
	if name == "" {
		return "", fmt.Errorf("%s: required; use the site's domain, such as example.com", option)
	}
	if _, err := netip.ParseAddr(name); err == nil {
		return "", fmt.Errorf("%s: passkeys need a domain name, not the address %s; for local work use localhost", option, name)
	}
	if strings.ContainsAny(name, ":/") {
		if !strings.Contains(name, "://") {
			name = "https://" + name
		}
		return "", fmt.Errorf("%s: %q must be a bare domain, with no scheme, port or path; write %s", option, written, cmp.Or(HostOf(strings.ToLower(name)), "example.com"))
	}
	name, err := idna.Lookup.ToASCII(name)
	if err != nil {
		return "", fmt.Errorf("%s: %q is not a domain name", option, written)
	}
	if suffix, _ := publicsuffix.PublicSuffix(name); suffix == name && name != "localhost" {
		return "", fmt.Errorf("%s: %s is a public suffix, which browsers refuse; use a domain of your own", option, name)
	}
	return name, nil
}

func origins(option string, written []string) ([]string, error) {
	var all []string
	for _, value := range splitList(written) {
		origin, err := Origin(value)
		if err != nil {
			return nil, fmt.Errorf("%s: %q %w", option, value, err)
		}
		if !slices.Contains(all, origin) {
			all = append(all, origin)
		}
	}
	return all, nil
}

// Origin returns an origin as a browser would write it.
func Origin(written string) (string, error) {
	u, err := url.Parse(written)
	if err != nil || u.Hostname() == "" || (u.Scheme != "https" && u.Scheme != "http") {
		return "", errors.New("is not an origin; write it like https://app.example.com")
	}
	host, err := idna.Lookup.ToASCII(u.Hostname())
	if err != nil {
		return "", errors.New("does not have a domain name as its host")
	}
	origin := u.Scheme + "://" + host
	if port := u.Port(); port != "" && u.Scheme+port != "https443" && u.Scheme+port != "http80" {
		origin += ":" + port
	}
	if u.User != nil || strings.Trim(u.Path, "/") != "" || u.RawQuery != "" || u.Fragment != "" {
		return "", fmt.Errorf("has more than a scheme, host and port; write %s", origin)
	}
	if u.Scheme == "http" && !Within(host, "localhost") {
		return "", fmt.Errorf("must be https, as browsers offer passkeys over http on localhost only; write https://%s", host)
	}
	return origin, nil
}

// HostOf returns an origin's host, without its port.
func HostOf(origin string) string {
	u, err := url.Parse(origin)
	if err != nil {
		return ""
	}
	return u.Hostname()
}

// Within reports whether host is domain or one of its subdomains.
func Within(host, domain string) bool {
	rest, ok := strings.CutSuffix(host, domain)
	return ok && (rest == "" || strings.HasSuffix(rest, "."))
}

// OriginAt returns our origin that a request's Host names, or else the first. A customer
// must come back to the host that holds their cookie.
func (c *Config) OriginAt(host string) string {
	for _, scheme := range []string{"https://", "http://"} {
		if origin, err := Origin(scheme + host); err == nil && slices.Contains(c.WebOrigins(), origin) {
			return origin
		}
	}
	if origin, err := Origin("https://" + host); err == nil && c.owns(origin) {
		return origin
	}
	return c.Origins[0]
}

// WebOrigins are all the origins on which passkeys may be used.
func (c *Config) WebOrigins() []string {
	return slices.Concat(c.Origins, c.RelatedOrigins)
}

var (
	appleApp       = regexp.MustCompile(`^[A-Z0-9]{10}\.[A-Za-z0-9.-]+$`)
	androidPackage = regexp.MustCompile(`^[A-Za-z]\w*(\.[A-Za-z]\w*)+$`)
)

func (c *Config) normalizeApps() error {
	c.AppleApps = splitList(c.AppleApps)
	for _, app := range c.AppleApps {
		if !appleApp.MatchString(app) {
			return fmt.Errorf("apple_apps: %q is not a team id and a bundle id, such as ABCDE12345.com.example.app", app)
		}
	}
	c.AndroidApps = slices.Clone(c.AndroidApps)
	for i, app := range c.AndroidApps {
		fingerprints := splitList(app.Fingerprints)
		if !androidPackage.MatchString(app.Package) || len(fingerprints) == 0 {
			return fmt.Errorf("android_apps: %q needs a package name, such as com.example.app, and its certificate's SHA-256 fingerprint", app.Package)
		}
		for j, written := range fingerprints {
			digest := fingerprint(written)
			if len(digest) != 32 {
				return fmt.Errorf("android_apps: %q is not a SHA-256 fingerprint of 32 bytes in hex", written)
			}
			fingerprints[j] = strings.ReplaceAll(fmt.Sprintf("% X", digest), " ", ":")
		}
		c.AndroidApps[i].Fingerprints = fingerprints
	}
	return nil
}

func fingerprint(written string) []byte {
	digest, err := hex.DecodeString(strings.ReplaceAll(written, ":", ""))
	if err != nil {
		return nil
	}
	return digest
}

// AndroidOrigins are the origins that Android reports for the listed apps.
func (c *Config) AndroidOrigins() []string {
	var all []string
	for _, app := range c.AndroidApps {
		for _, written := range app.Fingerprints {
			all = append(all, "android:apk-key-hash:"+base64.RawURLEncoding.EncodeToString(fingerprint(written)))
		}
	}
	return all
}
