package dev

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/queue-origin/queue-origin/internal/command"
	"github.com/queue-origin/queue-origin/internal/reply"
)

// The edge and Caddyfile.tmpl tell each other things in these headers.
const (
	// kindHeader marks a request that meets no gate. A visitor's own is removed.
	kindHeader = "X-Dev-Kind"
	// failureHeader marks the origin's reply when it could not reach the app, and says why.
	failureHeader = "X-Dev-Failure"
)

// ownApp is what the edge does for the user's app beyond Cloudflare's part.
type ownApp struct {
	command.App
	// url is where the origin reaches it.
	url string
	out io.Writer

	isVite atomic.Bool
	// hinted holds the patterns that the terminal has suggested for --public.
	hinted sync.Map
}

// reachApp sets AppURL. An app on localhost may listen on either loopback address, while
// the hosts file often names only one, so the origin reaches it through a relay that tries both.
func (s *stack) reachApp() error {
	upstream := s.App.Upstream
	if upstream.Host != "localhost" || upstream.TLS {
		s.AppURL = upstream.URL()
		return nil
	}
	listener, err := s.listen("127.0.0.1", 0)
	if err != nil {
		return err
	}
	s.AppURL = "http://" + listener.Addr().String()
	go func() {
		for {
			origin, err := listener.Accept()
			if errors.Is(err, net.ErrClosed) {
				return
			} else if err == nil {
				go relay(origin, upstream)
			}
		}
	}()
	return nil
}

func relay(origin net.Conn, upstream command.Address) {
	defer origin.Close()
	app, err := dial(context.Background(), upstream)
	if err != nil {
		return
	}
	go func() {
		_, _ = io.Copy(app, origin)
		_ = app.Close()
	}()
	_, _ = io.Copy(origin, app)
}

func dial(ctx context.Context, upstream command.Address) (net.Conn, error) {
	var dialer net.Dialer
	if upstream.Host != "localhost" {
		return dialer.DialContext(ctx, "tcp", upstream.HostPort())
	}
	port := strconv.Itoa(upstream.Port)
	if conn, err := dialer.DialContext(ctx, "tcp", "127.0.0.1:"+port); err == nil {
		return conn, nil
	}
	return dialer.DialContext(ctx, "tcp", "[::1]:"+port)
}

// aboutApp is the app's part of the welcome.
func (s *stack) aboutApp(ctx context.Context) string {
	ctx, cancel := context.WithTimeout(ctx, 300*time.Millisecond)
	defer cancel()
	state := ", where nothing answers yet"
	if conn, err := dial(ctx, s.App.Upstream); err == nil {
		state = ""
		_ = conn.Close()
	}
	open := "Every path needs a sign-in; open some with --public."
	if len(s.App.Public) > 0 {
		open = "These paths need no sign-in: " + strings.Join(s.App.Public, " ")
	}
	var data string
	if usual, _ := dataDir(""); s.Dir != usual {
		data = fmt.Sprintf(" --data %q", s.Dir)
	}
	return fmt.Sprintf(`
Your app is at %s%s. %s
It is told who is calling in X-Queue-Subject, X-Queue-Email and X-Queue-Roles. Link to
%s/login, %[4]s/account and %[4]s/sign-out. For tests and curl, sign in with

    queue-origin dev user ada@example.com --json%[5]s
`, s.App.Upstream, state, open, s.App.Prefix, data)
}

// aboutBackOffice says how to use --tier and --webhook, if they were given.
func (s *stack) aboutBackOffice() (about string) {
	if len(s.Tiers) > 0 {
		about = fmt.Sprintf("\nTo sell a plan at the stand-in for Stripe, link to\n\n    %s/checkout?price=%s&return_to=/\n", s.App.Prefix, s.Tiers[0].Prices[0])
	}
	if s.WebhookPath != "" {
		about += fmt.Sprintf("\nWebhooks go to %s, signed with %s from secrets.env.\n", s.WebhookPath, webhookSecret)
	}
	return about
}

// kindOf names a request that Caddyfile.tmpl keeps from the gates, or gives "".
func (a *ownApp) kindOf(r *http.Request) string {
	switch {
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
	case r.URL.Path == "/health" || r.URL.Path == "/health/ready":
		// A script that waits for dev has no session, and so could not reach the app's own.
		if r.Header.Get("Cookie") == "" && r.Header.Get("Authorization") == "" {
			return "probe"
		}
	case len(a.Public) > 0 && forVite(r) && a.runsVite(r.Context()):
		return "vite"
	}
	return ""
}

// appDownError is the edge's error for a reply that has failureHeader.
type appDownError struct{ cause string }

func (e appDownError) Error() string { return e.cause }

// inspect sees each reply from the origin.
func (a *ownApp) inspect(resp *http.Response) error {
	if cause := resp.Header.Get(failureHeader); cause != "" {
		return appDownError{cause}
	}
	if resp.StatusCode == http.StatusUnauthorized && len(a.Public) > 0 {
		a.hint(resp.Request)
	}
	return nil
}

// hint says, once for each directory, how to open what a public page needs and was refused.
func (a *ownApp) hint(r *http.Request) {
	switch r.Header.Get("Sec-Fetch-Dest") {
	case "script", "style", "image", "font", "manifest", "worker", "audio", "video":
	default:
		if r.Header.Get("Upgrade") == "" {
			return // an API's 401 is how a page learns that nobody is signed in
		}
	}
	if strings.HasPrefix(reply.OwnPath(r, r.Referer()), a.Prefix+"/") {
		return
	}
	path := r.URL.EscapedPath()
	pattern := path
	switch first, rest, deeper := strings.Cut(strings.TrimPrefix(path, "/"), "/"); {
	case first == "_next" && strings.HasPrefix(rest, "static/"):
		pattern = "/_next/static/*"
	case deeper && first != "_next" && first != "api":
		pattern = "/" + first + "/*"
	}
	if _, told := a.hinted.LoadOrStore(pattern, true); !told && !strings.Contains(pattern, "'") {
		fmt.Fprintf(a.out, "\nA signed-out page was refused %s. If anyone may have it, add --public '%s'\n", path, pattern)
	}
}

// showDown says that the app does not answer, on a page that tries again by itself.
func (a *ownApp) showDown(w http.ResponseWriter, r *http.Request, down appDownError) {
	where := a.Upstream.String()
	if strings.Contains(down.cause, "tls:") {
		where += " (" + down.cause + ")"
	}
	if !reply.WantsPage(r) {
		reply.NewRefusal(http.StatusBadGateway, "app_unreachable", "Your app does not answer at "+where+". Start it, or give dev another --upstream.").Write(w)
		return
	}
	w.Header().Set("Refresh", "2")
	RunningIdentity().Refusals().Show(w, r, reply.NewRefusal(http.StatusBadGateway, "app_unreachable", where), "")
}
