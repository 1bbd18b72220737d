// Package doctor is the doctor command. It checks a live deployment from outside, as a
// visitor, a service and somebody who knows the origin's address would meet it.
package doctor

import (
	"context"
	"crypto/x509"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"sync"
	"time"
)

// Status is how a check ended.
type Status string

// Only Fail makes a deployment unsound. Warn means that a person should look.
const (
	Pass Status = "pass"
	Warn Status = "warn"
	Fail Status = "fail"
	Skip Status = "skip"
)

// Result is one check's outcome. Unless it passed, Fix says what to do.
type Result struct {
	Check  string `json:"check"`
	Status Status `json:"status"`
	Detail string `json:"detail"`
	Fix    string `json:"fix,omitempty"`
}

// Deployment is what to check, and what to trust in doing so.
type Deployment struct {
	// Site is the public URL. Its path is where the guard is tried.
	Site *url.URL
	// Origin is the server behind Cloudflare, if known.
	Origin *url.URL
	// Operators are URLs that Access must stand before.
	Operators []*url.URL

	HealthPath   string
	ServicePaths []string
	WebhookPaths []string
	// GatedPaths are known to be behind a gate. With none, the cache check guesses.
	GatedPaths []string
	// Cookie is a signed-in customer's Cookie header, with which the cache check passes the gate.
	Cookie string

	Ranges   []netip.Prefix
	Resolver *net.Resolver
	// Roots verify the edge and the origin. Nil means the system's.
	Roots *x509.CertPool
	// MinDays is how long the origin's certificate must still last.
	MinDays int
	// Timeout bounds each check.
	Timeout time.Duration
}

// Check runs every check. It changes nothing: its credentials are made up, but
// for Cookie, with which it only reads.
func (d *Deployment) Check(ctx context.Context) []Result {
	var checks []func(context.Context) Result
	var names []string
	add := func(name string, check func(context.Context) Result) {
		names, checks = append(names, name), append(checks, check)
	}

	add("dns", d.checkDNS)
	add("edge", d.checkEdge)
	add("health", d.checkHealth)
	add("certificate", d.checkCertificate)
	add("direct", func(ctx context.Context) Result { return d.checkDirect(ctx, nil) })
	add("direct-forged", func(ctx context.Context) Result { return d.checkDirect(ctx, d.forgedHeaders()) })
	for _, path := range d.ServicePaths {
		add("service", func(ctx context.Context) Result { return d.checkMachine(ctx, service, path) })
	}
	for _, path := range d.WebhookPaths {
		add("webhook", func(ctx context.Context) Result { return d.checkMachine(ctx, webhook, path) })
	}
	add("cache", d.checkCache)
	for _, operator := range d.Operators {
		add("access", func(ctx context.Context) Result { return d.checkAccess(ctx, operator) })
	}
	if len(d.Operators) == 0 {
		add("access", func(context.Context) Result {
			return result(Skip, "Name each with --operator URL, or pass --config.", "no operator host was given")
		})
	}

	// Together, so that a firewalled origin costs one timeout and not three.
	results := make([]Result, len(checks))
	var wg sync.WaitGroup
	for i, check := range checks {
		wg.Go(func() {
			ctx, cancel := context.WithTimeout(ctx, d.Timeout)
			defer cancel()
			results[i] = check(ctx)
			results[i].Check = names[i]
		})
	}
	wg.Wait()
	return results
}

func result(status Status, fix, format string, args ...any) Result {
	return Result{Status: status, Detail: fmt.Sprintf(format, args...), Fix: fix}
}

func pass(format string, args ...any) Result { return result(Pass, "", format, args...) }
