package auditchain_test

import (
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const day = 24 * time.Hour

func TestALateCommitIsSealed(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	slow, err := pgx.Connect(t.Context(), s.DB)
	if err != nil {
		t.Fatal(err)
	}
	defer slow.Close(t.Context())
	exec := func(sql string, args ...any) {
		if _, err := slow.Exec(t.Context(), sql, args...); err != nil {
			t.Fatal(err)
		}
	}
	exec("BEGIN")
	exec(insertRows, 1, "0 days")
	for sealed := 2; sealed <= 6; sealed += 2 {
		addRows(t, s, 2)
		testkit.Eventually(t, "later rows to be sealed", func() bool { return s.Count("queue_audit_links") == sealed })
	}
	exec("COMMIT")
	if report := s.Verify(); !report.OK {
		t.Errorf("just after the commit: %+v", report)
	}
	if report := s.WantIntact(); report.Sealed != 7 || report.Unsealed != 0 {
		t.Errorf("got %+v", report)
	}
}

func TestAStopSealsTheLastRows(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	addRows(t, s, 1)
	// The sealer now pauses, so the next rows come before its next round.
	s.AwaitSealed()
	addRows(t, s, 2)
	s.Service().Stop()
	if report := s.Verify(); !report.OK || report.Sealed != 3 {
		t.Errorf("got %+v", report)
	}
}

func TestNodesShareOneChain(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	nodes := []*identitytest.Server{s, s.Another(), s.Another()}
	var writers sync.WaitGroup
	for _, node := range nodes {
		writers.Go(func() {
			app := node.AsService(t, "app")
			for range 100 {
				if reply := app.Post("/api/internal/v1/audit/event", visitor.Object{"action": "a", "dimension": "customer_self"}); reply.Status != 201 {
					t.Error(reply.Body)
				}
			}
		})
	}
	for range 3 {
		addRows(t, s, 1500)
		nodes[1].Reload()
		if report := s.Verify(); !report.OK {
			t.Errorf("while rows were being written: %+v", report)
		}
	}
	writers.Wait()
	if report := s.WantIntact(); report.Sealed != 4800 {
		t.Errorf("got %+v", report)
	}
}

func TestMistypedSettingsRefuseToStart(t *testing.T) {
	t.Parallel()
	good := identitytest.Start(t).Config
	for option, change := range map[string]func(*identity.Config){
		"audit_kms":      useKMS("alias/audit"),
		"breach_webhook": func(c *identity.Config) { c.BreachWebhook = "hooks.example.com/very-secret" },
		"breach_mail":    func(c *identity.Config) { c.BreachMail = "security" },
		"erasure_delay":  func(c *identity.Config) { c.ErasureDelay = 31 * day },
	} {
		cfg := good
		change(&cfg)
		if _, err := identity.New(cfg, zap.NewNop()); err == nil || !strings.HasPrefix(err.Error(), option+": ") || strings.Contains(err.Error(), "very-secret") {
			t.Errorf("%s: got %v", option, err)
		}
	}
}

func startKMS(t *testing.T, state standin.KMSState) *standin.KMS {
	kms := standin.StartKMS(t, state)
	for name, value := range kms.Env {
		t.Setenv(name, value)
	}
	return kms
}

func useKMS(arn string) func(*identity.Config) { return func(c *identity.Config) { c.AuditKMS = arn } }

func TestKeysCanBeSwitched(t *testing.T) {
	kms := startKMS(t, standin.KMSUp)
	s := identitytest.Start(t)
	oldKey := s.Config.HMACKey
	for _, change := range []func(*identity.Config){
		useKMS(""), useKMS(standin.KMSKey), useKMS(standin.KMSKey + "2"), useKMS(""),
		func(c *identity.Config) { c.HMACKey, c.PreviousHMACKeys = strings.Repeat("n", 32), []string{oldKey} },
	} {
		s.Reload(change)
		addRows(t, s, 2100)
		s.AwaitSealed()
	}
	report := s.WantIntact()
	if len(report.Keys) != 5 || !strings.HasSuffix(report.Keys[1].Key, standin.KMSKey) || report.Keys[1].FirstRow != 2101 {
		t.Errorf("keys: %+v", report.Keys)
	}
	// One for each key to seal and one to verify, and as many again across midnight.
	if n := kms.Answered.Load(); n < 4 || n > 8 {
		t.Errorf("%d calls to KMS for 4,200 rows", n)
	}

	kms.Set(standin.KMSDown)
	if _, err := s.Service().VerifyAudit(t.Context(), nil, nil); err == nil || !strings.Contains(err.Error(), "KMS") {
		t.Errorf("with KMS down, got %v", err)
	}
	s.Reload(func(c *identity.Config) { c.PreviousHMACKeys = nil })
	wantFirst(t, s.Verify(), auditchain.UnknownKey, 1)
}

func TestNothingWaitsForKMS(t *testing.T) {
	kms := startKMS(t, standin.KMSUp)
	s := identitytest.Start(t, useKMS(standin.KMSKey))
	leaver := s.SignUp(t)
	s.AwaitSealed()
	sealed := s.Count("queue_audit_links")

	kms.Set(standin.KMSHung)
	asked := kms.Asked.Load()
	s.Reload()
	s.SignUp(t).Elsewhere().SignIn().OK()
	testkit.Eventually(t, "the sealer to hang", func() bool { return kms.Asked.Load() > asked })
	leaver.Delete(visitor.Me).Want(202)
	s.Advance(31 * day)
	testkit.Eventually(t, "the purge", func() bool { return s.Count("queue_customers WHERE id = $1", leaver.ID) == 0 })
	if n := s.Count("queue_audit_links"); n != sealed {
		t.Errorf("%d rows were sealed without KMS", n-sealed)
	}

	kms.Set(standin.KMSUp)
	if report := s.WantIntact(); report.Erased != int64(sealed) || report.Unsealed != 0 {
		t.Errorf("got %+v", report)
	}
}
