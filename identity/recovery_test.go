package identity_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestRecoveryOpensOnlyANewPasskey(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	thief := s.SignUp(t)
	v := thief.Elsewhere()
	typed := " " + strings.ToLower(strings.ReplaceAll(v.Codes[3], "-", " ")) + "\n"
	v.Post(visitor.RedeemCode, object{"email": " " + strings.ToUpper(v.Email), "code": typed}).OK().Has("scope", "recovery").Has("jwt", "")
	thief.Get("/app").Want(401)
	thief.Bearer().Get("/app").Want(401)
	v.Get("/app").Want(401)
	v.Post(visitor.GenerateCodes, nil).Refused(403, "enrolment_required")
	s.Mail.Take(t, v.Email, "backup code was used")

	recovering := v.Copy()
	v.AddPasskey(visitor.NewPasskey()).OK().Has("scope", "full")
	recovering.Get(visitor.Status).Want(401)
	s.Mail.Take(t, v.Email, "passkey was added")
	for range 2 {
		v.Delete(visitor.Me + "/passkeys/" + v.Get(visitor.Me+"/passkeys").Field("passkeys.0.id")).Want(204)
	}
	v.Get("/app").OK()
	v.Get(visitor.Me).Has("backup_codes_left", "9").Has("passkey_count", "1")
	thief.SignIn().Refused(401, "unknown_passkey")
	thief.Redeem(v.Codes[3]).Refused(401, "invalid_code")
}

func TestOneRequestWinsACode(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	redeem := func() *visitor.Reply { return v.Elsewhere().Redeem(v.Codes[0]) }
	if won := race(t, slices.Repeat([]func() *visitor.Reply{redeem}, 8)...); won != 1 || s.Audited(v.ID, "customer.backup_code.used") != 1 {
		t.Errorf("%d requests won one code", won)
	}
}

func TestGuessingCodesIsLimitedButLocksNobodyOut(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v, other := s.SignUp(t), s.SignUp(t)
	stranger := v.Elsewhere()
	for _, code := range other.Codes {
		stranger.Redeem(code).Refused(401, "invalid_code")
	}
	if stranger.Redeem(v.Codes[0]).Refused(401, "invalid_code").Header.Get("Retry-After") == "" {
		t.Error("no Retry-After")
	}
	v.Get("/app").OK()
	v.Elsewhere().SignIn().OK()
	s.Advance(61 * time.Minute)
	v.Redeem(v.Codes[0]).OK()
}

func TestRegeneratingEndsTheOlderCodes(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	older := v.Codes
	v.SaveCodes().OK().Has("scope", "full")
	s.Mail.Take(t, v.Email, "New backup codes")
	v.Elsewhere().Redeem(older[0]).Refused(401, "invalid_code")
	v.Elsewhere().Redeem(v.Codes[0]).OK()
	if n := s.Audited(v.ID, "customer.backup_codes.regenerated"); n != 1 {
		t.Errorf("%d regenerations were audited", n)
	}
}

func TestBackupCodesSurviveAnHMACKeyRotation(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	old := s.Config.HMACKey
	s.Reload(func(c *identity.Config) { c.HMACKey = strings.Repeat("n", 40) })
	v.Elsewhere().Redeem(v.Codes[0]).Refused(401, "invalid_code")
	waitLog(t, s, "backup codes cannot be redeemed")
	s.Reload(func(c *identity.Config) { c.PreviousHMACKeys = []string{old} })
	v.Elsewhere().Redeem(v.Codes[0]).OK()
}
