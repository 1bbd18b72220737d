package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func stackOverLink(t *testing.T) (*origin.Stack, *pgtest.Link) {
	t.Helper()
	link := pgtest.NewLink(t, pgtest.URL(t))
	return origin.StartStack(t, origin.StackOptions{Env: map[string]string{"DATABASE_URL": link.URL}}), link
}

func TestAccountsWithADistantDatabase(t *testing.T) {
	t.Parallel()
	s, link := stackOverLink(t)
	// These come from another node, so the first one's connections are cold.
	near := origin.StartStack(t, origin.StackOptions{Env: s.Shared})
	lost, returning := near.Site.SignUp(t).At(s.URL), near.Site.SignUp(t).At(s.URL)
	link.Delay(200 * time.Millisecond)
	var signUp, recovery, signIn *visitor.Reply
	var wg sync.WaitGroup
	wg.Go(func() { signUp = s.Site.New(t).Register(visitor.NewAddress(), visitor.NewPasskey()) })
	wg.Go(func() { recovery = lost.Redeem(lost.Codes[0]) })
	wg.Go(func() { signIn = returning.SignIn() })
	wg.Wait()
	link.Delay(0)
	signUp.OK()
	recovery.OK()
	signIn.OK()
}

func TestRecoveryWhenTheDatabaseStallsAfterTheCommit(t *testing.T) {
	t.Parallel()
	s, link := stackOverLink(t)
	v := s.Site.SignUp(t)
	rescuer := v.Elsewhere()
	link.StallAfterCommit("UseBackupCode")
	reply := rescuer.Redeem(v.Codes[0])
	if !link.Resume() {
		t.Error("the database never stalled")
	}
	reply.OK()
	v.Get("/").Want(http.StatusUnauthorized)
	rescuer.AddPasskey(visitor.NewPasskey()).OK().Has("scope", "full")
}

func TestWhatPeopleAndClientsType(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{})
	t.Run("two spellings", func(t *testing.T) {
		const address = "a@xn--bcher-kva.example"
		v := s.Site.New(t)
		v.Register("a@bücher.example", visitor.NewPasskey()).OK()
		v.Post(visitor.VerifyEmail, visitor.Object{"code": v.EmailCode(address)}).OK()
		s.Site.New(t).Register(address, visitor.NewPasskey()).OK()
		s.Site.Mail.Take(t, address, "already have an account")
	})
	t.Run("full-width digits", func(t *testing.T) {
		v := s.Site.New(t)
		v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
		v.Post(visitor.VerifyEmail, visitor.Object{"code": strings.Map(func(r rune) rune { return r - '0' + '０' }, v.EmailCode(v.Email))}).OK()
	})
	t.Run("Latin-1", func(t *testing.T) {
		s.Site.New(t).Post(visitor.RegisterBegin, "{\"email\":\"b@example.com\",\"jurisdiction\":\"US\",\"display_name\":\"Zo\xeb\"}").Refused(400, "invalid_json")
	})
	t.Run("extension results", func(t *testing.T) {
		v := s.Site.SignUp(t)
		shown := v.Passkeys[0].Assert(v.Site, v.Post(visitor.LoginBegin, nil).OK())
		shown["clientExtensionResults"] = visitor.Object{"prf": visitor.Object{"results": visitor.Object{"first": visitor.Object{}}}}
		v.Post(visitor.LoginComplete, shown).OK()
	})
	t.Run("one mailbox", func(t *testing.T) {
		const mails = "SELECT count(*) FROM queue_jobs.river_job WHERE kind = 'mail'"
		before := pgtest.Value[int](t, s.DB, mails)
		for i := range 101 {
			s.Site.New(t).Register(fmt.Sprintf("c+%d@example.com", i), visitor.NewPasskey()).OK()
		}
		if n := pgtest.Value[int](t, s.DB, mails) - before; n != 100 {
			t.Fatalf("one mailbox got %d mails, want 100", n)
		}
		s.WaitLog("mail_limited")
	})
}
