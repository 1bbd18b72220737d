package edge

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/net/publicsuffix"

	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

// These types are the variables of the Terraform module. None has a field that could hold a
// secret.

// Environment is one value of the module's environments variable.
type Environment struct {
	Hosts map[string]Host `json:"hosts"`
}

// Host is what Cloudflare needs to know of one name.
type Host struct {
	Surface      string `json:"surface,omitempty"`
	Prelaunch    bool   `json:"prelaunch,omitempty"`
	Transitional bool   `json:"transitional,omitempty"`
	// AccessPaths are behind Access, less AccessBypassPaths.
	AccessPaths       []string `json:"access_paths,omitempty"`
	AccessBypassPaths []string `json:"access_bypass_paths,omitempty"`
	SecretHeader      string   `json:"secret_header,omitempty"`
	ServicePaths      []string `json:"service_paths,omitempty"`
	WebhookPaths      []string `json:"webhook_paths,omitempty"`
	// ProgramPaths are what customers' programs and OAuth clients call, less ProgramExceptPaths.
	ProgramPaths       []string   `json:"program_paths,omitempty"`
	ProgramExceptPaths []string   `json:"program_except_paths,omitempty"`
	Throttles          []Throttle `json:"throttles,omitempty"`
}

// Throttle is one throttle directive.
type Throttle struct {
	Name        string   `json:"name"`
	Requests    int      `json:"requests"`
	Seconds     float64  `json:"seconds"`
	Paths       []string `json:"paths,omitempty"`
	ExceptPaths []string `json:"except_paths,omitempty"`
	Methods     []string `json:"methods,omitempty"`
	// OriginOnly says why no edge rule can stand for it.
	OriginOnly string `json:"origin_only,omitempty"`
}

const everyPath = "/*"

var (
	dnsName = regexp.MustCompile(`^(\*\.)?[a-z0-9_-]+(\.[a-z0-9_-]+)+$`)
	// plainPattern is what reads the same in Caddy's matcher and in a rule.
	plainPattern = regexp.MustCompile(`^[A-Za-z0-9/*._~:@+=,-]+$`)
)

// EnvironmentOf also returns a note on each thing that the edge will not do as the config says.
func EnvironmentOf(sites []siteconfig.Site) (env Environment, notes []string, err error) {
	// One host may be served by several servers, such as one for each port.
	merged := map[string]*siteconfig.Site{}
	for _, site := range sites {
		if _, err := netip.ParseAddr(site.Host); err == nil || !dnsName.MatchString(site.Host) {
			notes = append(notes, fmt.Sprintf("%s is left out: it is not a DNS name", site.Name()))
		} else if first := merged[site.Host]; first != nil {
			first.Steps = slices.Concat(first.Steps, site.Steps)
		} else {
			merged[site.Host] = &site
		}
	}
	if len(merged) == 0 {
		return env, notes, errors.New("the config serves no DNS name: check its site addresses, and pass the --envfile that sets them")
	}

	env.Hosts = map[string]Host{}
	for name, site := range merged {
		host, hostNotes, err := fromSite(site)
		if err != nil {
			return env, notes, fmt.Errorf("%s: %w", name, err)
		}
		env.Hosts[name] = host
		notes = append(notes, hostNotes...)
	}
	return env, sorted(notes), nil
}

