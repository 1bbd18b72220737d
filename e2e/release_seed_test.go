package e2e

import (
	"encoding/base64"
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const (
	notesRedirect = "https://notes.example.org/cb"
	deviceGrant   = "urn:ietf:params:oauth:grant-type:device_code"
	serviceAdmin  = "/api/internal/v1/admin"
)

// since02 is what a test must know to use what a database can hold since v0.2.0.
type since02 struct {
	// Programmer has a session, API keys and connected apps, and has removed a passkey.
	Programmer, Cookie, RevokedCookie, Key, EndedKey    string
	ClientID, ClientSecret, AccessToken                 string
	RefreshToken, SpentRefreshToken, Code               string
	AllowedDevice, WaitingDevice, WaitingDeviceUserCode string
	// Restored was imported with our id for them.
	Restored, Invitation, Claim string
	// Leaver has asked for erasure. Payer subscribed while their Checkout session was open.
	Leaver, LeaverEmail, Payer, Checkout string
	// Jobs are the ids of those that wait.
	Jobs []int64
}

// seed leaves some of everything in the database, with the audit trail sealed. It kills the node,
// as only one that is at work has its row and a lease.
func (d deployment) seed() people {
	t, v, o, s := d.t, d.Site.New(d.t), d.operator(), new(since02)
	// All later sessions and keys are then of a generation other than the default.
	s.RevokedCookie = d.Site.SignUp(t).Cookie()
	d.Reload(map[string]string{"QUEUE_REVOKE_ALL": "true"})

	v.Register(releaseCustomer, passkeyOf("customer", "")).OK()
	v.AddPasskey(visitor.NewPasskey()).OK()
	v.Verify().OK()
	v.SaveCodes().OK()
	d.Site.New(t).Register("unfinished@example.com", visitor.NewPasskey()).OK()
	d.Site.New(t).Post(visitor.LoginBegin, nil).OK()
	o.Enrol(adminLink.FindString(d.mustRun("operator", "invite", releaseOperator)), passkeyOf("operator", "")).OK()
	o.Do(http.MethodPut, visitor.Admin+"/customers/"+v.ID+"/roles/antlers-founders", nil)
	o.Post(visitor.Admin+"/operators", visitor.Object{"email": "colleague@example.com"}).Want(201)
	o.Post(visitor.Admin+"/rbac/groups", visitor.Object{"name": "staff"}).Want(201)
	o.Do(http.MethodPut, visitor.Admin+"/rbac/groups/staff/members/"+o.ID, nil).Want(204)
	o.Post(visitor.Admin+"/breaches", visitor.Object{"summary": "A laptop was lost"}).Want(201)
	d.mustRun("grant", "support", "--service", "app")
	d.service().Post("/api/internal/v1/customers/"+v.ID+"/paper-cycles", visitor.Object{"cycle_id": "first"}).OK()
	d.service().Post("/api/internal/v1/audit/event", visitor.Object{
		"action": "order.placed", "dimension": "customer_self", "customer_id": v.ID, "idempotency_key": "order-1",
	}).Want(201)
	billingSend(t, d.Site, origin.StripeSecret, standin.SubscriptionUpdated(0, standin.Subscription("sub_1", "cus_1", "active", "price_pro").For(v.ID))).OK()
	awaitStatus(t, v, "/pro", 200)

	d.seedCredentials(s)
	d.seedImports(s, o)
	d.seedJobs(s)

	seeded := people{Customer: v.ID, Operator: o.ID, Codes: v.Codes, Rows: map[string]int{}, Since02: s}
	for _, table := range []string{"queue_backup_codes", "queue_paper_cycles", "queue_customer_roles"} {
		from := table + " WHERE customer_id = '" + v.ID + "'"
		seeded.Rows[from] = pgtest.Value[int](t, d.DB, "SELECT count(*) FROM "+from)
	}
	return seeded
}

func (d deployment) seedCredentials(s *since02) {
	t, v := d.t, d.Site.SignUp(d.t)
	v.StepUp().OK()
	v.Do(http.MethodPatch, visitor.Me, visitor.Object{"language": "fr"}).OK()
	v.AddPasskey(passkeyOf("removed", "")).OK()
	v.Delete(visitor.Me + "/passkeys/" + pgtest.Value[string](t, d.DB, "SELECT id::text FROM queue_webauthn_credentials WHERE credential_id = $1", v.Passkeys[2].ID)).Want(204)
	s.Programmer, s.Cookie = v.ID, v.Cookie()

	o := d.operator()
	o.SignInWith(passkeyOf("operator", pgtest.Value[string](t, d.DB, "SELECT id::text FROM queue_operators WHERE email = $1", releaseOperator))).OK()
	spare := visitor.NewPasskey()
	o.Post(visitor.Admin+"/me/passkeys/complete", spare.Create(o.Site, o.Post(visitor.Admin+"/me/passkeys/begin", visitor.Object{}).OK()))
	o.Delete(visitor.Admin + "/me/passkeys/" + pgtest.Value[string](t, d.DB, "SELECT id::text FROM queue_webauthn_credentials WHERE credential_id = $1", spare.ID)).Want(204)

	var ended string
	_, s.Key = newKey(v)
	ended, s.EndedKey = newKey(v)
	v.Delete(apiKeys + "/" + ended).Want(204)
	bearing(t, d.Site, s.Key).Get("/files/a").OK()

	client := d.Site.New(t).Post("/auth/oauth/register", visitor.Object{"client_name": "Notes", "redirect_uris": []string{notesRedirect}}).Want(201)
	s.ClientID, s.ClientSecret = client.Field("client_id"), client.Field("client_secret")
	app, tv := d.Site.App(t, s.ClientID, s.ClientSecret, notesRedirect), d.Site.App(t, "tv", "", "")
	first := app.Grant(v, "resource", releaseResource)
	second := app.Renew(first).OK()
	s.SpentRefreshToken, s.RefreshToken, s.AccessToken = first.Field("refresh_token"), second.Field("refresh_token"), second.Field("access_token")
	s.Code = app.Code(v, "nonce", "once")

	allowed := tv.Call("device-authorization", "scope", "openid", "resource", releaseResource).OK()
	waiting := tv.Call("device-authorization", "scope", "openid", "resource", releaseResource).OK()
	s.AllowedDevice, s.WaitingDevice, s.WaitingDeviceUserCode = allowed.Field("device_code"), waiting.Field("device_code"), waiting.Field("user_code")
	tv.Call("token", "grant_type", deviceGrant, "device_code", s.WaitingDevice).Refused(400, "authorization_pending")
	v.Post("/auth/oauth/consent", visitor.Object{"customer_id": v.ID, "user_code": allowed.Field("user_code"), "allow": true}).OK()
}

// importedPasskey has another app's user handle.
func importedPasskey(name string) *visitor.Passkey {
	passkey := passkeyOf(name, "")
	passkey.UserHandle = []byte(name)
	return passkey
}

func passkeysInFile(passkey *visitor.Passkey, withHandle bool) []visitor.Object {
	encode := base64.RawURLEncoding.EncodeToString
	row := visitor.Object{"id": encode(passkey.ID), "public_key": encode(passkey.PublicKey())}
	if withHandle {
		row["user_handle"] = encode(passkey.UserHandle)
	}
	return []visitor.Object{row}
}

// purgedCustomer is the row of an imported customer who is then erased and purged.
var purgedCustomer = visitor.Object{"external_id": "purged", "email": "purged@example.com", "email_verified": true, "stripe_customer_id": "cus_purged"}

func (d deployment) seedImports(s *since02, o *visitor.Operator) {
	t := d.t
	s.Restored = uuid.NewString()
	d.importCustomers(
		visitor.Object{"email": "zoë@example.com", "email_verified": true, "passkeys": passkeysInFile(importedPasskey("moved"), true)},
		visitor.Object{"customer_id": s.Restored, "email": "restored@example.com", "email_verified": true, "passkeys": passkeysInFile(passkeyOf("restored", s.Restored), true)},
		visitor.Object{"external_id": "claimant", "email": "claimant@example.com", "email_verified": true},
		purgedCustomer,
	)
	moved := d.Site.New(t)
	moved.SignInWith(importedPasskey("moved")).OK()
	s.Claim = d.service().Post("/api/internal/v1/claims", visitor.Object{"external_id": "claimant"}).Want(201).Field("token")
	s.Invitation = (&visitor.Reply{Body: d.mustRun("customer", "invite", "invited@example.com", "--json")}).Field("token")

	// The periodic jobs, which run at a reload, fill further columns.
	purged := o.Get(visitor.Admin + "/customers?q=purged").OK().Field("customers.0.id")
	o.Post(visitor.Admin+"/customers/"+purged+"/erase", visitor.Object{}).Want(202)
	lapsed := standin.SubscriptionUntil(time.Now().Add(-2*time.Hour), "sub_lapsed", "cus_lapsed", "active", "price_pro").For(s.Restored)
	billingSend(t, d.Site, origin.StripeSecret, standin.SubscriptionUpdated(0, lapsed)).OK()
	d.awaitSQL("the event to be applied", "EXISTS (SELECT FROM queue_billing_mirror WHERE stripe_id = 'sub_lapsed')")
	d.Reload(map[string]string{"ERASURE_DELAY": "1s"})
	d.awaitSQL("the periodic jobs", `NOT EXISTS (SELECT FROM queue_customers WHERE id = $1)
		AND EXISTS (SELECT FROM queue_customers WHERE canonical_email IS NOT NULL)
		AND EXISTS (SELECT FROM queue_billing_mirror WHERE check_after IS NOT NULL)
		AND EXISTS (SELECT FROM queue_daily_counts WHERE count > 0)
		AND EXISTS (SELECT FROM queue_credentials WHERE kind = 'api_key' AND last_used_at IS NOT NULL)`, purged)
}

// waitingKinds are the kinds of job that seed leaves in the queue.
var waitingKinds = strings.Fields(`mail webhook webhook_give_up purge retention record_revoke_all canonical_email overview_count audit_indexes
	billing_cancel billing_close_checkout billing_check_lapsed billing_warn_of_lapsed billing_reconcile billing_fetch_imported`)

func (d deployment) seedJobs(s *since02) {
	t, leaver, payer := d.t, d.Site.SignUp(d.t), d.Site.SignUp(d.t)
	d.pauseJobs("outbound", "upkeep", "webhook_")
	d.Reload(nil)

	// Stripe fails once to make a customer, which counts an attempt, and later never lists the imported one's subscriptions.
	var failed atomic.Bool
	listing := make(chan struct{}, 1)
	d.stripe.Fail(func(call string) int {
		if call == "POST /v1/customers" && !failed.Swap(true) {
			return http.StatusInternalServerError
		} else if call == "GET /v1/subscriptions" {
			select {
			case listing <- struct{}{}:
			default:
			}
			<-t.Context().Done()
		}
		return 0
	})
	payer.Post(billingCheckout, visitor.Object{"price": "price_pro"})
	for name, v := range map[string]*visitor.Visitor{"leaver": leaver, "payer": payer} {
		v.Post(billingCheckout, visitor.Object{"price": "price_pro"}).OK()
		subscription := standin.Subscription("sub_"+name, "cus_"+name, "active", "price_pro").For(v.ID)
		billingSend(t, d.Site, origin.StripeSecret, standin.StripeEvent("customer.subscription.created", 0, subscription)).OK()
		testkit.Eventually(t, "the tier", func() bool { return v.Get("/api/v1/billing/plan").Field("tier") == "pro" })
	}
	leaver.Delete(visitor.Me).Want(202)
	s.Leaver, s.LeaverEmail, s.Payer = leaver.ID, leaver.Email, payer.ID
	s.Checkout = pgtest.Value[string](t, d.DB, "SELECT session_id FROM queue_billing_checkouts WHERE customer_id = $1", payer.ID)
	// The second of revoke_all's jobs waits only for a minute, which a slow machine may have spent.
	d.awaitSQL("a job of each kind", "$1 <@ ARRAY(SELECT kind FROM queue_jobs.river_job WHERE finalized_at IS NULL OR kind = 'record_revoke_all')", waitingKinds)

	d.importCustomers(visitor.Object{
		"external_id": "0042", "email": "imported@example.com", "email_verified": true, "roles": []string{"antlers-pro"},
		"stripe_customer_id": "cus_imported", "passkeys": passkeysInFile(importedPasskey("imported"), false),
	})
	testkit.Eventually(t, "the job to call Stripe", func() bool { return len(listing) > 0 })
	d.awaitSealed()
	d.Kill()
	d.resumeJobs()
	s.Jobs = pgtest.Value[[]int64](t, d.DB, "SELECT array_agg(id ORDER BY id) FROM queue_jobs.river_job WHERE finalized_at IS NULL AND state <> 'running'")
}

// resumes checks that the work which seed left waiting gets done, and that each key, token and link does
// what it would have done. It uses them up.
func (d deployment) resumes(s since02) {
	t := d.t
	v := d.Site.New(t)
	v.ID = s.Programmer
	d.Site.New(t).Get("/", "Cookie", s.RevokedCookie).Want(401)
	v.Header.Set("Cookie", s.Cookie)
	v.Get(visitor.Me).OK().Has("language", "fr")
	if got := d.Site.New(t).SignInWith(passkeyOf("removed", s.Programmer)).Want(401).Header.Get("X-Queue-Passkey"); got != "removed" {
		t.Errorf("the removed passkey got X-Queue-Passkey %q", got)
	}
	opens := func(token string) {
		t.Helper()
		bearing(t, d.Site, token).Get("/files/a").OK().Has("Header.X-Queue-Subject.0", s.Programmer)
	}
	opens(s.Key)
	bearing(t, d.Site, s.EndedKey).Get("/files/a").Want(401)

	app, tv := d.Site.App(t, s.ClientID, s.ClientSecret, notesRedirect), d.Site.App(t, "tv", "", "")
	opens(s.AccessToken)
	renewed := app.Call("token", "grant_type", "refresh_token", "refresh_token", s.RefreshToken).OK()
	opens(renewed.Field("access_token"))
	app.Use(app.Exchange(s.Code).OK(), "/auth/oauth/userinfo").OK().Has("sub", s.Programmer)
	app.Call("token", "grant_type", "refresh_token", "refresh_token", s.SpentRefreshToken).Refused(400, "invalid_grant")
	app.Use(renewed, "/files/a").Want(401)
	v.Post("/auth/oauth/consent", visitor.Object{"customer_id": v.ID, "user_code": s.WaitingDeviceUserCode, "allow": true}).OK()
	for _, device := range []string{s.AllowedDevice, s.WaitingDevice} {
		opens(tv.Call("token", "grant_type", deviceGrant, "device_code", device).OK().Field("access_token"))
	}

	d.Site.New(t).SignInWith(importedPasskey("moved")).OK()
	d.Site.New(t).SignInWith(passkeyOf("restored", s.Restored)).OK().Has("customer_id", s.Restored)
	imported := d.Site.New(t)
	imported.SignInWith(importedPasskey("imported")).OK()
	imported.Get("/").OK().Has("Header.X-Queue-External-Id.0", "0042").Has("Header.X-Queue-Roles.0", "antlers-pro,antlers-user")
	d.service().Get(serviceAdmin+"/customers?q=zo%C3%AB").OK().Has("customers.0.email", "zoë@example.com")
	if report := d.importCustomers(purgedCustomer); !strings.Contains(report, `"erased": 1`) {
		t.Errorf("importing the purged customer again: %s", report)
	}
	for email, link := range map[string]visitor.Object{
		"claimant@example.com": {"claim": s.Claim},
		"invited@example.com":  {"invite": s.Invitation, "email": "invited@example.com", "jurisdiction": "US"},
	} {
		newcomer := d.Site.New(t)
		newcomer.Post("/api/v1/auth/webauthn/register/preview", link).OK().Has("email", email)
		newcomer.Post(visitor.RegisterComplete, visitor.NewPasskey().Create(d.Site, newcomer.Post(visitor.RegisterBegin, link).OK())).OK()
	}

	d.hooks.Await("customer.erased", s.Leaver, http.StatusNoContent)
	d.hooks.Await("customer.roles_changed", s.Payer, http.StatusNoContent)
	d.Site.Mail.Take(t, s.LeaverEmail, "being erased")
	d.awaitSQL("the waiting jobs to succeed", "(SELECT count(*) FROM queue_jobs.river_job WHERE id = ANY($1) AND state = 'completed') = cardinality($1)", s.Jobs)
	if d.stripe.Calls("DELETE /v1/subscriptions/sub_leaver") == 0 || d.stripe.Calls("GET /v1/checkout/sessions/"+s.Checkout) == 0 {
		t.Error("Stripe was not asked to cancel the subscription, or not asked about the open checkout")
	}
	d.awaitSQL("the imported subscription to be fetched", "EXISTS (SELECT FROM queue_billing_mirror WHERE stripe_id = 'sub_imported')")
}

// importCustomers returns what the command reports.
func (d deployment) importCustomers(customers ...visitor.Object) string {
	d.t.Helper()
	var file []byte
	for _, customer := range customers {
		line, _ := json.Marshal(customer)
		file = append(append(file, line...), '\n')
	}
	if err := os.WriteFile(filepath.Join(d.Dir, "customers.jsonl"), file, 0o600); err != nil {
		d.t.Fatal(err)
	}
	return d.mustRun("customer", "import", "customers.jsonl", "--json")
}

// pauseJobs pauses the queues whose names begin so. A node heeds that from its next reload or start.
func (d deployment) pauseJobs(queues ...string) {
	d.t.Helper()
	pgtest.Exec(d.t, d.DB, "UPDATE queue_jobs.river_queue SET paused_at = now() WHERE name ^@ ANY($1)", queues)
}

func (d deployment) resumeJobs() {
	d.t.Helper()
	pgtest.Exec(d.t, d.DB, "UPDATE queue_jobs.river_queue SET paused_at = NULL")
}
