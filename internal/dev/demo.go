package dev

import (
	"embed"
	"html/template"
	"io/fs"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
)

// The demo app knows nothing of passkeys or sessions. Like any app behind the origin, it
// reads headers.

//go:embed page.html console.html static
var demoFiles embed.FS

type demoHeader struct {
	Name, Value string
	// Trusted marks what the origin sets, and a visitor cannot.
	Trusted bool
}

type demoView struct {
	Subject, Email, IP, Request string
	Roles                       []string
	Headers                     []demoHeader
}

// Pro reports whether the visitor has the role that the sample price gives.
func (v demoView) Pro() bool { return slices.Contains(v.Roles, demoTier.Role) }

// demoApp serves the app.
func demoApp(office *console) http.Handler {
	static, _ := fs.Sub(demoFiles, "static")
	mux := http.NewServeMux()
	mux.Handle("GET /demo/", http.StripPrefix("/demo", http.FileServerFS(static)))
	mux.HandleFunc("POST "+hooksPath, office.hear)
	mux.Handle("GET "+consolePath, office.forStaff(office.show))
	mux.Handle("POST "+consolePath, office.forStaff(office.act))
	mux.Handle("GET "+consolePath+"/events", office.forStaff(func(w http.ResponseWriter, _ *http.Request, _ string) error {
		render(w, "events", office.heard())
		return nil
	}))
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) { render(w, "page.html", describe(r)) })
	return mux
}

var demoPages = sync.OnceValue(func() *template.Template { return template.Must(template.ParseFS(demoFiles, "*.html")) })

func render[View any](w http.ResponseWriter, page string, view View) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Security-Policy", "default-src 'self'; base-uri 'none'; frame-ancestors 'none'")
	w.Header().Set("Cache-Control", "no-store")
	_ = demoPages().ExecuteTemplate(w, page, view) // fails only if the client has gone
}

func describe(r *http.Request) demoView {
	v := demoView{
		Subject: r.Header.Get("X-Queue-Subject"),
		Email:   r.Header.Get("X-Queue-Email"),
		Roles:   strings.FieldsFunc(r.Header.Get("X-Queue-Roles"), func(r rune) bool { return r == ',' }),
		IP:      r.Header.Get("X-Forwarded-For"),
		Request: r.Method + " " + r.RequestURI,
	}
	var others []demoHeader
	for _, name := range slices.Sorted(maps.Keys(r.Header)) {
		for _, value := range r.Header[name] {
			if strings.HasPrefix(name, "X-Queue-") || name == "X-Forwarded-For" {
				v.Headers = append(v.Headers, demoHeader{name, value, true})
			} else {
				others = append(others, demoHeader{name, value, false})
			}
		}
	}
	v.Headers = append(v.Headers, others...)
	return v
}