func fromSite(site *siteconfig.Site) (host Host, notes []string, err error) {
	if notes, err = host.setAccess(site); err != nil {
		return host, nil, err
	}
	// The zone's name is not known here, but it is nearly always the registered domain.
	if zone, err := publicsuffix.EffectiveTLDPlusOne(site.Host); err == nil && strings.Count(site.Host, ".") > strings.Count(zone, ".")+1 {
		notes = append(notes, fmt.Sprintf("%s: Universal SSL covers %s and one level below it, so this host gets no certificate at the edge; order an advanced certificate, turn on Total TLS, or use a shorter name", site.Host, zone))
	}
	for _, guard := range site.All(siteconfig.Guard) {
		if guard.SecretHeader != "" && host.SecretHeader != "" && !strings.EqualFold(guard.SecretHeader, host.SecretHeader) {
			return host, nil, errors.New("its guards want different secret headers; use one for the host")
		}
		host.SecretHeader = cmp.Or(host.SecretHeader, guard.SecretHeader)
	}

	machinePaths := func(kind string) (paths []string) {
		for _, step := range site.All(kind) {
			switch scope := step.Scope; {
			case len(scope.Paths) > 0 && plainPatterns(scope.Paths...):
				paths = append(paths, scope.Paths...)
			case len(scope.Paths)+len(scope.ExceptPaths)+len(scope.Methods) == 0 && scope.Opaque == "":
				paths = append(paths, everyPath)
			default:
				notes = append(notes, fmt.Sprintf("%s: a %s gets no bot skip, as its matcher names no plain path", site.Host, kind))
			}
		}
		return sorted(paths)
	}
	host.ServicePaths = machinePaths(siteconfig.ServiceToken)
	host.WebhookPaths = machinePaths(siteconfig.Stripe)
	host.setPrograms(site, machinePaths(siteconfig.CustomerToken))

	machinesOnly := slices.Contains(host.ServicePaths, everyPath) || slices.Contains(host.WebhookPaths, everyPath)
	for _, step := range site.All(siteconfig.Throttle) {
		throttle := fromThrottle(step)
		// A throttle with no paths spares the machines' paths, which here are all.
		if machinesOnly && len(throttle.Paths) == 0 {
			throttle.Paths = []string{everyPath}
		}
		if slices.ContainsFunc(step.Scope.Paths, func(path string) bool { return slices.Contains(host.WebhookPaths, path) }) {
			notes = append(notes, fmt.Sprintf("%s: the throttle on %s refuses Stripe's signed events too, so the edge will not copy it there; remove it, as stripe_signature limits failed signatures", site.Host, throttle.Name))
		}
		host.Throttles = append(host.Throttles, throttle)
	}
	return host, notes, nil
}

// setPrograms adds to the paths of the token gates what an OAuth client calls to get a token.
func (h *Host) setPrograms(site *siteconfig.Site, gated []string) {
	move, paths := site.Prefixes.Move, gated
	if slices.ContainsFunc(site.All(siteconfig.CustomerToken), func(gate siteconfig.Step) bool { return slices.Contains(gate.Kinds, "oauth") }) {
		paths = append(paths, "/.well-known/oauth-protected-resource*")
	}
	if site.Serves("oauth") {
		for _, path := range siteconfig.OAuthProgramPaths {
			paths = append(paths, move(path))
		}
	}
	h.ProgramPaths = sorted(paths)
	// A gate on /api/* must not take the bot checks off signing up and signing in.
	for _, signIn := range []string{move("/api/v1/auth/*"), move("/api/v1/customers")} {
		if len(gated) > 0 && site.Serves("account") && (siteconfig.Scope{Paths: gated}).MayMeet([]string{signIn}) {
			h.ProgramExceptPaths = append(h.ProgramExceptPaths, signIn)
		}
	}
}

func fromThrottle(step siteconfig.Step) Throttle {
	scope, window := step.Scope, time.Duration(step.Window)
	throttle := Throttle{
		Name:     cmp.Or(step.Name, strings.Join(scope.Paths, " "), "general"),
		Requests: step.Limit,
		Seconds:  window.Seconds(),
	}
	if !plainPatterns(slices.Concat(scope.Paths, scope.ExceptPaths, scope.Methods)...) {
		throttle.OriginOnly = "a path of its matcher cannot be written as a rule"
		return throttle
	}
	throttle.Paths, throttle.ExceptPaths, throttle.Methods = sorted(scope.Paths), sorted(scope.ExceptPaths), sorted(scope.Methods)
	if scope.Opaque != "" {
		throttle.OriginOnly = "its matcher uses more than paths and methods (" + scope.Opaque + ")"
	} else if !slices.Contains([]string{"", "{client_ip}", "{http.vars.client_ip}"}, step.Key) {
		throttle.OriginOnly = "its key is not the client IP"
	}
	return throttle
}

func plainPatterns(patterns ...string) bool {
	return !slices.ContainsFunc(patterns, func(p string) bool { return !plainPattern.MatchString(p) || strings.Contains(p, "**") })
}

func sorted(list []string) []string { return slices.Compact(slices.Sorted(slices.Values(list))) }
