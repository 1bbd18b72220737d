package doctor

import (
	"context"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

const (
	fixReach  = "Check the name's DNS record, and that Cloudflare's edge certificate covers it."
	fixProxy  = "Turn on the record's proxy: remove it from dns_only and run `terraform apply`. If it is on, run `queue-origin edge ranges --diff`."
	fixBots   = "Turn off Bot Fight Mode, which nothing can skip. On Pro and above, run `queue-origin edge export` and `terraform apply` for the skip rules. Security Events names the rule that answered."
	fixSecret = "The origin's log gives the reason. Make origin_secrets equal QUEUE_ORIGIN_SECRET, check origin pulls, and run `queue-origin edge ranges --diff`. FLAG_ENFORCE_QUEUE_CF_ORIGIN=false restores service meanwhile."
)

// edgeErrors are the statuses that Cloudflare gives for an origin that fails it.
var edgeErrors = map[int]string{
	520: "The origin closed the connection or sent a bad reply. Keep its idle timeout above 900 s, and read its log.",
	521: "The origin refused Cloudflare's connection. Start it, and check the firewall against `queue-origin edge ranges`.",
	522: "Cloudflare's connection timed out. Check the address in origins, and the firewall against `queue-origin edge ranges`.",
	523: "Cloudflare has no route to the origin. Check the address in origins.",
	524: "The origin took too long to answer. Check the app behind it.",
	525: "TLS to the origin failed. Give it a certificate for this name, and check that origin pulls are set on both sides or neither.",
	526: "Full (strict) refused the origin's certificate. Install an Origin CA or public certificate for this name.",
	530: "The record's target does not resolve, or the tunnel is down. Check origins and cloudflared.",
}

func (d *Deployment) checkDNS(ctx context.Context) Result {
	host := d.Site.Hostname()
	addresses, err := d.Resolver.LookupNetIP(ctx, "ip", host)
	if err != nil {
		return result(Fail, "Run `terraform apply` to create the record, and check that the registrar names Cloudflare's nameservers.", "%v", err)
	}
	for i, address := range addresses {
		addresses[i] = address.Unmap()
		if !slices.ContainsFunc(d.Ranges, func(p netip.Prefix) bool { return p.Contains(addresses[i]) }) {
			return result(Fail, fixProxy, "%s resolves to %s, which is not Cloudflare's", host, addresses[i])
		}
	}
	return pass("%s resolves into Cloudflare: %v", host, addresses)
}

// checkEdge asks for a guarded path. Health is exempt from the guard, so it
// cannot show that the origin has begun to refuse Cloudflare.
func (d *Deployment) checkEdge(ctx context.Context) Result {
	a, err := d.ask(ctx, http.MethodGet, d.Site, nil)
	ray := a.header.Get("Cf-Ray")
	switch {
	case err != nil:
		return result(Fail, fixReach, "%v", err)
	case ray == "":
		return result(Fail, fixProxy, "the reply has no CF-RAY, so it did not pass through Cloudflare")
	case a.refusedByGuard():
		return result(Fail, fixSecret, "the origin refuses requests that come through Cloudflare")
	case edgeErrors[a.status] != "":
		return result(Fail, edgeErrors[a.status], "Cloudflare answered %s", a)
	case a.challenged(), a.fromAccess(), a.status == http.StatusForbidden && a.code == "":
		return result(Warn, "Open the page in a browser, or give doctor the URL of a path that machines may reach.",
			"CF-RAY %.40q, but this %s may be Cloudflare's own, so the origin's guard was not tried", ray, a)
	case a.status >= http.StatusInternalServerError:
		return result(Fail, "Read the origin's log, and check the app behind it.", "CF-RAY %.40q, but the answer is %s", ray, a)
	}
	return pass("CF-RAY %.40q, and the origin answered %s", ray, a)
}

func (d *Deployment) checkHealth(ctx context.Context) Result {
	a, err := d.ask(ctx, http.MethodGet, d.sitePath(d.HealthPath), nil)
	switch {
	case err != nil:
		return result(Fail, fixReach, "%v", err)
	case a.status == http.StatusOK:
		return pass("%s answered 200", d.HealthPath)
	case a.challenged():
		return result(Fail, fixBots, "%s met a bot challenge", d.HealthPath)
	case a.fromAccess():
		return result(Warn, "Probe this host's health at the origin's address.", "%s is behind Access", d.HealthPath)
	case edgeErrors[a.status] != "":
		return result(Fail, edgeErrors[a.status], "Cloudflare answered %s", a)
	}
	return result(Fail, "Serve it with `identity health`, list it in origin_guard's `allow`, and keep it clear of sign-in.", "%s answered %s", d.HealthPath, a)
}

// machine is a caller that cannot solve a challenge. The origin's refusal of
// its made-up credential proves that the request got past the edge.
type machine struct {
	method, header, credential string
	directive, refusal         string
}

var (
	service = machine{http.MethodGet, "X-Queue-Service-Token", "doctor-made-this-token-up-to-be-refused", "service_token", "invalid_service_token"}
	webhook = machine{http.MethodPost, "Stripe-Signature", "t=0,v1=00", "stripe_signature", "invalid_signature"}
)

func (d *Deployment) checkMachine(ctx context.Context, m machine, path string) Result {
	a, err := d.ask(ctx, m.method, d.sitePath(path), http.Header{m.header: {m.credential}})
	switch {
	case err != nil:
		return result(Fail, fixReach, "%v", err)
	case a.code == m.refusal && strings.Contains(a.message, "no signing secret"):
		return result(Warn, `Set the secret's variable and restart. If you do not use Stripe, pass --webhook-path "".`,
			"%s gets past the edge, but %s has no signing secret, so it refuses Stripe's own events too", path, m.directive)
	case a.code == m.refusal:
		return pass("%s gets past the edge to %s", path, m.directive)
	case a.challenged():
		return result(Fail, fixBots, "%s met a bot challenge", path)
	case a.fromAccess():
		return result(Fail, "Leave the path out of cf_access and the surface, then run `queue-origin edge export` and `terraform apply` for the Access bypass.", "%s is behind Access", path)
	case a.refusedByGuard():
		return result(Fail, fixSecret, "%s is refused by the origin's guard", path)
	case a.status == http.StatusTooManyRequests:
		return result(Warn, "Wait a minute, and run doctor again.", "%s answered %s, as this address has met a rate limit", path, a)
	case a.status == http.StatusForbidden && a.code == "":
		return result(Fail, fixBots, "%s is blocked before the origin", path)
	case edgeErrors[a.status] != "":
		return result(Fail, edgeErrors[a.status], "Cloudflare answered %s", a)
	case a.status < http.StatusBadRequest:
		return result(Fail, "Put "+m.directive+" on this path, ahead of any redirect, or name the right path.", "%s answered %s to a made-up credential", path, a)
	}
	return result(Warn, "If this path is in use, put "+m.directive+" on it. Else name the right path.", "%s answered %s, which is not from %s", path, a, m.directive)
}

func (d *Deployment) checkAccess(ctx context.Context, operator *url.URL) Result {
	const fix = "Run `queue-origin edge export` and `terraform apply` to create the Access application, and remove any Bypass policy from it."
	a, err := d.ask(ctx, http.MethodGet, operator, http.Header{"Accept": {"text/html"}})
	switch {
	case err != nil:
		return result(Fail, fixReach, "%s: %v", operator, err)
	case a.fromAccess():
		return pass("%s redirects to Access", operator)
	case a.challenged():
		return result(Warn, "Open it in a private browser window, and expect Access's sign-in page.", "%s met a bot challenge first", operator)
	case a.code == "access_denied":
		return result(Fail, fix, "%s has no Access before it, so the origin refuses every operator", operator)
	}
	return result(Fail, fix, "%s answered %s with no Access sign-in", operator, a)
}
