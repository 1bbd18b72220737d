package web

import (
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/session"
)

// linkPages holds the field of register/begin that takes the token of each link's page.
var linkPages = map[string]string{account.InvitePage: "invite", account.ClaimPage: "claim"}

// turnstilePolicy lets in Turnstile's script and frame. It does without Trusted Types,
// which Cloudflare does not promise to keep to.
var turnstilePolicy = strings.NewReplacer(
	"script-src 'self'", "script-src 'self' "+config.TurnstileOrigin,
	"require-trusted-types-for 'script'", "frame-src "+config.TurnstileOrigin,
).Replace(contentSecurityPolicy)

type turnstileWidget struct {
	SiteKey string `json:"site_key"`
	Script  string `json:"script"`
}

// signupForm is the page for a visitor who is about to sign up, or who may not.
func (state *pageState) signupForm(cfg *config.Config) Page {
	page := signupPage
	switch {
	case cfg.Signup.Mode == config.SignupClosed:
		return Page{Template: "signup-closed.html", Title: "admission.closed.title", Styles: page.Styles}
	case cfg.Signup.Mode == config.SignupInvite && state.Link == "":
		return Page{Template: "signup-closed.html", Title: "admission.by_invitation.title", Styles: page.Styles}
	}
	if key := cfg.Signup.Turnstile.SiteKey; key != "" {
		state.Turnstile, page.policy = &turnstileWidget{key, config.TurnstileOrigin + "/turnstile/v0/api.js?render=explicit"}, turnstilePolicy
	}
	return page
}

// readProgress adds how far the session's account has come, which the sign-up page shows.
func (state *pageState) readProgress(c *api.Call) error {
	progress, err := c.DB.EnrolmentProgress(c, c.Session.Subject)
	if err != nil {
		return err
	}
	standing := account.StandingOf(c, progress)
	state.Missing, state.Lacking, state.Passkeys, state.Imported = standing.Missing, standing.Lacking, progress.Passkeys, progress.Imported
	if progress.Imported && state.Scope == session.Enrolment {
		state.Email, err = account.AddressToVerify(c, c.DB.Queries, c.Session.Subject, state.Email)
	}
	return err
}
