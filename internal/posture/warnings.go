package posture

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

// startBudget keeps the warnings from slowing the start of a very large config.
const startBudget siteconfig.Budget = 2_000_000

// Warnings finds what Caddy accepts, but cannot work or does not protect what it
// seems to. A server gives them whenever it loads a config. [FileWarnings] has the rest.
func Warnings(config siteconfig.Config) []Finding {
	findings, budget := warnOfSettings(config), startBudget
	for i := range config.Sites {
		findings = append(findings, warnOfSite(&config.Sites[i], config.Identity, &budget)...)
		if budget <= 0 {
			return append(findings, Finding{
				Level: Note, Rule: "partly_checked",
				Message: "the config is too large to check in full at start; run `queue-origin posture` for every warning",
			})
		}
	}
	return findings
}

// Log writes findings to Caddy's log.
func Log(findings []Finding) {
	log := caddy.Log().Named("queue_origin")
	for _, f := range findings {
		fields := []zap.Field{zap.String("rule", f.Rule)}
		if f.Host != "" {
			fields = append(fields, zap.String("host", f.Host))
		}
		if f.Example != "" {
			fields = append(fields, zap.String("example", f.Example))
		}
		if f.Level == Note {
			log.Info(f.Message, fields...)
		} else {
			log.Warn(f.Message, fields...)
		}
	}
}

func warning(rule, format string, args ...any) Finding {
	return Finding{Level: Warning, Rule: rule, Message: fmt.Sprintf(format, args...)}
}

func warnOfSettings(config siteconfig.Config) []Finding {
	return slices.Concat(warnOfDurations(config.Identity), warnOfSecrets(config.Secrets()), warnOfCheckout(config))
}

func warnOfCheckout(config siteconfig.Config) []Finding {
	if config.Identity == nil || !config.Identity.StripeCheckout {
		return nil
	}
	for i := range config.Sites {
		if config.Sites[i].Serves("billing") {
			return nil
		}
	}
	return []Finding{warning("no_stripe_events",
		"stripe_checkout is on, but no site takes Stripe's events, so customers pay and get no role; add `identity billing`, and stripe_signature on %s", siteconfig.WebhookPath)}
}

// A siteCheck looks for one site's warnings by following requests through its routes,
// so that a gap which another line closes is not reported.
type siteCheck struct {
	site     *siteconfig.Site
	budget   *siteconfig.Budget
	findings []Finding
}

func warnOfSite(site *siteconfig.Site, identity *siteconfig.Settings, budget *siteconfig.Budget) []Finding {
	p := siteCheck{site: site, budget: budget}
	if identity != nil {
		p.checkSignIn(identity)
		p.checkThrottles()
		p.checkTokenGates(identity)
	}
	p.checkHiddenProxies()
	gates := site.Gates()
	for _, gate := range gates {
		p.checkEmptyLists(gate)
		p.checkStrippedPrefix(gate)
		for _, way := range p.requestsThrough(gate) {
			p.checkExactPath(way)
			p.checkSuffixes(way)
			p.checkFrontController(way)
		}
	}
	if len(gates) > 0 {
		p.checkNextJS(gates)
	}
	return p.findings
}

// warn keeps the first example of each finding.
func (p *siteCheck) warn(rule, example, format string, args ...any) {
	f := warning(rule, format, args...)
	f.Example, f.Host = example, p.site.Name()
	if !slices.ContainsFunc(p.findings, func(known Finding) bool { return known.Message == f.Message }) {
		p.findings = append(p.findings, f)
	}
}

func (p *siteCheck) get(path string) []siteconfig.Trace {
	return p.site.Follow(http.MethodGet, path, p.budget)
}

// samplePath is a path that the pattern matches.
func samplePath(pattern string) string {
	if !strings.HasSuffix(pattern, "/*") {
		pattern = strings.TrimSuffix(pattern, "*")
	}
	return "/" + strings.TrimPrefix(strings.ReplaceAll(pattern, "*", "x"), "/")
}
