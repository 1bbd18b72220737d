package web_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/identity/internal/web"
	"github.com/queue-origin/queue-origin/internal/language"
)

func folder(t *testing.T, namesAndTexts ...string) string {
	t.Helper()
	dir := t.TempDir()
	for i := 0; i < len(namesAndTexts); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, namesAndTexts[i]), []byte(namesAndTexts[i+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func original(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("templates", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// asNotepad saves text as UTF-16 with a byte-order mark and CRLF.
func asNotepad(text string) string {
	var saved []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"))) {
		saved = append(saved, byte(unit&0xff), byte(unit>>8))
	}
	return string(saved)
}

func TestABadLookIsRefusedWithItsCause(t *testing.T) {
	t.Parallel()
	login := original(t, "login.html")
	logo := func(content string) config.Pages {
		return config.Pages{Logo: filepath.Join(folder(t, "logo.svg", content), "logo.svg")}
	}
	templates := func(files ...string) config.Pages { return config.Pages{Templates: folder(t, files...)} }
	for _, c := range []struct {
		look config.Pages
		want string
	}{
		{config.Pages{Color: "teal"}, `color: "teal" is not a colour in hex`},
		{config.Pages{Color: "#12345678"}, "not a colour in hex"},
		{config.Pages{Color: "fff;}"}, "not a colour in hex"},
		{config.Pages{Logo: "missing.png"}, "logo: open missing.png"},
		{config.Pages{Logo: t.TempDir()}, "is a directory"},
		{logo(""), "is not a PNG"},
		{logo("<html><svg/></html>"), "is not a PNG"},
		{logo("<svg></svg>"), "with its xmlns"},
		{logo(strings.Repeat("x", 1<<20+1)), "larger than 1 MiB"},
		{config.Pages{Templates: "missing"}, "templates: open missing"},
		{templates("README.md", ""), "holds none of"},
		{templates("signin.html", login), "signin.html replaces nothing"},
		{templates("footer.html", "\n{{if}}"), "footer.html:2"},
		{templates("footer.html", "{{.Company}}"), "Company"},
		{templates("footer.html", `<a href="/terms>`), "footer.html"},
		{templates("footer.html", "caf\xe9"), "save it as UTF-8"},
		{templates("header.html", "{{.Data.Email}}"), "header.html"},
		{templates("login.html", login+"{{if .Data.Email}}{{.Data.Mail}}{{end}}"), "Mail"},
		{templates("login.html", strings.Replace(login, `id="sign-in-button"`, "", 1)), `login.html lacks elements that the page needs: <button id="sign-in-button">`},
		{templates("login.html", strings.ReplaceAll(login, "form", "div")), `<form id="sign-in">`},
	} {
		if _, err := web.New(&config.Config{Pages: c.look}, language.BuiltIn()); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.look, err, c.want)
		}
	}
}

func TestColoursAsPeopleWriteThem(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.New(t)
	for _, written := range []string{"#00aa77", "00AA77", "0a7", " #0A7\r\n"} {
		s.Reload(func(c *identity.Config) { c.Pages.Color = written })
		contains(t, v.Get(link(t, v.Get("/auth/login"), "accent.css")), "--accent: #00aa77;")
	}
}

func TestAnOperatorsLook(t *testing.T) {
	t.Parallel()
	const svg = `<?xml version="1.0" encoding="ISO-8859-1"?><!-- drawn --><svg xmlns="http://www.w3.org/2000/svg"/>`
	dir := folder(t, "logo.png", "\ufeff"+svg, "._login.html", "\x00\x05", "custom.css", "\ufeffh1 { color: teal }",
		"Footer.HTML", asNotepad("<a href=\"/terms\">Café {{.Name}}</a>\n"),
		"login.html", strings.Replace(original(t, "login.html"), `<h1>{{t "login.title"}}`, "<h1>Welcome back", 1))
	s := identitytest.Start(t)
	v := s.New(t)
	before := link(t, v.Get("/auth/login"), "base.css")
	s.Reload(func(c *identity.Config) {
		c.RPName, c.Pages = "A <b> & Co", config.Pages{Logo: filepath.Join(dir, "logo.png"), Templates: dir}
	})

	page := v.Get("/auth/login")
	contains(t, page, "<h1>Welcome back", "<title>Sign in · A &lt;b&gt; &amp; Co</title>")
	contains(t, v.Get("/auth/signup"), "Create your account", "Café A &lt;b&gt; &amp; Co</a>")
	contains(t, v.Get(link(t, page, "custom.css")), "teal")
	logo := v.Get(link(t, page, "logo.svg")).OK()
	if h := logo.Header; h.Get("Content-Type") != "image/svg+xml" || !strings.Contains(h.Get("Content-Security-Policy"), "sandbox") {
		t.Errorf("the logo's headers: %v", h)
	}
	if link(t, page, "base.css") == before {
		t.Error("the assets changed, and their address did not")
	}
	if got := v.Get(before).OK().Header.Get("Cache-Control"); got != "no-store" {
		t.Errorf("under an older hash, Cache-Control is %q", got)
	}
}
