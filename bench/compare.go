package main

import (
	"context"
	"errors"
	"io"
	"log"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

type credential int

const (
	byCookie credential = iota
	byBearer
	byServiceToken
	byOAuth2ProxyCookie
)

// target is a row of the comparison.
type target struct {
	name, label string
	setup       setup
	credential  credential
}

var (
	baseline  = target{"caddy", "Caddy, no auth", setup{kind: stockKind}, byCookie}
	fullChain = target{"cookie", "Queue Origin, cookie", setup{kind: originKind, Identity: true}, byCookie}
)

var targets = []target{
	baseline,
	{"caddy-default", "Caddy, no auth, default pool", setup{kind: stockKind, DefaultPool: true}, byCookie},
	{"caddy-tuned", "Caddy, no auth, tuned", setup{kind: stockKind, Tuned: true}, byCookie},
	{"forward-auth", "Caddy forward_auth, tuned", setup{kind: stockKind, Tuned: true, Auth: true}, byCookie},
	{"nginx", "nginx, no auth", setup{kind: nginxKind}, byCookie},
	{"auth-request", "nginx auth_request", setup{kind: nginxKind, Auth: true}, byCookie},
	{"haproxy", "HAProxy jwt_verify", setup{kind: haproxyKind}, byBearer},
	{"oauth2-proxy", "oauth2-proxy", setup{kind: oauth2ProxyKind}, byOAuth2ProxyCookie},
	{"standard", "Queue Origin, cookie, reverse_proxy", setup{kind: originKind, Identity: true, Transport: "http"}, byCookie},
	{"inline", "Queue Origin, cookie, transport inline", setup{kind: originKind, Identity: true, Transport: "inline"}, byCookie},
	fullChain,
	{"rs256", "Queue Origin, cookie, no assertion_key", setup{kind: originKind, Identity: true, RSA: true}, byCookie},
	{"bearer", "Queue Origin, bearer JWT", setup{kind: originKind, Identity: true}, byBearer},
	{"service", "Queue Origin, service token", setup{kind: originKind, Service: true}, byServiceToken},
}

func targetNames() []string {
	names := make([]string, len(targets))
	for i, t := range targets {
		names[i] = t.name
	}
	return names
}

func (l *lab) chose(t target) bool { return len(l.targets) == 0 || slices.Contains(l.targets, t.name) }

// field starts the servers of some targets, one for each distinct setup.
func (l *lab) field(ctx context.Context, chosen []target) ([]*row, error) {
	var (
		rows    []*row
		servers = map[setup]*server{}
		err     error
		db      *database
	)
	for _, t := range chosen {
		r := &row{label: t.label, ours: t.setup.kind == originKind, status: http.StatusOK, credentials: []string{nthCookie(1)}}
		if db == nil && (t.setup.Identity || t.credential == byBearer) {
			if db, err = l.newDatabase(ctx, 1); err != nil {
				return nil, err
			}
			servers[db.chain()] = db.node
		}
		if t.setup.Identity {
			t.setup.database = db.url
		}
		if servers[t.setup] == nil {
			if servers[t.setup], err = l.start(ctx, t.setup); err != nil {
				return nil, err
			}
		}
		r.server = servers[t.setup]
		switch t.credential {
		case byBearer:
			jwt, err := l.signInAs(ctx, db, 1)
			if err != nil {
				return nil, err
			}
			r.credentials[0] = "Authorization: Bearer " + jwt
		case byServiceToken:
			r.credentials[0] = "X-Queue-Service-Token: " + l.secret
		case byOAuth2ProxyCookie:
			if r.credentials[0], err = oauth2ProxyCookie(ctx, r.server); err != nil {
				return nil, err
			}
		case byCookie:
		}
		if r.ours || t.setup.Auth || t.credential != byCookie {
			if err := l.proveGate(ctx, r); err != nil {
				return nil, err
			}
		}
		rows = append(rows, r)
	}
	return rows, nil
}

func compare(ctx context.Context, l *lab, w io.Writer) error {
	rows, err := l.field(ctx, slices.DeleteFunc(slices.Clone(targets), func(t target) bool {
		return t != baseline && !l.chose(t)
	}))
	if err != nil {
		return err
	}
	if err := l.race(ctx, rows); err != nil {
		return err
	}
	writeTable(w, "Beside other proxies", rows)
	return os.WriteFile(filepath.Join(l.out, "chart.svg"), []byte(chart(rows)), 0o600)
}

// refusal measures what a flood costs, and how much log it leaves.
func refusal(ctx context.Context, l *lab, w io.Writer) error {
	rows, err := l.field(ctx, []target{baseline})
	if err != nil {
		return err
	}
	direct, err := l.start(ctx, setup{kind: originKind, Direct: true})
	if err != nil {
		return err
	}
	throttled, err := l.start(ctx, setup{kind: originKind, Throttle: "1/24h"})
	if err != nil {
		return err
	}
	if err := l.ask(ctx, throttled, "/", "", wantStatus(http.StatusOK)); err != nil {
		return err
	}
	rows = append(rows,
		&row{label: "Direct request, 403", server: direct, credentials: []string{nthCookie(1)}, status: http.StatusForbidden},
		&row{label: "Throttled request, 429", server: throttled, credentials: []string{nthCookie(1)}, status: http.StatusTooManyRequests})
	if err := l.race(ctx, rows); err != nil {
		return err
	}
	writeTable(w, "Refusals", rows)
	printf(w, "\n")
	for _, r := range rows[1:] {
		logged, err := os.Stat(r.server.logFile())
		if err != nil {
			return err
		}
		flood := time.Duration(l.rounds)*l.duration + time.Second
		printf(w, "- %s: %.1f KiB of log after %s of flood, start-up included.\n", r.label, float64(logged.Size())/1024, flood)
	}
	return nil
}

// profile merges a CPU profile of the full chain under each chosen kind of traffic.
func profile(ctx context.Context, l *lab) error {
	rows, err := l.trafficRows(ctx)
	if err != nil {
		return err
	}
	return l.profileRows(ctx, slices.DeleteFunc(rows, func(r *row) bool { return !r.ours })...)
}

func (l *lab) profileRows(ctx context.Context, rows ...*row) error {
	length := time.Duration(l.rounds) * l.duration
	merge := []string{"tool", "pprof", "-proto", "-output", l.profile}
	for i, r := range rows {
		log.Print("profiling ", r.label)
		loaded := make(chan error, 1)
		go func() {
			_, err := l.measure(ctx, r, length)
			loaded <- err
		}()
		data, err := r.server.admin(ctx, "/debug/pprof/profile?seconds="+strconv.Itoa(int(length.Seconds())))
		if err := errors.Join(err, <-loaded); err != nil {
			return err
		}
		merge = append(merge, filepath.Join(l.dir, strconv.Itoa(i)+".pprof"))
		if err := os.WriteFile(merge[len(merge)-1], data, 0o600); err != nil {
			return err
		}
	}
	_, err := output(ctx, "go", merge...)
	return err
}
