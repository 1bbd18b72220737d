package visitor

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"math/big"
	"slices"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/protocol/webauthncbor"
)

// Passkey is a credential in a virtual authenticator. Tests set its fields to make
// it odd.
type Passkey struct {
	ID []byte
	// Key is an ECDSA P-256, RSA or Ed25519 key.
	Key        crypto.Signer
	Flags      protocol.AuthenticatorFlags
	Counter    uint32
	AAGUID     [16]byte
	Transports []string
	UserHandle []byte
}

// NewPasskey makes a passkey that verifies its user and keeps no counter.
func NewPasskey() *Passkey {
	return &Passkey{
		ID: []byte(rand.Text()), Key: must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader)),
		Flags: protocol.FlagUserPresent | protocol.FlagUserVerified, Transports: []string{"internal"},
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var encode = base64.RawURLEncoding.EncodeToString

// Create answers creation options as a browser at the site would.
func (p *Passkey) Create(site Site, options *Reply) Object {
	p.UserHandle = must(base64.RawURLEncoding.DecodeString(options.Field("publicKey.user.id")))
	data := slices.Concat(p.authData(site, p.Flags|protocol.FlagAttestedCredentialData), p.AAGUID[:],
		binary.BigEndian.AppendUint16(nil, uint16(len(p.ID))), p.ID, p.PublicKey()) //nolint:gosec // ids are short
	return p.credential(Object{
		"clientDataJSON":    encode(clientData("webauthn.create", site, options.Field("publicKey.challenge"))),
		"attestationObject": encode(must(webauthncbor.Marshal(Object{"fmt": "none", "attStmt": Object{}, "authData": data}))),
		"transports":        p.Transports,
	})
}

// Assert answers request options as a browser at the site would.
func (p *Passkey) Assert(site Site, options *Reply) Object {
	return p.Sign(site, options.Field("publicKey.challenge"))
}

// Sign is Assert for a bare challenge.
func (p *Passkey) Sign(site Site, challenge string) Object {
	data, client := p.authData(site, p.Flags), clientData("webauthn.get", site, challenge)
	clientHash := sha256.Sum256(client)
	hash := crypto.SHA256
	if _, ok := p.Key.(ed25519.PrivateKey); ok {
		hash = 0
	}
	return p.credential(Object{
		"clientDataJSON": encode(client), "authenticatorData": encode(data), "userHandle": encode(p.UserHandle),
		"signature": encode(must(crypto.SignMessage(p.Key, rand.Reader, slices.Concat(data, clientHash[:]), hash))),
	})
}

func (p *Passkey) credential(response Object) Object {
	return Object{"id": encode(p.ID), "rawId": encode(p.ID), "type": "public-key", "response": response, "clientExtensionResults": Object{}}
}

func clientData(kind string, site Site, challenge string) []byte {
	return must(json.Marshal(map[string]string{"type": kind, "challenge": challenge, "origin": site.Origin}))
}

func (p *Passkey) authData(site Site, flags protocol.AuthenticatorFlags) []byte {
	rp := sha256.Sum256([]byte(site.RPID))
	return binary.BigEndian.AppendUint32(append(rp[:], byte(flags)), p.Counter)
}

// PublicKey is the key in COSE form (RFC 9053), as the server stores it.
func (p *Passkey) PublicKey() []byte {
	var cose map[int]any
	switch key := p.Key.Public().(type) {
	case *ecdsa.PublicKey:
		point := must(key.Bytes())
		cose = map[int]any{1: 2, 3: -7, -1: 1, -2: point[1:33], -3: point[33:]}
	case *rsa.PublicKey:
		cose = map[int]any{1: 3, 3: -257, -1: key.N.Bytes(), -2: big.NewInt(int64(key.E)).Bytes()}
	case ed25519.PublicKey:
		cose = map[int]any{1: 1, 3: -8, -1: 6, -2: []byte(key)}
	}
	return must(webauthncbor.Marshal(cose))
}
