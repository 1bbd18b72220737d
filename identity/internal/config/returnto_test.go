package config

import (
	"net/url"
	"strings"
	"testing"
)

var site = Config{RPID: "example.com", Origins: []string{"https://app.example.com"}}

var returnTargets = map[string]bool{
	"/": true, "/a/b?c=1&d=%2F#e": true, `/search?q=a\b`: true, "/a%2Fb": true,
	"https://app.example.com/a?b=c": true, "https://APP.example.com:443/": true,

	"": false, "a": false, "//evil.example": false, `/\evil.example`: false, `\/evil.example`: false, "/\t/evil.example": false,
	"/.//evil.example": false, "/a/..//evil.example": false, " //evil.example": false, "///evil.example": false,
	"https://evil.example": false, "https://app.example.com.evil.example": false, "https://app.example.com@evil.example": false,
	`https://evil.example\@app.example.com`: false, "https://user@app.example.com": false, "http://app.example.com": false,
	"https://app.example.com:8443": false, "https://blog.example.com": false, "https:evil.example": false,
	"javascript:alert(1)": false, "javascript://app.example.com/%0aalert(1)": false, "/a\r\nSet-Cookie: b": false,
}

func TestReturnTo(t *testing.T) {
	for target, kept := range returnTargets {
		want := "/"
		if kept {
			want = target
		}
		if got := site.ReturnTo(target); got != want {
			t.Errorf("ReturnTo(%q) = %q, want %q", target, got, want)
		}
	}
}

func FuzzReturnTo(f *testing.F) {
	for target := range returnTargets {
		f.Add(target)
	}
	base, _ := url.Parse("https://app.example.com/auth/login")
	asBrowser := strings.NewReplacer(`\`, "/", "\t", "", "\n", "", "\r", "")
	f.Fuzz(func(t *testing.T, target string) {
		kept := site.ReturnTo(target)
		u, err := base.Parse(asBrowser.Replace(strings.TrimLeft(kept, " ")))
		if err != nil {
			t.Fatalf("%q was kept as %q: %v", target, kept, err)
		}
		if origin, _ := Origin(u.Scheme + "://" + u.Host); origin != site.Origins[0] {
			t.Fatalf("%q leads to %s", target, u)
		}
	})
}
