package posture

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

// An inspection gathers one site's findings.
type inspection struct {
	site     *siteconfig.Site
	trace    *siteconfig.Trace // the request being judged, if any
	findings []Finding
}

func judge(site *siteconfig.Site, identity *siteconfig.Settings) ([]Finding, error) {
	traces, err := site.Traces()
	if err != nil {
		return nil, err
	}
	in := inspection{site: site, findings: []Finding{}}
	if site.Surface() == nil {
		in.add(Note, "unclassified", "no surface line names this host's class")
	}
	if !site.KnowsCloudflare && len(site.All(siteconfig.Guard))+len(site.All(siteconfig.Throttle)) > 0 {
		in.add(Warning, "no_trusted_proxies", "the server has no trusted_proxies cloudflare, so client IPs may be wrong")
	}
	for _, surface := range site.All(siteconfig.Surface) {
		in.judgeMFA(surface.Handler)
	}
	for _, step := range site.Steps {
		in.noteOptions(step.Handler)
	}
	if identity != nil && identity.OpenClients && site.Serves("oauth") {
		in.add(Note, "open_clients", "with oauth_open_clients, anyone's app may register and ask a customer for consent; customers must judge whom they let in")
	}
	in.findings = append(in.findings, warnOfSite(site, identity, new(siteconfig.Unlimited))...)
	for i := range traces {
		in.trace = &traces[i]
		in.judgeAccess()
		if target := in.target(); target != "" {
			in.judgeGuard(target)
			in.judgeGates(target)
		}
	}
	levels := []Level{Violation, Warning, Note}
	slices.SortStableFunc(in.findings, func(a, b Finding) int {
		return slices.Index(levels, a.Level) - slices.Index(levels, b.Level)
	})
	return in.findings, nil
}

// add keeps the first example of each finding.
func (in *inspection) add(level Level, rule, format string, args ...any) {
	f := Finding{Level: level, Rule: rule, Message: fmt.Sprintf(format, args...)}
	if in.trace != nil {
		f.Example = in.trace.Method + " " + in.trace.Path
	}
	if !slices.ContainsFunc(in.findings, func(known Finding) bool { return known.Message == f.Message }) {
		in.findings = append(in.findings, f)
	}
}

func (in *inspection) passed(kinds ...string) bool {
	return slices.ContainsFunc(kinds, func(kind string) bool { return in.trace.First(kind) != nil })
}

func (in *inspection) passedAny(test func(*siteconfig.Handler) bool) bool {
	return slices.ContainsFunc(in.trace.Passed, test)
}

// target names the upstream, files or bundle that answers. Health is open by design.
func (in *inspection) target() string {
	switch proxy := in.trace.First(siteconfig.Proxy); {
	case in.trace.Bundle == "health":
	case in.trace.Bundle != "":
		return "bundle " + in.trace.Bundle
	case proxy != nil:
		return "upstream " + cmp.Or(strings.Join(proxy.Upstreams, " "), "(dynamic)")
	case in.passed(siteconfig.FileServer):
		return "file_server"
	}
	return ""
}

// noteOptions names each option by which a gate gives something up.
func (in *inspection) noteOptions(gate *siteconfig.Handler) {
	if gate.Kind == siteconfig.Session && !gate.Enforces() && !gate.Optional {
		in.add(Warning, "session_reports_only", "with enforce false nobody is refused, so the app's own sign-in is all that protects it; remove the line once its customers have moved")
	}
	if gate.Optional {
		in.add(Note, "optional", "with optional, strangers reach the app too, which must show them nothing private there")
	}
	if gate.Kind == siteconfig.CustomerToken {
		in.add(Note, "customer_token", "customer_token lets in programs that use no passkey and outlive a sign-out; keep the app's own account settings out of its paths")
	}
	if gate.SharedCache {
		in.add(Note, "shared_cache", "with shared_cache, Cloudflare may keep a reply that passed the gate and serve it to anyone; the app must mark what is private")
	}
	if gate.Preflight == "pass" {
		in.add(Note, "preflight_pass", "with preflight pass, a stranger's OPTIONS request reaches the app, which must not act on it")
	}
}

func (in *inspection) judgeMFA(surface *siteconfig.Handler) {
	passkeys := surface.Class == siteconfig.ClassCustomer || surface.Class == siteconfig.ClassOperator
	switch has, needs := surface.HasMFA(), surface.NeedsMFA(); {
	case has && !needs && passkeys:
		in.add(Violation, "mfa_on_passkeys",
			"Access MFA is stacked on settled passkeys, which adds a prompt and no safety; take it out of the policy and remove the mfa line")
	case needs && !has && surface.Class == siteconfig.ClassThirdParty:
		in.add(Violation, "third_party_without_mfa", "a third-party tool has no MFA; its own sign-in is not ours to trust, so Access must ask for it")
	case needs && !has:
		in.add(Violation, "missing_mfa", "this %s surface relies on Access MFA, but says mfa false", surface.Class)
	}
}

