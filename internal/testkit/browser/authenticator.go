package browser

import (
	"encoding/json"

	"github.com/go-rod/rod/lib/proto"
)

// Kind is how an authenticator is attached.
type Kind = proto.WebAuthnAuthenticatorTransport

// A page can have one Platform authenticator and any number of security keys.
const (
	Platform    = proto.WebAuthnAuthenticatorTransportInternal
	SecurityKey = proto.WebAuthnAuthenticatorTransportUsb
)

// Authenticator is a virtual passkey holder whose user is always verified.
type Authenticator struct {
	kind Kind
	page *Page // nil while unplugged
	id   proto.WebAuthnAuthenticatorID
	kept []*proto.WebAuthnCredential
}

// AddAuthenticator plugs in an empty authenticator that answers at once.
func (p *Page) AddAuthenticator(kind Kind) *Authenticator {
	p.t.Helper()
	a := &Authenticator{kind: kind}
	p.Plug(a)
	return a
}

// Plug attaches an authenticator with the passkeys that it holds, taking it from
// any page that has it. That page may be another browser's.
func (p *Page) Plug(a *Authenticator) {
	p.t.Helper()
	a.Unplug()
	added, err := proto.WebAuthnAddVirtualAuthenticator{Options: &proto.WebAuthnVirtualAuthenticatorOptions{
		Protocol:                    proto.WebAuthnAuthenticatorProtocolCtap2,
		Ctap2Version:                proto.WebAuthnCtap2VersionCtap21,
		Transport:                   a.kind,
		HasResidentKey:              true,
		HasUserVerification:         true,
		IsUserVerified:              true,
		AutomaticPresenceSimulation: true,
	}}.Call(p.Rod)
	p.check(err)
	a.page, a.id = p, added.AuthenticatorID
	for _, credential := range a.kept {
		p.check(proto.WebAuthnAddCredential{AuthenticatorID: a.id, Credential: credential}.Call(p.Rod))
	}
}

// Unplug detaches the authenticator, which keeps its passkeys.
func (a *Authenticator) Unplug() {
	if a.page == nil {
		return
	}
	a.page.t.Helper()
	a.kept = a.Credentials()
	a.page.check(proto.WebAuthnRemoveVirtualAuthenticator{AuthenticatorID: a.id}.Call(a.page.Rod))
	a.page = nil
}

// SetPresence says whether the user touches a plugged-in authenticator when asked.
func (a *Authenticator) SetPresence(present bool) {
	a.page.t.Helper()
	a.page.check(proto.WebAuthnSetAutomaticPresenceSimulation{AuthenticatorID: a.id, Enabled: present}.Call(a.page.Rod))
}

// SetVerified says whether a plugged-in authenticator accepts the user's PIN or finger.
func (a *Authenticator) SetVerified(verified bool) {
	a.page.t.Helper()
	a.page.check(proto.WebAuthnSetUserVerified{AuthenticatorID: a.id, IsUserVerified: verified}.Call(a.page.Rod))
}

// Credentials lists the passkeys that the authenticator holds.
func (a *Authenticator) Credentials() []*proto.WebAuthnCredential {
	if a.page == nil {
		return a.kept
	}
	a.page.t.Helper()
	held, err := proto.WebAuthnGetCredentials{AuthenticatorID: a.id}.Call(a.page.Rod)
	a.page.check(err)
	return held.Credentials
}

// UserNames lists the names that a plugged-in authenticator shows in the picker.
// They are missing from rod's own type.
func (a *Authenticator) UserNames() (names []string) {
	a.page.t.Helper()
	tab, request := a.page.Rod, proto.WebAuthnGetCredentials{AuthenticatorID: a.id}
	raw, err := tab.Call(tab.GetContext(), string(tab.SessionID), request.ProtoReq(), request)
	a.page.check(err)
	var held struct{ Credentials []struct{ UserName string } }
	a.page.check(json.Unmarshal(raw, &held))
	for _, credential := range held.Credentials {
		names = append(names, credential.UserName)
	}
	return names
}
