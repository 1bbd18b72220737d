package doctor

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/command"
	"github.com/queue-origin/queue-origin/internal/edge"
	"github.com/queue-origin/queue-origin/internal/siteconfig"
	"github.com/queue-origin/queue-origin/internal/textfile"
)

type options struct {
	config                        *command.ConfigFile
	origin, health                string
	resolver, ranges, ca          string
	operators, services, webhooks []string
	gated                         []string
	minDays                       int
	timeout                       time.Duration
	// given reports whether a flag was on the command line.
	given func(flag string) bool
}

func (o options) deployment(site string) (d *Deployment, err error) {
	d = &Deployment{
		HealthPath:   o.health,
		ServicePaths: o.services,
		WebhookPaths: o.webhooks,
		GatedPaths:   o.gated,
		Cookie:       strings.TrimSpace(os.Getenv("QUEUE_DOCTOR_COOKIE")),
		Ranges:       cloudflare.PinnedRanges(),
		Resolver:     net.DefaultResolver,
		MinDays:      o.minDays,
		Timeout:      o.timeout,
	}
	if o.timeout <= 0 {
		return nil, errors.New("--timeout must be above zero")
	}
	for _, path := range slices.Concat([]string{o.health}, o.services, o.webhooks, o.gated) {
		if !strings.HasPrefix(path, "/") {
			return nil, fmt.Errorf("the path %q must start with /", path)
		}
	}
	if _, err := http.ParseCookie(d.Cookie); d.Cookie != "" && err != nil {
		return nil, errors.New("QUEUE_DOCTOR_COOKIE must be NAME=VALUE, as in a Cookie header")
	}
	if d.Site, err = parseURL(site, "https"); err != nil {
		return nil, err
	}
	if o.origin != "" {
		if d.Origin, err = parseURL(o.origin, d.Site.Scheme); err != nil {
			return nil, fmt.Errorf("--origin: %w", err)
		}
	}
	if d.Operators, err = o.operatorURLs(d.Site); err != nil {
		return nil, err
	}
	if o.config.Named() {
		sites, err := o.config.Sites()
		if err != nil {
			return nil, err
		}
		d.GatedPaths = append(d.GatedPaths, gatedFiles(sites, d.Site.Hostname())...)
		if !o.given("service-path") && lacks(sites, d.Site.Hostname(), siteconfig.ServiceToken) {
			d.ServicePaths = nil
		}
		if !o.given("webhook-path") && lacks(sites, d.Site.Hostname(), siteconfig.Stripe) {
			d.WebhookPaths = nil
		}
	}
	if o.resolver != "" {
		if d.Resolver, err = resolverAt(o.resolver); err != nil {
			return nil, err
		}
	}
	if o.ranges != "" {
		if d.Ranges, err = cloudflare.ReadRanges(o.ranges); err != nil {
			return nil, err
		}
	}
	if o.ca != "" {
		d.Roots, err = rootsWith(o.ca)
	}
	return d, err
}

func (o options) operatorURLs(site *url.URL) ([]*url.URL, error) {
	var urls []*url.URL
	for _, text := range o.operators {
		u, err := parseURL(text, site.Scheme)
		if err != nil {
			return nil, fmt.Errorf("--operator: %w", err)
		}
		urls = append(urls, u)
	}
	if !o.config.Named() {
		return urls, nil
	}

	all, err := o.config.Sites()
	if err != nil {
		return nil, err
	}
	env, _, err := edge.EnvironmentOf(all)
	if err != nil {
		return nil, err
	}
	// A wildcard stands for names and paths that may not exist, but Access answers first.
	example := strings.NewReplacer("*.", "doctor.", "*", "")
	for _, name := range slices.Sorted(maps.Keys(env.Hosts)) {
		host := example.Replace(name)
		if site.Port() != "" {
			host = net.JoinHostPort(host, site.Port())
		}
		for _, path := range env.Hosts[name].AccessPaths {
			urls = append(urls, &url.URL{Scheme: site.Scheme, Host: host, Path: example.Replace(path)})
		}
	}
	return urls, nil
}

// lacks reports whether the config names the host, and gives it no such verifier. The verifier's
// usual paths are then the app's own.
func lacks(sites []siteconfig.Site, host, verifier string) (named bool) {
	for _, site := range sites {
		if site.Host != "" && siteconfig.MatchesHost(site.Host, host) {
			if named = true; len(site.All(verifier)) > 0 {
				return false
			}
		}
	}
	return named
}

// gatedFiles makes up a file's path under each gate of the host, since Cloudflare
// caches by extension.
func gatedFiles(sites []siteconfig.Site, host string) (paths []string) {
	for _, site := range sites {
		if site.Host != "" && !siteconfig.MatchesHost(site.Host, host) {
			continue
		}
		for _, gate := range site.Gates() {
			if gate.SharedCache || gate.Kind == siteconfig.Stripe {
				continue
			}
			if len(gate.Scope.Paths) == 0 {
				paths = append(paths, "/"+MadeUpFile)
			}
			for _, pattern := range gate.Scope.Paths {
				if directory, open := strings.CutSuffix(pattern, "*"); open {
					pattern = strings.TrimSuffix(directory, "/") + "/" + MadeUpFile
				}
				paths = append(paths, "/"+strings.TrimPrefix(strings.ReplaceAll(pattern, "*", "doctor"), "/"))
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(paths)))
}

// parseURL also takes a bare host or address.
func parseURL(text, scheme string) (*url.URL, error) {
	text = strings.TrimSpace(text)
	if address, err := netip.ParseAddr(text); err == nil && address.Is6() {
		text = "[" + text + "]"
	}
	if !strings.Contains(text, "://") {
		text = scheme + "://" + text
	}
	u, err := url.Parse(text)
	if err != nil || u.Hostname() == "" || u.User != nil || u.Scheme != "https" && u.Scheme != "http" {
		return nil, errors.New("want a host, or an http or https URL with no user name, such as https://app.example.com")
	}
	u.Host = strings.ToLower(u.Host)
	return u, nil
}

func resolverAt(text string) (*net.Resolver, error) {
	server, err := netip.ParseAddrPort(text)
	if err != nil {
		address, err := netip.ParseAddr(text)
		if err != nil {
			return nil, fmt.Errorf("--resolver is IP or IP:PORT, not %q", text)
		}
		server = netip.AddrPortFrom(address, 53)
	}
	return &net.Resolver{
		PreferGo: true,
		Dial: func(ctx context.Context, network, _ string) (net.Conn, error) {
			return new(net.Dialer).DialContext(ctx, network, server.String())
		},
	}, nil
}

func rootsWith(path string) (*x509.CertPool, error) {
	roots, err := x509.SystemCertPool()
	if err != nil {
		return nil, err
	}
	return roots, textfile.AddCertificates(roots, path)
}
