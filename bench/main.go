// Command bench measures Queue Origin beside stock Caddy, nginx, HAProxy and
// oauth2-proxy on loopback. docs/performance.md describes the method.
package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

type options struct {
	scenarios, targets  []string
	traffic             []string
	assertions          string
	rounds, connections int
	duration, busy      time.Duration
	sessions, addresses int
	customers           []int
	signIns             int
	out, profile        string
	binary, stock       string
	against             string
	limit               time.Duration
}

// scenarios each write one section of the report.
var scenarios = map[string]func(context.Context, *lab, io.Writer) error{
	"compare":   compare,
	"traffic":   byTraffic,
	"refusal":   refusal,
	"sessions":  sessions,
	"tokens":    tokens,
	"addresses": addresses,
	"signin":    signIn,
	"change":    change,
}

const allScenarios = "compare,traffic,refusal,sessions,tokens,addresses,signin"

func main() {
	log.SetFlags(log.Ltime)
	opts, err := parse(os.Args[1:], os.Stderr)
	if err == nil {
		err = run(opts)
	}
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		log.Fatal("bench: ", err)
	}
}

func parse(args []string, usage io.Writer) (options, error) {
	var o options
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(usage)
	chosen := flags.String("scenarios", allScenarios, "scenarios to run")
	targets := flags.String("targets", "", "rows of compare to run beside the baseline (default all)")
	kinds := flags.String("traffic", "", "kinds of request for traffic, change and -profile: get, post, tls, http2, large (default all)")
	flags.StringVar(&o.assertions, "assertions", "es256", "how sessions has assertions signed: es256, rs256 or off")
	flags.DurationVar(&o.busy, "busy", assertionLife+30*time.Second, "how long sessions keeps its sessions busy")
	customers := flags.String("customers", "10000,1000000", "sizes of the database for signin, ascending")
	flags.IntVar(&o.rounds, "rounds", 3, "times that each row is measured")
	flags.DurationVar(&o.duration, "duration", 3*time.Second, "length of one measurement, in whole seconds")
	flags.IntVar(&o.connections, "connections", 64, "open client connections")
	flags.IntVar(&o.sessions, "sessions", 100_000, "live sessions for sessions")
	flags.IntVar(&o.addresses, "addresses", 1_000_000, "distinct client addresses for addresses")
	flags.IntVar(&o.signIns, "sign-ins", 100, "sign-ins in each round of signin")
	flags.StringVar(&o.out, "out", "bench/out", "directory for report.md and chart.svg")
	flags.StringVar(&o.profile, "profile", "", "only write a CPU profile of the full chain to this file; with -scenarios sessions, that of the crowded node")
	flags.StringVar(&o.binary, "binary", "", "a built queue-origin (default: build this checkout)")
	flags.StringVar(&o.stock, "stock", "", "a built stock Caddy (default: build bench/stock)")
	flags.StringVar(&o.against, "against", "", "an earlier build of queue-origin, for the scenario change")
	flags.DurationVar(&o.limit, "limit", 45*time.Minute, "give up after this long")
	if err := flags.Parse(args); err != nil {
		return o, err
	}
	split := func(list string) []string { return strings.Fields(strings.ReplaceAll(list, ",", " ")) }
	o.scenarios, o.targets, o.traffic = split(*chosen), split(*targets), split(*kinds)
	for _, name := range o.traffic {
		if !slices.ContainsFunc(kindsOfTraffic, func(t traffic) bool { return t.name == name }) {
			return o, fmt.Errorf("no kind of traffic is named %q: -h lists them", name)
		}
	}
	for _, name := range o.scenarios {
		if scenarios[name] == nil {
			return o, fmt.Errorf("no scenario is named %q: choose from %s,change", name, allScenarios)
		}
	}
	for _, name := range o.targets {
		if !slices.Contains(targetNames(), name) {
			return o, fmt.Errorf("no target is named %q: choose from %s", name, strings.Join(targetNames(), ","))
		}
	}
	for _, size := range split(*customers) {
		n, err := strconv.Atoi(size)
		if err != nil || n < 1 {
			return o, fmt.Errorf("-customers: %q is not a positive number", size)
		}
		o.customers = append(o.customers, n)
	}
	switch {
	case flags.NArg() > 0:
		return o, fmt.Errorf("unexpected argument %q: scenarios are chosen with -scenarios", flags.Arg(0))
	case !slices.Contains([]string{"es256", "rs256", "off"}, o.assertions):
		return o, fmt.Errorf("-assertions: %q is not es256, rs256 or off", o.assertions)
	case len(o.customers) == 0 || !slices.IsSorted(o.customers):
		return o, errors.New("-customers needs sizes in ascending order")
	case o.duration < time.Second || o.duration%time.Second != 0:
		return o, errors.New("-duration must be a whole number of seconds")
	case min(o.rounds, o.connections, o.sessions, o.addresses, o.signIns) < 1:
		return o, errors.New("-rounds, -connections, -sessions, -addresses and -sign-ins must be positive")
	case o.connections > maxConnections || o.addresses > maxAddresses:
		return o, fmt.Errorf("the most is %d for -connections and %d for -addresses", maxConnections, maxAddresses)
	}
	return o, nil
}

func run(opts options) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	ctx, cancel := context.WithTimeoutCause(ctx, opts.limit, errors.New("the run passed -limit"))
	defer cancel()

	l, err := newLab(ctx, opts)
	if err != nil {
		return err
	}
	defer l.close()
	if opts.profile != "" && !slices.Equal(opts.scenarios, []string{"sessions"}) {
		return profile(ctx, l)
	}
	if err := os.MkdirAll(opts.out, 0o750); err != nil {
		return err
	}
	var saved bytes.Buffer
	report := io.MultiWriter(os.Stdout, &saved)
	l.describe(ctx, report)
	var failures []error
	for _, name := range opts.scenarios {
		log.Print("scenario ", name)
		if err := scenarios[name](ctx, l, report); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", name, err))
			printf(report, "\nScenario %s failed.\n", name)
		}
		l.clear()
		if ctx.Err() != nil {
			failures = append(failures, context.Cause(ctx))
			break
		}
	}
	return errors.Join(append(failures, os.WriteFile(filepath.Join(opts.out, "report.md"), saved.Bytes(), 0o600))...)
}
