package passkey

import (
	"encoding/base64"
	"time"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// removedHeader marks an unknown_passkey refusal whose passkey this installation removed.
// Only then may a client have the password manager drop it. Any other unknown passkey may
// be another app's, or newer than a backup that was restored.
const removedHeader = "X-Queue-Passkey"

// refuseUnknown refuses a passkey that no account holds. It says that it was removed
// only to someone who has just signed with it, since its id is no secret.
func (cer *Ceremonies) refuseUnknown(c *api.Call, parsed *protocol.ParsedCredentialAssertionData) error {
	publicKey, err := c.DB.RemovedPasskey(c, parsed.RawID)
	if err != nil && !store.NoRows(err) {
		return err
	}
	if err != nil || cer.verify(parsed, nil, publicKey) != nil {
		return errUnknown
	}
	c.Writer.Header().Set(removedHeader, "removed")
	c.Writer.Header().Add("Access-Control-Expose-Headers", removedHeader)
	return errRemoved
}

// Removed is a passkey that its owner no longer has.
type Removed struct {
	CredentialID string    `json:"credential_id" jsonschema:"The WebAuthn credential id, in base64url."`
	RemovedAt    time.Time `json:"removed_at"`
}

// RemovedOf lists up to limit of the passkeys that were removed from a customer or an
// operator, newest first.
func RemovedOf(c *api.Call, owner uuid.UUID, limit int32) ([]Removed, error) {
	rows, err := c.DB.RemovedPasskeysOf(c, owner, limit)
	list := make([]Removed, len(rows))
	for i, row := range rows {
		list[i] = Removed{base64.RawURLEncoding.EncodeToString(row.CredentialID), row.RemovedAt}
	}
	return list, err
}
