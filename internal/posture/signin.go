package posture

import (
	"cmp"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/caddyserver/caddy/v2"
	"golang.org/x/net/idna"

	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

// The default paths of the customers' sign-in page, and of the first call that it makes.
const (
	loginPage = "/auth/login"
	loginCall = "/api/v1/auth/webauthn/login/begin"
)

func (p *siteCheck) checkSignIn(identity *siteconfig.Settings) {
	host, move := p.site.Host, p.site.Prefixes.Move
	customerLogin, operatorLogin := move(loginPage), move(siteconfig.OperatorLoginPath)
	origins, known := hostsOf(identity.Origins)
	listed, allKnown := hostsOf(slices.Concat(identity.Origins, identity.RelatedOrigins))
	cookieDomain := asciiName(strings.TrimPrefix(siteconfig.Resolve(identity.CookieDomain), "."))
	sharesCookie := cookieDomain != "" && strings.HasSuffix("."+host, "."+cookieDomain)
	// A name is unknown where the site takes any, or a placeholder is yet to be filled in.
	_, notAnAddress := netip.ParseAddr(host)
	named := host != "" && notAnAddress != nil && !strings.Contains(host+cookieDomain, "{")
	isListed := slices.ContainsFunc(listed, func(other string) bool { return siteconfig.MatchesHost(asciiName(host), other) })

	var gatesCustomers, gatesOperators bool
	for _, gate := range p.site.All(siteconfig.Session) {
		gatesCustomers, gatesOperators = gatesCustomers || !gate.Operator && gate.IsGate(), gatesOperators || gate.Operator
	}
	// A host that only shares the cookie sends people to the first origin.
	mayBeSibling := cookieDomain != "" && (!named || sharesCookie && (!known || !slices.Contains(origins, asciiName(host))))
	if gatesCustomers && !mayBeSibling {
		p.checkRedirect(customerLogin, "account", customerLogin, move(loginCall))
	}
	if gatesOperators {
		p.checkRedirect(operatorLogin, "admin", operatorLogin)
	}

	if !named || !allKnown || isListed {
		return
	}
	if !sharesCookie && p.serves(customerLogin) {
		p.warn("uncovered_host", "GET "+customerLogin,
			"%s serves the sign-in pages, but origins, related_origins and cookie_domain do not cover it, so no passkey works there; add https://%[1]s to origins, or to related_origins if it is not under rp_id", host)
	}
	// Operators sign in on the host itself, so a shared cookie is no help to them.
	if p.serves(operatorLogin) {
		p.warn("uncovered_host", "GET "+operatorLogin,
			"%s serves the operators' sign-in pages, but origins and related_origins do not list it, so no passkey works there; add https://%[1]s to origins, or to related_origins if it is not under rp_id", host)
	}
}

// checkThrottles finds a limit on signing in that api_prefix has left behind.
func (p *siteCheck) checkThrottles() {
	for _, throttle := range p.site.All(siteconfig.Throttle) {
		for _, pattern := range throttle.Scope.Paths {
			moved := p.site.Prefixes.Move(strings.ToLower(pattern))
			if strings.HasPrefix(strings.ToLower(pattern), "/api/v1/auth") && !strings.EqualFold(moved, pattern) && !p.throttles(moved) {
				p.warn("throttle_left_behind", "POST "+samplePath(moved),
					"throttle names %s, but api_prefix has moved the sign-in routes, so it no longer limits them; write %s", pattern, moved)
			}
		}
	}
}

func (p *siteCheck) throttles(pattern string) bool {
	return slices.ContainsFunc(p.site.All(siteconfig.Throttle), func(step siteconfig.Step) bool { return slices.Contains(step.Scope.Paths, pattern) })
}

func (p *siteCheck) serves(page string) bool {
	return slices.ContainsFunc(p.get(page), func(trace siteconfig.Trace) bool { return trace.Bundle != "" })
}

// checkRedirect sees that a stranger can reach each path that signing in needs.
func (p *siteCheck) checkRedirect(page, bundle string, paths ...string) {
	last := func(trace siteconfig.Trace) *siteconfig.Handler {
		if len(trace.Passed) == 0 {
			return nil
		}
		return trace.Passed[len(trace.Passed)-1]
	}
	elsewhere := p.get("/x")
	for _, path := range paths {
		traces := p.get(path)
		open := slices.DeleteFunc(slices.Clone(traces), func(trace siteconfig.Trace) bool {
			return slices.ContainsFunc(trace.Passed, func(h *siteconfig.Handler) bool { return h.Kind == siteconfig.Session && h.IsGate() })
		})
		if len(traces) == 0 || slices.ContainsFunc(open, func(trace siteconfig.Trace) bool { return trace.Bundle == bundle }) {
			continue
		}
		// A proxy or redirect of the page's own hands signing in to another server.
		if path == page && slices.ContainsFunc(open, func(trace siteconfig.Trace) bool {
			end := last(trace)
			return end != nil && (end.Kind == siteconfig.Proxy || end.Redirects) &&
				!slices.ContainsFunc(elsewhere, func(other siteconfig.Trace) bool { return last(other) == end })
		}) {
			return
		}
		p.warn("no_sign_in", "GET "+path,
			"require_session redirects to %s, but a visitor cannot reach %s on this host; add `identity %s` to the site, with no matcher and ahead of the gate", page, path, bundle)
		return
	}
}

// hostsOf also reports whether every placeholder among the origins could be filled in.
func hostsOf(origins []string) (hosts []string, known bool) {
	text := siteconfig.Resolve(strings.Join(origins, " "))
	for _, origin := range strings.Fields(strings.ReplaceAll(text, ",", " ")) {
		if u, err := url.Parse(origin); err == nil {
			hosts = append(hosts, asciiName(u.Hostname()))
		}
	}
	return hosts, !strings.Contains(text, "{")
}

func asciiName(name string) string {
	name = strings.ToLower(strings.TrimSuffix(name, "."))
	if ascii, err := idna.ToASCII(name); err == nil {
		return ascii
	}
	return name
}

// warnOfDurations reports only a duration that is written out. A default that
// outlasts a short session is nobody's mistake.
func warnOfDurations(s *siteconfig.Settings) (findings []Finding) {
	if s == nil {
		return nil
	}
	or := func(written caddy.Duration, fallback time.Duration) time.Duration {
		return cmp.Or(time.Duration(written), fallback)
	}
	// These defaults, and token_ttl's below, repeat those of identity/internal/config.
	idle, whole := or(s.SessionIdle, 30*time.Minute), or(s.SessionMax, 12*time.Hour)
	for _, c := range []struct {
		option  string
		written caddy.Duration
		bound   string
		most    time.Duration
		effect  string
	}{
		{"session_idle", s.SessionIdle, "session_max", whole, "every session ends sooner"},
		{"fresh_for", s.FreshFor, "session_max", whole, "every session stays fresh to its end, and nobody is asked to step up"},
		{"token_ttl", s.TokenTTL, "session_idle", idle, "every token expires sooner"},
		{"token_ttl", s.TokenTTL, "session_max", whole, "every token expires sooner"},
		{"challenge_ttl", s.ChallengeTTL, "session_idle", idle, "a session can end while its passkey prompt is open"},
		{"challenge_ttl", s.ChallengeTTL, "session_max", whole, "a session can end while its passkey prompt is open"},
	} {
		if written := time.Duration(c.written); written > c.most {
			findings = append(findings, warning("durations", "%s %s is longer than %s %s, so %s; lower %[1]s or raise %[3]s",
				c.option, brief(written), c.bound, brief(c.most), c.effect))
		}
	}
	overlap, token := time.Duration(s.KeyOverlap), min(or(s.TokenTTL, 15*time.Minute), idle, whole)
	if overlap != 0 && overlap < token {
		findings = append(findings, warning("durations",
			"key_overlap %s is shorter than token_ttl %s, so after a key rotation older tokens are refused before they expire; raise key_overlap", brief(overlap), brief(token)))
	}
	return findings
}
