// Package posture judges whether each host of a config has the gates that its class calls for.
package posture

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

// A Level is how much a finding matters. Only a violation fails the check.
type Level string

// The levels, gravest first.
const (
	Violation Level = "violation"
	Warning   Level = "warning"
	Note      Level = "note"
)

// A Report is the verdict on a config.
type Report struct {
	OK    bool   `json:"ok"`
	Hosts []Host `json:"hosts"`
	// Findings are those that belong to no one host.
	Findings []Finding `json:"findings"`
}

// A Host is the verdict on one site.
type Host struct {
	Host     string    `json:"host"`
	Listen   []string  `json:"listen"`
	Class    string    `json:"class"`
	Stage    string    `json:"stage,omitempty"`
	Gates    []Gate    `json:"gates"`
	Findings []Finding `json:"findings"`
}

// A Gate is one of our handlers, and the requests that it sees.
type Gate struct {
	Handler string `json:"handler"`
	Detail  string `json:"detail,omitempty"`
	siteconfig.Scope
}

// A Finding is one thing to fix or to know.
type Finding struct {
	Level   Level  `json:"level"`
	Rule    string `json:"rule"`
	Message string `json:"message"`
	// Example is a request that shows it, such as "GET /admin".
	Example string `json:"example,omitempty"`
	// Host is for the log. A report lists findings under their host.
	Host string `json:"-"`
}

// Check judges a config. Its findings include all of [Warnings].
func Check(config siteconfig.Config) (Report, error) {
	report := Report{OK: true, Hosts: []Host{}, Findings: append([]Finding{}, warnOfSettings(config)...)}
	for i := range config.Sites {
		site := &config.Sites[i]
		findings, err := judge(site, config.Identity)
		if err != nil {
			return Report{}, err
		}
		host := Host{Host: site.Name(), Listen: site.Listen, Class: "unclassified", Gates: gates(site), Findings: findings}
		if surface := site.Surface(); surface != nil {
			host.Class, host.Stage = surface.Class, stage(surface)
		}
		report.OK = report.OK && !slices.ContainsFunc(findings, func(f Finding) bool { return f.Level == Violation })
		report.Hosts = append(report.Hosts, host)
	}
	return report, nil
}

func stage(surface *siteconfig.Handler) string {
	switch {
	case surface.Prelaunch:
		return "prelaunch"
	case surface.Transitional:
		return "transitional"
	case surface.Class == siteconfig.ClassOperator:
		return "settled"
	}
	return ""
}

func gates(site *siteconfig.Site) []Gate {
	list := []Gate{}
	for _, step := range site.Steps {
		var detail []string
		switch step.Kind {
		case siteconfig.Guard:
			detail = guardDetail(step.Handler)
		case siteconfig.Throttle:
			detail = []string{fmt.Sprintf("%d/%s", step.Limit, brief(time.Duration(step.Window)))}
		case siteconfig.Access, siteconfig.ServiceToken, siteconfig.Stripe, siteconfig.Identity, siteconfig.Surface, siteconfig.Session, siteconfig.CustomerToken:
			detail = gateDetail(step.Handler)
		default:
			continue
		}
		list = append(list, Gate{Handler: step.Kind, Detail: strings.Join(detail, " "), Scope: step.Scope})
	}
	return list
}

// brief spells a duration as a Caddyfile would: 1m, not 1m0s.
func brief(d time.Duration) string {
	return strings.NewReplacer("h0m0s", "h", "m0s", "m").Replace(d.String())
}

func gateDetail(gate *siteconfig.Handler) []string {
	detail := slices.Concat(gate.Services, gate.Bundles, gate.Kinds, strings.Fields(gate.Team+" "+gate.Class+" "+gate.Resource))
	if gate.Operator {
		detail = []string{"operator"}
	}
	if gate.Optional {
		detail = append(detail, "optional")
	}
	if !gate.Enforces() {
		detail = append(detail, "reporting")
	}
	if gate.SharedCache {
		detail = append(detail, "+shared_cache")
	}
	if gate.Preflight == "pass" {
		detail = append(detail, "+preflight pass")
	}
	if gate.IfConfigured {
		detail = append(detail, "+if_configured")
	}
	if gate.FailureLimit > 0 {
		detail = append(detail, fmt.Sprintf("+failures %d/%s", gate.FailureLimit, brief(time.Duration(gate.FailureWindow))))
	}
	return detail
}

func guardDetail(guard *siteconfig.Handler) []string {
	detail := []string{"enforcing"}
	if !guard.Enforces() {
		detail[0] = "reporting"
	}
	if guard.SecretHeader != "" {
		detail = append(detail, "+secret")
	}
	if guard.OriginPull != "" {
		detail = append(detail, "+origin_pull")
	}
	return detail
}

// Write prints the report for a person.
func (r Report) Write(w io.Writer) error {
	var text strings.Builder
	counts := map[Level]int{}
	list := func(findings []Finding) {
		for _, f := range findings {
			counts[f.Level]++
			fmt.Fprintf(&text, "  %s %s: %s", strings.ToUpper(string(f.Level)), f.Rule, f.Message)
			if f.Example != "" {
				fmt.Fprintf(&text, " (for example %s)", f.Example)
			}
			text.WriteByte('\n')
		}
		text.WriteByte('\n')
	}
	for _, host := range r.Hosts {
		fmt.Fprintf(&text, "%s: %s\n", host.Host, strings.TrimSpace(host.Class+" "+host.Stage))
		table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		for _, gate := range host.Gates {
			fmt.Fprintf(table, "  %s\t%s\t%s\n", gate.Handler, gate.Detail, cmp.Or(gate.String(), "everything"))
		}
		_ = table.Flush() // A Builder takes every write.
		list(host.Findings)
	}
	if len(r.Findings) > 0 {
		text.WriteString("the config as a whole\n")
		list(r.Findings)
	}
	fmt.Fprintf(&text, "hosts: %d, violations: %d, warnings: %d\n", len(r.Hosts), counts[Violation], counts[Warning])
	_, err := io.WriteString(w, text.String())
	return err
}
