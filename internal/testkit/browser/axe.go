package browser

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/go-rod/rod/lib/proto"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

// CheckAccessibility fails the test for each rule of axe-core that the page
// breaks. Outside CI, a missing axe-core is logged and the test goes on.
func (p *Page) CheckAccessibility() {
	p.t.Helper()
	if violations := p.axe(); violations != "" {
		p.t.Errorf("accessibility of %s:\n%s", p.URL(), violations)
	}
}

func axePath(t testing.TB) string {
	return filepath.Join(testkit.Root(t), "tools", "node_modules", "axe-core", "axe.min.js")
}

const axeRemedy = "install axe-core with `npm ci --prefix tools`"

func (p *Page) axe() string {
	p.t.Helper()
	source, err := os.ReadFile(axePath(p.t))
	if err != nil {
		if testkit.InCI() {
			testkit.Missing(p.t, axeRemedy)
		}
		p.t.Log("SKIPPED the accessibility check: to run it, " + axeRemedy)
		return ""
	}
	// The debugger's code is exempt from the page's content security policy.
	if p.Eval(`() => typeof axe`) == "undefined" {
		_, err = proto.RuntimeEvaluate{Expression: string(source)}.Call(p.patient())
		p.check(err)
	}
	return p.Eval(`async () => (await axe.run({preload: false})).violations
		.flatMap(v => v.nodes.map(n => v.id + ": " + n.html + "\n" + n.failureSummary)).join("\n")`)
}
