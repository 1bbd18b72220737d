package account

import (
	"context"
	"net/http"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// An invitation lets one address begin one sign-up. It proves nothing about its holder,
// who still gets an email code.

const invitationLifetime = 7 * 24 * time.Hour

// Invitation is one that is still open.
type Invitation struct {
	ID        uuid.UUID `json:"id"`
	Email     string    `json:"email"`
	CreatedAt time.Time `json:"created_at"`
	ExpiresAt time.Time `json:"expires_at"`
}

// Invited is an invitation that has just been made.
type Invited struct {
	ID    uuid.UUID `json:"id"`
	Email string    `json:"email"`
	Link
}

func aboutInvitation(id uuid.UUID) audit.Details { return audit.Details{"invitation_id": id.String()} }

// Invite makes an invitation, which ends any older one for the address.
func Invite(ctx context.Context, env *api.Env, tx *store.Tx, actor audit.Actor, address string) (out Invited, err error) {
	if out.Email, err = api.Email(address); err != nil {
		return out, err
	}
	if out.ID, err = uuid.NewV7(); err != nil {
		return out, err
	}
	out.Link = newLink(env, InvitePage, invitationLifetime)
	if err := tx.Later.PutInvitation(ctx, store.PutInvitationParams{
		ID: out.ID, Email: out.Email, TokenHash: api.HashToken(out.Token), CreatedAt: env.Now(), ExpiresAt: out.ExpiresAt,
	}); err != nil {
		return out, err
	}
	return out, audit.Record(ctx, tx, audit.Event{Action: audit.CustomerInvited, Actor: actor, Details: aboutInvitation(out.ID)})
}

// CheckInvitable returns a refusal if an invitation to the address could not lead to an account now.
func CheckInvitable(ctx context.Context, cfg *config.Config, q *store.Queries, address string) error {
	if cfg.Signup.Mode == config.SignupClosed {
		return api.Fail(http.StatusConflict, "signup_closed", "Sign-up is closed, also to those who are invited. To let them in, set signup to invite.")
	}
	owners, err := addressOwners(ctx, q, address)
	if len(owners) > 0 {
		return api.Fail(http.StatusConflict, "already_a_customer", "That address has an account already.")
	}
	return err
}

// MailInvitation sends the link to its address. In a language that the inviter chose, the
// link's page is in it too. With none, the mail is in English.
func MailInvitation(ctx context.Context, env *api.Env, tx *store.Tx, invited Invited, tag string) error {
	l, link, site := env.Languages.Of(tag), invited.URL, env.Config.RPName
	if env.Languages.Find(tag) != nil {
		link = strings.Replace(link, "#", "?lang="+l.Tag()+"#", 1)
	}
	return env.Mail.Send(ctx, tx, uuid.Nil, mail.Message{
		To: invited.Email, Language: l.Tag(), Subject: l.T("mail.invitation.subject", "Site", site), Link: link, Expires: invited.ExpiresAt,
		Paragraphs: []string{l.T("mail.invitation.text", "Site", site), link, l.T("mail.invitation.terms", "Time", l.Time(invited.ExpiresAt))},
	})
}

// Withdraw ends an invitation. An unknown id is a 404.
func Withdraw(ctx context.Context, tx *store.Tx, actor audit.Actor, id uuid.UUID) error {
	if deleted, err := tx.WithdrawInvitation(ctx, id); err != nil {
		return err
	} else if deleted == 0 {
		return api.ErrNotFound
	}
	return audit.Record(ctx, tx, audit.Event{Action: audit.InvitationWithdrawn, Actor: actor, Details: aboutInvitation(id)})
}

// invitationFor returns the hash of a token that invites the address, or else nil.
func invitationFor(c *api.Call, token, address string) ([]byte, error) {
	hash := api.HashToken(token)
	invited, err := c.DB.InvitedAddress(c, hash, c.Now())
	if err != nil && !store.NoRows(err) {
		return nil, err
	}
	if err != nil || !mail.SameAddress(invited, address) {
		return nil, nil
	}
	return hash, nil
}
