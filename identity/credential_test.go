package identity_test

import (
	"bytes"
	"crypto/rsa"
	"encoding/base64"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/go-webauthn/webauthn/protocol/webauthncbor"

	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// alter replaces the bytes of one part of a credential's response.
func alter(t *testing.T, credential object, part string, change func([]byte) []byte) object {
	t.Helper()
	response, _ := credential["response"].(object)
	encoded, _ := response[part].(string)
	decoded, err := base64.RawURLEncoding.DecodeString(encoded)
	if err != nil {
		t.Fatal(err)
	}
	response[part] = base64.RawURLEncoding.EncodeToString(change(decoded))
	return credential
}

func TestOversizedKeysAreRefusedUnchecked(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	ofBits := func(bits int) *visitor.Passkey {
		passkey := visitor.NewPasskey()
		passkey.Key = &rsa.PrivateKey{PublicKey: rsa.PublicKey{N: new(big.Int).SetBytes(bytes.Repeat([]byte{0xff}, bits/8)), E: 65537}}
		return passkey
	}
	v.AddPasskey(ofBits(16_384)).OK()
	v.AddPasskey(ofBits(32_768)).Refused(400, "invalid_credential")

	attested := alter(t, visitor.NewPasskey().Create(s.Site, v.Post(visitor.RegisterBegin, nil)), "attestationObject", func(cbor []byte) []byte {
		var attestation object
		err := webauthncbor.Unmarshal(cbor, &attestation)
		if err == nil {
			attestation["fmt"], attestation["attStmt"] = "packed", object{"alg": -257, "sig": []byte{1}, "x5c": [][]byte{make([]byte, 20<<10)}}
			cbor, err = webauthncbor.Marshal(attestation)
		}
		if err != nil {
			t.Fatal(err)
		}
		return cbor
	})
	if message := v.Post(visitor.RegisterComplete, attested).Refused(400, "invalid_credential").Field("message"); !strings.Contains(message, "16 KiB") {
		t.Errorf("the refusal does not name the limit: %s", message)
	}
}

func TestDamagedCredentialsGetAnAnswerAndNeverSignIn(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v, random := s.SignUp(t), rand.New(rand.NewPCG(1, 2)) //nolint:gosec // seeded, to be repeatable
	damage := func(data []byte) []byte {
		data[random.IntN(len(data))] ^= byte(1 + random.IntN(255)) //nolint:gosec // under 256
		return data
	}
	for i := range 300 {
		begun := v.Post(visitor.RegisterBegin, object{"email": visitor.NewAddress(), "jurisdiction": "US"})
		made := alter(t, visitor.NewPasskey().Create(s.Site, begun), "attestationObject", damage)
		// With no attestation, some damage only makes another good passkey.
		if reply := s.New(t).Post(visitor.RegisterComplete, made); reply.Status != 200 {
			reply.Refused(400, "invalid_credential")
		}
		part := []string{"authenticatorData", "clientDataJSON", "signature", "userHandle"}[i%4]
		s.New(t).Post(visitor.LoginComplete, alter(t, v.Passkeys[0].Assert(s.Site, v.Post(visitor.LoginBegin, nil)), part, damage)).Want(401)
	}
}