func (in *inspection) judgeAccess() {
	surface, access := in.trace.First(siteconfig.Surface), in.passed(siteconfig.Access)
	operator := in.trace.Bundle == "admin" ||
		in.passedAny(func(h *siteconfig.Handler) bool { return h.Operator || h.Class == siteconfig.ClassOperator })
	switch {
	case operator && !access:
		in.add(Violation, "operator_without_access", "an operator route has no Cloudflare Access before it; add cf_access")
	case surface == nil:
	case surface.Class == siteconfig.ClassThirdParty && !access:
		in.add(Violation, "third_party_without_mfa", "a third-party tool has no Cloudflare Access, and so no MFA; add cf_access")
	case surface.NeedsAccess() && !access:
		in.add(Violation, "missing_access", "this %s surface belongs behind Cloudflare Access; add cf_access", surface.Class)
	// Access on a few paths is a choice. On the front page it shuts everyone out.
	case !access || surface.NeedsAccess() || in.trace.Path != "/":
	case surface.Class == siteconfig.ClassCustomer:
		in.add(Violation, "access_on_customers", "Access is stacked on customers' passkeys; remove cf_access, or write surface customer prelaunch")
	default:
		in.add(Warning, "access_on_public", "a public surface is behind Access; remove cf_access, or choose another class")
	}
}

func (in *inspection) judgeGuard(target string) {
	switch {
	case !in.passed(siteconfig.Guard):
		in.add(Warning, "no_guard", "%s can be reached around Cloudflare; add origin_guard", target)
	case !in.passedAny(func(h *siteconfig.Handler) bool { return h.Kind == siteconfig.Guard && h.Enforces() }):
		in.add(Warning, "guard_reports_only", "%s can be reached around Cloudflare while origin_guard is in report mode", target)
	}
}

func (in *inspection) judgeGates(target string) {
	if in.trace.Bundle != "" {
		in.judgeBundle(target)
		return
	}
	surface := in.trace.First(siteconfig.Surface)
	switch {
	case in.passed(siteconfig.Session, siteconfig.CustomerToken, siteconfig.ServiceToken, siteconfig.Stripe, siteconfig.BasicAuth, siteconfig.ForwardAuth):
	case surface != nil:
		in.judgeSoleGate(surface, target)
	case in.passed(siteconfig.Access):
		in.add(Warning, "access_alone", "only Access stands before %s; if it holds credentials, it needs a sign-in of its own", target)
	case in.site.Surface() != nil:
		in.add(Note, "no_gate", "%s has no gate on the paths that the surface leaves out", target)
	default:
		in.add(Warning, "no_gate", "%s has no gate; add one, or write surface public", target)
	}
}

// judgeSoleGate sees a request that met a surface, and no gate but Access.
func (in *inspection) judgeSoleGate(surface *siteconfig.Handler, target string) {
	proxy := in.trace.First(siteconfig.Proxy)
	holds := surface.HoldsCredentials != nil && *surface.HoldsCredentials || proxy != nil && proxy.SendsAuthorization
	switch surface.Class {
	case siteconfig.ClassCustomer, siteconfig.ClassOperator:
		in.add(Violation, "missing_session", "%s is on a %s surface with no require_session before it", target, surface.Class)
	case siteconfig.ClassStatic:
		if holds {
			in.add(Violation, "access_alone", "only Access stands before %s, which holds credentials; make it an operator or third_party surface", target)
		} else if proxy != nil && surface.HoldsCredentials == nil {
			in.add(Warning, "access_alone", "only Access stands before %s; if it holds no credentials, say holds_credentials false", target)
		}
	}
}

func (in *inspection) judgeBundle(target string) {
	if surface := in.site.Surface(); surface != nil && surface.Class == siteconfig.ClassStatic {
		in.add(Violation, "access_alone", "%s holds credentials, and a static surface relies on Access alone; choose another class", target)
	}
	verifier := siteconfig.ServiceToken
	if in.trace.Path == siteconfig.WebhookPath {
		if verifier = siteconfig.Stripe; in.trace.Method != http.MethodPost {
			return
		}
	}
	if slices.Contains([]string{"internal", "billing", "service_admin"}, in.trace.Bundle) && !in.passed(verifier) {
		in.add(Warning, "no_verifier", "%s has no %s before it, so it refuses every such call", target, verifier)
	}
}
