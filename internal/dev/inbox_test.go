package dev

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestInboxPrintsPlainTextForTheOriginAlone(t *testing.T) {
	post := func(token string) string {
		var terminal strings.Builder
		r := httptest.NewRequest(http.MethodPost, "/email",
			strings.NewReader(`{"To":"a@example.com","Subject":"One\nline","TextBody":"Hello \u001b[2J\r\n\r\nZoë\n"}`))
		r.Header.Set("X-Postmark-Server-Token", token)
		(&inbox{out: &terminal, token: "right"}).ServeHTTP(httptest.NewRecorder(), r)
		return terminal.String()
	}
	if got, want := post("right"), "\n┌─ Mail to a@example.com\n│ Subject: Oneline\n│\n│ Hello [2J\n│ \n│ Zoë\n└─\n"; got != want {
		t.Errorf("printed %q, want %q", got, want)
	}
	if got := post("wrong"); got != "" {
		t.Errorf("printed %q for a stranger", got)
	}
}
