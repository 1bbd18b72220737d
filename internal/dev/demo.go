package dev

import (
	"embed"
	"html/template"
	"io/fs"
	"maps"
	"net/http"
	"slices"
	"strings"
)

// The demo app knows nothing of passkeys or sessions. Like any app behind the origin, it
// reads headers.

//go:embed page.html static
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
func (v demoView) Pro() bool { return slices.Contains(v.Roles, "antlers-pro") }

// demoApp serves the app.
func demoApp(billing demoBilling) http.Handler {
	page := template.Must(template.ParseFS(demoFiles, "page.html"))
	static, _ := fs.Sub(demoFiles, "static")
	mux := http.NewServeMux()
	mux.Handle("GET /demo/", http.StripPrefix("/demo", http.FileServerFS(static)))
	mux.Handle("POST /demo/billing/subscribe", action(billing.subscribe))
	mux.Handle("POST /demo/billing/cancel", action(billing.cancel))
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		w.Header().Set("Content-Security-Policy", "default-src 'self'; base-uri 'none'; frame-ancestors 'none'")
		w.Header().Set("Cache-Control", "no-store")
		_ = page.Execute(w, describe(r)) // fails only if the client has gone
	})
	return mux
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
