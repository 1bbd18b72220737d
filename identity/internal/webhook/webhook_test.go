package webhook_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const (
	hooks      = visitor.Admin + "/webhooks"
	customers  = visitor.Admin + "/customers/"
	deliveries = "queue_jobs.river_job WHERE kind = 'webhook'"
	oldSecret  = "whsec_MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3" //nolint:gosec // a test's
)

type object = visitor.Object

func to(url string, types ...string) identity.Webhook {
	return identity.Webhook{URL: url, Secret: standin.WebhookSecret, Types: types}
}

func with(endpoints ...identity.Webhook) func(*identity.Config) {
	return func(c *identity.Config) { c.Webhooks = endpoints }
}

func awaitField(t *testing.T, o *visitor.Operator, path, field, want string) *visitor.Reply {
	t.Helper()
	var reply *visitor.Reply
	testkit.Eventually(t, field+" to be "+want, func() bool {
		reply = o.Get(path).OK()
		return reply.Field(field) == want
	})
	return reply
}

func TestEachChangeSendsItsEventAndNoOther(t *testing.T) {
	t.Parallel()
	app, crm := standin.StartWebhookEndpoint(t), standin.StartWebhookEndpoint(t)
	s := identitytest.Start(t, with(to(app.URL), to(crm.URL, "customer.erased")), func(c *identity.Config) {
		c.Tiers = []identity.Tier{{Name: "plus", Role: "plus", Prices: []string{"price_plus"}}, {Name: "pro", Role: "pro", Prices: []string{"price_pro"}}}
	})
	admin, stripe, v, heard := s.Operator(t, "admin"), s.New(t), s.New(t), 0
	stripe.Header.Set(identitytest.StripeHeader, "signed")
	// want checks that the last step queued one event for the app, or with no type none.
	want := func(kind, more string) {
		t.Helper()
		if kind != "" {
			heard++
		}
		if queued := s.Count(deliveries + " AND args ->> 'type' <> 'customer.erased'"); queued != heard && kind != "customer.erased" {
			t.Fatalf("%d events are queued after %q, want %d", queued, kind, heard)
		}
		testkit.Eventually(t, kind, func() bool { return len(app.Tries()) == heard })
		if kind == "" {
			return
		}
		body := app.Tries()[heard-1].Body
		var e struct{ Timestamp time.Time }
		if err := json.Unmarshal([]byte(body), &e); err != nil || time.Since(e.Timestamp).Abs() > time.Hour ||
			body != fmt.Sprintf(`{"type":%q,"timestamp":%q,"data":{"customer_id":%q%s}}`, kind, e.Timestamp.UTC().Format(time.RFC3339Nano), v.ID, more) {
			t.Fatalf("want %s with %s, got %s", kind, more, body)
		}
	}
	second := int64(0)
	subscribe := func(status, price string) {
		second++
		stripe.Post("/api/v1/billing/webhook", standin.SubscriptionUpdated(second, standin.Subscription("sub_1", "cus_1", status, price).For(v.ID))).OK()
		testkit.Eventually(t, "Stripe's event to be applied", func() bool { return s.Count("queue_billing_events WHERE state = 'pending'") == 0 })
	}

	v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	v.AddPasskey(visitor.NewPasskey()).OK()
	v.Verify().OK()
	want("", "")
	v.SaveCodes().OK()
	want("customer.created", `,"roles":["antlers-user"],"tier":"free"`)
	v.SignIn().OK()
	s.AsService(t, "app").Post("/api/internal/v1/audit/event", object{"action": "customer.erased", "dimension": "system_automated", "customer_id": v.ID})
	v.Do(http.MethodPatch, visitor.Me, object{"email": "new@example.com"}).OK()
	want("", "")
	v.Post(visitor.VerifyEmail, object{"code": v.EmailCode("new@example.com")}).OK()
	want("customer.updated", "")
	v.Do(http.MethodPatch, visitor.Me, object{"display_name": "Ann"}).OK()
	want("customer.updated", "")

	subscribe("active", "price_plus")
	want("customer.roles_changed", `,"roles":["antlers-user","plus"],"tier":"plus","added":["plus"],"removed":[]`)
	subscribe("active", "price_pro")
	want("customer.roles_changed", `,"roles":["antlers-user","pro"],"tier":"pro","added":["pro"],"removed":["plus"]`)
	admin.Do(http.MethodPut, customers+v.ID+"/roles/pro", nil).Want(204)
	admin.Delete(customers + v.ID + "/roles/pro").Want(204)
	want("", "") // billing gave it all along
	admin.Delete(customers + v.ID + "/roles/antlers-user").Want(204)
	want("customer.roles_changed", `,"roles":["pro"],"tier":"pro","added":[],"removed":["antlers-user"]`)

	pgtest.Exec(t, s.DB, "UPDATE queue_customers SET external_id = '4711'")
	admin.Post(customers+v.ID+"/suspend", nil).Want(204)
	admin.Post(customers+v.ID+"/suspend", nil).Want(204)
	want("customer.suspended", `,"external_id":"4711"`)
	admin.Post(customers+v.ID+"/unsuspend", nil).Want(204)
	want("customer.unsuspended", `,"external_id":"4711"`)
	admin.Post(customers+v.ID+"/erase", nil).Want(202)
	want("customer.erased", `,"external_id":"4711"`)
	subscribe("canceled", "price_pro")
	if try := crm.Await("customer.erased", v.ID, 204); try.ID != app.Tries()[heard-1].ID || len(crm.Tries()) != 1 || s.Count(deliveries) != heard+1 {
		t.Errorf("the second endpoint got %+v, and %d events were queued", crm.Tries(), s.Count(deliveries))
	}
}

