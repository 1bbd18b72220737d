package operator

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
)

// chooseOrigin picks where a link leads. It is always a configured origin, since no
// passkey can be made on any other.
func chooseOrigin(cfg *config.Config, asked string, sites []string) (string, error) {
	origins := cfg.WebOrigins()
	unlisted := func(where string) error {
		return fmt.Errorf("no passkey can be made on %s; add it to the identity block's origins, which are %s", where, strings.Join(origins, " "))
	}
	if asked != "" {
		origin, err := config.Origin(asked)
		if err != nil {
			return "", fmt.Errorf("origin: %w", err)
		} else if !slices.Contains(origins, origin) {
			return "", unlisted(origin)
		}
		return origin, nil
	}
	best, bestFit := origins[0], 0
	for _, origin := range origins {
		for _, site := range sites {
			if f := fit(origin, site); f > bestFit {
				best, bestFit = origin, f
			}
		}
	}
	if bestFit == 0 && len(sites) > 0 {
		host, _, _ := strings.Cut(sites[0], ":")
		return "", unlisted(host + ", which serves the admin pages")
	}
	return best, nil
}

// fit scores how well an origin matches a site's host:port. The port only breaks
// ties: behind a router or a tunnel it is not the browser's.
func fit(origin, site string) (score int) {
	u, err := url.Parse(origin)
	if err != nil {
		return 0
	}
	host, port, _ := strings.Cut(strings.ToLower(site), ":")
	switch domain, wild := strings.CutPrefix(host, "*."); {
	case host == u.Hostname():
		score = 4
	case host == "", wild && strings.HasSuffix(u.Hostname(), "."+domain):
		score = 1
	default:
		return 0
	}
	if cmp.Or(port, "443") == cmp.Or(u.Port(), "443") {
		score++
	}
	return score
}

// originOf is the configured origin that a request came to. The Host header itself
// never goes into a link.
func originOf(c *api.Call) string {
	origin, _ := chooseOrigin(c.Config, "", []string{c.Request.Host}) // empty if none fits
	return cmp.Or(origin, c.Config.Origins[0])
}
