package browser

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/proto"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

// Page is a tab. Its own methods wait patiently and fail the test; Rod gives
// access to everything else.
type Page struct {
	Rod *rod.Page

	t        testing.TB
	mu       sync.Mutex
	problems []string
}

// Page opens a blank tab. An uncaught exception, a console error or a breach of
// the content security policy in it fails the test, unless TakeProblems took it.
func (b *Browser) Page() *Page {
	b.t.Helper()
	tab, err := b.Browser.Page(proto.TargetCreateTarget{})
	if err != nil {
		b.t.Fatal(err)
	}
	p := &Page{Rod: tab, t: b.t}
	go tab.EachEvent(
		func(e *proto.RuntimeExceptionThrown) {
			if thrown := e.ExceptionDetails.Exception; thrown != nil {
				p.note("exception: " + thrown.Description)
			} else {
				p.note("exception: " + e.ExceptionDetails.Text)
			}
		},
		func(e *proto.RuntimeConsoleAPICalled) {
			if e.Type == proto.RuntimeConsoleAPICalledTypeError && len(e.Args) > 0 {
				p.note("console: " + e.Args[0].Value.String() + " " + e.Args[0].Description)
			}
		},
		func(e *proto.LogEntryAdded) {
			// Chromium logs every 4xx reply, and pages expect many of them.
			if e.Entry.Level == proto.LogLogEntryLevelError && e.Entry.Source != proto.LogLogEntrySourceNetwork {
				p.note(fmt.Sprintf("%s: %s", e.Entry.Source, e.Entry.Text))
			}
		},
	)()
	p.check(proto.WebAuthnEnable{}.Call(tab))
	// WebAuthn refuses a page without the focus, which only one tab can have.
	p.check(proto.EmulationSetFocusEmulationEnabled{Enabled: true}.Call(tab))
	p.Resize(1100, 800)
	b.t.Cleanup(func() {
		for _, problem := range p.TakeProblems() {
			b.t.Errorf("in the browser: %s", problem)
		}
		if b.t.Failed() {
			b.t.Logf("the browser was at %s, showing:\n%s", p.URL(), p.Text("body"))
		}
	})
	return p
}

func (p *Page) note(problem string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.problems = append(p.problems, problem)
}

// TakeProblems returns and forgets the errors that the page has reported.
func (p *Page) TakeProblems() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	problems := slices.Clone(p.problems)
	p.problems = nil
	return problems
}

func (p *Page) check(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p *Page) patient() *rod.Page { return p.Rod.Timeout(testkit.Patience) }

// Open goes to url and waits for it to load.
func (p *Page) Open(url string) {
	p.t.Helper()
	p.check(p.patient().Navigate(url))
	testkit.Eventually(p.t, url+" to load", func() bool { return p.peek(`() => document.readyState`) == "complete" })
}

// peek gives "" while the page is between documents.
func (p *Page) peek(js string, args ...any) string {
	result, err := p.Rod.Timeout(10*time.Second).Eval(js, args...)
	if err != nil {
		return ""
	}
	return result.Value.Str()
}

// URL is the page's address.
func (p *Page) URL() string { return p.peek(`() => location.href`) }

// Text is the visible text of the first match of a CSS selector, or "".
func (p *Page) Text(selector string) string {
	return p.peek(`s => document.querySelector(s)?.innerText ?? ""`, selector)
}

// WaitText waits until the page shows text.
func (p *Page) WaitText(text string) {
	p.t.Helper()
	testkit.Eventually(p.t, "the page to show "+text, func() bool { return strings.Contains(p.Text("body"), text) })
}

// WaitURL waits until the page's address holds part.
func (p *Page) WaitURL(part string) {
	p.t.Helper()
	testkit.Eventually(p.t, "an address with "+part, func() bool { return strings.Contains(p.URL(), part) })
}

