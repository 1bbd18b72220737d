package posture

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/caddyconfig/httpcaddyfile"

	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

// mostComparisons bounds the work at start, since each adapts a small Caddyfile.
const mostComparisons = 500

var (
	gateDirectives = []string{siteconfig.Session, siteconfig.CustomerToken, siteconfig.Surface, siteconfig.ServiceToken, siteconfig.Stripe, siteconfig.Access}
	// People write these above a gate so that they answer or ask in its place.
	answering = []string{"redir", "respond", "abort", "error", "basic_auth", "basicauth", "forward_auth"}
	// And these so that the gate sees the new path.
	rewriting = []string{"rewrite", "uri"}
)

func (l line) isGate() bool { return slices.Contains(gateDirectives, l.name()) }

func (l line) answers() bool {
	if l.name() == "handle" || l.name() == "handle_path" || l.name() == "route" {
		block := l.block()
		return l.matcher() != "" && slices.ContainsFunc(block, line.answers) && !slices.ContainsFunc(block, line.isGate)
	}
	return slices.Contains(answering, l.name())
}

// checkOrder finds lines that are written above a gate and run after it. Caddy
// sorts the lines of every block but a route.
func (s *source) checkOrder(lines, matchers []line, sorted bool) {
	for _, l := range lines {
		if strings.HasPrefix(l.name(), "@") {
			matchers = append(slices.Clip(matchers), l)
		}
	}
	for i, l := range lines {
		switch l.name() {
		case "handle", "handle_path", "handle_errors", "route":
			s.checkOrder(l.block(), matchers, l.name() != "route")
		}
		rewrites := slices.Contains(rewriting, l.name())
		if !sorted || !rewrites && !l.answers() {
			continue
		}
		below := slices.IndexFunc(lines[i+1:], func(gate line) bool { return gate.isGate() && s.runsAfter(l, gate, matchers) })
		switch {
		case below < 0:
		case rewrites:
			s.warn(l, "written_order", "%s is written above %s but runs after it, so the gate never sees the new path; gate the old path too, or put both in a route block, which keeps the written order",
				l.name(), lines[i+1+below].name())
		default:
			s.warn(l, "written_order", "%s is written above %s but runs after it, so only those who pass the gate get that far; leave its paths out of the gate, or put both in a route block, which keeps the written order. If this is meant, write it below the gate",
				l.name(), lines[i+1+below].name())
		}
	}
}

// runsAfter is whether the order of two lines matters to some request. It has Caddy
// adapt the two alone, so that matchers and `order` options count as they will.
func (s *source) runsAfter(upper, gate line, matchers []line) bool {
	if pathsCannotMeet(upper, gate) {
		return false
	}
	lines := slices.DeleteFunc(slices.Clone(matchers), func(m line) bool {
		return !slices.ContainsFunc(slices.Concat(upper, gate), func(token caddyfile.Token) bool { return token.Text == m.name() })
	})
	lines = append(lines, upper, gate)
	var key strings.Builder
	for _, token := range slices.Concat(lines...) {
		key.WriteString(token.Text + "\x00")
	}
	matters, known := s.compared[key.String()]
	if !known && len(s.compared) < mostComparisons {
		matters = slices.ContainsFunc(s.adapt(lines), func(site siteconfig.Site) bool {
			return orderMatters(&site, slices.Contains(rewriting, upper.name()))
		})
		s.compared[key.String()] = matters
	}
	return matters
}

// pathsCannotMeet is a quick test for lines whose paths cannot meet, such as a long list of redirects.
func pathsCannotMeet(upper, gate line) bool {
	a, _, _ := strings.Cut(strings.ToLower(upper.matcher()), "*")
	b, _, _ := strings.Cut(strings.ToLower(gate.matcher()), "*")
	return strings.HasPrefix(a, "/") && strings.HasPrefix(b, "/") && !strings.HasPrefix(a, b) && !strings.HasPrefix(b, a) &&
		!slices.Contains(rewriting, upper.name())
}

// adapt returns no site for lines that do not adapt, which Caddy reports.
func (s *source) adapt(lines []line) []siteconfig.Site {
	block := func(lines []line, keys ...caddyfile.Token) caddyfile.ServerBlock {
		b := caddyfile.ServerBlock{HasBraces: true, Keys: keys}
		for _, l := range lines {
			b.Segments = append(b.Segments, caddyfile.Segment(slices.Clone(l)))
		}
		return b
	}
	blocks := []caddyfile.ServerBlock{block(s.orderOptions), block(lines, caddyfile.Token{Text: ":80"})}
	adapted, _, err := httpcaddyfile.ServerType{}.Setup(blocks, nil)
	if err != nil {
		return nil
	}
	text, err := json.Marshal(adapted)
	if err != nil {
		return nil
	}
	config, _ := siteconfig.Parse(text)
	return config.Sites
}

// orderMatters looks at a site that holds one gate and one other line.
func orderMatters(site *siteconfig.Site, rewrites bool) bool {
	gated := func(trace siteconfig.Trace) bool {
		return slices.ContainsFunc(trace.Passed, (*siteconfig.Handler).IsGate)
	}
	traces, _ := site.Traces() // Two lines are never too many.
	return slices.ContainsFunc(traces, func(trace siteconfig.Trace) bool {
		if rewrites {
			return !gated(trace) && trace.Rewritten != trace.Path &&
				slices.ContainsFunc(site.Follow(trace.Method, trace.Rewritten, new(siteconfig.Unlimited)), gated)
		}
		gate := slices.IndexFunc(trace.Passed, (*siteconfig.Handler).IsGate)
		return gate >= 0 && slices.ContainsFunc(trace.Passed[gate:], func(h *siteconfig.Handler) bool {
			return slices.Contains([]string{siteconfig.Respond, siteconfig.BasicAuth, siteconfig.ForwardAuth, "error"}, h.Kind)
		})
	})
}
