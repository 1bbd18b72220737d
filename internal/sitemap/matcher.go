package sitemap

import (
	"encoding/json"
	"maps"
	"path"
	"slices"
	"strings"
)

// A matcher is one of Caddy's matcher sets: all of its parts must hold.
type matcher struct {
	hosts, paths, methods []string
	not                   []matcher // none of
	// opaque holds the parts that depend on more than host, path and method,
	// each as its name, a space and its JSON.
	opaque []string
}

func (m *matcher) UnmarshalJSON(data []byte) error {
	var parts map[string]json.RawMessage
	if err := json.Unmarshal(data, &parts); err != nil {
		return err
	}
	lists := map[string]*[]string{"host": &m.hosts, "path": &m.paths, "method": &m.methods}
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		var err error
		switch list, isList := lists[name]; {
		case isList:
			err = json.Unmarshal(parts[name], list)
		case name == "not":
			err = json.Unmarshal(parts[name], &m.not)
		default:
			m.opaque = append(m.opaque, name+" "+string(parts[name]))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (m *matcher) takesHost(host string) bool {
	return len(m.hosts) == 0 || slices.ContainsFunc(m.hosts, func(pattern string) bool {
		return slices.EqualFunc(strings.Split(pattern, "."), strings.Split(host, "."), func(want, label string) bool {
			return want == "*" || strings.EqualFold(want, label)
		})
	})
}

// matchesPath follows Caddy's path matcher.
func matchesPath(patterns []string, p string) bool {
	p = strings.ToLower(p)
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		pattern = strings.ToLower(pattern)
		stars, core := strings.Count(pattern, "*"), strings.Trim(pattern, "*")
		first, last := strings.HasPrefix(pattern, "*"), strings.HasSuffix(pattern, "*")
		switch {
		case stars == 2 && first && last:
			return strings.Contains(p, core)
		case stars == 1 && first:
			return strings.HasSuffix(p, core)
		case stars == 1 && last:
			return strings.HasPrefix(p, core)
		}
		ok, _ := path.Match(pattern, p) // Like Caddy, take a bad pattern for no match.
		return ok
	})
}
