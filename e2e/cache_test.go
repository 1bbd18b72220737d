package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

const cacheSite = `
	cf_access /access/* {
		team {$TEAM}
		audience docs
	}
	service_token /service/*
	identity
	require_session /session/*
	require_session /shared/* {
		shared_cache
	}
	require_session /shared/narrow/*

	respond /*/respond.pdf "private"
	redir /*/redir.pdf /private 301
	error /*/error.pdf 404
	handle_errors {
		respond "private" 404
	}
	header /*/deferred.pdf >Cloudflare-CDN-Cache-Control max-age=600
	file_server /*/file.pdf {
		root .
	}
	rewrite /*/file.pdf /session/file.pdf
`

func TestWhatPassedAGateIsNotCachedForAStranger(t *testing.T) {
	t.Parallel()
	app := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		query := r.URL.Query()
		if name, value, ok := strings.Cut(query.Get("header"), ":"); ok {
			w.Header().Set(name, value)
		}
		if status, err := strconv.Atoi(query.Get("status")); err == nil {
			w.WriteHeader(status)
		}
		fmt.Fprint(w, "private")
	}))
	t.Cleanup(app.Close)
	team := verifierStartTeam(t)
	s := origin.StartStack(t, origin.StackOptions{
		Site: cacheSite, Global: "order file_server before reverse_proxy", Upstream: app.Listener.Addr().String(),
		Env: map[string]string{"TEAM": team.URL}, Files: map[string]string{"session/file.pdf": "private"},
	})
	edge := fmt.Sprint("http://127.0.0.1:", standin.Cloudflare{Origin: strings.TrimPrefix(s.URL, "http://"), PlainOrigin: true}.Start(t))
	insider, stranger := s.Site.SignUp(t).At(edge), s.Site.New(t).At(edge)
	insider.Header.Set("X-Queue-Service-Token", origin.ServiceToken)
	insider.Header.Set(cloudflare.AccessHeader, strings.TrimPrefix(team.line(team.Person("docs", "ann@example.com")), cloudflare.AccessHeader+": "))

	for _, gate := range []string{"/session/", "/service/", "/access/", "/shared/narrow/"} {
		for _, file := range []string{
			"invoice.pdf", "a.csv?status=206", "a.zip?status=301", "a.png?status=302", "a.png?status=404",
			"a.pdf?header=Cache-Control:public,max-age=600", "a.pdf?header=CDN-Cache-Control:max-age=600",
			"a.pdf?header=Cloudflare-CDN-Cache-Control:max-age=600", "respond.pdf", "redir.pdf", "error.pdf", "deferred.pdf", "file.pdf",
		} {
			first, second := insider.Get(gate+file), stranger.Get(gate+file)
			if !strings.Contains(first.Body+first.Header.Get("Location"), "private") {
				t.Errorf("%s: the insider got %d %s", gate+file, first.Status, first.Body)
			}
			if second.Status != http.StatusUnauthorized && second.Status != http.StatusForbidden {
				t.Errorf("%s: a stranger got %d %s", gate+file, second.Status, second.Body)
			}
		}
	}

	direct := insider.At(s.URL)
	for path, want := range map[string][2]string{
		"/session/a": {"no-store", "private, no-cache"}, "/session/a?header=Cache-Control:max-age=5": {"no-store", "max-age=5"},
		"/shared/a": {}, "/public": {},
	} {
		expectReplyHeaders(t, direct.Get(path).OK().Header, map[string]string{"Cloudflare-CDN-Cache-Control": want[0], "Cache-Control": want[1]})
	}
	// This also shows that the stand-in would have given the others away.
	insider.Get("/shared/logo.png").OK()
	stranger.Get("/shared/logo.png").OK()
}
