package session

import (
	"net/http"
	"strings"
	"time"

	"golang.org/x/net/publicsuffix"

	"github.com/queue-origin/queue-origin/identity/internal/config"
)

const (
	customerCookie = "queue_session"
	operatorCookie = "queue_operator"
	hostPrefix     = "__Host-"
	// A cookie with a Domain cannot have the __Host- prefix.
	domainPrefix = "__Secure-"
	// maxLabels keeps a made-up Host from multiplying the cookies in a reply.
	maxLabels = 8
)

// Cookies are the values of our cookies on one request.
type Cookies struct {
	Customer, Operator string
}

// Jar knows what our cookies are called on each host.
type Jar struct {
	domain string
	// appCookies are those of clear_cookies.
	appCookies []string
	// plain holds the configured hosts, and whether each is served over http.
	plain map[string]bool
	// plainByDefault is for a host that is not configured.
	plainByDefault bool
}

// NewJar reads the origins and cookie_domain.
func NewJar(cfg *config.Config) *Jar {
	j := &Jar{domain: cfg.CookieDomain, appCookies: cfg.ClearCookies, plain: map[string]bool{}, plainByDefault: strings.HasPrefix(cfg.Origins[0], "http:")}
	for _, origin := range cfg.WebOrigins() {
		scheme, host, _ := strings.Cut(origin, "://")
		j.plain[host] = scheme == "http"
	}
	return j
}

// Hostname is the request's host in lower case, without its port.
func Hostname(r *http.Request) string {
	host := r.Host
	if colon := strings.LastIndexByte(host, ':'); colon > strings.LastIndexByte(host, ']') {
		host = host[:colon]
	}
	return strings.ToLower(host)
}

// Plain reports whether the browser reaches this host over http, which the
// settings allow for localhost alone. The connection cannot say: Cloudflare or a
// router may have ended TLS.
func (j *Jar) Plain(r *http.Request) bool {
	if plain, ok := j.plain[r.Host]; ok {
		return plain
	}
	return j.plainByDefault
}

// Shared reports whether the customer's cookie is shared with sibling hosts.
func (j *Jar) Shared(r *http.Request) bool {
	return j.domain != "" && config.Within(Hostname(r), j.domain)
}

// prefixes returns what stands before the names of the two cookies. An operator's
// is never shared with another host.
func (j *Jar) prefixes(r *http.Request) (customer, operator string) {
	switch {
	case j.Plain(r):
		return "", ""
	case j.Shared(r):
		return domainPrefix, hostPrefix
	}
	return hostPrefix, hostPrefix
}

// Take removes our cookies from the request, under any prefix, and returns those
// that have this host's names. The other cookies stay byte for byte: parsing and
// writing them again would mangle values that hold JSON, quotes or spaces.
func (j *Jar) Take(r *http.Request) Cookies {
	var taken Cookies
	lines := r.Header["Cookie"]
	if len(lines) == 0 {
		return taken
	}
	customerPrefix, operatorPrefix := j.prefixes(r)
	keptLines := lines[:0]
	for _, line := range lines {
		if !strings.Contains(line, "queue_") {
			keptLines = append(keptLines, line)
			continue
		}
		var onStack [16]string
		kept := onStack[:0]
		for pair := range strings.SplitSeq(line, ";") {
			name, value, _ := strings.Cut(pair, "=")
			name, value = strings.TrimSpace(name), strings.TrimSpace(value)
			base := strings.TrimPrefix(strings.TrimPrefix(name, hostPrefix), domainPrefix)
			prefix := name[:len(name)-len(base)]
			switch {
			case base != customerCookie && base != operatorCookie:
				kept = append(kept, pair)
			case base == customerCookie && prefix == customerPrefix && taken.Customer == "":
				taken.Customer = value
			case base == operatorCookie && prefix == operatorPrefix && taken.Operator == "":
				taken.Operator = value
			}
		}
		if rest := strings.TrimLeft(strings.Join(kept, ";"), "; "); rest != "" {
			keptLines = append(keptLines, rest)
		}
	}
	if len(keptLines) == 0 {
		delete(r.Header, "Cookie")
	} else {
		r.Header["Cookie"] = keptLines
	}
	return taken
}

// Set gives the browser a session's cookie.
func (j *Jar) Set(w http.ResponseWriter, r *http.Request, issued *Issued) {
	j.write(w, r, issued.operator, issued.Token, int(issued.lifetime/time.Second))
}

// PlainCookie is a customer's cookie on http://localhost, as name=value.
func (issued *Issued) PlainCookie() string { return customerCookie + "=" + issued.Token }

// Clear removes the customer's cookie, or the operator's.
func (j *Jar) Clear(w http.ResponseWriter, r *http.Request, operator bool) {
	j.write(w, r, operator, "", -1)
}

func (j *Jar) write(w http.ResponseWriter, r *http.Request, operator bool, value string, maxAge int) {
	customerPrefix, operatorPrefix := j.prefixes(r)
	cookie := &http.Cookie{ //nolint:gosec // Secure is off on http://localhost alone
		Name: customerPrefix + customerCookie, Value: value, Path: "/", MaxAge: maxAge,
		HttpOnly: true, Secure: !j.Plain(r), SameSite: http.SameSiteLaxMode,
	}
	if operator {
		cookie.Name = operatorPrefix + operatorCookie
	} else if j.Shared(r) {
		cookie.Domain = j.domain
	}
	http.SetCookie(w, cookie)
	if !operator {
		j.expireAppCookies(w, r)
	}
}

// expireAppCookies has the app forget whom it knew. A browser tells cookies apart by their
// Domain, which a request does not show, so each is expired for every one that it could have.
func (j *Jar) expireAppCookies(w http.ResponseWriter, r *http.Request) {
	if len(j.appCookies) == 0 {
		return
	}
	domains, host := []string{""}, Hostname(r)
	if site, err := publicsuffix.EffectiveTLDPlusOne(host); err == nil && strings.Count(host, ".") < maxLabels {
		for domain := host; len(domain) >= len(site); _, domain, _ = strings.Cut(domain, ".") {
			domains = append(domains, domain)
		}
	}
	for _, name := range j.appCookies {
		for _, domain := range domains {
			if domain == "" || !strings.HasPrefix(name, hostPrefix) {
				//nolint:gosec // It has no value.
				http.SetCookie(w, &http.Cookie{Name: name, Path: "/", Domain: domain, MaxAge: -1, Secure: !j.Plain(r) || strings.HasPrefix(name, "__")})
			}
		}
	}
}
