package identity_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const canonicalAddress = "zoë@xn--bcher-kva.example"

var spellings = []string{
	canonicalAddress, "zoë@bücher.example", " ZOË@XN--BCHER-KVA.example ", "zoe\u0308@bu\u0308cher.example",
	"ｚｏë＠ｂüｃｈｅｒ．ｅｘａｍｐｌｅ", "zoë@BÜ\u00adCHER。example",
}

// storeAddress gives a customer an address as the first release would have stored it.
func storeAddress(t *testing.T, s *identitytest.Server, v *visitor.Visitor, address string) {
	t.Helper()
	pgtest.Exec(t, s.DB, "UPDATE queue_customers SET email = $1 WHERE id = $2", address, v.ID)
	v.Email = address
}

func TestOneAddressHoweverItIsTyped(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	owner, other := s.SignUp(t), s.SignUp(t)
	owner.Do(http.MethodPatch, visitor.Me, object{"email": spellings[3]}).OK().Has("pending_email", canonicalAddress)
	owner.Post(visitor.VerifyEmail, object{"code": owner.EmailCode(canonicalAddress)}).OK()
	for i, spelling := range spellings {
		s.New(t).Register(spelling, visitor.NewPasskey()).OK()
		s.Mail.Take(t, canonicalAddress, "already have an account")
		s.New(t).Post(visitor.RedeemCode, object{"email": spelling, "code": owner.Codes[i]}).OK().Has("customer_id", owner.ID)
	}
	other.Do(http.MethodPatch, visitor.Me, object{"email": spellings[1]}).OK()
	s.Mail.Take(t, canonicalAddress, "already have an account")

	for i := range 10 {
		s.New(t).Post(visitor.RedeemCode, object{"email": spellings[i%len(spellings)], "code": "wrong"}).Refused(401, "invalid_code")
	}
	s.New(t).Post(visitor.RedeemCode, object{"email": spellings[5], "code": owner.Codes[9]}).Refused(401, "invalid_code")

	for typed, want := range map[string]string{"a@faß.example": "a@xn--fa-hia.example", "A@my_host.example": "a@my_host.example"} {
		s.New(t).Post(visitor.RegisterBegin, object{"email": typed, "jurisdiction": "US"}).OK().Has("publicKey.user.name", want)
	}
	for _, typed := range []string{"a，b@example.com", "a@b﹫example.com", "a@aא.example", "a\u200b@example.com", "a@example。com。"} {
		s.New(t).Post(visitor.RegisterBegin, object{"email": typed, "jurisdiction": "US"}).Refused(422, "invalid_email")
	}
}

func TestStoredSpellingsKeepWorkingAndBothStay(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	first, second, alone := s.SignUp(t), s.SignUp(t), s.SignUp(t)
	storeAddress(t, s, first, "a@bücher.example")
	storeAddress(t, s, second, "a@xn--bcher-kva.example")
	storeAddress(t, s, alone, "ｂ@bu\u0308cher.example")
	check := func(code int) {
		t.Helper()
		for _, v := range []*visitor.Visitor{first, second} {
			for i, typed := range []string{first.Email, second.Email} {
				s.New(t).Post(visitor.RedeemCode, object{"email": typed, "code": v.Codes[code+i]}).OK().Has("customer_id", v.ID)
				s.Mail.Take(t, second.Email, "backup code was used")
			}
		}
		s.New(t).Register("b@bücher.example", visitor.NewPasskey()).OK()
		s.Mail.Take(t, "b@xn--bcher-kva.example", "already have an account")
	}
	check(0)
	s.Reload() // the job that works out canonical forms runs at each start
	testkit.Eventually(t, "the canonical forms", func() bool { return s.Count("queue_customers WHERE canonical_email IS NOT NULL") == 2 })
	check(2)

	alone.Do(http.MethodPatch, visitor.Me, object{"email": "b@bücher.example"}).OK().Has("email", alone.Email).Has("pending_email", "")
	admin := s.Operator(t, "admin")
	for q, want := range map[string]string{"a@bücher.example": "2", "A@xn--bcher-kva.ex": "2", "ａ＠ｂüｃｈｅｒ": "2", "a@büc": "1", "@BÜCHER.example": "5", "＠xn--bcher": "5"} {
		path := visitor.Admin + "/customers?q=" + url.QueryEscape(q)
		admin.Get(path).OK().Has("customers.#", want)
		seen := map[string]bool{}
		for page := admin.Get(path + "&limit=1").OK(); ; page = admin.Get(path + "&limit=1&cursor=" + page.Field("cursor")).OK() {
			if seen[page.Field("customers.0.id")] = true; page.Field("cursor") == "" {
				break
			}
		}
		if fmt.Sprint(len(seen)) != want {
			t.Errorf("page by page, %s finds %d customers, want %s", q, len(seen), want)
		}
	}

	// A node of the first release changes an address, and knows nothing of its form.
	storeAddress(t, s, alone, "ç@bücher.example")
	alone.Redeem(alone.Codes[0]).OK()

	late := s.New(t)
	late.Register("d@bücher.example", visitor.NewPasskey()).OK()
	storeAddress(t, s, alone, "d@bücher.example")
	late.Post(visitor.VerifyEmail, object{"code": late.EmailCode("d@xn--bcher-kva.example")}).Refused(409, "email_taken")
}