func TestAnImportedAccountIsNeverCreated(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, with(to(standin.StartWebhookEndpoint(t).URL, "customer.created")))
	v := s.New(t)
	v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	v.AddPasskey(visitor.NewPasskey()).OK()
	v.Verify().OK()
	pgtest.Exec(t, s.DB, "UPDATE queue_customers SET imported_at = now()")
	v.SaveCodes().OK()
	if s.Audited(v.ID, "customer.enrolled") != 1 || s.Count(deliveries) != 0 {
		t.Errorf("it did not finish, or %d events were queued", s.Count(deliveries))
	}
}

func TestAChangeAndItsEventCommitTogether(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, with(to(standin.StartWebhookEndpoint(t).URL, "customer.suspended")))
	v, admin := s.SignUp(t), s.Operator(t, "admin")
	pgtest.Exec(t, s.DB, "ALTER TABLE queue_jobs.river_job ADD CONSTRAINT no_events CHECK (kind <> 'webhook')")
	admin.Post(customers+v.ID+"/suspend", nil).Refused(503, "unavailable")
	v.Get("/app").OK()
	pgtest.Exec(t, s.DB, `ALTER TABLE queue_jobs.river_job DROP CONSTRAINT no_events;
		CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''no''; END';
		CREATE CONSTRAINT TRIGGER refuse AFTER UPDATE ON queue_customers INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION refuse()`)
	admin.Post(customers+v.ID+"/suspend", nil).Refused(503, "unavailable")
	if n := s.Count(deliveries); n != 0 {
		t.Errorf("a change that failed left %d events", n)
	}
}

func TestFailuresAreRetriedListedAndReplayed(t *testing.T) {
	t.Parallel()
	app := standin.StartWebhookEndpoint(t)
	url := strings.Replace(app.URL, "//", "//user:hush-password@", 1) + "/hush-path?token=hush-token"
	s := identitytest.Start(t, with(identity.Webhook{URL: url, Secret: oldSecret + ", " + standin.WebhookSecret}))
	admin := s.Operator(t, "admin")
	endpoint := admin.Get(hooks).OK().Has("endpoints.0.origin", app.URL).Field("endpoints.0.id")

	app.Status.Store(http.StatusTemporaryRedirect)
	v := s.SignUp(t)
	first := app.Await("customer.created", v.ID, 307)
	listed := awaitField(t, admin, hooks+"/failures", "failures.0.last_error", "the webhook answered 307, and a redirect is not followed").
		Has("failures.0.customer_id", v.ID).Has("failures.0.webhook_id", first.ID)
	admin.Post(hooks+"/test", object{"endpoint": endpoint}).OK().Has("delivered", "false")
	app.Status.Store(http.StatusGone)
	if again := app.Await("customer.created", v.ID, 410); again.ID != first.ID || again.Body != first.Body || listed.Field("failures.0.next_try") == "" ||
		again.Header.Get("Webhook-Timestamp") == first.Header.Get("Webhook-Timestamp") ||
		len(strings.Fields(again.Header.Get("Webhook-Signature"))) != 2 || again.Header.Get("Authorization") == "" {
		t.Errorf("the first try was %+v, and the retry %+v", first, again)
	}
	gone := awaitField(t, admin, hooks+"/failures", "failures.0.next_try", "").Has("failures.0.last_error", "the webhook answered 410, which asks for no further try")
	status := admin.Get(hooks).OK().Has("endpoints.0.waiting", "0").Has("endpoints.0.failed", "1")

	app.Status.Store(http.StatusOK)
	admin.Post(hooks+"/test", object{"endpoint": endpoint}).OK().Has("delivered", "true")
	app.Await("webhook.test", "", 200)
	one := object{"id": json.Number(gone.Field("failures.0.id"))}
	admin.Post(hooks+"/replay", object{}).Refused(422, "invalid_id")
	admin.Post(hooks+"/replay", one).OK().Has("count", "1")
	admin.Post(hooks+"/replay", one).Refused(404, "not_found")
	if replayed := app.Await("customer.created", v.ID, 200); replayed.ID != first.ID || replayed.Body != first.Body {
		t.Errorf("the replay was %+v", replayed)
	}
	admin.Get(hooks+"/failures").OK().Has("failures.#", "0")
	if s.Count("customer_audit_events WHERE action = 'webhook.replayed'") != 1 || s.Logs.FilterMessage("webhook_not_delivered").Len() == 0 {
		t.Error("the replay was not audited, or the failure not logged")
	}
	if all := fmt.Sprint(s.Logs.All()) + pgtest.Dump(t, s.DB) + gone.Body + status.Body; strings.Contains(all, "hush") || strings.Contains(all, oldSecret[6:]) {
		t.Error("a log, the database or a reply holds a secret")
	}
}

