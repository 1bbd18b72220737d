package oauth

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"time"
)

const (
	fetchTimeout = 5 * time.Second
	maxDocument  = 8 << 10
	// maxAddresses is how many of a name's addresses are tried.
	maxAddresses = 4
)

// network is the way to a stranger's URL.
type network struct {
	lookUp func(ctx context.Context, network, host string) ([]netip.Addr, error)
	dial   func(ctx context.Context, network, address string) (net.Conn, error)
	// roots is nil for the system's.
	roots *x509.CertPool
}

var internet = network{lookUp: net.DefaultResolver.LookupNetIP, dial: (&net.Dialer{Timeout: fetchTimeout / 2}).DialContext}

// fetch makes one request. A bare transport follows no redirect, and this one uses no proxy.
func (n network) fetch(ctx context.Context, uri string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, uri, nil)
	if err != nil {
		return nil, err
	}
	request.Header = http.Header{"Accept": {"application/json"}, "User-Agent": {"queue-origin"}}
	transport := &http.Transport{
		// The transport's own context for dialling has no deadline.
		DialContext:     func(_ context.Context, _, address string) (net.Conn, error) { return n.connect(ctx, address) },
		TLSClientConfig: &tls.Config{RootCAs: n.roots, MinVersion: tls.VersionTLS12}, TLSHandshakeTimeout: fetchTimeout,
		DisableKeepAlives: true, DisableCompression: true, MaxResponseHeaderBytes: 2 * maxDocument,
	}
	defer transport.CloseIdleConnections()
	response, err := transport.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("it answered %d", response.StatusCode)
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxDocument+1))
	if len(body) > maxDocument {
		return nil, errors.New("it is over 8 KiB")
	}
	return body, err
}

// connect dials the very addresses that it checked, so a name cannot change in between.
func (n network) connect(ctx context.Context, address string) (net.Conn, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, err
	}
	ips, err := n.lookUp(ctx, "ip", host)
	if err != nil {
		return nil, err
	}
	ips = slices.DeleteFunc(ips, func(ip netip.Addr) bool { return !isPublic(ip) })
	err = errors.New("its host has no public address")
	for _, ip := range ips[:min(len(ips), maxAddresses)] {
		var conn net.Conn
		if conn, err = n.dial(ctx, "tcp", net.JoinHostPort(ip.Unmap().String(), port)); err == nil {
			return conn, nil
		}
	}
	return nil, err
}

var (
	globalIPv6 = netip.MustParsePrefix("2000::/3")
	// special are the ranges that netip takes for public and that are not. They include those
	// that wrap an IPv4 address, and the one address at which Azure's hosts serve their guests.
	special = prefixes("0.0.0.0/8", "100.64.0.0/10", "168.63.129.16/32", "192.0.0.0/24", "192.0.2.0/24", "192.88.99.0/24", "198.18.0.0/15",
		"198.51.100.0/24", "203.0.113.0/24", "240.0.0.0/4", "2001::/23", "2001:db8::/32", "2002::/16", "3fff::/20")
)

func prefixes(written ...string) (parsed []netip.Prefix) {
	for _, text := range written {
		parsed = append(parsed, netip.MustParsePrefix(text))
	}
	return parsed
}

func isPublic(ip netip.Addr) bool {
	ip = ip.Unmap()
	return ip.IsGlobalUnicast() && !ip.IsPrivate() && (ip.Is4() || globalIPv6.Contains(ip)) &&
		!slices.ContainsFunc(special, func(prefix netip.Prefix) bool { return prefix.Contains(ip) })
}
