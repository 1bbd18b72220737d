package identity

import (
	"context"

	"github.com/riverqueue/river"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/auditapi"
	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/billing"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/oauth"
	"github.com/queue-origin/queue-origin/identity/internal/operator"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/privacy"
	"github.com/queue-origin/queue-origin/identity/internal/rbac"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/web"
	"github.com/queue-origin/queue-origin/identity/internal/webhook"
)

// mount has each subject add its routes, jobs and gauges. A new subject is one more line, before MountServiceAdmin.
func (s *Service) mount() error {
	r := s.router
	relyingParty, err := passkey.New(s.env.Config)
	if err != nil {
		return err
	}
	site, err := web.New(s.env.Config, s.env.Languages)
	if err != nil {
		return err
	}
	if s.chain, err = auditchain.New(s.env); err != nil {
		return err
	}
	// api imports these three packages, so they cannot mount themselves.
	s.env.AddGauge("queue_origin_job_backlog", "Jobs, other than webhooks, that are due or waiting for a retry.", s.env.Jobs.Backlog)
	s.env.AddGauge("queue_origin_mail_failing", "Mails that the provider has not taken, and that will be tried again.", s.env.Mail.Failing)
	jobs.Handle(s.env.Jobs, func(ctx context.Context, job *river.Job[session.Revoked]) error {
		return s.env.Sessions.RecordRevoked(ctx, job.Args)
	})

	site.Mount(r)
	s.mountHealth()
	privacy.Mount(r, s.chain)
	auditapi.Mount(r, s.chain)
	if err := privacy.MountBreaches(r); err != nil {
		return err
	}
	api.MountOpenAPI(r)
	account.Mount(r, relyingParty)
	operator.Mount(r, relyingParty, site)
	rbac.Mount(r)
	billing.Mount(r)
	oauth.Mount(r, site)
	if s.hooks, err = webhook.Mount(r); err != nil {
		return err
	}
	api.MountServiceAdmin(r)
	return nil
}
