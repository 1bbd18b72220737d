package edge

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/command"
)

// reportModeSpan covers daily jobs twice.
const reportModeSpan = 48 * time.Hour

func callersCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "callers [<log file>...] [--since <duration>] [--json]",
		Short: "Lists who still calls the origin directly",
		Long: `Reads the JSON log, from files or standard input, and lists the requests that
origin_guard reported or blocked, by address, path and count. Enforcing the
guard is safe once none of them is yours.

	journalctl -u queue-origin -o cat --since -48h | queue-origin edge callers

The log may be gzipped, and its lines may have Heroku's or Compose's prefixes.
Input with no JSON log entry makes the exit status 2, so that a wrong file never
looks like a quiet one. Behind a router, the address shown is the router's
caller. The list holds 100,000 rows, and says so if there were more.`,
	}
	since := cmd.Flags().Duration("since", 0, "Read only this far back, such as 48h")
	top := cmd.Flags().Uint("top", 50, "How many rows the table shows; 0 for all. JSON has all")
	asJSON := cmd.Flags().Bool("json", false, "Print JSON")
	cmd.RunE = withExitStatus(func(cmd *cobra.Command, paths []string) error {
		var audit callerLog
		if *since != 0 {
			audit.Since = time.Now().Add(-since.Abs())
		}
		if len(paths) == 0 {
			paths = []string{"-"}
		}
		for _, path := range paths {
			if err := readLog(&audit, path, cmd.InOrStdin()); err != nil {
				return err
			}
		}
		report := audit.Report()
		// An empty list from the wrong file would read as "safe to enforce".
		if report.Lines == 0 {
			return errors.New("found no JSON log entry: give the server's own log in `format json` (from journalctl, with -o cat), and check --since")
		}
		if *asJSON {
			return command.PrintJSON(cmd.OutOrStdout(), report)
		}
		return printCallers(cmd.OutOrStdout(), report, *top)
	})
	return cmd
}

func readLog(audit *callerLog, path string, stdin io.Reader) error {
	if path == "-" {
		return audit.Read(stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if err := audit.Read(file); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func printCallers(out io.Writer, r callerReport, top uint) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	rows := r.Callers
	if top > 0 && top < uint(len(rows)) {
		rows = rows[:top]
	}
	if len(rows) > 0 {
		fmt.Fprintln(table, "COUNT\tBLOCKED\tADDRESS\tLAST\tREASON\tPATH")
		for _, c := range rows {
			fmt.Fprintf(table, "%d\t%d\t%s\t%s\t%s\t%s\n", c.Count, c.Blocked, printable(c.Address), timeOrUnknown(c.Last), printable(c.Reason), printable(c.Path))
		}
		fmt.Fprintln(table)
	}
	fmt.Fprintf(table, "%d direct requests in %d log entries, from %s to %s.\n", r.Requests, r.Lines, timeOrUnknown(r.From), timeOrUnknown(r.To))

	for _, note := range []struct {
		count int
		text  string
	}{
		{len(r.Callers) - len(rows), "rows are not shown: pass --top 0."},
		{r.ViaCloudflare, "came through Cloudflare but lacked a proof. If they are your visitors, enforcing would refuse them: check the origin secret and origin pulls."},
		{r.Suppressed, "more were not logged, under a flood. Counts are lower bounds, and a rare caller may be missing."},
		{r.Unlisted, "are from callers beyond what the list holds. Narrow it with --since."},
		{r.Unreadable, "lines name the guard but are not JSON log entries, and are not counted."},
	} {
		if note.count > 0 {
			fmt.Fprintln(table, note.count, note.text)
		}
	}
	if r.To.Sub(r.From) < reportModeSpan {
		fmt.Fprintln(table, "These entries span less than 48 hours. If the log does too, a daily job may not have run yet.")
	}
	return table.Flush()
}

// printable keeps a caller's path from steering the terminal.
func printable(text string) string {
	if strings.ContainsFunc(text, func(c rune) bool { return !strconv.IsPrint(c) }) {
		return strconv.Quote(text)
	}
	return text
}

func timeOrUnknown(t time.Time) string {
	if t.IsZero() {
		return "unknown"
	}
	return t.Format(time.RFC3339)
}
