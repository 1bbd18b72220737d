package passkey

import (
	"cmp"
	"fmt"
	"net/http"
	"regexp"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/protocol/webauthncose"
	"github.com/go-webauthn/webauthn/webauthn"
	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	maxLabel      = 64
	maxTransports = 8
	// The library takes an RSA key of any size, and checking one signature under a
	// huge one takes seconds. These leave room for any real key and certificate chain.
	maxPublicKey   = 3 << 10
	maxAttestation = 16 << 10
)

// A transport that we do not know is kept, as the browser may.
var transportName = regexp.MustCompile(`^[\w-]{1,32}$`)

// ExcludeNone lets an authenticator that holds one of the owner's passkeys make the new one.
var ExcludeNone = webauthn.WithExclusions(nil)

// hardwareOnly reports whether new passkeys that can sync are refused.
func (cer *Ceremonies) hardwareOnly(cfg *config.Config) bool {
	return cfg.HardwareKeys || cer.people.Operators && cfg.OperatorHardwareKeys
}

// BeginRegistration asks the browser to make a passkey for the challenge's owner,
// on an authenticator that holds none of theirs yet.
func (cer *Ceremonies) BeginRegistration(c *api.Call, challenge Challenge, email, displayName string, more ...webauthn.RegistrationOption) (Options, error) {
	held, err := descriptors(c, challenge.Owner)
	if err != nil {
		return Options{}, err
	}
	options := append([]webauthn.RegistrationOption{webauthn.WithExclusions(held)}, more...)
	if cer.hardwareOnly(c.Config) {
		selection := cer.lib.Config.AuthenticatorSelection
		selection.AuthenticatorAttachment = protocol.CrossPlatform
		options = append(options, webauthn.WithAuthenticatorSelection(selection),
			webauthn.WithPublicKeyCredentialHints([]protocol.PublicKeyCredentialHints{protocol.PublicKeyCredentialHintSecurityKey}))
	}
	creation, data, err := cer.lib.BeginRegistration(&user{handle: challenge.Owner[:], name: email, displayName: cmp.Or(displayName, email)}, options...)
	if err != nil {
		return Options{}, err
	}
	return issueChallenge(c, challenge, data, &creation.Response)
}

// Registration is a passkey that was verified and is not yet stored.
type Registration struct {
	Challenge
	ID  uuid.UUID
	row store.InsertPasskeyParams
}

// FinishRegistration verifies a new passkey against a challenge that was issued
// for one of the purposes.
func (cer *Ceremonies) FinishRegistration(c *api.Call, in Credential, purposes ...Purpose) (*Registration, error) {
	label, err := CheckLabel("device_label", in.DeviceLabel)
	if err != nil {
		return nil, err
	}
	parsed, err := protocol.ParseCredentialCreationResponseBytes(in.whole)
	if err != nil {
		return nil, refused(http.StatusBadRequest, err)
	}
	if len(parsed.Response.AttestationObject.AuthData.AttData.CredentialPublicKey) > maxPublicKey ||
		len(parsed.Raw.AttestationResponse.AttestationObject) > maxAttestation {
		return nil, refused(http.StatusBadRequest, fmt.Errorf("its key is over %d KiB, or its attestation over %d KiB", maxPublicKey>>10, maxAttestation>>10))
	}
	value := parsed.Response.CollectedClientData.Challenge
	challenge, err := takeChallenge(c, value, http.StatusBadRequest, purposes)
	if err != nil {
		return nil, err
	}
	credential, err := cer.lib.CreateCredential(&user{handle: challenge.Owner[:]}, webauthn.SessionData{
		Challenge: value, UserID: challenge.Owner[:], UserVerification: protocol.VerificationRequired,
		CredParams: webauthn.CredentialParametersDefault(),
	}, parsed)
	if err == nil {
		// With no attestation, nothing else has looked at the key.
		_, err = webauthncose.ParsePublicKey(credential.PublicKey)
	}
	if err != nil {
		return nil, refused(http.StatusBadRequest, err)
	}
	if cer.hardwareOnly(c.Config) && credential.Flags.BackupEligible {
		return nil, api.Fail(http.StatusUnprocessableEntity, "hardware_key_required", "This account takes security keys only, not passkeys that sync between devices.")
	}
	added := &Registration{Challenge: challenge, ID: uuid.New()}
	added.row = store.InsertPasskeyParams{
		ID: added.ID, CredentialID: credential.ID, PublicKey: credential.PublicKey, SignCount: int64(credential.Authenticator.SignCount),
		Transports: KeptTransports(credential.Transport), BackupEligible: credential.Flags.BackupEligible, BackedUp: credential.Flags.BackupState,
		DeviceLabel: label, CreatedAt: c.Now(),
	}
	copy(added.row.AAGUID[:], credential.Authenticator.AAGUID)
	return added, nil
}

// CheckLabel checks the name that a person gave to a passkey.
func CheckLabel(field, label string) (string, error) { return api.Text(field, label, maxLabel) }

// KeptTransports returns those of a passkey's transports that are stored.
func KeptTransports[T ~string](transports []T) []string {
	kept := []string{}
	for _, transport := range transports {
		if transportName.MatchString(string(transport)) && len(kept) < maxTransports {
			kept = append(kept, string(transport))
		}
	}
	return kept
}

// Store saves a new passkey for its owner, and audits that as action.
func (cer *Ceremonies) Store(c *api.Call, tx *store.Tx, added *Registration, action audit.Action) error {
	if cer.people.Operators {
		added.row.OperatorID = &added.Owner
	} else {
		added.row.CustomerID = &added.Owner
	}
	if err := tx.InsertPasskey(c, added.row); store.Duplicate(err) {
		return api.Fail(http.StatusConflict, "passkey_exists", "That passkey is already registered.")
	} else if err != nil {
		return err
	}
	return audit.Record(c, tx, cer.people.Event(action, added.Owner, added.ID))
}