// Find waits for a visible match of a CSS selector whose text holds text.
func (p *Page) Find(selector, text string) *rod.Element {
	p.t.Helper()
	element, err := p.patient().ElementByJS(rod.Eval(
		`(s, text) => [...document.querySelectorAll(s)].find(e => e.checkVisibility() && e.innerText.includes(text)) ?? null`,
		selector, text))
	if err != nil {
		p.t.Fatalf("no visible %s with text %q: %v", selector, text, err)
	}
	return element
}

// Click clicks the first visible match of a CSS selector.
func (p *Page) Click(selector string) {
	p.t.Helper()
	p.check(p.Find(selector, "").Click(proto.InputMouseButtonLeft, 1))
}

// Press clicks the visible button or link whose text holds label.
func (p *Page) Press(label string) {
	p.t.Helper()
	p.check(p.Find("button, a, summary", label).Click(proto.InputMouseButtonLeft, 1))
}

// Fill replaces the text of the first visible match of a CSS selector.
func (p *Page) Fill(selector, text string) {
	p.t.Helper()
	field := p.Find(selector, "")
	p.check(field.SelectAllText())
	p.check(field.Input(text))
}

// Eval calls a JavaScript function, awaits its result and gives it as a string.
func (p *Page) Eval(function string, args ...any) string {
	p.t.Helper()
	result, err := p.patient().Eval(function, args...)
	p.check(err)
	return result.Value.Str()
}

// Cookie is the value of a cookie of the page's address, HttpOnly or not, or "".
func (p *Page) Cookie(name string) string {
	p.t.Helper()
	cookies, err := p.patient().Cookies(nil)
	p.check(err)
	for _, cookie := range cookies {
		if cookie.Name == name {
			return cookie.Value
		}
	}
	return ""
}

// Resize sets the viewport, in CSS pixels.
func (p *Page) Resize(width, height int) {
	p.t.Helper()
	p.check(p.Rod.SetViewport(&proto.EmulationSetDeviceMetricsOverride{Width: width, Height: height, DeviceScaleFactor: 1}))
}

// CheckFits fails the test if the page scrolls sideways.
func (p *Page) CheckFits(name string) {
	p.t.Helper()
	if width := p.Eval(`() => document.documentElement.scrollWidth > innerWidth ? String(innerWidth) : ""`); width != "" {
		p.t.Errorf("%s scrolls sideways at %s px", name, width)
	}
}

// Download presses a button, and returns the saved file whose name matches pattern.
func (p *Page) Download(label, pattern string) string {
	p.t.Helper()
	dir := p.t.TempDir()
	p.check(proto.BrowserSetDownloadBehavior{Behavior: proto.BrowserSetDownloadBehaviorBehaviorAllow, DownloadPath: dir}.Call(p.Rod.Browser()))
	p.Press(label)
	var content []byte
	testkit.Eventually(p.t, "a download named "+pattern, func() bool {
		if files, _ := filepath.Glob(filepath.Join(dir, pattern)); len(files) > 0 {
			content, _ = os.ReadFile(files[0])
		}
		return len(content) > 0
	})
	return string(content)
}

// Dark sets the colour scheme that the page sees as preferred.
func (p *Page) Dark(dark bool) {
	p.t.Helper()
	scheme := &proto.EmulationMediaFeature{Name: "prefers-color-scheme", Value: "light"}
	if dark {
		scheme.Value = "dark"
	}
	p.check(proto.EmulationSetEmulatedMedia{Features: []*proto.EmulationMediaFeature{scheme}}.Call(p.Rod))
}

var unsafeInName = regexp.MustCompile(`[^\w.-]+`)

// Screenshot saves the whole page as NAME.png in the directory that
// QUEUE_ORIGIN_SCREENSHOTS names. Without that setting it does nothing.
func (p *Page) Screenshot(name string) {
	p.t.Helper()
	dir := os.Getenv("QUEUE_ORIGIN_SCREENSHOTS")
	if dir == "" {
		return
	}
	image, err := p.patient().Screenshot(true, nil)
	p.check(err)
	p.check(os.MkdirAll(dir, 0o750))
	p.check(os.WriteFile(filepath.Join(dir, unsafeInName.ReplaceAllString(name, "-")+".png"), image, 0o600))
}