func TestARemovedEndpointsEventsWaitForAnOperator(t *testing.T) {
	t.Parallel()
	app, dead := standin.StartWebhookEndpoint(t), standin.StartWebhookEndpoint(t)
	dead.Status.Store(http.StatusBadGateway)
	s := identitytest.Start(t, with(to(dead.URL)))
	v, admin := s.SignUp(t), s.Operator(t, "admin")
	admin.Post(customers+v.ID+"/suspend", nil).Want(204)
	old := object{"endpoint": awaitField(t, admin, hooks, "endpoints.0.failed", "2").Field("endpoints.0.id")}

	s.Reload(with())
	admin.Get(hooks).OK().Has("endpoints.0.origin", "").Has("endpoints.0.failed", "2")
	admin.Post(hooks+"/replay", old).Refused(409, "no_endpoint")
	s.Reload(with(to(app.URL, "customer.suspended")))
	admin.Post(hooks+"/replay", old).OK().Has("count", "1")
	app.Await("customer.suspended", v.ID, 204)
	admin.Get(hooks+"/failures").OK().Has("failures.#", "1").Has("failures.0.type", "customer.created")

	// Nobody tries it, and it still comes to an end.
	pgtest.Exec(t, s.DB, "UPDATE queue_jobs.river_job SET created_at = now() - interval '73 hours'")
	s.Reload()
	testkit.Eventually(t, "it to be given up", func() bool { return s.Count(deliveries+" AND state = 'discarded'") == 1 })
	admin.Post(hooks+"/dismiss", old).OK().Has("count", "1")
	admin.Get(hooks).OK().Has("endpoints.#", "1")
}

func TestAnEndpointThatHangsHoldsUpNothing(t *testing.T) {
	t.Parallel()
	app, stuck := standin.StartWebhookEndpoint(t), standin.StartWebhookEndpoint(t)
	stuck.Status.Store(standin.Hang)
	s := identitytest.Start(t, with(to(stuck.URL), to(app.URL)))
	v := s.SignUp(t)
	// Ten times what its workers take: a queue that others shared would be blocked for minutes.
	pgtest.Exec(t, s.DB, "INSERT INTO queue_jobs.river_job (kind, queue, args, max_attempts) SELECT kind, queue, args, max_attempts FROM generate_series(1, 320), "+deliveries)
	stuck.Await("customer.created", v.ID, standin.Hang)
	app.Await("customer.created", s.SignUp(t).ID, 204) // a sign-up needs mail
}

func TestErasureIsHeardOfAfterThePurge(t *testing.T) {
	t.Parallel()
	app := standin.StartWebhookEndpoint(t)
	app.Status.Store(http.StatusServiceUnavailable)
	s := identitytest.Start(t, with(to(app.URL)))
	v := s.SignUp(t)
	pgtest.Exec(t, s.DB, "UPDATE queue_customers SET external_id = 'old-app-4711'")
	v.Delete(visitor.Me).Want(202)
	s.Advance(31 * 24 * time.Hour)
	testkit.Eventually(t, "the purge", func() bool { return s.Count("queue_customers") == 0 })
	if dump := pgtest.Dump(t, s.DB); strings.Contains(dump, v.ID) || strings.Contains(dump, "old-app-4711") || s.Count(deliveries) != 1 {
		t.Errorf("the database still holds an id, or %d deliveries in place of one", s.Count(deliveries))
	}
	app.Status.Store(http.StatusOK)
	admin := s.Operator(t, "admin")
	admin.Post(hooks+"/replay", object{"endpoint": admin.Get(hooks).Field("endpoints.0.id")}) // unless a retry was quicker
	if try := app.Await("customer.erased", v.ID, 200); !strings.Contains(try.Body, `"external_id":"old-app-4711"`) {
		t.Errorf("the app got %s", try.Body)
	}
}

func TestBadSettingsAreRefusedWithoutBeingQuoted(t *testing.T) {
	t.Parallel()
	const url = "https://app.example.com/hush"
	for want, endpoints := range map[string][]identity.Webhook{
		"webhook 1: not an http":        {to("hush.example.com/hooks")},
		"webhook 2: an earlier line":    {to(url, "customer.created"), to(url, "customer.erased")},
		"webhook 1: a secret is whsec_": {{URL: url, Secret: standin.WebhookSecret + ",whsec_hush"}},
		"webhook 1: it needs a secret":  {{URL: url, Secret: ","}},
		"type number 2 is not one of":   {to(url, "customer.created", "whsec_hush")},
	} {
		cfg := identity.Config{RPID: "example.com", Origins: []string{"https://example.com"}, SigningKey: testkit.SigningKey(0), HMACKey: strings.Repeat("k", 32), Webhooks: endpoints}
		cfg.Mail.Provider, cfg.Mail.From = "log", "no-reply@example.com"
		if _, err := identity.New(cfg, zap.NewNop()); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hush") {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
