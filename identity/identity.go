// Package identity signs people in with passkeys and keeps their accounts in
// PostgreSQL. It works on net/http alone; the Caddy modules adapt it.
//
// New checks a Config and makes a Service, which Start puts to work on a Node.
// Serve then answers identity's own routes, and Require guards an app's.
package identity

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/keyring"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/identity/internal/token"
	"github.com/queue-origin/queue-origin/identity/internal/webhook"
	"github.com/queue-origin/queue-origin/internal/language"
)

type (
	// Config is every setting, with secrets resolved. A zero field takes its default.
	Config config.Config
	// Tier names what holders of a role pay for.
	Tier = config.Tier
	// Webhook is an endpoint that is told of changes to customers.
	Webhook = config.Webhook
	// AndroidApp is an app that may use the site's passkeys.
	AndroidApp = config.AndroidApp
	// OAuthClient is an app that signs customers in with OAuth or OpenID Connect.
	OAuthClient = config.OAuthClient
	// Caller is what the handlers before identity have established about a request.
	// Pass the same one to every call for that request.
	Caller = api.Caller
	// Bundles is a set of identity's routes.
	Bundles = api.Bundle
)

// ParseBundles reads bundle names. No names mean account and health.
func ParseBundles(names []string) (Bundles, error) {
	if len(names) == 0 {
		return api.Account | api.Health, nil
	}
	var bundles Bundles
	for _, name := range names {
		bundle, ok := api.BundleNames[name]
		if !ok {
			return 0, fmt.Errorf("unknown bundle %q; use account, admin, internal, billing, health, service_admin or oauth", name)
		}
		bundles |= bundle
	}
	return bundles, nil
}

// Service is identity under one configuration.
type Service struct {
	env    *api.Env
	router *api.Router
	node   *Node
	chain  *auditchain.Chain
	hooks  *webhook.Sender

	// started is closed when Start has had its first try, and ready is set when
	// the database has been prepared, then or later.
	started chan struct{}
	ready   atomic.Bool
	stop    context.CancelFunc
	tasks   sync.WaitGroup
}

// New checks the configuration. It touches neither the database nor the network.
func New(settings Config, log *zap.Logger) (*Service, error) {
	cfg := config.Config(settings)
	err := cmp.Or(cfg.Normalize(), store.CheckSchema(cfg.Schema))
	if err != nil {
		return nil, err
	}
	env := &api.Env{Config: &cfg, Log: log, Jar: session.NewJar(&cfg), Jobs: jobs.New(log), Origins: http.NewCrossOriginProtection()}
	for _, origin := range cfg.WebOrigins() {
		if err := env.Origins.AddTrustedOrigin(origin); err != nil {
			return nil, fmt.Errorf("origins: %w", err)
		}
	}
	var warnings []string
	if env.Languages, warnings, err = language.Load(cfg.Languages); err != nil {
		return nil, fmt.Errorf("languages: %w", err)
	}
	for _, warning := range warnings {
		log.Warn("languages: " + warning)
	}
	if env.Tokens, err = token.New(&cfg); err != nil {
		return nil, err
	}
	if env.Keyring, err = keyring.New(cfg.HMACKey, cfg.PreviousHMACKeys); err != nil {
		return nil, err
	}
	if env.Mail, err = mail.New(&cfg, env.Keyring, env.Jobs, log); err != nil {
		return nil, err
	}
	s := &Service{env: env, router: api.NewRouter(env), started: make(chan struct{})}
	if err := s.mount(); err != nil {
		return nil, err
	}
	return s, nil
}

// KnowsRole reports whether a customer could be given the role.
func (s *Service) KnowsRole(role string) bool {
	return slices.Contains(s.env.Config.Roles, role)
}

// Serve answers the request if it is for a route of the bundles, however it is spelt,
// and reports whether it was. Either way it takes our cookies off the request.
func (s *Service) Serve(w http.ResponseWriter, r *http.Request, caller *Caller, bundles Bundles) bool {
	s.env.TakeCookies(r, caller)
	if bundles == 0 {
		return false
	}
	routes := s.router.Find(r.URL.Path, bundles)
	if routes == nil {
		if routes = s.router.FindMisspelt(r.URL.Path, bundles); routes != nil {
			s.router.Refuse(w, r, routes, api.ErrNotFound)
		} else if bundles&api.ServiceAdmin != 0 && strings.HasPrefix(r.URL.Path, api.ServiceAdminPath) {
			// An app's 200 would tell a console that a route which we do not offer had worked.
			api.ErrNotFound.Write(w)
			return true
		}
		return routes != nil
	}
	// Until Start has run there are no sessions to ask, which even a page does.
	if liveness := routes[0].Offline && routes[0].Bundle == api.Health; liveness || s.awaitStart(r.Context()) {
		s.router.Serve(w, r, caller, routes, s.ready.Load())
	} else {
		s.router.Refuse(w, r, routes, api.ErrUnavailable)
	}
	return true
}
