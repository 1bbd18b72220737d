package edge

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"slices"
	"strings"
	"text/template"
	"time"

	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/command"
)

//go:embed firewall.nft
var firewallText string

var firewall = template.Must(template.New("firewall").Parse(firewallText))

type rangesOptions struct {
	diff, json   bool
	format, file string
	urls, allow  []string
}

func rangesCommand() *cobra.Command {
	var o rangesOptions
	cmd := &cobra.Command{
		Use:   "ranges [--diff] [--format text|json|nftables]",
		Short: "Prints Cloudflare's ranges, their drift, or firewall rules",
		Long: `Prints the ranges that are compiled in, or those of --ranges.

--diff compares them with the lists that Cloudflare publishes. It exits 1 if
they differ, and 2 if the lists could not be had. Nothing else uses the network.

--format nftables prints rules that close ports 80 and 443 to everybody else.`,
		Args: cobra.NoArgs,
		RunE: withExitStatus(func(cmd *cobra.Command, _ []string) error { return o.run(cmd.Context(), cmd.OutOrStdout()) }),
	}
	cmd.Flags().BoolVar(&o.diff, "diff", false, "Compare with the published lists")
	cmd.Flags().StringVar(&o.format, "format", "text", "text, json or nftables")
	cmd.Flags().BoolVar(&o.json, "json", false, "The same as --format json")
	cmd.Flags().StringVar(&o.file, "ranges", "", "A file to use in place of the pinned list")
	cmd.Flags().StringArrayVar(&o.urls, "url", nil, "With --diff, a list to fetch in place of Cloudflare's (repeatable)")
	cmd.Flags().StringArrayVar(&o.allow, "allow", nil, "With nftables, another range to let in, such as a load balancer's (repeatable)")
	return cmd
}

func (o rangesOptions) run(ctx context.Context, out io.Writer) (err error) {
	format := strings.ToLower(o.format)
	switch {
	case !slices.Contains([]string{"text", "json", "nftables"}, format):
		return fmt.Errorf("--format is text, json or nftables, not %q", o.format)
	case format == "nftables" && (o.diff || o.json):
		return errors.New("--format nftables goes with neither --diff nor --json")
	case format != "nftables" && len(o.allow) > 0:
		return errors.New("--allow needs --format nftables")
	case !o.diff && len(o.urls) > 0:
		return errors.New("--url needs --diff")
	}
	o.json = o.json || format == "json"

	list := cloudflare.PinnedRanges()
	if o.file != "" {
		if list, err = cloudflare.ReadRanges(o.file); err != nil {
			return err
		}
	}
	switch {
	case o.diff:
		return o.printDrift(ctx, out, list)
	case format == "nftables":
		return o.printFirewall(out, list)
	case o.json:
		return command.PrintJSON(out, byFamily(list))
	}
	return printEach(out, "", list)
}

type families struct {
	IPv4 []netip.Prefix `json:"ipv4"`
	IPv6 []netip.Prefix `json:"ipv6"`
}

func byFamily(list []netip.Prefix) families {
	return families{
		IPv4: filterRanges(list, func(p netip.Prefix) bool { return p.Addr().Is4() }),
		IPv6: filterRanges(list, func(p netip.Prefix) bool { return p.Addr().Is6() }),
	}
}

// filterRanges never returns nil, so that JSON shows an empty list.
func filterRanges(list []netip.Prefix, wanted func(netip.Prefix) bool) []netip.Prefix {
	kept := []netip.Prefix{}
	for _, p := range list {
		if wanted(p) && !slices.Contains(kept, p) {
			kept = append(kept, p)
		}
	}
	return kept
}

func printEach(out io.Writer, mark string, list []netip.Prefix) error {
	for _, p := range list {
		if _, err := fmt.Fprintf(out, "%s%s\n", mark, p); err != nil {
			return err
		}
	}
	return nil
}

func (o rangesOptions) printFirewall(out io.Writer, list []netip.Prefix) error {
	for _, text := range o.allow {
		more, err := cloudflare.ParseRanges(text)
		if err != nil {
			return fmt.Errorf("--allow: %w", err)
		}
		list = append(list, more...)
	}
	return firewall.Execute(out, byFamily(list))
}

func (o rangesOptions) printDrift(ctx context.Context, out io.Writer, ours []netip.Prefix) error {
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	published, err := cloudflare.FetchRanges(ctx, o.urls...)
	if err != nil {
		return err
	}
	drift := struct {
		Added   []netip.Prefix `json:"added"`
		Removed []netip.Prefix `json:"removed"`
	}{
		Added:   filterRanges(published, func(p netip.Prefix) bool { return !slices.Contains(ours, p) }),
		Removed: filterRanges(ours, func(p netip.Prefix) bool { return !slices.Contains(published, p) }),
	}
	same := len(drift.Added)+len(drift.Removed) == 0
	switch {
	case o.json:
		err = command.PrintJSON(out, drift)
	case same:
		_, err = fmt.Fprintf(out, "All %d ranges match the published lists.\n", len(ours))
	default:
		err = errors.Join(printEach(out, "+ ", drift.Added), printEach(out, "- ", drift.Removed))
	}
	if err != nil || same {
		return err
	}
	return findingError("the published ranges differ: upgrade, or give `trusted_proxies cloudflare` a `file`, and load the firewall again")
}
