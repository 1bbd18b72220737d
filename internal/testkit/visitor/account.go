package visitor

import (
	"crypto/rand"
	"strings"
	"testing"
)

// The routes that most tests use.
const (
	RegisterBegin    = "/api/v1/auth/webauthn/register/begin"
	RegisterComplete = "/api/v1/auth/webauthn/register/complete"
	LoginBegin       = "/api/v1/auth/webauthn/login/begin"
	LoginComplete    = "/api/v1/auth/webauthn/login/complete"
	StepUpBegin      = "/api/v1/auth/webauthn/step-up/begin"
	StepUpComplete   = "/api/v1/auth/webauthn/step-up/complete"
	VerifyEmail      = "/api/v1/auth/email/verify"
	GenerateCodes    = "/api/v1/auth/backup-codes/generate"
	ConfirmCodes     = "/api/v1/auth/backup-codes/confirm"
	RedeemCode       = "/api/v1/auth/backup-codes/redeem"
	Sessions         = "/api/v1/sessions"
	Status           = Sessions + "/current/status"
	Me               = "/api/v1/customers/me"
)

// NewAddress makes up an email address.
func NewAddress() string { return strings.ToLower(rand.Text()[:10]) + "@example.com" }

// SignUp returns a new customer with two passkeys, a full session and its JWT.
func (s Site) SignUp(t testing.TB) *Visitor {
	t.Helper()
	v := s.New(t)
	v.Register(NewAddress(), NewPasskey()).OK()
	v.AddPasskey(NewPasskey()).OK()
	v.Verify().OK()
	v.SaveCodes().OK().Has("scope", "full")
	v.Refresh()
	return v
}

// Register takes the first step of a sign-up.
func (v *Visitor) Register(email string, passkey *Passkey) *Reply {
	v.t.Helper()
	v.Email = strings.ToLower(strings.TrimSpace(email))
	reply := v.create(v.Post(RegisterBegin, Object{"email": email, "jurisdiction": "US"}), passkey)
	v.ID = reply.Field("customer_id")
	return reply
}

// AddPasskey registers another passkey.
func (v *Visitor) AddPasskey(passkey *Passkey) *Reply {
	v.t.Helper()
	return v.create(v.Post(RegisterBegin, Object{}), passkey)
}

func (v *Visitor) create(options *Reply, passkey *Passkey) *Reply {
	v.t.Helper()
	if options.Status != 200 {
		return options
	}
	reply := v.Post(RegisterComplete, passkey.Create(v.Site, options))
	if reply.Status == 200 {
		v.Passkeys = append(v.Passkeys, passkey)
	}
	return reply
}

// EmailCode waits for a code at an address.
func (v *Visitor) EmailCode(address string) string {
	v.t.Helper()
	return v.Mail.Take(v.t, address, " is your ").Code()
}

// Verify waits for the email code and enters it.
func (v *Visitor) Verify() *Reply {
	v.t.Helper()
	return v.Post(VerifyEmail, Object{"code": v.EmailCode(v.Email)})
}

// SaveCodes generates backup codes and confirms them.
func (v *Visitor) SaveCodes() *Reply {
	v.t.Helper()
	batch := v.Post(GenerateCodes, nil).OK()
	var body struct{ Codes []string }
	batch.Decode(&body)
	v.Codes = body.Codes
	return v.Post(ConfirmCodes, Object{"batch_id": batch.Field("batch_id"), "saved": true})
}

// SignIn signs in with the first passkey.
func (v *Visitor) SignIn() *Reply {
	v.t.Helper()
	return v.SignInWith(v.Passkeys[0])
}

// SignInWith signs in with a passkey, and keeps the JWT.
func (v *Visitor) SignInWith(passkey *Passkey) *Reply {
	v.t.Helper()
	return v.assert(LoginBegin, LoginComplete, passkey)
}

// StepUp makes the session fresh with the first passkey, and keeps the JWT.
func (v *Visitor) StepUp() *Reply {
	v.t.Helper()
	return v.assert(StepUpBegin, StepUpComplete, v.Passkeys[0])
}

func (v *Visitor) assert(begin, complete string, passkey *Passkey) *Reply {
	v.t.Helper()
	reply := v.Post(begin, Object{})
	if reply.Status == 200 {
		reply = v.Post(complete, passkey.Assert(v.Site, reply))
	}
	if reply.Status == 200 {
		v.JWT = reply.Field("jwt")
	}
	return reply
}

// Refresh gets a new JWT.
func (v *Visitor) Refresh() {
	v.t.Helper()
	v.JWT = v.Post(Sessions+"/refresh", nil).OK().Field("jwt")
}

// Redeem spends a backup code.
func (v *Visitor) Redeem(code string) *Reply {
	v.t.Helper()
	return v.Post(RedeemCode, Object{"email": v.Email, "code": code})
}
