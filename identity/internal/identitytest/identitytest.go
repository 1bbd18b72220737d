// Package identitytest runs the identity service in a test, on real PostgreSQL and
// with a clock that the test moves.
package identitytest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// The headers that stand in for the Caddy verifiers.
const (
	ServiceHeader  = "Test-Service"
	StripeHeader   = "Test-Stripe"
	AccessHeader   = "Test-Access-Email"
	ClientIPHeader = "Test-Client-Ip"
)

// Server serves every bundle. Any other path is an app behind Require, which
// answers with the request's headers as JSON; its query sets the requirement, as in
// /app?roles=a,b&fresh&paper_gate&operator&permission=p&token=api_key. With &stream the app stays
// open until its context ends.
type Server struct {
	visitor.Site
	// DB is the database's URL.
	DB string
	// Config is what the service was last given.
	Config identity.Config
	Logs   *observer.ObservedLogs

	t       testing.TB
	log     *zap.Logger
	node    *identity.Node
	service atomic.Pointer[identity.Service]
	ahead   *atomic.Int64
}

// Start runs a service on a new database, with the settings as changed.
func Start(t testing.TB, change ...func(*identity.Config)) *Server {
	t.Helper()
	return StartOn(t, pgtest.URL(t), change...)
}

// StartOn is Start on a given database.
func StartOn(t testing.TB, database string, change ...func(*identity.Config)) *Server {
	t.Helper()
	ahead := new(atomic.Int64)
	cfg := identity.Config{
		RPID: "example.com", RPName: "Example", Origins: []string{"https://app.example.com"},
		SigningKey: testkit.SigningKey(0), HMACKey: strings.Repeat("k", 32),
		Clock: func() time.Time { return time.Now().Add(time.Duration(ahead.Load())) },
	}
	cfg.Mail.Provider, cfg.Mail.Dir, cfg.Mail.From = "file", t.TempDir(), "no-reply@example.com"
	return start(t, database, cfg, ahead, change)
}

// Another runs a second node on the same database, settings and clock.
func (s *Server) Another(change ...func(*identity.Config)) *Server {
	s.t.Helper()
	return start(s.t, s.DB, s.Config, s.ahead, change)
}

func start(t testing.TB, database string, cfg identity.Config, ahead *atomic.Int64, change []func(*identity.Config)) *Server {
	t.Helper()
	core, logs := observer.New(zap.InfoLevel)
	s := &Server{DB: database, Config: cfg, Logs: logs, t: t, log: zap.New(core), ahead: ahead}
	var err error
	if s.node, err = identity.OpenNode(database, s.log); err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(s)
	t.Cleanup(func() {
		server.CloseClientConnections()
		server.Close()
		if service := s.Service(); service != nil {
			service.Stop()
		}
		s.node.Close()
		if t.Failed() {
			for _, entry := range logs.All() {
				t.Log(entry.Message, entry.ContextMap())
			}
		}
	})
	s.Reload(change...)
	s.Site = visitor.Site{
		URL: server.URL, Origin: s.Config.Origins[0], RPID: s.Config.RPID, Mail: visitor.Inbox(s.Config.Mail.Dir),
	}
	s.Header = http.Header{"Host": {s.Origin[strings.Index(s.Origin, "//")+2:]}}
	return s
}

// Reload replaces the service, on the same node, with the settings as changed.
func (s *Server) Reload(change ...func(*identity.Config)) {
	s.t.Helper()
	for _, apply := range change {
		apply(&s.Config)
	}
	service, err := identity.New(s.Config, s.log)
	if err == nil {
		err = service.Start(s.node)
	}
	if err != nil {
		s.t.Fatal(err)
	}
	if old := s.service.Swap(service); old != nil {
		old.Stop()
	}
}

// Service is the running service.
func (s *Server) Service() *identity.Service { return s.service.Load() }

// Advance moves the clock on. River's timers follow the real one, so Advance also queues
// the purge and retention jobs that they would have queued meanwhile.
func (s *Server) Advance(d time.Duration) {
	s.t.Helper()
	s.ahead.Add(int64(d))
	for kind, interval := range map[string]time.Duration{"purge": time.Minute, "retention": 10 * time.Minute} {
		if d >= interval {
			pgtest.Exec(s.t, s.DB, "INSERT INTO queue_jobs.river_job (kind, queue, args, max_attempts) VALUES ($1, 'upkeep', '{}', 3)", kind)
		}
	}
}

// AsService returns a client that service_token has passed.
func (s *Server) AsService(t testing.TB, name string) *visitor.Visitor {
	v := s.New(t)
	v.Header.Set(ServiceHeader, name)
	return v
}

// Count counts the rows of a FROM clause.
func (s *Server) Count(from string, args ...any) int {
	s.t.Helper()
	return pgtest.Value[int](s.t, s.DB, "SELECT count(*) FROM "+from, args...)
}

// Audited counts a customer's audit rows with an action.
func (s *Server) Audited(customer, action string) int {
	s.t.Helper()
	return s.Count("customer_audit_events WHERE customer_id = $1 AND action = $2", customer, action)
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	caller := &identity.Caller{
		ClientIP: netip.MustParseAddr(cmp.Or(r.Header.Get(ClientIPHeader), "198.51.100.7")), Service: r.Header.Get(ServiceHeader),
		Stripe: r.Header.Get(StripeHeader) != "", AccessEmail: r.Header.Get(AccessHeader),
	}
	service := s.Service()
	if service.Serve(w, r, caller, ^identity.Bundles(0)) {
		return
	}
	query := r.URL.Query()
	var tokens *identity.TokenGate
	if query.Has("token") {
		var err error
		if tokens, err = service.NewTokenGate(query["token"], ""); err != nil {
			s.t.Error(err)
		}
	}
	admission := service.Require(w, r, caller, &identity.Requirement{
		Operator: query.Has("operator"), Roles: strings.Fields(strings.ReplaceAll(query.Get("roles"), ",", " ")),
		Permission: query.Get("permission"), Fresh: query.Has("fresh"), PaperGate: query.Has("paper_gate"), Tokens: tokens,
	})
	if admission == nil {
		return
	}
	defer admission.Done()
	if query.Has("stream") {
		_, _ = fmt.Fprintln(w, "open")
		_ = http.NewResponseController(w).Flush()
		<-admission.Request.Context().Done()
		return
	}
	_ = json.NewEncoder(w).Encode(admission.Request.Header)
}
