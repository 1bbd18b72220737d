package dev

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"time"

	"github.com/queue-origin/queue-origin/internal/command"
	"github.com/queue-origin/queue-origin/internal/postgres"
	"github.com/queue-origin/queue-origin/internal/prefix"
)

// stack is everything that dev runs. Caddyfile.tmpl reads the exported fields.
type stack struct {
	Dir        string
	Port       int // the edge's
	OriginPort int
	AppURL     string
	MailURL    string
	AccessURL  string
	Passkeys   int

	// With no Tiers there is no stand-in for Stripe.
	Tiers     []tier
	StripeURL string
	// WebhookPath is where the app takes webhooks, or "".
	WebhookPath string

	// App is nil for the demo.
	App *command.App
	// Beside an App, the admin pages and the service routes have an edge and a site of their
	// own, so that they take none of its paths.
	BackOfficePort, BackOfficeOriginPort int

	out       io.Writer
	secrets   map[string]string
	assertion func() (string, error)
	stops     []func() error
}

// URL is the address that people open.
func (s *stack) URL() string { return "http://localhost:" + strconv.Itoa(s.Port) }

// BackOfficeURL is where the admin pages and the service routes are, beside an App.
func (s *stack) BackOfficeURL() string { return "http://localhost:" + strconv.Itoa(s.BackOfficePort) }

// Pages is where our pages live.
func (s *stack) Pages() string {
	if s.App != nil {
		return s.App.Prefix
	}
	return prefix.DefaultPages
}

// DatabaseURLFile holds the database's URL while it runs.
func (s *stack) DatabaseURLFile() string { return filepath.Join(s.Dir, "postgres", "url") }

func (s *stack) start(ctx context.Context) error {
	front, err := s.listenAsLocalhost(&s.Port)
	if err != nil {
		return err
	}
	// This also claims the directory, so it precedes any writing there.
	database, err := postgres.Start(ctx, filepath.Dir(s.DatabaseURLFile()))
	if errors.Is(err, postgres.ErrInUse) {
		return fmt.Errorf("dev is running on this data already; a second one needs its own --data: %w", err)
	}
	if err != nil {
		return err
	}
	s.stops = append(s.stops, database.Stop)
	if s.secrets, err = loadSecrets(filepath.Join(s.Dir, "secrets.env")); err != nil {
		return err
	}

	if s.MailURL, err = s.serveAnywhere(&inbox{out: s.out, token: s.secrets[mailToken]}); err != nil {
		return err
	}
	if s.assertion, err = s.startAccess(); err != nil {
		return err
	}
	if s.App != nil {
		return s.startForApp(front)
	}
	return s.startForDemo(ctx, front)
}

func (s *stack) startForDemo(ctx context.Context, front []net.Listener) (err error) {
	s.Tiers, s.WebhookPath = []tier{demoTier}, hooksPath
	if s.AppURL, err = s.serveAnywhere(demoApp(&console{url: s.URL(), serviceToken: s.secrets[demoToken], webhookSecret: s.secrets[webhookSecret]})); err != nil {
		return err
	}
	if err := s.startStripe(s.Port); err != nil {
		return err
	}
	if err := s.startOrigin(); err != nil {
		return err
	}
	s.serveEdge(front, s.OriginPort, nil)
	_, err = RunningIdentity().Commands().GrantToService(ctx, demoService, "admin", false)
	return err
}

func (s *stack) startForApp(front []net.Listener) error {
	backOffice, err := s.listenAsLocalhost(&s.BackOfficePort)
	if err != nil {
		return err
	}
	if err := s.reachApp(); err != nil {
		return err
	}
	if err := s.startStripe(s.BackOfficePort); err != nil {
		return err
	}
	if err := s.startOrigin(); err != nil {
		return err
	}
	s.serveEdge(front, s.OriginPort, &ownApp{App: *s.App, url: s.AppURL, out: s.out})
	s.serveEdge(backOffice, s.BackOfficeOriginPort, nil)
	return nil
}

// stop undoes as much as start did, in reverse.
func (s *stack) stop() (err error) {
	for _, stop := range slices.Backward(s.stops) {
		err = errors.Join(err, stop())
	}
	return err
}

// listenAsLocalhost takes the port on both loopback addresses, as a browser may
// try either and must not find another program there. It replaces 0 with a free port.
func (s *stack) listenAsLocalhost(port *int) (listeners []net.Listener, err error) {
	for _, host := range []string{"127.0.0.1", "::1"} {
		listener, err := s.listen(host, *port)
		switch {
		case errors.Is(err, syscall.EADDRINUSE):
			return nil, fmt.Errorf("port %d is in use; stop the program that has it, or choose another with --port", *port)
		case errors.Is(err, os.ErrPermission):
			return nil, fmt.Errorf("this user may not open port %d; choose one above 1023 with --port", *port)
		case err != nil && host == "::1":
			continue // no IPv6 here
		case err != nil:
			return nil, err
		}
		listeners, *port = append(listeners, listener), portOf(listener)
	}
	return listeners, nil
}

func (s *stack) listen(host string, port int) (net.Listener, error) {
	listener, err := net.Listen("tcp", net.JoinHostPort(host, strconv.Itoa(port)))
	if err == nil {
		s.stops = append(s.stops, func() error {
			_ = listener.Close() // its server may have done so
			return nil
		})
	}
	return listener, err
}

func portOf(listener net.Listener) int { return listener.Addr().(*net.TCPAddr).Port }

// serveAnywhere serves handler on a free loopback port and returns its URL.
func (s *stack) serveAnywhere(handler http.Handler) (string, error) {
	listener, err := s.listen("127.0.0.1", 0)
	if err != nil {
		return "", err
	}
	s.serve(listener, handler)
	return "http://" + listener.Addr().String(), nil
}

func (s *stack) serve(listener net.Listener, handler http.Handler) {
	server := &http.Server{Handler: handler, ReadHeaderTimeout: time.Minute}
	go func() { _ = server.Serve(listener) }()
	s.stops = append(s.stops, server.Close)
}
