package siteconfig

import (
	"cmp"
	"slices"
	"strings"
)

// A Scope is a set of one host's requests. The zero Scope is all of them.
type Scope struct {
	// Paths are Caddy's path patterns, as the visitor sends them. None means all.
	Paths       []string `json:"paths,omitempty"`
	ExceptPaths []string `json:"except_paths,omitempty"`
	Methods     []string `json:"methods,omitempty"`
	// Opaque names a further condition that the other fields cannot express,
	// such as "header". The true scope is then narrower than they say.
	Opaque string `json:"opaque,omitempty"`
	// NoAddresses is whether that condition is a list of addresses with none in it.
	NoAddresses bool `json:"-"`
}

// String is empty for the zero Scope.
func (s Scope) String() string {
	words := slices.Concat(s.Methods, s.Paths)
	if len(s.ExceptPaths) > 0 {
		words = append(append(words, "except"), s.ExceptPaths...)
	}
	if s.Opaque != "" {
		words = append(words, "by", s.Opaque)
	}
	return strings.Join(words, " ")
}

// flatten appends the steps under routes. prefix is what handle_path has stripped.
func (s *Site) flatten(routes []route, outer Scope, prefix string) {
	taken := map[string][]matcher{} // by the earlier routes of each group
	for _, r := range routes {
		if !r.takesHost(s.Host) {
			continue
		}
		sets := slices.DeleteFunc(slices.Clone(r.Match), func(m matcher) bool { return !m.takesHost(s.Host) })
		if len(r.Match) == 0 {
			sets = []matcher{{}}
		}
		for _, m := range sets {
			m.not = slices.Concat(m.not, taken[r.Group], taken[terminalGroup])
			scope, possible := outer.narrow(m, s.Host, prefix)
			for i := 0; possible && i < len(r.Handle); i++ {
				h := &r.Handle[i]
				// A rewrite holds for the routes after it, too.
				if h.stripPrefix != "" && len(r.Match) == 0 {
					prefix += strings.TrimSuffix(h.stripPrefix, "/")
				}
				if h.routes == nil {
					s.Steps = append(s.Steps, Step{Handler: h, Scope: scope, Stripped: prefix})
				}
				s.flatten(h.routes, scope, prefix)
			}
		}
		if r.Terminal {
			taken[terminalGroup] = append(taken[terminalGroup], sets...)
		} else if r.Group != "" {
			taken[r.Group] = append(taken[r.Group], sets...)
		}
	}
}

// terminalGroup holds routes after which no other runs. No real group has the name.
const terminalGroup = "\x00"

// narrow intersects the scope with m, and reports whether anything is left.
func (s Scope) narrow(m matcher, host, prefix string) (Scope, bool) {
	if len(m.opaque) > 0 {
		name, _, _ := strings.Cut(m.opaque[0], " ")
		s.Opaque, s.NoAddresses = cmp.Or(s.Opaque, name), s.NoAddresses || m.noAddresses
	}
	if paths := prefixed(prefix, m.paths); len(s.Paths) == 0 {
		s.Paths = paths
	} else if len(paths) > 0 {
		if both := slices.Concat(covered(paths, s.Paths), covered(s.Paths, paths)); len(both) > 0 {
			s.Paths = slices.Compact(slices.Sorted(slices.Values(both)))
		} else {
			s.Paths, s.Opaque = paths, cmp.Or(s.Opaque, "nested paths")
		}
	}
	if len(s.Methods) == 0 {
		s.Methods = m.methods
	} else if len(m.methods) > 0 {
		s.Methods = slices.DeleteFunc(slices.Clone(s.Methods), func(method string) bool { return !slices.Contains(m.methods, method) })
		if len(s.Methods) == 0 {
			return s, false
		}
	}
	for _, not := range m.not {
		switch {
		case !not.takesHost(host):
		case len(not.methods)+len(not.not)+len(not.opaque) > 0:
			if s.MayMeet(prefixed(prefix, not.paths)) {
				s.Opaque = cmp.Or(s.Opaque, "not")
			}
		case len(not.paths) == 0:
			return s, false
		default:
			for _, p := range prefixed(prefix, not.paths) {
				if s.MayMeet([]string{p}) && !slices.Contains(s.ExceptPaths, p) {
					s.ExceptPaths = append(slices.Clone(s.ExceptPaths), p)
				}
			}
		}
	}
	return s, true
}

// MayMeet is false only where no path can be in both the scope and patterns.
func (s Scope) MayMeet(patterns []string) bool {
	for _, a := range s.Paths {
		for _, b := range patterns {
			headA, _, wildA := strings.Cut(strings.ToLower(a), "*")
			headB, _, wildB := strings.Cut(strings.ToLower(b), "*")
			if headA == headB || wildA && strings.HasPrefix(headB, headA) || wildB && strings.HasPrefix(headA, headB) {
				return true
			}
		}
	}
	return len(s.Paths) == 0 || len(patterns) == 0
}

// covered lists the patterns that lie wholly within the others.
func covered(patterns, others []string) []string {
	return slices.DeleteFunc(slices.Clone(patterns), func(p string) bool { return !matchesPath(others, p) })
}

func prefixed(prefix string, paths []string) []string {
	var whole []string
	for _, p := range paths {
		whole = append(whole, prefix+p)
	}
	return whole
}
