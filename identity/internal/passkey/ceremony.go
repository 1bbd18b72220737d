// Package passkey signs people in, steps them up, and adds, lists and removes their
// passkeys. Packages account and operator each describe their People, and own the routes.
// A ceremony's state is in the database, so it may begin on one node and end on another.
package passkey

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"
	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// RelyingParty is the site as WebAuthn knows it: its rp_id and its origins.
type RelyingParty struct{ lib *webauthn.WebAuthn }

// Ceremonies begins and finishes the ceremonies of one people.
type Ceremonies struct {
	people *People
	lib    *webauthn.WebAuthn
}

// For returns a people's ceremonies.
func (rp *RelyingParty) For(people *People) *Ceremonies { return &Ceremonies{people, rp.lib} }

// New sets up the relying party.
func New(cfg *config.Config) (*RelyingParty, error) {
	timeout := webauthn.TimeoutConfig{Timeout: cfg.ChallengeTTL, TimeoutUVD: cfg.ChallengeTTL}
	selection := protocol.AuthenticatorSelection{
		ResidentKey: protocol.ResidentKeyRequirementRequired, RequireResidentKey: new(true),
		UserVerification: protocol.VerificationRequired,
	}
	if len(cfg.RelatedOrigins) > 0 {
		if _, err := protocol.NewRelatedOrigins(cfg.RelatedOrigins...); err != nil {
			return nil, fmt.Errorf("related_origins: %w", err)
		}
	}
	origins := cfg.WebOrigins()
	if len(cfg.AppleApps) > 0 {
		// An iOS app gives this as its origin, whichever host it talks to.
		origins = append(origins, "https://"+cfg.RPID)
	}
	lib, err := webauthn.New(&webauthn.Config{
		RPID: cfg.RPID, RPDisplayName: cfg.RPName, RPOrigins: origins, RPOpaqueOrigins: cfg.AndroidOrigins(),
		AuthenticatorSelection: selection, AttestationPreference: protocol.PreferNoAttestation,
		Timeouts: webauthn.TimeoutsConfig{Login: timeout, Registration: timeout},
		// Authenticators report extensions that nobody asked for.
		ExtensionsUnsolicitedOutputPolicy: protocol.UnsolicitedOutputPolicyIgnore,
	})
	if err != nil {
		return nil, fmt.Errorf("rp_id and origins: %w", err)
	}
	return &RelyingParty{lib}, nil
}

// Purpose is what a challenge was issued for. It is refused for any other.
type Purpose string

// Challenge is what is remembered between the two halves of a ceremony.
type Challenge struct {
	Purpose Purpose
	// Owner is whose passkey is made or asked for. It is zero when a customer signs in.
	Owner uuid.UUID
	// Session, if set, is the session that began the ceremony.
	Session uuid.UUID
	// Details is JSON that the caller wants back at the end.
	Details json.RawMessage
}

// Options is the reply that begins a ceremony.
type Options struct {
	PublicKey json.RawMessage `json:"publicKey" jsonschema:"For PublicKeyCredential.parseCreationOptionsFromJSON or parseRequestOptionsFromJSON."`
}

// Credential is the request that ends a ceremony: the browser's
// credential.toJSON(), as the body itself or under "credential".
type Credential struct {
	ID          string          `json:"id"`
	RawID       string          `json:"rawId" jsonschema:"Up to 1,023 bytes, in base64url."`
	Type        string          `json:"type"`
	Response    json.RawMessage `json:"response"`
	DeviceLabel string          `json:"device_label,omitempty" jsonschema:"A name for a new passkey, of 64 characters at most."`

	whole []byte
}

