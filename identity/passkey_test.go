package identity_test

import (
	"crypto"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"slices"
	"testing"
	"time"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/protocol/webauthncbor"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// saidRemoved signs in with a passkey that no account holds, and reports whether the
// refusal lets a page have it dropped.
func saidRemoved(t *testing.T, s *identitytest.Server, passkey *visitor.Passkey) bool {
	t.Helper()
	return s.New(t).SignInWith(passkey).Refused(401, "unknown_passkey").Header.Get("X-Queue-Passkey") == "removed"
}

func TestOnlyItsHolderLearnsThatAPasskeyWasRemoved(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	list := visitor.Me + "/passkeys"
	v.Delete(list + "/" + v.Get(list).Has("removed", "[]").Field("passkeys.1.id")).Want(204)
	removed := v.Passkeys[1]
	v.Get(list).Has("removed.#", "1").Has("removed.0.credential_id", base64.RawURLEncoding.EncodeToString(removed.ID))
	if !saidRemoved(t, s, removed) {
		t.Error("a removed passkey is not said to be")
	}

	guess := visitor.NewPasskey()
	guess.ID, guess.UserHandle = removed.ID, removed.UserHandle
	if saidRemoved(t, s, guess) || s.New(t).SignInWith(guess).Body != s.New(t).SignInWith(visitor.NewPasskey()).Body {
		t.Error("someone who knows only the id learns that it was removed")
	}

	v.AddPasskey(removed).OK()
	v.Get(list).Has("removed", "[]")

	pgtest.Exec(t, s.DB, "DELETE FROM queue_webauthn_credentials")
	if saidRemoved(t, s, v.Passkeys[0]) {
		t.Error("a passkey that the database has lost is said to be removed")
	}

	o := s.Operator(t, "admin")
	lost := o.Passkeys[0]
	o.Enrol(s.Invite(t, o.Email).Link, visitor.NewPasskey()).OK()
	o.Get(visitor.Admin+"/me/export").OK().Has("removed_passkeys.#", "1")
	if !saidRemoved(t, s, lost) {
		t.Error("an operator's replaced passkey is not said to be removed")
	}
}

func TestRemovedPasskeysAreExportedAndForgotten(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	staying, leaving := s.SignUp(t), s.SignUp(t)
	for _, v := range []*visitor.Visitor{staying, leaving} {
		v.Delete(visitor.Me + "/passkeys/" + v.Get(visitor.Me+"/passkeys").Field("passkeys.1.id")).Want(204)
		v.Get(visitor.Me+"/export").OK().Has("removed_passkeys.#", "1").
			Has("removed_passkeys.0.credential_id", base64.RawURLEncoding.EncodeToString(v.Passkeys[1].ID))
	}
	leaving.Delete(visitor.Me).Want(202)
	if n := s.Count("queue_removed_passkeys"); n != 1 {
		t.Errorf("%d removed passkeys are known after one of two owners was erased", n)
	}
	s.Advance(366 * 24 * time.Hour)
	testkit.Eventually(t, "the record to expire", func() bool { return s.Count("queue_removed_passkeys") == 0 })
}

func TestDiscardASignUp(t *testing.T) {
	t.Parallel()
	const discard = "/api/v1/auth/webauthn/register/discard"
	s := identitytest.Start(t)
	v, passkey := s.New(t), visitor.NewPasskey()
	v.Register(visitor.NewAddress(), passkey).OK()
	earlier := v.Copy()
	v.Post(discard, nil).OK().Has("removed.#", "1").Has("removed.0.credential_id", base64.RawURLEncoding.EncodeToString(passkey.ID))
	earlier.Get(visitor.Status).Want(401)
	if !saidRemoved(t, s, passkey) || s.Audited(v.ID, "customer.passkey.revoked") != 1 {
		t.Error("the passkey was not removed and audited")
	}

	verified := s.New(t)
	verified.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	verified.Verify().OK()
	verified.Post(discard, nil).Refused(409, "already_verified")
	verified.SignIn().OK()
}

func TestAnAttestationThatIsSentMustBeSound(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	for _, attempt := range []struct {
		format string
		signed bool
		status int
	}{{"packed", true, 200}, {"packed", false, 400}, {"home-made", true, 400}} {
		passkey := visitor.NewPasskey()
		made := passkey.Create(s.Site, v.Post(visitor.RegisterBegin, nil).OK().Has("publicKey.attestation", "none"))
		response := made["response"].(object)
		client, _ := base64.RawURLEncoding.DecodeString(response["clientDataJSON"].(string))
		attestation, _ := base64.RawURLEncoding.DecodeString(response["attestationObject"].(string))
		var parsed protocol.AttestationObject
		if err := webauthncbor.Unmarshal(attestation, &parsed); err != nil {
			t.Fatal(err)
		}
		if !attempt.signed {
			client = nil
		}
		hash := sha256.Sum256(client)
		signature, _ := crypto.SignMessage(passkey.Key, rand.Reader, slices.Concat(parsed.RawAuthData, hash[:]), crypto.SHA256)
		attestation, _ = webauthncbor.Marshal(object{"fmt": attempt.format, "attStmt": object{"alg": -7, "sig": signature}, "authData": parsed.RawAuthData})
		response["attestationObject"] = base64.RawURLEncoding.EncodeToString(attestation)
		v.Post(visitor.RegisterComplete, made).Want(attempt.status)
	}
}

func TestExtensionResultsAreNotRead(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	for _, results := range []any{
		object{"prf": object{"results": object{"first": object{}}}}, object{"largeBlob": object{"blob": object{"0": 1}}},
		object{"credProps": "yes", "appid": true}, []string{}, "none",
	} {
		passkey := visitor.NewPasskey()
		made := passkey.Create(s.Site, v.Post(visitor.RegisterBegin, nil).OK())
		made["clientExtensionResults"] = results
		v.Post(visitor.RegisterComplete, object{"credential": made}).OK()
		shown := passkey.Assert(s.Site, v.Post(visitor.LoginBegin, nil).OK())
		shown["clientExtensionResults"] = results
		v.Post(visitor.LoginComplete, shown).OK()
	}
}

func TestOperatorHardwareKeys(t *testing.T) {
	t.Parallel()
	const attachment = "publicKey.authenticatorSelection.authenticatorAttachment"
	synced := func() *visitor.Passkey {
		passkey := visitor.NewPasskey()
		passkey.Flags |= protocol.FlagBackupEligible
		return passkey
	}
	s := identitytest.Start(t)
	earlier := s.PastAccess(t, visitor.NewAddress())
	earlier.Enrol(s.Invite(t, earlier.Email).Link, synced()).OK()

	for _, forAll := range []bool{true, false} {
		s.Reload(func(c *identity.Config) { c.HardwareKeys, c.OperatorHardwareKeys = forAll, !forAll })
		earlier.SignIn().OK()
		o := s.PastAccess(t, visitor.NewAddress())
		link := s.Invite(t, o.Email).Link
		o.Enrol(link, synced()).Refused(422, "hardware_key_required")
		o.Enrol(link, visitor.NewPasskey()).OK()
		options := o.Post(visitor.Admin+"/me/passkeys/begin", nil).OK().Has(attachment, "cross-platform").Has("publicKey.hints.0", "security-key").
			Has("publicKey.authenticatorSelection.userVerification", "required")
		o.Post(visitor.Admin+"/me/passkeys/complete", synced().Create(s.Site, options)).Refused(422, "hardware_key_required")
	}
	v := s.SignUp(t)
	v.AddPasskey(synced()).OK()
	v.Post(visitor.RegisterBegin, nil).OK().Has(attachment, "").Has("publicKey.hints", "")
}
