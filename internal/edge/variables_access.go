package edge

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

// setAccess puts Access before whatever the origin will ask an Access token
// for. In doubt it covers more: a wider gate is safe, and a narrower one is not.
func (h *Host) setAccess(site *siteconfig.Site) (notes []string, err error) {
	surface := site.Surface()
	gates := site.All(siteconfig.Access)
	var gated *siteconfig.Handler
	for _, step := range site.All(siteconfig.Surface) {
		if !step.NeedsAccess() {
			continue
		}
		if gated != nil && (gated.Class != step.Class || gated.Transitional != step.Transitional) {
			return nil, errors.New("its surfaces need different Access policies; give each class a host of its own")
		}
		gated, surface, gates = step.Handler, step.Handler, append(gates, step)
	}
	if surface != nil {
		h.Surface, h.Prelaunch, h.Transitional = surface.Class, surface.Prelaunch, surface.Transitional
	}

	for _, gate := range gates {
		if len(gate.Scope.Paths) == 0 {
			h.AccessPaths = append(h.AccessPaths, everyPath)
		}
		h.AccessPaths = append(h.AccessPaths, gate.Scope.Paths...)
		for _, path := range gate.Scope.ExceptPaths {
			if fitsAccess(path) && !slices.ContainsFunc(gates, func(other siteconfig.Step) bool { return mayCover(other.Scope, path) }) {
				h.AccessBypassPaths = append(h.AccessBypassPaths, path)
			}
		}
	}
	if slices.ContainsFunc(h.AccessPaths, func(path string) bool { return !fitsAccess(path) }) {
		h.AccessPaths = []string{everyPath}
	}
	h.AccessPaths, h.AccessBypassPaths = sorted(h.AccessPaths), sorted(h.AccessBypassPaths)
	return widenings(site.Host, gates), nil
}

// widenings says where Access will cover more than the Caddyfile asks for.
func widenings(host string, gates []siteconfig.Step) (notes []string) {
	wholeHost := func(scope siteconfig.Scope) bool {
		return (len(scope.Paths) == 0 || slices.Contains(scope.Paths, everyPath)) && len(scope.Methods) == 0 && scope.Opaque == ""
	}
	meant := slices.ContainsFunc(gates, func(gate siteconfig.Step) bool { return wholeHost(gate.Scope) })
	for _, gate := range gates {
		scope := gate.Scope
		for _, path := range scope.ExceptPaths {
			if !fitsAccess(path) {
				notes = append(notes, fmt.Sprintf("%s: Access will cover %s too, as an application cannot leave that pattern out; exempt a directory, such as /assets/*", host, path))
			}
		}
		switch unfit := slices.IndexFunc(scope.Paths, func(path string) bool { return !fitsAccess(path) }); {
		case meant:
		case unfit >= 0 || len(scope.Paths) == 0:
			notes = append(notes, fmt.Sprintf("%s: Access will cover the whole host, as an application cannot match %q; name a directory, such as /admin/*, or use a host of its own", host, scope))
		case len(scope.Methods) > 0 || scope.Opaque != "":
			notes = append(notes, fmt.Sprintf("%s: Access will cover every request to %s, as an application matches on paths alone", host, strings.Join(scope.Paths, " ")))
		}
	}
	return notes
}

// fitsAccess is whether an application can name the pattern as part of a host.
func fitsAccess(path string) bool {
	return plainPatterns(path) && strings.HasPrefix(path, "/") && path != "/" && path != everyPath
}

// mayCover is false only where the scope surely holds nothing at or under path.
// Access takes a path to include all below it.
func mayCover(scope siteconfig.Scope, path string) bool {
	if slices.Contains(scope.ExceptPaths, path) {
		return false
	}
	head, _, _ := strings.Cut(strings.ToLower(path), "*")
	return len(scope.Paths) == 0 || slices.ContainsFunc(scope.Paths, func(pattern string) bool {
		other, _, _ := strings.Cut(strings.ToLower(pattern), "*")
		return strings.HasPrefix(head, other) || strings.HasPrefix(other, head)
	})
}
