// Package cloudflare knows what Cloudflare tells an origin: its address ranges, whom it
// connects for, its id of a request, and the tokens of Cloudflare Access.
package cloudflare

import (
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// A Fault says why a request does not count as Cloudflare's. Its values are
// the reasons in logs and metrics.
type Fault string

// The faults.
const (
	NotCloudflare   Fault = "hop_not_cloudflare"
	MissingClientIP Fault = "missing_cf_connecting_ip"
	InvalidClientIP Fault = "invalid_cf_connecting_ip"
)

// pseudoIPv4 is where Cloudflare's Pseudo IPv4 maps IPv6 visitors.
var pseudoIPv4 = netip.MustParsePrefix("240.0.0.0/4")

// Trust says which hops are Cloudflare's, and which only relay.
type Trust struct {
	Cloudflare []netip.Prefix // its proxies, and cloudflared
	Routers    []netip.Prefix // load balancers that append their peer to X-Forwarded-For

	// A peer on a unix socket has no address, so its role is given outright.
	UnixIsCloudflare, UnixIsRouter bool
}

// A Route is how one request came.
type Route struct {
	Hop    netip.Addr // the nearest peer that is not a router
	Client netip.Addr // the visitor if Fault is empty, else Hop
	Fault  Fault

	text string // Client as Cloudflare wrote it, if that is known to be canonical
}

// ClientText is Client.String(), mostly without the allocation.
func (r Route) ClientText() string {
	if r.text != "" {
		return r.text
	}
	return r.Client.String()
}

// Resolve reads nothing that a visitor could have written.
func (t *Trust) Resolve(remoteAddr string, h http.Header) Route {
	hop := ParseAddr(remoteAddr)
	unix := isUnix(remoteAddr)
	cloudflare := false
	switch {
	case unix && t.UnixIsRouter, contains(t.Routers, hop):
		if behind := t.behindRouters(h["X-Forwarded-For"]); behind.IsValid() {
			hop, cloudflare = behind, contains(t.Cloudflare, behind)
		}
	case unix:
		cloudflare = t.UnixIsCloudflare
	default:
		cloudflare = contains(t.Cloudflare, hop)
	}
	route := Route{Hop: hop, Client: hop, Fault: NotCloudflare}
	if !cloudflare {
		return route
	}

	values := h["Cf-Connecting-Ip"]
	client := soleAddr(values)
	switch {
	case len(values) == 0:
		route.Fault = MissingClientIP
	case !client.IsValid():
		route.Fault = InvalidClientIP
	default:
		route.Client, route.Fault = client, ""
		// Only beside a pseudo address is CF-Connecting-IPv6 sure to be Cloudflare's own.
		if pseudoIPv4.Contains(client) {
			if v6 := soleAddr(h["Cf-Connecting-Ipv6"]); v6.Is6() {
				route.Client = v6
			}
		} else if !strings.Contains(values[0], ":") {
			route.text = values[0] // netip accepts one spelling of an IPv4 address.
		}
	}
	return route
}

// behindRouters is the right-most entry that is not a router. Everything to its
// left is hearsay, so an unreadable entry ends the search with no answer.
func (t *Trust) behindRouters(lines []string) netip.Addr {
	for _, line := range slices.Backward(lines) {
		for {
			comma := strings.LastIndexByte(line, ',')
			if addr := ParseAddr(strings.TrimSpace(line[comma+1:])); !contains(t.Routers, addr) {
				return addr
			}
			if comma < 0 {
				break
			}
			line = line[:comma]
		}
	}
	return netip.Addr{}
}

// ParseAddr reads an address with or without a port, dropping any zone and
// IPv4 mapping. The result is invalid if s is neither.
func ParseAddr(s string) netip.Addr {
	var addr netip.Addr
	switch {
	case strings.HasPrefix(s, "[") && strings.HasSuffix(s, "]"):
		addr, _ = netip.ParseAddr(s[1 : len(s)-1])
	case strings.HasPrefix(s, "["), strings.Count(s, ":") == 1:
		withPort, _ := netip.ParseAddrPort(s)
		addr = withPort.Addr()
	default:
		addr, _ = netip.ParseAddr(s)
	}
	return addr.WithZone("").Unmap()
}

// soleAddr accepts what Cloudflare writes: one value, one bare address.
func soleAddr(values []string) netip.Addr {
	if len(values) != 1 {
		return netip.Addr{}
	}
	addr, err := netip.ParseAddr(values[0])
	if err != nil || addr.Zone() != "" {
		return netip.Addr{}
	}
	return addr.Unmap()
}

func isUnix(remoteAddr string) bool {
	return remoteAddr == "" || remoteAddr[0] == '@' || remoteAddr[0] == '/'
}

func contains(prefixes []netip.Prefix, addr netip.Addr) bool {
	for _, p := range prefixes {
		if p.Contains(addr) {
			return true
		}
	}
	return false
}
