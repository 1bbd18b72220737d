package command

import (
	"errors"
	"fmt"
	"io"
	"os"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/posture"
)

func registerKeygen() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "keygen",
		Usage: "[--service <name>]... [--services-only] [--webhook]",
		Short: "Prints fresh secrets as env-file lines",
		Long: `Prints fresh secrets in a form that --envfile, systemd and Docker all read:

	QUEUE_JWT_SIGNING_KEY  signs tokens (RSA of 2048 bits)
	QUEUE_JWT_PUBLIC_KEY   its public half, for services that verify tokens
	QUEUE_ASSERTION_KEY    signs X-Queue-Assertion, as assertion_key (P-256)
	QUEUE_HMAC_KEY         protects stored codes and the audit trail
	QUEUE_ORIGIN_SECRET    the header value that proves your Cloudflare zone

The first three are PEM in base64. The others, and service tokens, are 256
random bits in hex. Keep the output private:

	(umask 077; queue-origin keygen --service billing > secrets.env)

To give a deployment one more service without replacing its keys:

	queue-origin keygen --service reports --services-only >> secrets.env

To add QUEUE_WEBHOOK_SECRET, for a webhook line and the app that it calls:

	queue-origin keygen --webhook >> secrets.env`,
		CobraFunc: func(cmd *cobra.Command) {
			services := cmd.Flags().StringSlice("service", nil, "Also print QUEUE_SERVICE_TOKEN_<NAME> for this service")
			only := cmd.Flags().Bool("services-only", false, "Print the service tokens alone")
			webhook := cmd.Flags().Bool("webhook", false, "Print QUEUE_WEBHOOK_SECRET in place of the keys")
			cmd.Args = cobra.NoArgs
			cmd.RunE = func(cmd *cobra.Command, _ []string) error {
				err := runKeygen(cmd.OutOrStdout(), *services, *only, *webhook)
				if info := regularFile(cmd.OutOrStdout()); err == nil && info != nil && posture.ReadableByAll(info) {
					cmd.PrintErrln("Warning: everyone on this machine can read the file that these secrets went into; run chmod 600 on it.")
				}
				return err
			}
		},
	})
}

// runKeygen prints all or nothing, as its output usually goes straight into a file.
func runKeygen(out io.Writer, services []string, only, webhook bool) (err error) {
	if only && len(services) == 0 {
		return errors.New("--services-only needs at least one --service")
	}
	var lines string
	if webhook {
		lines = EnvLine("QUEUE_WEBHOOK_SECRET", "whsec_"+RandomSecret()) // 64 hex digits are base64 for 48 bytes
	} else if !only {
		if lines, err = NewSecrets(); err != nil {
			return err
		}
	}
	seen := map[string]bool{}
	for _, service := range services {
		name, err := ServiceVariable(service)
		if err != nil {
			return err
		}
		if seen[name] {
			return fmt.Errorf("service %q is named twice", service)
		}
		seen[name] = true
		lines += EnvLine(name, RandomSecret())
	}
	if info := regularFile(out); info != nil && info.Size() > 0 {
		// The file may lack its last newline, and our first line would join that value.
		lines = "\n" + lines
	}
	_, err = io.WriteString(out, lines)
	return err
}

// regularFile is nil for a terminal or a pipe.
func regularFile(out io.Writer) os.FileInfo {
	if file, ok := out.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info
		}
	}
	return nil
}
