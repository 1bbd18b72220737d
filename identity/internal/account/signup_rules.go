package account

import (
	"net/http"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Who may sign up is decided when the ceremony begins, and again when the account is
// made, since the rules may change in between.

var (
	errSignupClosed   = api.Fail(http.StatusForbidden, "signup_closed", "Sign-up is closed.")
	errInviteRequired = api.Fail(http.StatusForbidden, "invite_required", "Sign-up needs an invitation for this address that has not expired or been used.")
	errEmailDomain    = api.Fail(http.StatusUnprocessableEntity, "email_domain_refused", "This site does not take addresses at that domain.")
)

// application is what a sign-up's challenge remembers.
type application struct {
	applicant
	// Invitation is the hash of a token that was good for the address.
	Invitation      []byte `json:"invitation,omitempty"`
	PassedTurnstile bool   `json:"passed_turnstile,omitempty"`
}

// admit checks a request to sign up. Turnstile comes last, as asking spends its token.
func admit(c *api.Call, in registrationRequest) (a application, err error) {
	a.applicant = in.applicant
	if in.Invite != "" {
		if a.Invitation, err = invitationFor(c, in.Invite, in.Email); err != nil {
			return a, err
		}
	}
	if err := checkSignupMode(c.Config, a.Invitation != nil); err != nil {
		return a, err
	}
	if err := a.check(c.Config); err != nil {
		return a, err
	}
	if a.Invitation == nil && !c.Config.Signup.AllowsAddress(a.Email) {
		return a, errEmailDomain
	}
	if c.Config.Signup.Turnstile.SiteKey != "" {
		err = checkTurnstile(c, in.Turnstile)
		a.PassedTurnstile = err == nil
	}
	return a, err
}

// admitAgain spends the invitation, in the transaction that makes the account. It returns
// the details of that account's first audit row.
func (a *application) admitAgain(c *api.Call, tx *store.Tx) (details audit.Details, err error) {
	invited := false
	if a.Invitation != nil {
		id, err := tx.SpendInvitation(c, a.Invitation, c.Now())
		if invited = err == nil; invited {
			details = aboutInvitation(id)
		} else if !store.NoRows(err) {
			return nil, err
		}
	}
	switch err := checkSignupMode(c.Config, invited); {
	case err != nil:
		return nil, err
	case !invited && !c.Config.Signup.AllowsAddress(a.Email):
		return nil, errEmailDomain
	case !a.PassedTurnstile && c.Config.Signup.Turnstile.SiteKey != "":
		return nil, errChallenge
	}
	return details, nil
}

func checkSignupMode(cfg *config.Config, invited bool) error {
	switch {
	case cfg.Signup.Mode == config.SignupClosed:
		return errSignupClosed
	case cfg.Signup.Mode == config.SignupInvite && !invited:
		return errInviteRequired
	}
	return nil
}
