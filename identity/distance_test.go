package identity_test

import (
	"net/http"
	"testing"

	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// startOverLink runs a service with a pool of one connection, so that it is known which
// statements that has seen. The server's DB does not go over the link.
func startOverLink(t *testing.T) (*identitytest.Server, *pgtest.Link) {
	t.Helper()
	database := pgtest.URL(t)
	link := pgtest.NewLink(t, database)
	s := identitytest.StartOn(t, link.URL+"&pool_max_conns=1")
	s.DB = database
	return s, link
}

func TestRoundTrips(t *testing.T) {
	t.Parallel()
	// The customers come from another node, so this one's connection is cold.
	s, link := startOverLink(t)
	other := s.Another()
	v := other.SignUp(t).At(s.URL)
	codes := v.Codes
	for _, step := range []struct {
		name       string
		do         func()
		statements []string
		cold, warm int
	}{
		{"sign-up", func() { s.New(t).Register(visitor.NewAddress(), visitor.NewPasskey()).OK() }, []string{"TakeChallenge", "InsertCustomer"}, 16, 8},
		{"recovery", func() { v.Redeem(codes[0]).OK(); codes = codes[1:] }, []string{"UseQuotas", "PossibleOwners", "UseBackupCode"}, 14, 9},
		{"sign-in", func() { v.SignIn().OK() }, []string{"TakeChallenge", "PasskeyByCredentialID", "UsePasskey"}, 12, 8},
	} {
		cold, warm := link.RoundTrips(step.do, step.statements...), link.RoundTrips(step.do, step.statements...)
		// River leaves out its NOTIFY when it has just sent one.
		if cold > step.cold || warm > step.warm || warm < step.warm-1 {
			t.Errorf("%s took %d round trips and then %d, want %d and %d", step.name, cold, warm, step.cold, step.warm)
		}
	}
}

func TestACommittedChangeIsAnsweredAsDone(t *testing.T) {
	t.Parallel()
	type people struct {
		customer, app *visitor.Visitor
		admin         *visitor.Operator
	}
	for statement, change := range map[string]func(people) (answer string){
		"UseBackupCode": func(p people) string {
			return p.customer.Elsewhere().Redeem(p.customer.Codes[0]).OK().Field("codes_left")
		},
		"UsePasskey":     func(p people) string { return p.customer.SignIn().OK().Field("jwt") },
		"RenewFreshness": func(p people) string { return p.customer.StepUp().OK().Field("jwt") },
		"SetDisplayName": func(p people) string {
			return p.customer.Do(http.MethodPatch, visitor.Me, object{"display_name": "Ann"}).OK().Field("display_name")
		},
		"InsertPaperCycle": func(p people) string {
			return p.app.Post("/api/internal/v1/customers/"+p.customer.ID+"/paper-cycles", object{"cycle_id": "1"}).OK().Has("paper_cycles", "1").Body
		},
		"PutInvite": func(p people) string {
			return p.admin.Post(visitor.Admin+"/operators", object{"email": "new@example.com"}).Want(201).Field("link")
		},
		"InsertAuditEvent": func(p people) string {
			return p.admin.Post(visitor.Admin+"/breaches", object{"summary": "A laptop was lost"}).Want(201).Field("deadline")
		},
		"MarkBreachNotified": func(p people) string {
			id := p.admin.Post(visitor.Admin+"/breaches", object{"summary": "A laptop was lost"}).Want(201).Field("id")
			return p.admin.Post(visitor.Admin+"/breaches/"+id+"/notified", nil).OK().Field("notified_at")
		},
	} {
		t.Run(statement, func(t *testing.T) {
			t.Parallel()
			s, link := startOverLink(t)
			p := people{s.SignUp(t), s.AsService(t, "app"), s.Operator(t, "admin")}
			link.StallAfterCommit(statement)
			if change(p) == "" {
				t.Error("the reply is not whole")
			}
			if !link.Resume() {
				t.Error("the database never stalled")
			}
		})
	}
}

func TestWhatACommitEndedIsRefusedThoughTheFeedIsSilent(t *testing.T) {
	t.Parallel()
	s, link := startOverLink(t)
	v := s.SignUp(t)
	bearer := v.Bearer()
	bearer.Get("/app").OK()
	link.StallAfterCommit("UseBackupCode")
	v.Elsewhere().Redeem(v.Codes[0]).OK()
	for _, ended := range []*visitor.Visitor{v, bearer} {
		if status := ended.Get("/app").Status; status != 401 && status != 503 {
			t.Errorf("an ended session got %d", status)
		}
	}
}

func TestACommitWhoseAnswerIsLost(t *testing.T) {
	t.Parallel()
	s, link := startOverLink(t)
	v := s.SignUp(t)
	rescuer := v.Elsewhere()
	link.LoseCommitAnswer("UseBackupCode")
	rescuer.Redeem(v.Codes[0]).OK()
	if !link.Resume() {
		t.Error("the answer was not lost")
	}
	v.Get("/app").Want(401)
	rescuer.AddPasskey(visitor.NewPasskey()).OK().Has("scope", "full")

	// A commit that failed is not taken for one that was made, whether or not the answer came.
	pgtest.Exec(t, s.DB, `CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''no''; END';
		CREATE CONSTRAINT TRIGGER refuse AFTER UPDATE ON queue_backup_codes INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION refuse()`)
	v.Redeem(v.Codes[1]).Refused(503, "unavailable")
	link.LoseCommitAnswer("UseBackupCode")
	v.Redeem(v.Codes[1]).Refused(503, "unavailable")
}

func TestAHeldWriteThatFailsUndoesTheChange(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	v := s.SignUp(t)
	pgtest.Exec(t, s.DB, "ALTER TABLE queue_backup_codes ADD CHECK (false) NOT VALID")
	v.Post(visitor.GenerateCodes, nil).Refused(503, "unavailable")
	v.Get(visitor.Me).OK().Has("backup_codes_left", "10")
}
