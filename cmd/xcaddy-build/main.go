// Command xcaddy-build builds what xcaddy.json describes, with xcaddy. The file
// has the JSON shape of [xcaddy.Builder], which xcaddy's own command does not read.
//
//	go run ./cmd/xcaddy-build [-config xcaddy.json] [-output queue-origin]
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"

	"github.com/caddyserver/xcaddy"

	"github.com/queue-origin/queue-origin/internal/textfile"
)

func main() {
	config := flag.String("config", "xcaddy.json", "the `file` that describes the build")
	output := flag.String("output", "queue-origin", "the `file` to write")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := build(*config, *output); err != nil {
		fmt.Fprintln(os.Stderr, "xcaddy-build:", err)
		os.Exit(1)
	}
}

func build(config, output string) error {
	builder, err := read(config)
	if err != nil {
		return err
	}
	if err := keepLocal(builder); err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	return builder.Build(ctx, output)
}

// keepLocal tells Go not to look up the plugins that come from a directory. It
// would ask a proxy for their versions, which gives away private names, and fail
// on any answer but "not found".
func keepLocal(builder xcaddy.Builder) error {
	out, err := exec.Command("go", "env", "GONOPROXY", "GOVCS").Output()
	if err != nil {
		return fmt.Errorf("go env: %w", err)
	}
	noProxy, vcs, _ := strings.Cut(strings.TrimSuffix(string(out), "\n"), "\n")
	for _, replacement := range builder.Replacements {
		module := string(replacement.Old)
		if filepath.IsAbs(string(replacement.New)) && slices.ContainsFunc(builder.Plugins, func(plugin xcaddy.Dependency) bool {
			return strings.HasPrefix(plugin.PackagePath+"/", module+"/")
		}) {
			noProxy = strings.TrimSuffix(module+","+noProxy, ",")
			vcs = strings.TrimSuffix(module+":off,"+vcs, ",")
		}
	}
	return errors.Join(os.Setenv("GONOPROXY", noProxy), os.Setenv("GOVCS", vcs))
}

func read(config string) (builder xcaddy.Builder, err error) {
	text, err := textfile.Read(config)
	if err != nil {
		return builder, err
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields() // a mistyped key would drop a plugin silently
	if err := decoder.Decode(&builder); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return builder, fmt.Errorf("%s: line %d: %w", config, 1+strings.Count(text[:syntax.Offset], "\n"), err)
		}
		return builder, fmt.Errorf("%s: %w", config, err)
	}
	// xcaddy builds in a directory of its own.
	for i, replacement := range builder.Replacements {
		if path := string(replacement.New); strings.HasPrefix(path, ".") {
			if path, err = filepath.Abs(filepath.Join(filepath.Dir(config), path)); err != nil {
				return builder, err
			}
			builder.Replacements[i].New = xcaddy.ReplacementPath(path)
		}
	}
	return builder, nil
}
