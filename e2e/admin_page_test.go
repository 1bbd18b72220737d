package e2e

import (
	"regexp"
	"testing"

	"github.com/go-rod/rod"

	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

var adminLink = regexp.MustCompile(`http://localhost:\d+/auth/admin/enrol#\w+`)

// adminPage is an operator at the admin pages of `dev`.
type adminPage struct {
	*browser.Page
	t   *testing.T
	dev *origin.DevServer
	db  string
}

func (p adminPage) open(path string) {
	p.t.Helper()
	p.Open(p.dev.URL + "/auth/admin" + path)
	p.Find("#content[data-loaded]", "")
}

// inspect checks the page as it stands, at a phone's width and a desk's.
func (p adminPage) inspect(name string) {
	p.t.Helper()
	p.Resize(375, 740)
	p.CheckFits(name)
	p.Screenshot("admin-" + name + "-phone")
	p.Resize(1280, 800)
	p.Screenshot("admin-" + name)
	p.CheckAccessibility()
}

// control finds the open dialog's control by its label.
func (p adminPage) control(label string) string {
	p.t.Helper()
	id, err := p.Find("dialog[open] label", label).Attribute("for")
	if err != nil || id == nil {
		p.t.Fatalf("%s labels nothing: %v", label, err)
	}
	return "#" + *id
}

func (p adminPage) choose(label, option string) {
	p.t.Helper()
	if err := p.Find(p.control(label), "").Select([]string{option}, true, rod.SelectorTypeText); err != nil {
		p.t.Fatal(err)
	}
}

// submit confirms the open dialog, and waits for the page to say that it is done.
func (p adminPage) submit(done string) {
	p.t.Helper()
	p.Click("dialog[open] button[type=submit]")
	p.Find("#toasts", done)
}
