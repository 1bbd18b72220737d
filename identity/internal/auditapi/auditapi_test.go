package auditapi_test

import (
	"encoding/csv"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const (
	writePath = "/api/internal/v1/audit/event"
	auditPath = "/api/v1/admin/audit"
)

func TestServicesWrite(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	app, v := s.AsService(t, "app"), s.SignUp(t)
	for _, dimension := range []string{"customer_self", "system_automated", "operator_interaction"} {
		id := app.Post(writePath, visitor.Object{"action": "session.issued", "dimension": dimension, "customer_id": strings.ToUpper(v.ID),
			"actor": "system", "metadata": visitor.Object{"shares": 3}}).Want(201).Field("id")
		if s.Count("customer_audit_events WHERE id::text = $1 AND actor = 'service:app' AND dimension = $2 AND customer_id = $3", id, dimension, v.ID) != 1 {
			t.Errorf("row %s is not as written, under the service's own name", id)
		}
	}
	v.Get(visitor.Me+"/activity").OK().Has("events.0.metadata.shares", "3")
	v.Post(writePath, visitor.Object{"action": "a", "dimension": "customer_self"}).Refused(401, "invalid_service_token")

	with := func(field string) string { return `{"action":"a","dimension":"customer_self",` + field + "}" }
	nested := func(n int) string {
		return with(`"metadata":` + strings.Repeat(`{"a":`, n) + "1" + strings.Repeat("}", n))
	}
	for _, good := range []string{
		with(`"metadata":null,"customer_id":null`), nested(16), with(`"metadata":{"a":"\ud800","a":1.50e10,"":[[],{}]}`),
		with(`"metadata":{"a":"\\u0000","n":12345678901234567890123}`),
	} {
		app.Post(writePath, good).Want(201)
	}
	if s.Count(`customer_audit_events WHERE metadata ->> 'n' = '12345678901234567890123'`) != 1 {
		t.Error("a large number lost digits")
	}
	before := s.Count("customer_audit_events")
	for body, want := range map[string]string{
		`{}`: "422 invalid_action", `[]`: "400 invalid_json", with(`"metadata":{"b":"` + "\xff" + `"}`): "400 invalid_json", `{"action":"a"}`: "422 invalid_dimension",
		with(`"action":"=1+1"`): "422 invalid_action", with(`"action":"a\u0000"`): "422 invalid_action", with(`"action":7`): "400 invalid_json",
		with(`"dimension":"other"`):                                    "422 invalid_dimension",
		with(`"customer_id":"dsr_pseudonym_00"`):                       "422 invalid_customer_id",
		with(`"idempotency_key":"\u0000"`):                             "422 invalid_idempotency_key",
		with(`"metadata":[1]`):                                         "422 invalid_metadata",
		with(`"metadata":{"a":["\u0000"]}`):                            "422 invalid_metadata",
		with(`"metadata":{"\u0000":1}`):                                "422 invalid_metadata",
		with(`"metadata":{"a":1e999999}`):                              "422 invalid_metadata",
		nested(17):                                                     "422 invalid_metadata",
		nested(10500):                                                  "400 invalid_json",
		with(`"metadata":{"a":"` + strings.Repeat("x", 17<<10) + `"}`): "422 invalid_metadata",
		with(`"metadata":{"a":"` + strings.Repeat("x", 65<<10) + `"}`): "413 body_too_large",
	} {
		reply := app.Post(writePath, body)
		if got := fmt.Sprint(reply.Status, " ", reply.Field("error")); got != want {
			t.Errorf("%.80s: got %s, want %s", body, got, want)
		}
	}
	if s.Count("customer_audit_events") != before {
		t.Error("a refused event was written")
	}

	once := with(`"action":"once","idempotency_key":"k"`)
	var racers sync.WaitGroup
	ids := make([]string, 6)
	for i := range ids {
		racers.Go(func() { ids[i] = app.Post(writePath, once).Field("id") })
	}
	racers.Wait()
	for _, id := range ids {
		app.Post(writePath, once).Want(201).Has("id", id).Has("duplicate", "true")
	}
	app.Post(writePath, with(`"idempotency_key":"k"`)).Refused(409, "idempotency_key_reused")
	s.AsService(t, "other").Post(writePath, once).Want(201).Has("duplicate", "false")
	if n := s.Count("customer_audit_events WHERE action = 'once'"); n != 2 {
		t.Errorf("%d rows for one key of each of two services", n)
	}
	s.WantIntact()
}

func TestOperatorsSearchExportAndVerify(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	auditor, support, v := s.Operator(t, "auditor"), s.Operator(t, "support"), s.SignUp(t)
	pgtest.Exec(t, s.DB, `INSERT INTO customer_audit_events (at, action, dimension, actor, metadata)
		SELECT '2100-01-02T10:00:00Z', 'order_x.placed', 'customer_self', '=cmd()', jsonb_build_object('note', E'a,"b"\n' || n) FROM generate_series(1, 2300) n`)

	for query, want := range map[string]string{
		"action=customer.registered": "1", "action=order_x.*&limit=7": "7", "action=order_x": "0", "action=order__.*": "0", "action=%25": "0",
		"action=customer.passkey.*&customer_id=" + v.ID: "2", "actor=operator:*&action=session.issued": "2",
		"dimension=operator_interaction&action=order*": "0", "since=2100-01-02&until=2100-01-02": "50", "since=2100-01-02T10:00:01Z": "0",
	} {
		auditor.Get(auditPath+"?"+query).OK().Has("events.#", want)
	}
	if s.Audited(v.ID, "customer.activity.viewed") != 1 {
		t.Error("the look at one customer's rows was not audited")
	}
	for _, query := range []string{"customer_id=x", "since=yesterday", "dimension=x", "action=%00", "actor=%ff"} {
		auditor.Get(auditPath + "?" + query).Want(422)
		auditor.Get(auditPath + "/export?" + query).Want(422)
	}
	seen := map[int64]bool{}
	for cursor, more := "", true; more; more = cursor != "" {
		var page struct {
			Events []struct{ ID int64 }
			Cursor string
		}
		auditor.Get(auditPath + "?action=order*&limit=200&cursor=" + cursor).OK().Decode(&page)
		for _, e := range page.Events {
			seen[e.ID] = true
		}
		cursor = page.Cursor
	}
	if len(seen) != 2300 {
		t.Errorf("paging found %d rows", len(seen))
	}

	table, err := csv.NewReader(strings.NewReader(auditor.Get(auditPath + "/export?action=order*").OK().Body)).ReadAll()
	if err != nil || len(table) != 2301 || table[1][5] != "'=cmd()" || table[1][6] != `{"note": "a,\"b\"\n2300"}` {
		t.Errorf("CSV: %d lines, %v, starting %q", len(table), err, table[:min(2, len(table))])
	}
	lines := strings.Split(strings.TrimSpace(auditor.Get(auditPath+"/export?format=jsonl&action=order*").OK().Body), "\n")
	if len(lines) != 2300 || (&visitor.Reply{Body: lines[0]}).Field("actor") != "=cmd()" {
		t.Errorf("JSON lines: %d, starting %s", len(lines), lines[0])
	}
	auditor.Get(auditPath+"/export?format=xml").Refused(422, "invalid_format")
	auditor.Get(auditPath+"?action=audit.exported").Has("events.#", "2")

	s.AwaitSealed()
	checkpoint := auditor.Post(auditPath+"/verify", nil).OK().Has("ok", "true").Field("checkpoint")
	pgtest.Exec(t, s.DB, "UPDATE customer_audit_events SET action = 'x' WHERE id = 9")
	auditor.Post(auditPath+"/verify", visitor.Object{"checkpoints": []string{checkpoint}}).OK().Has("ok", "false").Has("problems.0.row", "9")
	auditor.Post(auditPath+"/verify", visitor.Object{"checkpoints": []string{"x"}}).Refused(422, "invalid_checkpoint")

	support.Get(auditPath).Refused(403, "forbidden")
	support.Get(auditPath+"/export").Refused(403, "forbidden")
	support.Post(auditPath+"/verify", nil).Refused(403, "forbidden")
}
