package doctor

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
)

const (
	fixNoOrigin    = "Pass --origin ADDR. A Tunnel has no address to try."
	fixAddress     = "Check the address given as --origin."
	fixCertificate = "Install a Cloudflare Origin CA certificate for this name, or let Caddy get one by HTTP-01. For a private CA, pass --ca."
)

// forgedHeaders are those that Cloudflare would add, as anyone can write them.
func (d *Deployment) forgedHeaders() http.Header {
	const visitor = "198.51.100.7"
	return http.Header{
		"Cf-Connecting-Ip":  {visitor},
		"Cf-Ray":            {"0000000000000000-AAA"},
		"Cf-Visitor":        {`{"scheme":"https"}`},
		"X-Forwarded-For":   {visitor + ", " + d.Ranges[0].Addr().String()},
		"X-Forwarded-Proto": {"https"},
	}
}

func (d *Deployment) dialOrigin(ctx context.Context) (net.Conn, error) {
	port := d.Origin.Port()
	if port == "" {
		port = d.Origin.Scheme
	}
	return d.dial(ctx, "tcp", net.JoinHostPort(d.Origin.Hostname(), port))
}

// unreachable judges a connection that was never made. From outside, a closed
// firewall and a mistyped address look the same.
func unreachable(err error) Result {
	if _, ok := errors.AsType[*net.DNSError](err); ok {
		return result(Fail, fixAddress, "%v", err)
	}
	return result(Warn, "That is right behind a firewall or a Tunnel. "+fixAddress+" To test the rest, run doctor on the origin itself.", "no connection: %v", err)
}

func (d *Deployment) checkDirect(ctx context.Context, header http.Header) Result {
	if d.Origin == nil {
		return result(Skip, fixNoOrigin, "the origin's address was not given")
	}
	outcome := d.callDirectly(ctx, d.Site.Host, header)
	// Heroku's own name for the app is a second door that no zone rule sees.
	if outcome.Status != Fail && strings.HasSuffix(d.Origin.Hostname(), ".herokuapp.com") {
		return d.callDirectly(ctx, d.Origin.Host, header)
	}
	return outcome
}

func (d *Deployment) callDirectly(ctx context.Context, host string, header http.Header) Result {
	conn, err := d.dialOrigin(ctx)
	if err != nil {
		return unreachable(err)
	}
	defer func() { _ = conn.Close() }()

	askedForCertificate := false
	a, err := send(ctx, &http.Transport{
		DialContext: func(context.Context, string, string) (net.Conn, error) { return conn, nil },
		TLSClientConfig: &tls.Config{
			InsecureSkipVerify: true, //nolint:gosec // Somebody going around Cloudflare would not verify either.
			GetClientCertificate: func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
				askedForCertificate = true
				return new(tls.Certificate), nil
			},
		},
	}, http.MethodGet, &url.URL{Scheme: d.Origin.Scheme, Host: host, Path: d.Site.Path}, header)

	switch {
	case err != nil && ctx.Err() == nil && askedForCertificate:
		return pass("refused for want of a client certificate")
	case err != nil:
		return result(Warn, fixAddress+" Write http://ADDR for an origin without TLS.", "connected, but got no answer: %v", err)
	case a.refusedByGuard():
		return pass("%s is refused by the guard", host)
	case a.header.Get("Cf-Ray") != "":
		return result(Fail, "Give --origin the server's own address, not a proxied name.", "the answer came through Cloudflare")
	case header != nil:
		return result(Fail, "If the plain direct call is refused, the origin trusts too much: narrow `ranges`, `router` and `tunnel`, and add `secret` to origin_guard. Else enforce the guard.",
			"%s answered %s to forged Cloudflare headers", host, a)
	}
	return result(Fail, "Put origin_guard on this site. Once `queue-origin edge callers` is quiet, set FLAG_ENFORCE_QUEUE_CF_ORIGIN=true and reload.",
		"%s answered %s to a direct call", host, a)
}

func (d *Deployment) checkCertificate(ctx context.Context) Result {
	if d.Origin == nil {
		return result(Skip, fixNoOrigin, "the origin's address was not given")
	}
	if d.Origin.Scheme != "https" {
		return result(Skip, "Full (strict) needs TLS, unless a Tunnel carries the traffic.", "the origin was given as plain HTTP")
	}
	conn, err := d.dialOrigin(ctx)
	if err != nil {
		return unreachable(err)
	}
	defer func() { _ = conn.Close() }()

	// Taken in mid-handshake, because an origin that wants a client certificate may not finish.
	var chain []*x509.Certificate
	err = tls.Client(conn, &tls.Config{
		ServerName:         d.Site.Hostname(),
		InsecureSkipVerify: true, //nolint:gosec // judgeChain verifies it, with better reasons.
		VerifyConnection: func(state tls.ConnectionState) error {
			chain = state.PeerCertificates
			return nil
		},
	}).HandshakeContext(ctx)
	if len(chain) == 0 {
		return result(Fail, fixCertificate, "the origin showed no certificate for %s: %v", d.Site.Hostname(), err)
	}
	return d.judgeChain(chain)
}

func (d *Deployment) judgeChain(chain []*x509.Certificate) Result {
	leaf := chain[0]
	if err := leaf.VerifyHostname(d.Site.Hostname()); err != nil {
		return result(Fail, fixCertificate, "%q", err)
	}
	days := int(time.Until(leaf.NotAfter).Hours() / 24)
	end := leaf.NotAfter.UTC().Format(time.RFC3339)
	const fixRenew = "Renew it. If Caddy manages it, its log says why renewal fails: HTTP-01 must get past the firewall, the WAF and Access."
	if time.Now().After(leaf.NotAfter) {
		return result(Fail, fixRenew, "expired at %s", end)
	}
	if days < d.MinDays {
		return result(Fail, fixRenew, "expires in %d days, at %s", days, end)
	}

	intermediates := x509.NewCertPool()
	for _, certificate := range chain[1:] {
		intermediates.AddCert(certificate)
	}
	_, err := leaf.Verify(x509.VerifyOptions{Roots: d.Roots, Intermediates: intermediates})
	_, unknownIssuer := errors.AsType[x509.UnknownAuthorityError](err)
	switch {
	case err == nil:
		return pass("good for %d days, until %s", days, end)
	case unknownIssuer && slices.ContainsFunc(leaf.Issuer.OrganizationalUnit, isOriginCA):
		return result(Warn, "Pass Cloudflare's Origin CA root as --ca to verify it.", "good for %d days, and claims to be from the Origin CA, which only Cloudflare trusts", days)
	}
	return result(Fail, fixCertificate, "%q", err)
}

func isOriginCA(unit string) bool {
	return strings.HasPrefix(strings.ToLower(unit), "cloudflare origin ssl")
}
