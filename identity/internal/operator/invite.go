package operator

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/rbac"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	inviteLife     = 24 * time.Hour
	maxInviteRoles = 20
)

// Invitation asks for an enrolment link.
type Invitation struct {
	Email string
	// Roles are granted at once. With none, the very first operator is an admin.
	Roles []string
	// Origin is where the link leads. If it is empty, it is the configured origin
	// that best fits one of Sites.
	Origin string
	// Sites are where the admin pages are served, each as host:port. The host is
	// empty for a site that takes any.
	Sites []string
	// UnlessEnrolled leaves alone an operator who has a passkey, and makes no link.
	UnlessEnrolled bool

	// page is the path of the enrolment page.
	page        string
	displayName string
	by          *uuid.UUID
}

// Invited is the outcome of an Invitation.
type Invited struct {
	OperatorID uuid.UUID `json:"operator_id"`
	Email      string    `json:"email"`
	Link       string    `json:"link,omitempty" jsonschema:"Good once. It is shown here alone."`
	ExpiresAt  time.Time `json:"expires_at,omitzero"`
	Roles      []string  `json:"roles"`
	Enrolled   bool      `json:"enrolled" jsonschema:"They have passkeys, which end with their sessions when the link is used."`
}

func inviteByCommand(ctx context.Context, env *api.Env, in Invitation) (out Invited, err error) {
	if in.Origin, err = chooseOrigin(env.Config, in.Origin, in.Sites); err != nil {
		return out, err
	}
	in.page = env.Config.Path(enrolPath)
	err = rbac.AsSystem(ctx, env, func(ch *rbac.Change) (err error) {
		if granted, err := ch.AnyAdminGrant(ch); err != nil {
			return err
		} else if !granted && len(in.Roles) == 0 {
			in.Roles = []string{rbac.Admin}
		}
		out, err = invite(ch, in)
		return err
	})
	return out, err
}

type inviteRequest struct {
	Email       string   `json:"email"`
	DisplayName string   `json:"display_name,omitempty"`
	Roles       []string `json:"roles,omitempty" jsonschema:"Giving any needs rbac.manage too."`
}

func inviteByOperator(c *api.Call, in inviteRequest) (out Invited, err error) {
	invitation := Invitation{Email: in.Email, Roles: in.Roles, Origin: originOf(c), page: c.Config.Path(enrolPath), by: &c.Session.Subject}
	if invitation.displayName, err = account.CheckDisplayName(in.DisplayName); err != nil {
		return out, err
	}
	err = rbac.AsCaller(c, canManage, func(ch *rbac.Change) (err error) {
		if len(in.Roles) > 0 && !ch.MayGrant() {
			return api.Fail(http.StatusForbidden, "forbidden", "Inviting with a role needs rbac.manage too.")
		}
		out, err = invite(ch, invitation)
		return err
	})
	return out, err
}

func invite(ch *rbac.Change, in Invitation) (out Invited, err error) {
	if len(in.Roles) > maxInviteRoles {
		return out, api.Invalid("roles", fmt.Sprintf("lists more than %d.", maxInviteRoles))
	}
	row, err := findOrAdd(ch, in)
	if err != nil {
		return out, err
	}
	out = Invited{OperatorID: row.ID, Email: row.Email, Enrolled: row.EnrolledAt != nil}
	if !out.Enrolled || !in.UnlessEnrolled {
		if out.Link, out.ExpiresAt, err = issueLink(ch, row, in); err != nil {
			return out, err
		}
	}
	out.Roles, _, err = session.RightsOf(ch, ch.Queries, row.ID)
	return out, err
}

func findOrAdd(ch *rbac.Change, in Invitation) (store.QueueOperator, error) {
	email, err := api.Email(in.Email)
	if err != nil {
		return store.QueueOperator{}, err
	}
	row, err := byAddress(ch, ch.Queries, in.Email)
	if !store.NoRows(err) {
		return row, err
	}
	id, err := uuid.NewV7()
	if err != nil {
		return row, err
	}
	return ch.InsertOperator(ch, store.InsertOperatorParams{ID: id, Email: email, DisplayName: in.displayName, CreatedAt: ch.Now})
}

func issueLink(ch *rbac.Change, row store.QueueOperator, in Invitation) (link string, expires time.Time, err error) {
	if row.DisabledAt != nil {
		return "", expires, api.Fail(http.StatusConflict, "operator_disabled", row.Email+" is disabled. An admin must enable them first.")
	}
	// The link lets its holder become that operator, so its maker must hold all that they do.
	if err := ch.CoverOperator(row.ID); err != nil {
		return "", expires, err
	}
	for _, role := range in.Roles {
		if err := ch.GrantRole(row.ID, role); err != nil {
			return "", expires, err
		}
	}
	token := rand.Text()
	expires = ch.Now.Add(inviteLife).Truncate(time.Second)
	if err := ch.Later.PutInvite(ch, store.PutInviteParams{OperatorID: row.ID, TokenHash: api.HashToken(token), InvitedBy: in.by, ExpiresAt: expires}); err != nil {
		return "", expires, err
	}
	// A browser sends no fragment, so no log or link scanner on the way sees the token.
	return in.Origin + in.page + "#" + token, expires, ch.Record("operator.invited", about(row.ID))
}
