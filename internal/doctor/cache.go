package doctor

import (
	"context"
	"crypto/rand"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"
)

// MadeUpFile has an extension that Cloudflare caches by default.
const MadeUpFile = "queue-origin-doctor.pdf"

const fixCache = "Remove or narrow the Cache Rule, Page Rule or Worker that ignores the origin's cache headers here, take shared_cache off the gate, and run this release at the origin. Then purge the zone's cache."

// fromGate is whether one of our gates turned the request away.
func (a answer) fromGate() bool {
	location, err := url.Parse(a.header.Get("Location"))
	return a.status == http.StatusUnauthorized || a.code == "access_denied" ||
		err == nil && a.status/100 == 3 && strings.HasSuffix(location.Path, "/login") && location.Query().Has("return_to")
}

// fromCache is whether Cloudflare had a copy, fresh or not.
func (a answer) fromCache() bool {
	return slices.Contains([]string{"HIT", "STALE", "UPDATING", "REVALIDATED", "EXPIRED"}, a.header.Get("Cf-Cache-Status"))
}

// checkCache sees that Cloudflare keeps nothing from behind a gate. A gate marks
// its refusals as it does what passes, so a rule that caches one caches the other.
func (d *Deployment) checkCache(ctx context.Context) Result {
	paths := d.GatedPaths
	if len(paths) == 0 {
		paths = []string{path.Join("/", d.Site.Path, MadeUpFile), "/" + strings.TrimPrefix(d.Site.Path, "/")}
		for _, service := range d.ServicePaths {
			paths = append(paths, path.Join(service, MadeUpFile))
		}
	}
	var gated, passed []string
	for _, p := range paths {
		outcome, err := d.tryCache(ctx, p)
		switch {
		case err != nil:
			return result(Skip, fixReach, "%v", err)
		case outcome.leak != "":
			return result(Fail, fixCache, "%s", outcome.leak)
		case outcome.passed:
			passed = append(passed, p)
			fallthrough
		case outcome.gated:
			gated = append(gated, p)
		}
	}
	switch {
	case len(gated) == 0:
		return result(Skip, "Name a path behind a gate with --gated-path, or pass --config.", "no gate answered at %s", strings.Join(paths, " "))
	case len(passed) > 0:
		return pass("what passed the gate at %s did not reach a stranger", strings.Join(passed, " "))
	case d.Cookie != "":
		return result(Warn, "Sign in again and copy the new cookie, or name a path that it opens with --gated-path.", "QUEUE_DOCTOR_COOKIE passed no gate at %s", strings.Join(gated, " "))
	}
	return pass("refusals at %s are not cached; set QUEUE_DOCTOR_COOKIE to try a reply that passes the gate", strings.Join(gated, " "))
}

type cacheOutcome struct {
	// gated is whether a stranger was refused, and passed whether the cookie then was not.
	gated, passed bool
	// leak describes what came from the cache, if anything did.
	leak string
}

func (d *Deployment) tryCache(ctx context.Context, p string) (outcome cacheOutcome, err error) {
	// A navigation is refused with 302, which Cloudflare would cache. A 401 it would not.
	stranger := http.Header{"Accept": {"text/html"}}
	// Each try has a URL of its own, so that nobody else is served what it leaves in the cache.
	unique := func() *url.URL {
		u := d.sitePath(p)
		u.RawQuery = "doctor=" + rand.Text()
		return u
	}
	target := unique()
	first, err := d.ask(ctx, http.MethodGet, target, stranger)
	if outcome.gated = first.fromGate(); err != nil || !outcome.gated {
		return outcome, err
	}
	// The plain URL shows what real visitors have left there.
	again := []*url.URL{target, d.sitePath(p)}
	if d.Cookie != "" && !first.fromCache() {
		target = unique()
		signedIn, err := d.ask(ctx, http.MethodGet, target, http.Header{"Cookie": {d.Cookie}})
		if err != nil {
			return outcome, err
		}
		outcome.passed = !signedIn.fromGate() && signedIn.status != http.StatusForbidden && signedIn.status < http.StatusInternalServerError
		again = slices.Insert(again, 0, target)
	}
	for _, u := range again {
		a, err := d.ask(ctx, http.MethodGet, u, stranger)
		if err != nil {
			return outcome, err
		}
		if a.fromCache() || a.status/100 == 2 {
			outcome.leak = p + " is behind a gate, but Cloudflare's cache answered a stranger with " + a.String()
			break
		}
	}
	return outcome, nil
}
