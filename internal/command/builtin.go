package command

import (
	"cmp"
	"errors"
	"runtime/debug"

	"github.com/caddyserver/caddy/v2"
	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"
)

const modulePath = "github.com/queue-origin/queue-origin"

// release is set by the linker in release builds.
var release string

const description = `Queue Origin is the origin server behind Cloudflare. It finds the real client
IP, refuses traffic that went around Cloudflare, verifies service tokens, Stripe
and Cloudflare Access, signs people in with passkeys, and proxies to your apps.

It is Caddy with extra modules, so every Caddy command and directive works.

To try it on this machine with no set-up, before a demo or your own app:

	queue-origin dev
	queue-origin dev --upstream 3000

To run it for real:

	queue-origin init --origin https://app.example.com --upstream 3000
	queue-origin run --envfile secrets.env`

// renameCaddy gives Caddy's own commands our name, help and version.
func renameCaddy() {
	caddy.CustomBinaryName = cmp.Or(caddy.CustomBinaryName, "queue-origin")
	caddy.CustomLongDescription = cmp.Or(caddy.CustomLongDescription, description)
	// Caddy appends its own version.
	caddy.CustomVersion = cmp.Or(caddy.CustomVersion, "queue-origin "+version()+", Caddy")

	// A registered command is the only handle that Caddy gives on the others.
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "about",
		Short: "Says what Queue Origin is",
		Long:  description,
		CobraFunc: func(about *cobra.Command) {
			about.Hidden = true
			cobra.OnInitialize(func() { amend(about.Root()) })
		},
	})
}

// amend runs after the flags are parsed and before the command does.
func amend(root *cobra.Command) {
	root.PersistentPreRunE = func(cmd *cobra.Command, args []string) error {
		if err := errors.Join(loadEnvfiles(cmd), checkConfig(cmd, args)); err != nil {
			return err
		}
		warnOfFiles(cmd)
		return nil
	}
}

// version is that of our module, whether it is the main one or xcaddy's import.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(info.Deps, &info.Main) {
			if module.Path == modulePath {
				return cmp.Or(cmp.Or(module.Replace, module).Version, "(devel)")
			}
		}
	}
	return "(devel)"
}
