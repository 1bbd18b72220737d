package identity

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/command"
)

func importCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import <file> [--dry-run] [--skip-invalid] [--json] " + command.ConfigUsage,
		Short: "Imports customers and their passkeys from JSON Lines or CSV",
		Long: `Reads one customer a line as JSON, or CSV with one passkey a row. The file - is
standard input. Only email is required.

  customer  email, email_verified, external_id, display_name, jurisdiction,
            language, created_at, suspended, roles, stripe_customer_id, passkeys
  passkey   id, public_key, user_handle, sign_count, transports, label, aaguid,
            backup_eligible, backup_state, created_at, last_used_at
            (in CSV: passkey_id, passkey_public_key, and so on)
  export    also writes customer_id, role_sources, paper_cycles (their ids) and
            other_stripe_customer_ids

Bytes are base64url, base64 or \x hex. A key is COSE, SPKI in DER or PEM, or a raw
P-256 point. A line may have 1 MiB, and a field other than a list 16 KiB.

If a row is invalid, import names it on standard error, writes nothing and exits
1, unless you give --skip-invalid. --json prints the counts, which include
created, updated, unchanged and invalid.

Import can run beside the server, and can be run again: it replaces an account's
data until that account signs in here. It sends no mail.`,
		Args: cobra.ExactArgs(1),
	}
	cmd.Flags().Bool("dry-run", false, "Report what would happen, and import nobody")
	cmd.Flags().Bool("skip-invalid", false, "Import the valid rows even if others are not")
	cmd.Flags().Bool("json", false, "Print the counts as JSON")
	appCommand(cmd, importCustomers)
	return cmd
}

func importCustomers(ctx context.Context, app *App, n *node, flags caddycmd.Flags) (err error) {
	file := os.Stdin
	if flags.Arg(0) != "-" {
		if file, err = os.Open(flags.Arg(0)); err != nil {
			return err
		}
		defer func() { _ = file.Close() }()
	}
	if err := app.attach(ctx, n); err != nil {
		return err
	}
	bar, importer := command.NewProgress(), app.service.Commands().Importer()
	importer.DryRun, importer.SkipInvalid, importer.Progress = flags.Bool("dry-run"), flags.Bool("skip-invalid"), bar.Show
	importer.Problem = func(line int, cause string) {
		bar.Clear()
		fmt.Fprintf(os.Stderr, "line %d: %s\n", line, cause)
	}
	report, err := importer.Import(ctx, untilDone(ctx, bar.Reading(file)))
	if bar.Clear(); err != nil && !importer.DryRun && report.Created+report.Updated > 0 {
		return fmt.Errorf("the import stopped after %d customers were written; run it again to finish: %w", report.Created+report.Updated, err)
	} else if err != nil {
		return fmt.Errorf("nothing was imported: %w", err)
	}

	notes := os.Stdout
	switch {
	case flags.Bool("json"):
		notes = os.Stderr
		if err := command.PrintJSON(os.Stdout, report); err != nil {
			return err
		}
	case importer.DryRun:
		fmt.Print("Dry run, so nothing was written. It would be: ")
		fallthrough
	default:
		fmt.Printf("%d created, %d updated, %d unchanged, %d invalid.\n", report.Created, report.Updated, report.Unchanged, report.Invalid)
	}
	for _, note := range report.Notes {
		_, _ = fmt.Fprintln(notes, note)
	}
	switch {
	case report.Invalid == 0 || importer.SkipInvalid:
		return nil
	case !importer.DryRun && report.Created+report.Updated > 0:
		return errors.New("the rows above became invalid while the import ran, and were left out; the others were imported")
	}
	return errors.New("nothing was imported; correct the invalid rows, or leave them out with --skip-invalid")
}

// untilDone ends the wait for a silent pipe or terminal on an interrupt.
func untilDone(ctx context.Context, from io.Reader) io.Reader {
	r, w := io.Pipe()
	context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(w, from)
		w.CloseWithError(err)
	}()
	return r
}

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export " + command.ConfigUsage,
		Short: "Writes all customers and their passkeys to standard output",
		Long: `Writes one customer a line, as import reads them. It leaves out erased accounts
and unfinished sign-ups. Backup codes do not travel, nor do sessions or the audit
trail. It can run beside the server.`,
		Args: cobra.NoArgs,
	}
	serviceCommand(cmd, func(ctx context.Context, service *identity.Service, _ caddycmd.Flags) error {
		bar := command.NewProgress()
		count, err := service.Commands().Export(ctx, os.Stdout, func(done, total int64) {
			if !command.IsTerminal(os.Stdout) {
				bar.Show("Exporting", done, total)
			}
		})
		if bar.Clear(); err != nil {
			return fmt.Errorf("the export is incomplete: %w", err)
		}
		fmt.Fprintf(os.Stderr, "Customers exported: %d. Backup codes do not travel: people make new ones after an import.\n", count)
		return nil
	})
	return cmd
}

func statusCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "status [--json] " + command.ConfigUsage,
		Short: "Counts the imported customers who have signed in here, and those who have not",
		Args:  cobra.NoArgs,
	}
	cmd.Flags().Bool("json", false, "Print the counts as JSON")
	serviceCommand(cmd, func(ctx context.Context, service *identity.Service, flags caddycmd.Flags) error {
		status, err := service.Commands().CountImported(ctx)
		if err != nil {
			return err
		} else if flags.Bool("json") {
			return command.PrintJSON(os.Stdout, status)
		}
		fmt.Printf("%d imported: %d have signed in here and %d have not. %d of those have no passkey, and need a claim.\n",
			status.Imported, status.Moved, status.Waiting, status.WithoutPasskey)
		return nil
	})
	return cmd
}
