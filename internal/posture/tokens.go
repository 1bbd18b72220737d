package posture

import (
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

// checkTokenGates finds a customer_token that no key or token can pass, or that no client can get a token for.
func (p *siteCheck) checkTokenGates(identity *siteconfig.Settings) {
	origins, known := hostsOf(identity.Origins)
	for _, gate := range p.site.All(siteconfig.CustomerToken) {
		for _, way := range p.requestsThrough(gate) {
			p.checkTokenPasses(way)
		}
		if !slices.Contains(gate.Kinds, "oauth") || !known || len(origins) == 0 || p.site.Host == "" || strings.Contains(p.site.Host, "{") {
			continue
		}
		byDefault := gate.Resource == "" || strings.HasPrefix(gate.Resource, "/")
		switch onIssuer := siteconfig.MatchesHost(asciiName(p.site.Host), origins[0]); {
		case onIssuer && !p.site.Serves("oauth"):
			p.warn("no_oauth_bundle", "", "customer_token takes access tokens, but this host does not serve the routes that issue them; add `identity oauth` to the site")
		case byDefault && (!onIssuer || gate.Stripped != "" && gate.Resource != "" && !strings.HasPrefix(gate.Resource, gate.Stripped)):
			p.warn("wrong_resource", "", "the resource of customer_token is %s%s, which is not the address that its clients call; write that address as its resource", origins[0], gate.Resource)
		}
	}
}

func (p *siteCheck) checkTokenPasses(w gatedRequest) {
	example, gate := w.Method+" "+w.Path, w.gate.Handler
	at := slices.Index(w.Passed, gate)
	for i, other := range w.Passed {
		shared := slices.DeleteFunc(slices.Clone(gate.Kinds), func(kind string) bool {
			return !slices.Contains(other.Kinds, kind) || kind == "oauth" && other.Resource != gate.Resource
		})
		switch {
		case i < at && other.Kind == siteconfig.Session && other.IsGate():
			p.warn("token_shut_out", example,
				"customer_token runs after a gate that asks for a session, so no key or token gets that far; move it out of its handle or route block, with a matcher of its own")
		case other.Kind == siteconfig.CustomerToken && len(shared) == 0:
			p.warn("token_shut_out", example,
				"two customer_token lines cover this path, and a caller must pass both, which no key or token can; give them matchers that do not overlap")
		}
	}
}
