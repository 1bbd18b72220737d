package doctor

import (
	"fmt"
	"io"
	"strings"
	"time"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/command"
)

func init() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "doctor",
		Usage: "<url> [--origin <addr>] [--operator <url>]... [--config <path>] [--json]",
		Short: "Checks a live deployment from outside",
		Long: `Checks that the name resolves into Cloudflare and is served through it, that
health answers, that services and Stripe get past the bot check, that nothing
behind a gate is cached, and that Access stands before the operator hosts. With
--origin it also checks the origin's certificate, and that a direct call is
refused, with forged headers or without.

Set QUEUE_DOCTOR_COOKIE to a test customer's session cookie, as NAME=VALUE, and
it also checks that what that customer is sent never reaches a stranger.

It sends a few requests with made-up credentials and changes nothing. Each check
ends in pass, warn, fail or skip. A failure says how to fix it, and makes the
exit status 1.

Without --origin, doctor skips three checks. If --origin is a herokuapp.com name,
doctor also tries that name as the Host. An Origin CA certificate gives a warning
unless --ca holds its root.

With neither --gated-path nor --config, the cache check tries your URL, and a
made-up PDF under it and under the service paths. With the cookie, it adds a
random query to the URL. No other visitor is served that copy, unless your cache
key ignores queries.

To try doctor on dev, use the origin's port that dev prints:

	queue-origin doctor http://localhost:8080 --origin http://127.0.0.1:PORT \
		--ranges <(echo 127.0.0.1 ::1)`,
		CobraFunc: func(cmd *cobra.Command) {
			flags := cmd.Flags()
			o := options{given: flags.Changed}
			flags.StringVar(&o.origin, "origin", "", "The origin's own address: HOST[:PORT], or a URL")
			flags.StringArrayVar(&o.operators, "operator", nil, "A host or URL that must be behind Access (repeatable)")
			o.config = command.ConfigFlags(cmd)
			flags.Lookup("config").Usage = "Also check every host that this configuration puts behind Access, and its gated paths"
			flags.StringVar(&o.health, "health-path", "/health", "The health path")
			flags.StringSliceVar(&o.services, "service-path", []string{"/api/internal/v1/revocations", "/api/v1/billing/customers/doctor"}, `Paths behind service_token, or ""`)
			flags.StringSliceVar(&o.webhooks, "webhook-path", []string{"/api/v1/billing/webhook"}, `Paths behind stripe_signature, or ""`)
			flags.StringArrayVar(&o.gated, "gated-path", nil, "A path behind a gate, such as /invoice.pdf, that must not be cached (repeatable)")
			flags.StringVar(&o.resolver, "resolver", "", "A DNS server to ask in place of the system's: IP[:PORT]")
			flags.StringVar(&o.ranges, "ranges", "", "A file to use in place of the pinned Cloudflare ranges")
			flags.StringVar(&o.ca, "ca", "", "A PEM file of more roots to trust, such as the Origin CA's")
			flags.IntVar(&o.minDays, "min-days", 7, "Fail if the origin's certificate ends sooner")
			flags.DurationVar(&o.timeout, "timeout", 10*time.Second, "How long each check may take")
			asJSON := flags.Bool("json", false, "Print JSON")

			cmd.Args = cobra.ExactArgs(1)
			cmd.RunE = func(cmd *cobra.Command, args []string) error {
				deployment, err := o.deployment(args[0])
				if err != nil {
					return err
				}
				return report(cmd.OutOrStdout(), deployment.Check(cmd.Context()), *asJSON)
			}
		},
	})
}

func report(out io.Writer, results []Result, asJSON bool) (err error) {
	var text strings.Builder
	failed := 0
	for _, r := range results {
		fmt.Fprintf(&text, "%s  %-13s  %s\n", strings.ToUpper(string(r.Status)), r.Check, r.Detail)
		if r.Fix != "" {
			fmt.Fprintf(&text, "%21s%s\n", "-> ", r.Fix)
		}
		if r.Status == Fail {
			failed++
		}
	}
	if asJSON {
		err = command.PrintJSON(out, struct {
			OK     bool     `json:"ok"`
			Checks []Result `json:"checks"`
		}{failed == 0, results})
	} else {
		_, err = io.WriteString(out, text.String())
	}
	if err == nil && failed > 0 {
		return fmt.Errorf("%d of %d checks failed", failed, len(results))
	}
	return err
}
