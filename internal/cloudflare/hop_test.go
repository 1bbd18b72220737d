package cloudflare_test

import (
	"net/http"
	"net/netip"
	"testing"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
)

var trust = cloudflare.Trust{
	Cloudflare: []netip.Prefix{netip.MustParsePrefix("104.16.0.0/13"), netip.MustParsePrefix("2606:4700::/32")},
	Routers:    []netip.Prefix{netip.MustParsePrefix("10.0.0.0/8")},
}

const (
	edge, router, stranger = "104.16.0.1:443", "10.0.0.1:80", "203.0.113.9:1"
	visitor                = "198.51.100.7"
)

type list = []string

func header(connecting, forwarded, v6 list) http.Header {
	return http.Header{"Cf-Connecting-Ip": connecting, "X-Forwarded-For": forwarded, "Cf-Connecting-Ipv6": v6}
}

func TestResolve(t *testing.T) {
	forged := list{"6.6.6.6"}
	for name, c := range map[string]struct {
		peer   string
		header http.Header
		client string
		fault  cloudflare.Fault
	}{
		"through Cloudflare": {edge, header(list{visitor}, forged, nil), visitor, ""},
		"IPv6":               {"[2606:4700::1%eth0]:1", header(list{"2001:DB8:0::1"}, nil, nil), "2001:db8::1", ""},
		"mapped peer":        {"[::ffff:104.16.0.1]:1", header(list{visitor}, nil, nil), visitor, ""},
		"mapped visitor":     {edge, header(list{"::ffff:" + visitor}, nil, nil), visitor, ""},
		"pseudo IPv4":        {edge, header(list{"240.1.2.3"}, nil, list{"2001:db8::1"}), "2001:db8::1", ""},
		"pseudo IPv4 alone":  {edge, header(list{"240.1.2.3"}, nil, nil), "240.1.2.3", ""},
		"forged IPv6 header": {edge, header(list{visitor}, nil, list{"2001:db8::1"}), visitor, ""},

		"direct":   {stranger, header(forged, list{"104.16.0.1"}, nil), "203.0.113.9", cloudflare.NotCloudflare},
		"missing":  {edge, header(nil, forged, nil), "104.16.0.1", cloudflare.MissingClientIP},
		"empty":    {edge, header(list{""}, forged, nil), "104.16.0.1", cloudflare.InvalidClientIP},
		"repeated": {edge, header(list{visitor, visitor}, forged, nil), "104.16.0.1", cloudflare.InvalidClientIP},
		"a list":   {edge, header(list{"6.6.6.6, " + visitor}, forged, nil), "104.16.0.1", cloudflare.InvalidClientIP},
		"a port":   {edge, header(list{visitor + ":80"}, forged, nil), "104.16.0.1", cloudflare.InvalidClientIP},
		"a zone":   {edge, header(list{"fe80::1%x"}, forged, nil), "104.16.0.1", cloudflare.InvalidClientIP},

		"router":              {router, header(list{visitor}, list{"6.6.6.6, 104.16.0.1"}, nil), visitor, ""},
		"routers, ports":      {router, header(list{visitor}, list{"6.6.6.6", "[2606:4700::1]:5,10.0.0.3:80", "10.0.0.2"}, nil), visitor, ""},
		"around, by a router": {router, header(forged, list{"104.16.0.1, 203.0.113.9"}, nil), "203.0.113.9", cloudflare.NotCloudflare},
		"around, two lines":   {router, header(forged, list{"104.16.0.1", "203.0.113.9"}, nil), "203.0.113.9", cloudflare.NotCloudflare},
		"unreadable hop":      {router, header(forged, list{"104.16.0.1, unknown"}, nil), "10.0.0.1", cloudflare.NotCloudflare},
		"empty hop":           {router, header(forged, list{"104.16.0.1,"}, nil), "10.0.0.1", cloudflare.NotCloudflare},
		"routers alone":       {router, header(forged, list{"10.6.6.6"}, nil), "10.0.0.1", cloudflare.NotCloudflare},
		"unix socket":         {"@", header(forged, list{"104.16.0.1"}, nil), "invalid IP", cloudflare.NotCloudflare},
	} {
		if got := trust.Resolve(c.peer, c.header); got.ClientText() != c.client || got.Client.String() != c.client || got.Fault != c.fault {
			t.Errorf("%s: got %s %q, want %s %q", name, got.ClientText(), got.Fault, c.client, c.fault)
		}
	}
}

func TestUnixSocketsTakeTheGivenRole(t *testing.T) {
	tunnel, routed := trust, trust
	tunnel.UnixIsCloudflare, routed.UnixIsRouter = true, true
	around := header(list{visitor}, list{"203.0.113.9"}, nil)
	if got := tunnel.Resolve("@", around); got.ClientText() != visitor {
		t.Errorf("tunnel: got %+v", got)
	}
	if got := routed.Resolve("@", around); got.ClientText() != "203.0.113.9" {
		t.Errorf("router: got %+v", got)
	}
}

func TestResolveDoesNotAllocate(t *testing.T) {
	h := header(list{visitor}, list{"6.6.6.6, 104.16.0.1"}, nil)
	if n := testing.AllocsPerRun(100, func() { trust.Resolve(router, h).ClientText() }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// Whatever a stranger writes, directly or through a router, the client is the stranger.
func FuzzStrangersCannotChoose(f *testing.F) {
	f.Add(visitor, "104.16.0.1", "2001:db8::1")
	f.Add("240.0.0.1", "[::ffff:104.16.0.1]:1, 10.0.0.1,,[", "")
	f.Fuzz(func(t *testing.T, connecting, forwarded, v6 string) {
		for peer, lines := range map[string]list{stranger: {forwarded}, router: {forwarded + ", 203.0.113.9"}, "10.0.0.2:1": {forwarded, "203.0.113.9"}} {
			if got := trust.Resolve(peer, header(list{connecting}, lines, list{v6})); got.ClientText() != "203.0.113.9" || got.Fault == "" {
				t.Errorf("from %s: got %+v", peer, got)
			}
		}
		for _, peer := range []string{edge, router} {
			if got := trust.Resolve(peer, header(list{connecting}, list{forwarded}, list{v6})); got.ClientText() != got.Client.Unmap().WithZone("").String() {
				t.Errorf("%q is not canonical", got.ClientText())
			}
		}
	})
}
