package command

import (
	"errors"
	"io"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/posture"
)

func registerPosture() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "posture",
		Usage: ConfigUsage + " [--json]",
		Short: "Shows each host's class, gates and findings",
		Long: `Reads the config and lists each host's class, gates and findings. It starts
nothing and needs no secret. Each finding names a rule and says what to change.

A violation makes the exit status 1:

	missing_access           the class needs cf_access, and has none
	missing_mfa              the class needs MFA, and says mfa false
	missing_session          the class needs require_session, and has none
	operator_without_access  an operator's route has no cf_access
	third_party_without_mfa  a third-party tool has no Access, or no MFA
	access_alone             only Access protects a host that holds credentials
	access_on_customers      a launched customer host is still behind Access
	mfa_on_passkeys          Access asks for MFA although passkeys are settled

Warnings and notes do not change the exit status. They name each upstream and
bundle that lacks a guard or a gate, and each option that loosens one, such as
shared_cache. They include the warnings that validate gives.

posture follows a request through the routes for each path and method that the
config names, including handle, handle_path, route, invoke and plain rewrites.
It counts basic_auth and forward_auth as gates. It assumes that any other
matcher may go either way, so it can report a gap between two matchers that in
fact select the same requests. It does not look inside handle_errors or
handle_response, and gives up after 500,000 routes through one host.

--json prints {ok, hosts, findings}, where findings belong to no one host. Each
host has host, listen, class, stage, gates and its own findings. A finding has
level, rule, message and sometimes an example request.`,
		CobraFunc: func(cmd *cobra.Command) {
			config := ConfigFlags(cmd)
			asJSON := cmd.Flags().Bool("json", false, "Print the report as JSON")
			cmd.Args = cobra.NoArgs
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return runPosture(cmd.OutOrStdout(), config, *asJSON) }
		},
	})
}

func runPosture(out io.Writer, config *ConfigFile, asJSON bool) error {
	parsed, err := config.Parse()
	if err != nil {
		return err
	}
	if len(parsed.Sites) == 0 {
		return errors.New("the config serves no host")
	}
	report, err := posture.Check(parsed)
	if err != nil {
		return err
	}
	report.Findings = append(report.Findings, posture.FileWarnings(config.Caddyfile())...)
	if asJSON {
		err = PrintJSON(out, report)
	} else {
		err = report.Write(out)
	}
	if err == nil && !report.OK {
		return errors.New("a host violates the rules of its class")
	}
	return err
}
