package posture

import (
	"cmp"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
)

// FileWarnings finds what the adapted JSON no longer shows, in the loaded env
// files and in the Caddyfile at path, if that is not "".
func FileWarnings(path string) []Finding {
	findings := warnOfEnvfiles()
	// A pipe can be read only once, and that is for Caddy.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return findings
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return findings
	}
	blocks, err := caddyfile.Parse(path, text)
	if err != nil {
		return findings // Caddy reports it.
	}
	s := source{path: path, findings: findings, empty: map[string]map[int]emptyVariable{}, compared: map[string]bool{}}
	for _, block := range blocks {
		var lines []line
		for _, segment := range block.Segments {
			lines = append(lines, linesOf(segment)...)
		}
		s.checkVariables(lines)
		if len(block.Keys) == 0 {
			s.orderOptions = slices.DeleteFunc(lines, func(l line) bool { return l.name() != "order" })
		} else {
			s.checkOrder(lines, nil, true)
		}
	}
	return s.findings
}

// A source is a Caddyfile under inspection.
type source struct {
	path     string
	findings []Finding
	// empty holds the variables that came to nothing, by file and line.
	empty map[string]map[int]emptyVariable
	// orderOptions are the global options that move a directive.
	orderOptions []line
	// compared holds the answers of runsAfter, since many sites import the same lines.
	compared map[string]bool
}

func (s *source) warn(at line, rule, format string, args ...any) {
	f := warning(rule, "%s:%d: "+format, append([]any{at[0].File, at[0].Line}, args...)...)
	if !slices.Contains(s.findings, f) {
		s.findings = append(s.findings, f)
	}
}

// A line is a directive or an option, with its arguments and its block.
type line []caddyfile.Token

func linesOf(tokens []caddyfile.Token) (lines []line) {
	for d := caddyfile.NewDispenser(tokens); d.Next(); {
		lines = append(lines, line(d.NextSegment()))
	}
	return lines
}

func (l line) name() string { return l[0].Text }

func (l line) args() []string {
	d := caddyfile.NewDispenser(l)
	d.Next()
	return d.RemainingArgs()
}

// block returns the lines between the braces.
func (l line) block() []line {
	if first := len(l.args()) + 2; first < len(l) {
		return linesOf(l[first : len(l)-1])
	}
	return nil
}

// matcher is the line's matcher token, or "".
func (l line) matcher() string {
	if args := l.args(); len(args) > 0 && args[0] != "" && (args[0] == "*" || strings.ContainsAny(args[0][:1], "/@")) {
		return args[0]
	}
	return ""
}

// whenEmpty says what each of these does with no arguments. Every other list
// that guards something refuses to be empty.
var whenEmpty = map[string]string{
	"service_token": "names no service and admits every service",
	"identity":      "serves its default bundles, the sign-in pages among them",
	"shared_cache":  "is on",
	"tunnel":        "trusts every connection from loopback",
}

func (s *source) checkVariables(lines []line) {
	for _, l := range lines {
		block := l.block()
		s.checkVariables(block)
		name, args := l.name(), l.args()
		if l.matcher() != "" {
			args = args[1:]
		}
		if name == "trusted_proxies" && len(args) > 1 {
			name, args = args[1], args[2:]
		}
		if whenEmpty[name] == "" || strings.Trim(strings.Join(args, ""), ", ") != "" {
			continue
		}
		if variable := s.emptyAt(l[0]); variable != "" {
			s.warn(l, "empty_list", "the variable %s is unset or empty, so %s %s; set the variable, or write the value out", variable, name, whenEmpty[name])
		}
	}
}

// An emptyVariable is a {$NAME} that came to nothing, or a snippet's arguments, which may have.
type emptyVariable struct {
	name string
	// owner is the snippet that the line imports, or that holds the line if name is "".
	owner string
}

// emptyAt names the variable that is missing from the token's line, if one is.
func (s *source) emptyAt(token caddyfile.Token) string {
	found, ok := s.emptyIn(token.File)[token.Line]
	if !ok || found.name != "" {
		return found.name
	}
	var passed string
	for _, file := range []string{s.path, token.File} {
		for _, other := range s.emptyIn(file) {
			if other.name != "" && other.owner != "" && (other.owner == found.owner || strings.HasSuffix(token.File, other.owner)) {
				passed = min(cmp.Or(passed, other.name), other.name)
			}
		}
	}
	return passed
}

var (
	variable     = regexp.MustCompile(`\{\$([^:}]+)(?::([^}]*))?\}`)
	comment      = regexp.MustCompile(`(^|\s)#.*`)
	snippetStart = regexp.MustCompile(`^\s*\((\S+)\)`)
	importLine   = regexp.MustCompile(`^\s*import\s+(?:\./)?(\S+)`)
)

// emptyIn numbers lines as Caddy does, which is after it has pasted the variables in.
func (s *source) emptyIn(file string) map[int]emptyVariable {
	if found, ok := s.empty[file]; ok {
		return found
	}
	text, _ := os.ReadFile(file) // Caddy has just read it.
	found, number, snippet := map[int]emptyVariable{}, 0, ""
	for written := range strings.Lines(string(text)) {
		number++
		if match := snippetStart.FindStringSubmatch(written); match != nil {
			snippet = match[1]
		}
		code := comment.ReplaceAllString(written, "")
		if strings.Contains(code, "{args[") {
			found[number] = emptyVariable{owner: snippet}
		}
		for _, match := range variable.FindAllStringSubmatch(written, -1) {
			value, set := os.LookupEnv(match[1])
			if !set {
				value = match[2]
			}
			if strings.Trim(value, ", \t\r") == "" && strings.Contains(code, match[0]) {
				empty := emptyVariable{name: match[1]}
				if imported := importLine.FindStringSubmatch(code); imported != nil {
					empty.owner = imported[1]
				}
				found[number] = empty
			}
			number += strings.Count(value, "\n")
		}
	}
	s.empty[file] = found
	return found
}
