package main

import (
	"context"
	"io"
	"slices"
	"strconv"
)

// traffic is a kind of request. The zero value is a small GET over plain HTTP/1.1.
type traffic struct {
	name, label string
	tls, http2  bool
	upload      int  // bytes to POST
	large       bool // the reply is 1 MiB
}

var kindsOfTraffic = []traffic{
	{name: "get", label: "GET"},
	{name: "post", label: "POST of 1 KiB", upload: 1 << 10},
	{name: "tls", label: "GET, TLS", tls: true},
	{name: "http2", label: "GET, TLS and HTTP/2", tls: true, http2: true},
	{name: "large", label: "GET of 1 MiB", large: true},
}

func (t traffic) path() string {
	if t.large {
		return "/large"
	}
	return "/orders/42"
}

func (t traffic) replySize() int {
	if t.large {
		return mib
	}
	return len("ok")
}

func (t traffic) url(s *server) string {
	if t.tls {
		return "https://" + s.addr() + t.path()
	}
	return "http://" + s.addr() + t.path()
}

// trafficRows returns each chosen kind's row of the baseline, followed by its row of the full chain.
func (l *lab) trafficRows(ctx context.Context) (rows []*row, err error) {
	plain, err := l.field(ctx, []target{baseline, fullChain})
	if err != nil {
		return nil, err
	}
	secure := make([]*server, len(plain))
	for _, t := range kindsOfTraffic {
		if len(l.traffic) > 0 && !slices.Contains(l.traffic, t.name) {
			continue
		}
		for i, r := range plain {
			next := *r
			if next.label, next.traffic = t.label, t; t.tls {
				if secure[i] == nil {
					cfg := r.server.setup
					cfg.TLS = true
					if secure[i], err = l.start(ctx, cfg); err != nil {
						return nil, err
					}
				}
				next.server = secure[i]
			}
			if next.ours {
				if err := l.proveGate(ctx, &next); err != nil {
					return nil, err
				}
			}
			rows = append(rows, &next)
		}
	}
	return rows, nil
}

// byTraffic compares the full chain with the baseline for each kind of request.
func byTraffic(ctx context.Context, l *lab, w io.Writer) error {
	rows, err := l.trafficRows(ctx)
	if err != nil {
		return err
	}
	if err := l.race(ctx, rows); err != nil {
		return err
	}
	var ours []*row
	for pair := range slices.Chunk(rows, 2) {
		pair[1].base = pair[0]
		ours = append(ours, pair[1])
	}
	writeTable(w, "The full chain against "+strconv.Quote(baseline.label)+", by kind of request", ours)
	return nil
}
