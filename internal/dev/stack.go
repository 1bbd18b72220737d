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
)

// stack is everything that dev runs. Caddyfile.tmpl reads the exported fields.
type stack struct {
	Dir        string
	Port       int // the edge's
	OriginPort int
	AppURL     string
	MailURL    string
	AccessURL  string

	out     io.Writer
	secrets map[string]string
	stops   []func() error
}

// URL is the address that people open.
func (s *stack) URL() string { return "http://localhost:" + strconv.Itoa(s.Port) }

// DatabaseURLFile holds the database's URL while it runs.
func (s *stack) DatabaseURLFile() string { return filepath.Join(s.Dir, "postgres", "url") }

func (s *stack) start(ctx context.Context) error {
	listeners, err := s.listenAsLocalhost()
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

	billing := demoBilling{URL: "http://127.0.0.1:" + strconv.Itoa(s.Port), WebhookSecret: s.secrets[stripeSecret], ServiceToken: s.secrets[serviceToken]}
	if s.AppURL, err = s.serveAnywhere(demoApp(billing)); err != nil {
		return err
	}
	if s.MailURL, err = s.serveAnywhere(&inbox{out: s.out, token: s.secrets[mailToken]}); err != nil {
		return err
	}
	assertion, err := s.startAccess()
	if err != nil {
		return err
	}
	if err := s.startOrigin(); err != nil {
		return err
	}
	edge := newEdge(s.Port, s.OriginPort, s.secrets[command.OriginSecret], assertion)
	for _, listener := range listeners {
		s.serve(listener, edge)
	}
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
// try either and must not find another program there.
func (s *stack) listenAsLocalhost() (listeners []net.Listener, err error) {
	for _, host := range []string{"127.0.0.1", "::1"} {
		listener, err := s.listen(host, s.Port)
		switch {
		case errors.Is(err, syscall.EADDRINUSE):
			return nil, fmt.Errorf("port %d is in use; stop the program that has it, or choose another with --port", s.Port)
		case errors.Is(err, os.ErrPermission):
			return nil, fmt.Errorf("this user may not open port %d; choose one above 1023 with --port", s.Port)
		case err != nil && host == "::1":
			continue // no IPv6 here
		case err != nil:
			return nil, err
		}
		listeners, s.Port = append(listeners, listener), portOf(listener)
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