// UnmarshalJSON keeps the credential's own fields for the library to parse. It leaves out
// clientExtensionResults: we ask for no extension, nothing signs the results, and clients
// send them in shapes that the library refuses.
func (c *Credential) UnmarshalJSON(data []byte) error {
	var body struct {
		Credential  json.RawMessage `json:"credential"`
		DeviceLabel string          `json:"device_label"`
	}
	if err := json.Unmarshal(data, &body); err != nil {
		return err
	}
	if body.Credential != nil {
		data = body.Credential
	}
	var fields map[string]json.RawMessage
	if json.Unmarshal(data, &fields) != nil {
		// The library names what is wrong with it.
		c.DeviceLabel, c.whole = body.DeviceLabel, body.Credential
		return nil
	}
	delete(fields, "clientExtensionResults")
	whole, err := json.Marshal(fields)
	c.DeviceLabel, c.whole = body.DeviceLabel, whole
	return err
}

func hashChallenge(challenge string) []byte {
	hash := sha256.Sum256([]byte(challenge))
	return hash[:]
}

// issueChallenge stores a challenge, and returns the options for the browser.
func issueChallenge[T protocol.PublicKeyCredentialCreationOptions | protocol.PublicKeyCredentialRequestOptions](
	c *api.Call, challenge Challenge, data *webauthn.SessionData, options *T,
) (Options, error) {
	encoded, err := json.Marshal(options)
	if err != nil {
		return Options{}, err
	}
	return Options{encoded}, c.DB.InsertChallenge(c, store.InsertChallengeParams{
		ChallengeHash: hashChallenge(data.Challenge), Purpose: string(challenge.Purpose), OwnerID: store.OrNull(challenge.Owner),
		SessionID: store.OrNull(challenge.Session), Details: challenge.Details, ExpiresAt: c.Now().Add(c.Config.ChallengeTTL),
	})
}

// takeChallenge spends a challenge, even if the ceremony then fails. It refuses a
// missing one with the given status.
func takeChallenge(c *api.Call, value string, status int, purposes []Purpose) (Challenge, error) {
	names := make([]string, len(purposes))
	for i, purpose := range purposes {
		names[i] = string(purpose)
	}
	row, err := c.DB.TakeChallenge(c, store.TakeChallengeParams{ChallengeHash: hashChallenge(value), Purposes: names, Now: c.Now()})
	if store.NoRows(err) {
		return Challenge{}, api.Fail(status, "invalid_challenge", "That attempt took too long or was already used. Start again.")
	} else if err != nil {
		return Challenge{}, err
	}
	challenge := Challenge{Purpose: Purpose(row.Purpose), Details: row.Details}
	if row.OwnerID != nil {
		challenge.Owner = *row.OwnerID
	}
	if row.SessionID != nil {
		challenge.Session = *row.SessionID
	}
	return challenge, nil
}

func errOtherSession(status int) error {
	return api.Fail(status, "invalid_challenge", "Another session began that attempt. Start again.")
}

// refused names what the library found wrong with a credential.
func refused(status int, err error) *api.Error {
	cause := err.Error()
	if detailed, ok := errors.AsType[*protocol.Error](err); ok && detailed.DevInfo != "" {
		cause += ": " + detailed.DevInfo
	}
	cause = strings.Join(strings.Fields(cause[:min(len(cause), 300)]), " ")
	return api.Fail(status, "invalid_credential", "The passkey's answer was not accepted. "+cause)
}

// user is an account as the library sees it. The handle of a passkey that is made here is
// the account's id.
type user struct {
	handle            []byte
	name, displayName string
	credentials       []webauthn.Credential
}

func (u *user) WebAuthnID() []byte                         { return u.handle }
func (u *user) WebAuthnName() string                       { return u.name }
func (u *user) WebAuthnDisplayName() string                { return u.displayName }
func (u *user) WebAuthnCredentials() []webauthn.Credential { return u.credentials }

// descriptors lists an owner's passkeys for the browser.
func descriptors(c *api.Call, owner uuid.UUID) ([]protocol.CredentialDescriptor, error) {
	rows, err := c.DB.PasskeysOf(c, owner)
	list := make([]protocol.CredentialDescriptor, len(rows))
	for i, row := range rows {
		list[i] = protocol.CredentialDescriptor{Type: protocol.PublicKeyCredentialType, CredentialID: row.CredentialID}
		for _, transport := range row.Transports {
			list[i].Transport = append(list[i].Transport, protocol.AuthenticatorTransport(transport))
		}
	}
	return list, err
}