func TestOperatorsAddressesMatchInAnySpelling(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	o := s.PastAccess(t, spellings[1])
	o.Enrol(s.Invite(t, spellings[3], "admin").Link, visitor.NewPasskey()).OK()
	for _, stored := range []string{canonicalAddress, spellings[3]} {
		pgtest.Exec(t, s.DB, "UPDATE queue_operators SET email = $1", stored)
		for _, spelling := range spellings {
			if invited := s.Invite(t, spelling); invited.OperatorID.String() != o.ID {
				t.Errorf("inviting %q made another operator", spelling)
			}
			o.Header.Set(identitytest.AccessHeader, spelling)
			o.SignIn().OK()
			o.Get(visitor.Admin + "/me").OK()
		}
	}
	o.Header.Set(identitytest.AccessHeader, "zoe@bücher.example")
	o.Get(visitor.Admin+"/me").Refused(403, "access_denied")

	twin := s.Operator(t, "support")
	pgtest.Exec(t, s.DB, "UPDATE queue_operators SET email = $1 WHERE id = $2", canonicalAddress, twin.ID)
	for stored, operator := range map[string]*visitor.Operator{spellings[3]: o, canonicalAddress: twin} {
		operator.Header.Set(identitytest.AccessHeader, stored)
		operator.SignIn().OK().Has("operator_id", operator.ID)
	}
}

func TestCodesMatchFromAnyKeyboard(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	for _, zero := range []rune{'０', '٠', '۰', '०'} {
		v := s.New(t)
		v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
		code := strings.Map(func(r rune) rune { return r - '0' + zero }, v.EmailCode(v.Email))
		v.Post(visitor.VerifyEmail, object{"code": "\u3000" + code}).OK()
	}
	v := s.SignUp(t)
	for i, dash := range []rune{'－', 'ー', '−'} {
		v.Redeem(strings.Map(func(r rune) rune {
			if r == '-' {
				return dash
			}
			return r - '0' + '０'
		}, strings.ToLower(v.Codes[i]))).OK()
	}
}

func TestOneMailboxGetsAHundredCodesAnHour(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	signUp := func(address string) { s.New(t).Register(address, visitor.NewPasskey()).OK() }
	for range 23 {
		signUp("ann@gmail.com")
	}
	for i := range 85 {
		signUp(fmt.Sprintf([]string{"ann+%d@gmail.com", "a.nn+x+%d@googlemail.com", "Ａnn＋%d@gmail.com"}[i%3], i))
	}
	signUp("anne@gmail.com")
	limited := func(limit string) int {
		return s.Logs.FilterMessage("mail_limited").FilterField(zap.String("limit", limit)).Len()
	}
	mails, accounts := s.Count("queue_jobs.river_job WHERE kind = 'mail'"), s.Count("queue_customers")
	if mails != 101 || accounts != 109 || limited("address") != 3 || limited("mailbox") != 5 {
		t.Errorf("%d mails for %d accounts, and %d and %d logged as held back; want 101, 109, 3 and 5", mails, accounts, limited("address"), limited("mailbox"))
	}
}

func TestABodyMustBeUTF8(t *testing.T) {
	t.Parallel()
	v := identitytest.Start(t).SignUp(t)
	for _, body := range []string{"{\"display_name\":\"Zo\xeb\"}", "\xff\xfe{\x00}\x00", "{\x00}\x00", `{"display_name":"a\ud83d"}`, `{"display_name":"\\\uDE00"}`} {
		if reply := v.Do(http.MethodPatch, visitor.Me, body).Refused(400, "invalid_json"); !strings.Contains(reply.Field("message"), "UTF-8") {
			t.Errorf("%q: %s does not name the encoding", body, reply.Body)
		}
	}
	v.Get(visitor.Me).Has("display_name", "")
	v.Do(http.MethodPatch, visitor.Me, `{"display_name":"Zoë \ud83d\uDE00 \\ud83d"}`).OK().Has("display_name", `Zoë 😀 \ud83d`)
	v.Header.Set("Content-Type", "application/json; charset=ISO-8859-1")
	v.Do(http.MethodPatch, visitor.Me, `{"display_name":"Zoë"}`).OK().Has("display_name", "Zoë")
}
