package dev

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestWhatWasSentStaysText(t *testing.T) {
	const markup = `<img src=x onerror=alert(1)>`
	r := httptest.NewRequest(http.MethodGet, "/?q=<img>", nil)
	for _, name := range []string{"X-Queue-Subject", "X-Queue-Email", "X-Queue-Roles", "X-Forwarded-For", "User-Agent"} {
		r.Header.Set(name, markup)
	}
	w := httptest.NewRecorder()
	demoApp(&console{}).ServeHTTP(w, r)
	page := w.Body.String()
	// Four appear twice: as a fact and in the table.
	if strings.Contains(page, markup) || strings.Contains(page, "<img>") || strings.Count(page, "&lt;img src=x") != 9 {
		t.Error(page)
	}
}
