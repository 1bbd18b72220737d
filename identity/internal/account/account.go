// Package account is what customers do for themselves: they sign up, prove an address,
// save backup codes, sign in, and manage their profile and sessions. It also tells
// services about a customer.
package account

import (
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
)

// Mount adds the routes.
func Mount(r *api.Router, ceremonies *passkey.Ceremonies) {
	mountSignUp(r, ceremonies)
	mountSignIn(r, ceremonies)
	mountEmail(r)
	mountBackupCodes(r)
	mountProfile(r)
}
