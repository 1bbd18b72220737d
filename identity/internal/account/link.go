package account

import (
	"crypto/rand"
	"net/http"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// The pages that the links of invitations and claims lead to.
const (
	InvitePage = "/auth/invite"
	ClaimPage  = "/auth/claim"
)

// Link is the single-use link of an invitation or a claim.
type Link struct {
	URL       string    `json:"link"`
	Token     string    `json:"token" jsonschema:"What follows # in the link. Both are shown here alone."`
	ExpiresAt time.Time `json:"expires_at"`
}

// newLink puts the token in the fragment. A browser sends none, so no log or link scanner
// on the way sees it.
func newLink(env *api.Env, page string, lifetime time.Duration) Link {
	token := rand.Text()
	return Link{env.Config.Link(page) + "#" + token, token, env.Now().Add(lifetime).Truncate(time.Second)}
}

func mountLinks(r *api.Router) {
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: "/api/v1/auth/webauthn/register/preview", Access: api.Anyone, Entry: true,
		Summary: "Say which address an invitation or a claim is for; this does not spend it"}, previewLink)
}

type linkTokens struct {
	Invite string `json:"invite,omitempty" jsonschema:"The token of an invitation."`
	Claim  string `json:"claim,omitempty" jsonschema:"The token of a claim. Every other field is then ignored."`
}

type previewReply struct {
	Email string `json:"email"`
}

func previewLink(c *api.Call, in linkTokens) (previewReply, error) {
	if in.Claim != "" {
		customer, err := claimed(c, c.DB.Queries, api.HashToken(in.Claim))
		return previewReply{customer.Email}, err
	}
	if err := checkSignupMode(c.Config, true); err != nil {
		return previewReply{}, err
	}
	address, err := c.DB.InvitedAddress(c, api.HashToken(in.Invite), c.Now())
	if store.NoRows(err) {
		err = errInviteRequired
	}
	return previewReply{address}, err
}
