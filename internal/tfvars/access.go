package tfvars

import (
	"errors"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/internal/sitemap"
)

// setAccess puts Access before whatever the origin will ask an Access token
// for. In doubt it covers more: a wider gate is safe, and a narrower one is not.
func (h *Host) setAccess(site *sitemap.Site) error {
	surface := site.Surface()
	gates := site.All(sitemap.Access)
	var gated *sitemap.Handler
	for _, step := range site.All(sitemap.Surface) {
		if !step.NeedsAccess() {
			continue
		}
		if gated != nil && (gated.Class != step.Class || gated.Transitional != step.Transitional) {
			return errors.New("its surfaces need different Access policies; give each class a host of its own")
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
			if fitsAccess(path) && !slices.ContainsFunc(gates, func(other sitemap.Step) bool { return mayCover(other.Scope, path) }) {
				h.AccessBypassPaths = append(h.AccessBypassPaths, path)
			}
		}
	}
	if slices.ContainsFunc(h.AccessPaths, func(path string) bool { return !fitsAccess(path) }) {
		h.AccessPaths = []string{everyPath}
	}
	h.AccessPaths, h.AccessBypassPaths = sorted(h.AccessPaths), sorted(h.AccessBypassPaths)
	return nil
}

// fitsAccess is whether an application can name the pattern as part of a host.
func fitsAccess(path string) bool {
	return plain(path) && strings.HasPrefix(path, "/") && path != "/" && path != everyPath
}

// mayCover is false only where the scope surely holds nothing at or under path.
// Access takes a path to include all below it.
func mayCover(scope sitemap.Scope, path string) bool {
	if slices.Contains(scope.ExceptPaths, path) {
		return false
	}
	head, _, _ := strings.Cut(strings.ToLower(path), "*")
	return len(scope.Paths) == 0 || slices.ContainsFunc(scope.Paths, func(pattern string) bool {
		other, _, _ := strings.Cut(strings.ToLower(pattern), "*")
		return strings.HasPrefix(head, other) || strings.HasPrefix(other, head)
	})
}
