package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"
)

// tokens compares an API key and an access token, which pass customer_token and then
// require_session, with a cookie on a node that has require_session alone.
func tokens(ctx context.Context, l *lab, w io.Writer) error {
	rows, err := l.tokenRows(ctx)
	if err != nil {
		return err
	}
	gated := rows[1].server
	before, err := gated.cacheMisses(ctx)
	if err != nil {
		return err
	}
	if err := l.race(ctx, rows); err != nil {
		return err
	}
	after, err := gated.cacheMisses(ctx)
	if err != nil {
		return err
	}
	writeTable(w, "API keys and access tokens", rows)
	printf(w, "\nLook-ups that went to the database under load: %d.\n", after-before)
	return nil
}

func (l *lab) tokenRows(ctx context.Context) ([]*row, error) {
	db, err := l.newDatabase(ctx, 1)
	if err != nil {
		return nil, err
	}
	plain, withTokens := db.node, db.chain()
	withTokens.Tokens = true
	if db.node, err = l.start(ctx, withTokens); err != nil {
		return nil, err
	}
	key, access, err := l.issueTokens(ctx, db)
	if err != nil {
		return nil, err
	}
	rows := []*row{
		{label: "Cookie, no customer_token", server: plain, credentials: []string{nthCookie(1)}},
		{label: "API key", server: db.node, credentials: []string{"Authorization: Bearer " + key}},
		{label: "Access token", server: db.node, credentials: []string{"Authorization: Bearer " + access}},
	}
	for _, r := range rows {
		r.status = http.StatusOK
		if err := l.proveGate(ctx, r); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// issueTokens gets a key and an access token for the first customer, as a real client would.
func (l *lab) issueTokens(ctx context.Context, db *database) (key, access string, err error) {
	var issued struct {
		Key         string `json:"key"`
		AccessToken string `json:"access_token"`
	}
	host := "localhost:" + strconv.Itoa(db.node.port)
	// call reads a reply's JSON into issued, and returns its Location.
	call := func(method, target, body string, header ...string) (*url.URL, error) {
		req, err := http.NewRequestWithContext(ctx, method, "http://"+db.node.addr()+target, strings.NewReader(body))
		if err != nil {
			return nil, err
		}
		req.Host = host
		for _, line := range append(header, "CF-Connecting-IP: "+nthAddress(1).String(), "X-Origin-Secret: "+l.secret) {
			name, value, _ := strings.Cut(line, ": ")
			req.Header.Set(name, value)
		}
		res, err := keepAlive.RoundTrip(req)
		if err != nil {
			return nil, err
		}
		defer res.Body.Close()
		text, err := io.ReadAll(res.Body)
		switch {
		case err != nil || res.StatusCode >= http.StatusBadRequest:
			return nil, errors.Join(err, fmt.Errorf("%s: %s: %s", target, res.Status, text))
		case res.StatusCode >= http.StatusMultipleChoices:
			return res.Location()
		}
		return req.URL, json.Unmarshal(text, &issued)
	}

	jwt, err := l.signInAs(ctx, db, 1)
	if err != nil {
		return "", "", err
	}
	if _, err := call(http.MethodPost, "/api/v1/customers/me/api-keys", `{"name":"bench"}`, "Authorization: Bearer "+jwt); err != nil {
		return "", "", err
	}
	form := url.Values{"client_id": {"bench"}, "redirect_uri": {"https://client.example/"}, "resource": {"http://" + host}}
	back, err := call(http.MethodGet, "/auth/oauth/authorize?response_type=code&"+form.Encode(), "", nthCookie(1))
	if err != nil {
		return "", "", err
	}
	form.Set("grant_type", "authorization_code")
	form.Set("code", back.Query().Get("code"))
	form.Set("client_secret", l.secret)
	_, err = call(http.MethodPost, "/auth/oauth/token", form.Encode(), "Content-Type: application/x-www-form-urlencoded")
	return issued.Key, issued.AccessToken, err
}

var missesMetric = regexp.MustCompile(`queue_origin_session_cache_lookups_total\{result="miss"\} (\d+)`)

func (s *server) cacheMisses(ctx context.Context) (int, error) {
	metrics, err := s.admin(ctx, "/metrics")
	if err != nil {
		return 0, err
	}
	found := missesMetric.FindSubmatch(metrics)
	if found == nil {
		return 0, errors.New("the node's metrics do not count its cache's misses")
	}
	return strconv.Atoi(string(found[1]))
}
