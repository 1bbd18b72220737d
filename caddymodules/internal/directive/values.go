package directive

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/caddyserver/caddy/v2"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/internal/textfile"
)

var (
	// The Caddyfile takes {file.NAME}, where NAME has no slash or dot, for a
	// shorthand of its own, and spells that out. Here it can only mean the file.
	reference = regexp.MustCompile(`\{(env|file|http\.request\.uri\.path\.file)\.([^{}]+)\}`)
	// A value that is all one placeholder of another kind is a typing mistake.
	// Taken literally, it would be a secret that anyone can guess.
	mistyped = regexp.MustCompile(`^(\{[^{}"]*\}|\$\{.*\}|\{(env|file)\.[^}]*)$`)
)

// ErrUnset is in the error for a variable that has no value.
var ErrUnset = errors.New("is unset or empty")

// ParseBool reads true/1/on/yes and false/0/off/no in any case.
func ParseBool(s string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(s)) {
	case "true", "1", "on", "yes":
		return true, nil
	case "false", "0", "off", "no":
		return false, nil
	}
	return false, fmt.Errorf("%q is not a boolean: write true, 1, on or yes, or false, 0, off or no", s)
}

// ParseRate reads 10/1m, and 10/m as the same.
func ParseRate(text string) (int, caddy.Duration, error) {
	count, per, _ := strings.Cut(text, "/")
	if len(per) == 1 && strings.Contains("smhd", per) {
		per = "1" + per
	}
	limit, countErr := strconv.Atoi(count)
	window, windowErr := caddy.ParseDuration(per)
	if countErr != nil || windowErr != nil {
		return 0, 0, fmt.Errorf("%q is not a limit such as 10/1m, 5/30s or 1000/1d", text)
	}
	return limit, caddy.Duration(window), nil
}

// CheckSecret is the adapt-time check of a secret's spelling. It reads neither
// the environment nor files, which may exist only where the config runs.
func CheckSecret(option, value string) error {
	value = strings.TrimSpace(value)
	if value == "" {
		return fmt.Errorf("%s is empty: write {env.NAME} or {file.PATH}", option)
	}
	if mistyped.MatchString(value) && (value[0] == '$' || IsLiteral(value)) {
		return fmt.Errorf("%s is a placeholder that cannot hold a secret: write {env.NAME} or {file.PATH}", option)
	}
	return nil
}

// IsLiteral reports whether value refers to neither {env.*} nor {file.*}.
func IsLiteral(value string) bool { return !reference.MatchString(value) }

// Secret resolves a secret at Provision, as [Resolve] does. A literal works,
// with a warning, since it lies in the adapted JSON and in Caddy's autosave.
func Secret(option, placeholder string) (string, error) {
	value, err := Resolve(option, placeholder)
	if err == nil && IsLiteral(placeholder) {
		caddy.Log().Named("queue_origin").Warn(
			"a secret is written into the config, so the adapted JSON and the autosave hold it; use {env.NAME} or {file.PATH}",
			zap.String("option", option))
	}
	return value, err
}

// Resolve replaces each {env.*} and {file.*} in value with its trimmed, decoded
// content. An empty one is an error that names the variable or file. No error
// quotes a value.
func Resolve(option, value string) (string, error) {
	if err := CheckSecret(option, value); err != nil {
		return "", err
	}
	var failed error
	resolved := reference.ReplaceAllStringFunc(value, func(match string) string {
		parts := reference.FindStringSubmatch(match)
		text, err := lookUp(parts[1], parts[2])
		failed = errors.Join(failed, err)
		return text
	})
	if failed != nil {
		return "", fmt.Errorf("%s: %w", option, failed)
	}
	return strings.TrimSpace(resolved), nil
}

func lookUp(kind, name string) (string, error) {
	if kind == "env" {
		text := strings.TrimSpace(strings.TrimPrefix(os.Getenv(name), "\ufeff"))
		if text == "" {
			return "", fmt.Errorf("the environment variable %s %w", name, ErrUnset)
		}
		return text, nil
	}
	text, err := textfile.Read(name)
	if err != nil {
		return "", err
	}
	if text = strings.TrimSpace(text); text == "" {
		return "", fmt.Errorf("the file %s is empty", name)
	}
	return text, nil
}
