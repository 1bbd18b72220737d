package operator

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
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
	// Origin is where the admin pages are served.
	Origin string
	// UnlessEnrolled leaves alone an operator who has a passkey, and makes no link.
	UnlessEnrolled bool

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

// Invite makes a link on the word of whoever holds the configuration.
func Invite(ctx context.Context, env *api.Env, in Invitation) (out Invited, err error) {
	if in.Origin, err = config.Origin(in.Origin); err != nil {
		return out, fmt.Errorf("origin: %w", err)
	}
	if origins := env.Config.WebOrigins(); !slices.Contains(origins, in.Origin) {
		return out, fmt.Errorf("no passkey can be made on %s; add it to the identity block's origins, which are %s", in.Origin, strings.Join(origins, " "))
	}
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
	invitation := Invitation{Email: in.Email, Roles: in.Roles, Origin: originOf(c), by: &c.Session.Subject}
	if invitation.displayName, err = api.Text("display_name", in.DisplayName, 100); err != nil {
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

// originOf is the listed origin that the request came to. The Host header itself
// never goes into a link.
func originOf(c *api.Call) string {
	for _, origin := range c.Config.WebOrigins() {
		if config.HostOf(origin) == session.Hostname(c.Request) {
			return origin
		}
	}
	return c.Config.Origins[0]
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
		if out.Link, out.ExpiresAt, err = issue(ch, row, in); err != nil {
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
	row, err := ch.OperatorByEmail(ch, email)
	if !store.NoRows(err) {
		return row, err
	}
	id, err := uuid.NewV7()
	if err != nil {
		return row, err
	}
	return ch.InsertOperator(ch, store.InsertOperatorParams{ID: id, Email: email, DisplayName: in.displayName, CreatedAt: ch.Now})
}

func issue(ch *rbac.Change, row store.QueueOperator, in Invitation) (link string, expires time.Time, err error) {
	if row.DisabledAt != nil {
		return "", expires, api.Fail(http.StatusConflict, "operator_disabled", row.Email+" is disabled. An admin must enable them first.")
	}
	// Whoever holds the link is a step from being that operator.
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
	if err := ch.PutInvite(ch, store.PutInviteParams{OperatorID: row.ID, TokenHash: hashOf(token), InvitedBy: in.by, ExpiresAt: expires}); err != nil {
		return "", expires, err
	}
	// A browser sends no fragment, so no log or link scanner on the way sees the token.
	return in.Origin + "/auth/admin/enrol#" + token, expires, ch.Record("operator.invited", about(row.ID))
}

func hashOf(token string) []byte {
	hash := sha256.Sum256([]byte(api.Code(token)))
	return hash[:]
}
