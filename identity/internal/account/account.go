// Package account is what customers do for themselves: they sign up, prove an address,
// save backup codes, sign in, and manage their profile, sessions and API keys. It also
// tells services about a customer.
package account

import (
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
)

// passkeyHandlers are the handlers that run customers' passkey ceremonies.
type passkeyHandlers struct{ ceremonies *passkey.Ceremonies }

// Mount adds the routes.
func Mount(r *api.Router, party *passkey.RelyingParty) {
	h := passkeyHandlers{party.For(&customers)}
	h.mountSignUp(r)
	h.mountSignIn(r)
	h.mountPasskeys(r)
	mountLinks(r)
	mountClaims(r)
	mountSessions(r)
	mountAPIKeys(r)
	mountEmail(r)
	mountBackupCodes(r)
	mountProfile(r)
	mountServices(r)
}
