package identity

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/command"
)

func init() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "audit",
		Usage: "verify",
		Short: "Checks the audit trail",
		CobraFunc: func(cmd *cobra.Command) {
			verify := &cobra.Command{
				Use:   "verify " + command.ConfigUsage + " [--checkpoint <text>]... [--strict] [--json]",
				Short: "Checks the audit chain, and names the first row that was tampered with",
				Long: `Reads the whole audit chain, and exits 1 if a row was changed, removed, inserted
or reordered, or if either end was cut. It also exits 1 if it cannot make the
check. It can run beside the server, and reports its progress on standard error.

A database that was restored whole to an earlier state looks intact. To detect
that, give --checkpoint the newest audit_checkpoint from the server's log. If a
node was running during the restore, it recorded the restore, and the report
lists that as a NOTE.`,
				Args: cobra.NoArgs,
			}
			verify.Flags().StringArray("checkpoint", nil, "A checkpoint that the chain must reach, or the log line that holds it")
			verify.Flags().Bool("strict", false, "Exit 1 also if the trail records a restore or a failover that lost rows")
			verify.Flags().Bool("json", false, "Print the report as JSON")
			appCommand(verify, verifyAudit)
			cmd.AddCommand(verify)
			cmd.Args = cobra.NoArgs
			cmd.RunE = func(*cobra.Command, []string) error { return errors.New("say what to do: audit verify") }
		},
	})
}

func verifyAudit(ctx context.Context, app *App, n *node, flags caddycmd.Flags) error {
	checkpoints, err := flags.GetStringArray("checkpoint")
	if err != nil {
		return err
	}
	// pflag reads one empty value, as from an unset variable, as none.
	if flags.Changed("checkpoint") && len(checkpoints) == 0 {
		return errors.New("--checkpoint is empty")
	}
	if err := app.attach(ctx, n); err != nil {
		return err
	}
	var shown time.Time
	report, err := app.service.VerifyAudit(ctx, checkpoints, func(done, total int64) {
		if done < total && time.Since(shown) >= time.Second {
			shown = time.Now()
			fmt.Fprintf(os.Stderr, "Checked %d of %d rows (%.0f%%)\n", done, total, 100*float64(done)/float64(total))
		}
	})
	if err != nil {
		return fmt.Errorf("the chain could not be checked: %w", err)
	}
	if flags.Bool("json") {
		if err := command.PrintJSON(os.Stdout, report); err != nil {
			return err
		}
	} else {
		printAuditReport(report)
	}
	if !report.OK {
		return errors.New("the audit chain is broken: " + report.Problems[0].Message)
	}
	if flags.Bool("strict") && len(report.Restores) > 0 {
		return errors.New("--strict allows no restore: " + report.Restores[0].Message)
	}
	return nil
}

func printAuditReport(report identity.AuditReport) {
	for _, problem := range report.Problems {
		fmt.Println("FAIL", problem.Message)
	}
	if more := report.ProblemCount - int64(len(report.Problems)); more > 0 {
		fmt.Printf("and %d more\n", more)
	}
	for _, restore := range report.Restores {
		fmt.Println("NOTE", restore.Message)
	}
	if report.OK {
		fmt.Println("The audit chain is intact.")
	}
	fmt.Printf("%d rows checked, %d of them pseudonymised; %d not yet sealed; %d deleted by retention.\n",
		report.Sealed, report.Erased, report.Unsealed, report.Expired)
	for _, use := range report.Keys {
		fmt.Printf("Rows %d to %d: key %s\n", use.FirstRow, use.LastRow, use.Key)
	}
	if report.Checkpoints > 0 {
		fmt.Printf("Checkpoints compared: %d\n", report.Checkpoints)
	}
	if report.Checkpoint != "" {
		fmt.Println("Checkpoint to keep:", report.Checkpoint)
	}
}
