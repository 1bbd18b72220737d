package operator_test

import (
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func addPasskey(o *visitor.Operator, passkey *visitor.Passkey) *visitor.Reply {
	return o.Post(me+"/passkeys/complete", passkey.Create(o.Site, o.Post(me+"/passkeys/begin", nil).OK()))
}

// Customers and operators share the ceremonies, and each people keeps its own audit rows.
func TestEachPeoplesPasskeyAuditRows(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	o, v := s.Operator(t, ""), s.SignUp(t)
	before := pgtest.Value[int64](t, s.DB, "SELECT max(id) FROM customer_audit_events")

	counting := visitor.NewPasskey()
	counting.Counter = 7
	id := v.AddPasskey(counting).OK().Field("passkey_id")
	v.StepUp().OK()
	v.Elsewhere().SignInWith(counting).Refused(401, "passkey_refused")
	v.Delete(visitor.Me + "/passkeys/" + id).Want(204)

	counting = visitor.NewPasskey()
	counting.Counter = 7
	id = addPasskey(o, counting).OK().Field("passkey_id")
	o.StepUp().OK()
	o.SignInWith(counting).Refused(401, "passkey_refused")
	o.Delete(me + "/passkeys/" + id).Want(204)

	got := pgtest.Value[string](t, s.DB, `SELECT string_agg(concat_ws(' ', action, 'by', actor, 'about ' || customer_id, 'of ' || (metadata->>'operator_id'),
		(SELECT string_agg(key, ',' ORDER BY key COLLATE "C") FROM jsonb_object_keys(metadata) key)), E'\n' ORDER BY id)
		FROM customer_audit_events WHERE id > $1 AND metadata ? 'passkey_id'`, before)
	const want = `customer.passkey.added by customer about CUSTOMER passkey_id
session.stepped_up by customer about CUSTOMER passkey_id,session_id
customer.passkey.counter_regressed by system about CUSTOMER counter,passkey_id
customer.passkey.revoked by customer about CUSTOMER passkey_id
operator.passkey.added by operator:OPERATOR of OPERATOR operator_id,passkey_id
session.stepped_up by operator:OPERATOR of OPERATOR operator_id,passkey_id
operator.passkey.counter_regressed by system of OPERATOR counter,operator_id,passkey_id
operator.passkey.revoked by operator:OPERATOR of OPERATOR operator_id,passkey_id`
	if got = strings.NewReplacer(v.ID, "CUSTOMER", o.ID, "OPERATOR").Replace(got); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestEachPeoplesPasskeyLimit(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	o, v := s.Operator(t, ""), s.SignUp(t)
	// These two begin while there is room, and end when there is none.
	operators, customers := o.Post(me+"/passkeys/begin", nil).OK(), v.Post(visitor.RegisterBegin, visitor.Object{}).OK()
	for range config.MaxPasskeys - 1 {
		addPasskey(o, visitor.NewPasskey()).OK()
	}
	for range config.MaxPasskeys - len(v.Passkeys) {
		v.AddPasskey(visitor.NewPasskey()).OK()
	}
	for noun, replies := range map[string][]*visitor.Reply{
		"An operator": {o.Post(me+"/passkeys/begin", nil), o.Post(me+"/passkeys/complete", visitor.NewPasskey().Create(o.Site, operators))},
		"An account":  {v.Post(visitor.RegisterBegin, visitor.Object{}), v.Post(visitor.RegisterComplete, visitor.NewPasskey().Create(v.Site, customers))},
	} {
		for _, reply := range replies {
			reply.Refused(409, "too_many_passkeys")
			if !strings.Contains(reply.Body, noun+" can hold 20 passkeys.") {
				t.Errorf("%s was told %s", noun, reply.Body)
			}
		}
	}
	v.Redeem(v.Codes[0]).OK()
	v.AddPasskey(visitor.NewPasskey()).OK()
}
