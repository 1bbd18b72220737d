package command

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"text/template"
	"unicode"

	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/prefix"
)

// App is someone's own app, as dev and init put it behind Queue Origin. Every value has been
// checked, and is safe to write in a Caddyfile as it is.
type App struct {
	Upstream Address
	// Public are the path patterns that need no session.
	Public []string
	// Prefix is where our pages live. The account API is under it, at /api.
	Prefix string
}

// AppFlags describe an App, as typed.
type AppFlags struct {
	Upstream string
	public   []string
	prefix   string
}

// AddTo gives cmd --upstream, --public and --prefix.
func (f *AppFlags) AddTo(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.Upstream, "upstream", "", "Where your app listens: a port, host:port or a URL")
	cmd.Flags().StringArrayVar(&f.public, "public", nil, "A path that needs no sign-in, such as / or '/assets/*' (repeatable)")
	cmd.Flags().StringVar(&f.prefix, "prefix", prefix.DefaultPages, "Where the sign-in pages and their API live")
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return nil
		case len(f.public) > 0:
			return fmt.Errorf("%q belongs to no flag; give each path its own --public, and quote one that has a star, as in --public '/assets/*'", args[0])
		}
		return fmt.Errorf("%q belongs to no flag; name your app as in %s --upstream 3000", args[0], cmd.CommandPath())
	}
}

// App checks the flags.
func (f *AppFlags) App() (app App, err error) {
	if app.Upstream, err = parseUpstream(f.Upstream); err != nil {
		return app, err
	}
	if app.Prefix, err = prefix.Parse(f.prefix); err != nil {
		return app, fmt.Errorf("--prefix: %w", err)
	}
	if _, err := (prefix.Prefixes{Pages: app.Prefix, API: app.Prefix + "/api"}).Normalize(); err != nil {
		return app, fmt.Errorf("--prefix: %s has other uses; choose a path such as /sso", app.Prefix)
	}
	for _, list := range f.public {
		for typed := range strings.SplitSeq(list, ",") {
			path := strings.TrimSpace(typed)
			if err := checkPublic(path); err != nil {
				return app, fmt.Errorf("--public: %q %w", typed, err)
			}
			if !slices.Contains(app.Public, path) {
				app.Public = append(app.Public, path)
			}
		}
	}
	return app, nil
}

// pathPattern has none of the characters that mean something to a Caddyfile or, but for the
// star, to Caddy's path matcher.
var pathPattern = regexp.MustCompile(`^(/([\pL\pM\pN_.~@:+=!$&()*-]|%[0-9A-Fa-f]{2})+)*/?$`)

func checkPublic(path string) error {
	wellFormed := func(path string) bool {
		return path != "" && pathPattern.MatchString(path) && !strings.Contains(path+"/", "/./") && !strings.Contains(path+"/", "/../")
	}
	// A star may stand for a whole segment, or for the rest of the path.
	strayStar := slices.ContainsFunc(strings.Split(strings.TrimSuffix(path, "*"), "/"), func(segment string) bool {
		return segment != "*" && strings.Contains(segment, "*")
	})
	switch {
	case strings.HasSuffix(path, "**"):
		return errors.New("has two stars, where one covers every depth; write it like '/assets/*'")
	case strayStar:
		return errors.New("would let a visitor open a private page by how its path ends; name a directory, such as '/assets/*'")
	case wellFormed(path):
		return nil
	}
	if u, err := url.Parse(path); err == nil && path != "" && u.Opaque == "" {
		if meant := "/" + strings.TrimPrefix(strings.TrimPrefix(u.Path, "."), "/"); wellFormed(meant) {
			return fmt.Errorf("is not a bare path; write '%s'", meant)
		}
	}
	return errors.New("is not a path; write it like /pricing or '/assets/*'")
}

// IsNextJS reports whether the public paths show the app to be one. Next.js runs any page's
// action for a POST to a public page, so its public paths are open for reading only.
func (app App) IsNextJS() bool {
	return slices.ContainsFunc(app.Public, func(path string) bool { return strings.Contains(path, "/_next") })
}

// CheckFileName refuses a name that a Caddyfile could not hold, even in quotes.
func CheckFileName(flag, name string) error {
	if strings.ContainsAny(name, "`{}") || strings.ContainsFunc(name, func(r rune) bool { return unicode.IsControl(r) || r == unicode.ReplacementChar }) {
		return fmt.Errorf("%s: a Caddyfile cannot name %q; choose a path with no backtick, brace or control character", flag, name)
	}
	return nil
}

//go:embed app.tmpl
var appLines string

// Caddyfile fills in a template whose actions stand between [[ and ]]. It can call those that
// app.tmpl defines.
func Caddyfile[T any](text string, data T) ([]byte, error) {
	shared := template.Must(template.New("app").Delims("[[", "]]").Parse(appLines))
	var out bytes.Buffer
	if err := template.Must(shared.New("Caddyfile").Parse(text)).Execute(&out, data); err != nil {
		return nil, err
	}
	return caddyfile.Format(out.Bytes()), nil
}
