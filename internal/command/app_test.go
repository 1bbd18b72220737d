package command

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
)

// Each want is the value as it is written in a Caddyfile or, after "!", a part of the error.
func checkParsed(t *testing.T, parse func(string) (string, error), cases map[string]string) {
	t.Helper()
	for typed, want := range cases {
		got, err := parse(typed)
		if advice, refused := strings.CutPrefix(want, "!"); !refused && (err != nil || got != want) ||
			refused && (err == nil || !strings.Contains(err.Error(), advice) || strings.Contains(err.Error(), "hunter2")) {
			t.Errorf("%q: got %q, %v; want %s", typed, got, err, want)
		}
	}
}

func TestUpstream(t *testing.T) {
	checkParsed(t, func(typed string) (string, error) {
		a, err := parseUpstream(typed)
		return a.String(), err
	}, map[string]string{
		"3000": "localhost:3000", " :3000\r\n": "localhost:3000", "HTTP://LocalHost:5173/": "localhost:5173", "0.0.0.0:8000": "localhost:8000",
		"[::1]:3000": "[::1]:3000", "my_app:80": "my_app:80", "http://app": "app:80", "https://app.example.com:443": "https://app.example.com",

		"": "!such as 3000", "0": "!such as 3000", "65536": "!such as 3000", "-1": "!such as 3000", "localhost:abc": "!such as 3000",
		"localhost:3000-3005": "!such as 3000", "ftp://app:21": "!such as 3000", "::1:3000": "!such as 3000", "http://3000": "!such as 3000",
		"300.1.1.1:80": "!such as 3000", "{$HOST}:80": "!such as 3000", "a:1 b:2": "!such as 3000",
		"localhost": "!like localhost:3000", "http://app:443": "!write https://app",
		"http://localhost:3000/app?x": "!write http://localhost:3000", "http://me:hunter2@app:81": "!write http://app:81",
	})
}

func TestOrigin(t *testing.T) {
	checkParsed(t, func(typed string) (string, error) {
		a, err := parseOrigin(typed)
		return a.URL(), err
	}, map[string]string{
		"HTTPS://App.Example.com.:443/": "https://app.example.com", "https://bücher.example:8443": "https://xn--bcher-kva.example:8443",
		"http://localhost:8080": "http://localhost:8080",

		"app.example.com": "!write https://app.example.com", "localhost:8080": "!write http://localhost:8080",
		"http://shop.example.com": "!write https://shop.example.com", "https://shop.example.com/app": "!write https://shop.example.com",
		"https://shop.example.com:80": "!write https://shop.example.com", "https://me:hunter2@shop.example.com": "!write https://shop.example.com",
		"https://203.0.113.7": "!no domain", "http://127.0.0.1:8080": "!no domain", "https://github.io": "!no domain", "https://a_b.example.com": "!no domain",
		"https://*.example.com": "!not an origin", "https://a.com,b.com": "!not an origin", "https://": "!not an origin",
	})
}

func TestPublicPaths(t *testing.T) {
	checkParsed(t, func(typed string) (string, error) {
		app, err := (&AppFlags{Upstream: "3000", prefix: "/auth", public: []string{typed}}).App()
		return strings.Join(app.Public, " "), err
	}, map[string]string{
		"/": "/", "/*": "/*", "/a, /b/,/a": "/a /b/", "/@vite/*": "/@vite/*", "/users/*/avatar": "/users/*/avatar", "/café*": "/café*", "/a%20b": "/a%20b",

		"pricing": "!write '/pricing'", "./assets/*": "!write '/assets/*'", "https://example.com/about?x=1": "!write '/about'", "/a#b": "!write '/a'",
		"*.css": "!name a directory", "/*.css": "!name a directory", "/assets/**": "!two stars",
		"": "!not a path", "/a b": "!not a path", "/a/../b": "!not a path", "/a//b": "!not a path", "/[id]": "!not a path", "/{path}": "!not a path",
	})
}

// Whatever init accepts gives the same tokens as a harmless value does, but for that value.
func TestNothingTypedChangesTheCaddyfilesShape(t *testing.T) {
	shape := func(f initFlags) (lines []int) {
		site, err := f.site()
		if err != nil {
			return nil
		}
		text, err := Caddyfile(initTemplate, site)
		if err != nil {
			t.Fatal(err)
		}
		tokens, err := caddyfile.Tokenize(text, "Caddyfile")
		if err != nil {
			t.Errorf("%v in:\n%s", err, text)
		}
		for i, token := range tokens {
			lines = append(lines, token.Line)
			if token.Text == "embedded" && tokens[i+1].Text != filepath.Join(f.dir, "database") {
				t.Errorf("the directory %q became %q", f.dir, tokens[i+1].Text)
			}
		}
		return append(lines, strings.Count(string(text), "{"), strings.Count(site.variables, "\n"))
	}
	plain := func() initFlags {
		return initFlags{
			AppFlags: AppFlags{Upstream: "http://app", public: []string{"/a"}, prefix: "/sso"}, dir: "/site", origin: "https://app.example.com",
			rpID: "example.com", adminHost: "admin.example.com", database: "embedded", mail: "smtp://a:b@mail/", mailFrom: "a@example.com",
		}
	}
	want, accepted := shape(plain()), 0
	pieces := []string{" ", "\n", "\r", "\t", "\u00a0", "\u2028", "\ufeff", "\xff", `"`, "`", `\`, "#", "{", "}", "{$HOME}", "{env.X}", "<<EOF", "%0A", "%20", "%7B", "(", "$", "x", "/", "é"}
	random := rand.New(rand.NewPCG(14, 3))
	for range 5000 {
		f := plain()
		f.adminHost = "admin"
		fields := []*string{&f.Upstream, &f.public[0], &f.prefix, &f.dir, &f.origin, &f.adminHost, &f.mail, &f.mailFrom}
		field := fields[random.IntN(len(fields))]
		for range 1 + random.IntN(2) {
			at := len(*field) - random.IntN(2)
			*field = (*field)[:at] + pieces[random.IntN(len(pieces))] + (*field)[at:]
		}
		f.adminHost += ".example.com"
		if got := shape(f); got != nil {
			if accepted++; !slices.Equal(got, want) {
				t.Errorf("%q changes the shape", *field)
			}
		}
	}
	if accepted < 100 {
		t.Errorf("only %d values were accepted", accepted)
	}
}
