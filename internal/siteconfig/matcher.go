package siteconfig

import (
	"encoding/json"
	"maps"
	"path"
	"regexp"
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

	// These say more of some opaque parts.
	pathRegexp  *regexp.Regexp
	file        fileMatcher
	noAddresses bool // remote_ip or client_ip lists none
}

type fileMatcher struct {
	TryFiles  []string `json:"try_files"`
	SplitPath []string `json:"split_path"`
}

// finds returns the script that the path names, or else the last of try_files, which
// is where a path goes that names no file.
func (f fileMatcher) finds(p string) string {
	for _, extension := range f.SplitPath {
		if i := strings.Index(p+"/", extension+"/"); i >= 0 {
			return p[:i+len(extension)]
		}
	}
	for _, file := range slices.Backward(f.TryFiles) {
		if file, _, _ = strings.Cut(file, "?"); file != "" && !strings.ContainsAny(file[:1], "{=") {
			return "/" + strings.TrimPrefix(file, "/")
		}
	}
	return p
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
			m.readOpaque(name, parts[name])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// readOpaque leaves what it cannot read to Caddy, which refuses it.
func (m *matcher) readOpaque(name string, data []byte) {
	var part struct {
		fileMatcher
		Pattern string   `json:"pattern"`
		Ranges  []string `json:"ranges"`
	}
	if json.Unmarshal(data, &part) != nil {
		return
	}
	switch name {
	case "path_regexp":
		m.pathRegexp, _ = regexp.Compile(part.Pattern)
	case "file":
		m.file = part.fileMatcher
	case "remote_ip", "client_ip":
		m.noAddresses = m.noAddresses || len(part.Ranges) == 0
	}
}

func (m *matcher) takesHost(host string) bool {
	return len(m.hosts) == 0 || slices.ContainsFunc(m.hosts, func(pattern string) bool { return MatchesHost(pattern, host) })
}

// MatchesHost follows Caddy's host matcher.
func MatchesHost(pattern, host string) bool {
	if !strings.Contains(pattern, "*") {
		return strings.EqualFold(pattern, host)
	}
	return slices.EqualFunc(strings.Split(pattern, "."), strings.Split(host, "."), func(want, label string) bool {
		return want == "*" || strings.EqualFold(want, label)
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
