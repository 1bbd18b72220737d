package textfile

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
)

// An env file holds NAME=value lines. We read what Caddy's --envfile does, and also files
// with a byte-order mark, in UTF-16 or with spaces around the equals sign. A # starts a
// comment only after a space, so a secret is never cut short. Errors never quote a value.

// LoadedEnv holds the variables of each file that LoadEnv has read, by its path. Commands
// load their files before anything else runs, so it needs no lock.
var LoadedEnv = map[string]map[string]string{}

// LoadEnv puts the file's variables into the environment. As in Caddy, one that is
// set already keeps its value; overruled lists those whose value differs.
func LoadEnv(path string) (overruled []string, err error) {
	vars, err := ReadEnv(path)
	if err != nil {
		return nil, err
	}
	LoadedEnv[path] = vars
	for name, value := range vars {
		if current, set := os.LookupEnv(name); !set {
			if err := os.Setenv(name, value); err != nil {
				return nil, fmt.Errorf("%s: %s: %w", path, name, err)
			}
		} else if strings.TrimSpace(current) != strings.TrimSpace(value) {
			overruled = append(overruled, name)
		}
	}
	slices.Sort(overruled)
	return overruled, nil
}

// ReadEnv returns the file's variables.
func ReadEnv(path string) (map[string]string, error) {
	text, err := Read(path)
	if err != nil {
		return nil, err
	}
	vars, err := ParseEnv(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return vars, nil
}

var (
	blank      = regexp.MustCompile(`^[\pZ\t]*(#.*)?(\n|$)`)
	assignment = regexp.MustCompile(`^[\pZ\t]*(?:export[ \t]+)?([A-Za-z_][\w.-]*)[\pZ\t]*=`)
	comment    = regexp.MustCompile(`[ \t]#.*`)
	// Editors put these in place of quotes, and they would become part of a secret.
	curly  = regexp.MustCompile(`^[ \t]*[“”„‘’]`)
	quoted = map[byte]*regexp.Regexp{
		'"':  regexp.MustCompile(`^"((?:\\"|[^"])*)"`),
		'\'': regexp.MustCompile(`^'((?:\\'|[^'])*)'`),
	}
)

// ParseEnv reads text whose lines end in \n. Of two lines for one name, the later wins.
func ParseEnv(text string) (map[string]string, error) {
	vars := map[string]string{}
	for rest := text; rest != ""; {
		if skip := blank.FindString(rest); skip != "" {
			rest = rest[len(skip):]
			continue
		}
		start := len(text) - len(rest)
		line := func() int { return 1 + strings.Count(text[:start], "\n") }
		match := assignment.FindStringSubmatch(rest)
		if match == nil {
			return nil, fmt.Errorf("line %d is not NAME=value; a value of several lines needs quotes around it", line())
		}
		if curly.MatchString(rest[len(match[0]):]) {
			return nil, fmt.Errorf("line %d: the value of %s begins with a curly quote; write a straight one", line(), match[1])
		}
		var ok bool
		if vars[match[1]], rest, ok = cutValue(rest[len(match[0]):]); !ok {
			return nil, fmt.Errorf("line %d: the value of %s opens a quote but does not end with one", line(), match[1])
		}
	}
	return vars, nil
}

func cutValue(text string) (value, rest string, ok bool) {
	trimmed := strings.TrimLeft(text, " \t")
	if trimmed == "" || quoted[trimmed[0]] == nil {
		value, rest, _ = strings.Cut(text, "\n")
		return strings.TrimSpace(comment.ReplaceAllString(value, "")), rest, true
	}
	match := quoted[trimmed[0]].FindStringSubmatch(trimmed)
	if match == nil {
		return "", "", false
	}
	quote, rest := trimmed[:1], trimmed[len(match[0]):]
	return strings.ReplaceAll(match[1], `\`+quote, quote), rest, blank.MatchString(rest)
}
