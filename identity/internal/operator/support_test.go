package operator_test

import (
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const customers = visitor.Admin + "/customers"

func TestSearch(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	o := s.Operator(t, "support")
	pgtest.Exec(t, s.DB, `INSERT INTO queue_customers (id, email, display_name, jurisdiction, created_at)
		SELECT gen_random_uuid(), email, name, 'US', now() + n * interval '1 second' FROM (VALUES
		(1, 'ada@one.example', 'Ada Adams'), (2, 'ada@one.example', ''), (3, 'zed@two.example', 'Adam Zed'),
		(4, 'yan@two.example', 'Yan Q. Adair'), (5, 'a_b@one.example', '100% Ünal'), (6, 'axb@one.example', '李 明')) AS c (n, email, name)`)
	id := pgtest.Value[string](t, s.DB, "SELECT id::text FROM queue_customers WHERE email LIKE 'zed%'")

	for q, want := range map[string]string{
		"": "axb a_b yan zed ada ada", " ADA ": "ada ada zed yan", "ada@one.example": "ada ada", "adam z": "zed", "a_": "a_b", "%": "",
		"100%": "a_b", "Ünal": "a_b", "明": "axb", "@TWO.example": "yan zed", strings.ToUpper(id): "zed", "' OR 1=1 --": "", "@term": "",
	} {
		for _, limit := range []string{"1", "50"} {
			var got []string
			for cursor, more := "", true; more; more = cursor != "" {
				var page struct {
					Customers []struct{ Email string }
					Cursor    string
				}
				o.Get(customers + "?limit=" + limit + "&q=" + url.QueryEscape(q) + "&cursor=" + cursor).OK().Decode(&page)
				for _, c := range page.Customers {
					got = append(got, c.Email[:3])
				}
				cursor = page.Cursor
			}
			if strings.HasPrefix(q, "@") {
				slices.Sort(got) // one domain's customers are in the order of their random ids
			}
			if strings.Join(got, " ") != want {
				t.Errorf("%q by %s found %v, want %s", q, limit, got, want)
			}
		}
	}
	o.Get(customers+"?q=a%00").Refused(422, "invalid_q")
	for _, cursor := range []string{"x", "9." + id, "0." + o.ID} {
		o.Get(customers+"?q=a&cursor="+cursor).Refused(400, "invalid_cursor")
	}
	if s.Count("customer_audit_events WHERE action = 'operator.searched'") == 0 || s.Count("customer_audit_events WHERE metadata::text LIKE '%one.example%'") > 0 {
		t.Error("searches must be audited, without their text")
	}
}

func TestSupportLooksAndIsSeenToLook(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	o, customer := s.Operator(t, "support"), s.SignUp(t)
	path := customers + "/" + customer.ID
	o.Get(path).OK().Has("email", customer.Email).Has("role_sources.0.source", "default")
	o.Get(path+"/sessions").OK().Has("sessions.#", "1")
	customer.Get(visitor.Me+"/activity").OK().
		Has("events.0.action", "customer.sessions.viewed").Has("events.1.action", "customer.viewed").Has("events.1.dimension", "operator_interaction")
	o.Get(customers+"/"+o.ID).Refused(404, "not_found")

	for _, change := range []string{"PUT /roles/antlers-pro", "DELETE /roles/antlers-user", "DELETE /sessions", "POST /suspend", "POST /unsuspend", "POST /erase", "GET /export"} {
		method, rest, _ := strings.Cut(change, " ")
		o.Do(method, path+rest, nil).Refused(403, "forbidden")
	}
	s.Operator(t, "auditor").Get(path).Refused(403, "forbidden")
}

func TestRoles(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	o, customer := s.Operator(t, "admin"), s.SignUp(t)
	roles, bearer := customers+"/"+customer.ID+"/roles/", customer.Bearer()
	const app = "/app?roles=antlers-pro"
	customer.Get(app).Refused(403, "forbidden")
	for range 2 {
		o.Do("PUT", roles+"antlers-pro", nil).Want(204)
	}
	customer.Get(app).OK()
	bearer.Get(app).OK()
	o.Delete(roles + "antlers-pro").Want(204)
	customer.Get(app).Refused(403, "forbidden")
	bearer.Get(app).Refused(403, "forbidden")
	if n := s.Count("customer_audit_events WHERE action LIKE 'customer.role.%' AND actor = $1", "operator:"+o.ID); n != 2 {
		t.Errorf("%d role changes were audited, want 2", n)
	}

	o.Delete(roles+"antlers-pro").Refused(404, "not_found")
	o.Do("PUT", roles+"admin", nil).Refused(422, "unknown_role")
	pgtest.Exec(t, s.DB, "INSERT INTO queue_customer_roles (customer_id, role, source) VALUES ($1, 'antlers-pro', 'billing'), ($1, 'retired', 'operator')", customer.ID)
	o.Delete(roles+"antlers-pro").Refused(409, "role_from_billing")
	o.Delete(roles + "retired").Want(204)

	o.Do("PUT", roles+"antlers-founders", nil, "Sec-Fetch-Site", "cross-site", "Origin", "https://elsewhere.example").Refused(403, "cross_origin")
	s.Advance(6 * time.Minute)
	o.Do("PUT", roles+"antlers-founders", nil).Refused(403, "step_up_required")
}

func TestSessionsAndSuspension(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	o, customer, other := s.Operator(t, "admin"), s.SignUp(t), s.SignUp(t)
	path, phone := customers+"/"+customer.ID, customer.Elsewhere()
	phone.SignIn().OK()
	o.Delete(path+"/sessions/"+other.Get(visitor.Status).OK().Field("session_id")).Refused(404, "not_found")
	o.Delete(path + "/sessions/" + phone.Get(visitor.Status).OK().Field("session_id")).Want(204)
	phone.Get("/app").Refused(401, "unauthenticated")
	customer.Get("/app").OK()

	o.Post(path+"/suspend", nil).Want(204)
	customer.Get("/app").Refused(401, "unauthenticated")
	customer.Bearer().Get("/app").Refused(401, "unauthenticated")
	phone.SignIn().Refused(401, "account_suspended")
	phone.Redeem(customer.Codes[0]).Want(401)
	o.Post(path+"/unsuspend", nil).Want(204)
	customer.Get("/app").Refused(401, "unauthenticated")
	customer.SignIn().OK()
	if s.Audited(customer.ID, "customer.suspended") != 1 || s.Audited(customer.ID, "customer.unsuspended") != 1 {
		t.Error("the suspension and its end must be audited once each")
	}

	o.Delete(path + "/sessions").Want(204)
	customer.Get("/app").Refused(401, "unauthenticated")
	other.Get("/app").OK()
	o.Post(path+"/erase", nil).Want(202)
	o.Do("PUT", path+"/roles/antlers-pro", nil).Refused(409, "customer_erasing")
}

func TestNoOperatorIsAWayIntoAnAccount(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	customer := s.SignUp(t)
	// Not even an admin who is invited under the customer's own address.
	o := s.PastAccess(t, customer.Email)
	o.Enrol(s.Invite(t, customer.Email, "admin").Link, visitor.NewPasskey()).OK()
	named := visitor.Object{"customer_id": customer.ID, "email": "mine@example.com"}

	o.Do("PATCH", customers+"/"+customer.ID, named).Refused(405, "method_not_allowed")
	o.Do("PATCH", visitor.Me, named).Refused(401, "unauthenticated")
	o.Post(visitor.RegisterBegin, visitor.Object{"customer_id": customer.ID}).Refused(401, "unauthenticated")
	options := o.Post(visitor.Admin+"/me/passkeys/begin", named).OK()
	o.Post(visitor.RegisterComplete, visitor.NewPasskey().Create(o.Site, options)).Refused(400, "invalid_challenge")
	options = customer.Post(visitor.RegisterBegin, nil).OK()
	o.Post(visitor.Admin+"/me/passkeys/complete", visitor.NewPasskey().Create(o.Site, options)).Refused(400, "invalid_challenge")
	s.New(t).SignInWith(o.Passkeys[0]).Refused(401, "wrong_passkey")
	customer.Get(visitor.Me).OK().Has("email", customer.Email).Has("passkey_count", "2")
}

// BenchmarkSearch times a page of results, over HTTP and with its audit row, among a
// million customers.
func BenchmarkSearch(b *testing.B) {
	s := identitytest.Start(b)
	pgtest.Exec(b, s.DB, `INSERT INTO queue_customers (id, email, display_name, jurisdiction, created_at, enrolled_at)
		SELECT gen_random_uuid(), left(md5(n::text), 12) || '@d' || n % 5 || '.example', 'Name' || n % 1000 || ' Last' || n % 5000, 'US',
		       now() - n * interval '1 second', now() FROM generate_series(1, 1000000) AS n; ANALYZE queue_customers`)
	o := s.Operator(b, "support")
	middle := pgtest.Value[string](b, s.DB, "SELECT id::text FROM queue_customers WHERE email LIKE '%@d3.example' AND id > '80000000-0000-0000-0000-000000000000' LIMIT 1")
	for _, query := range []string{"q=", "q=&cursor=0." + middle, "q=a", "q=c4ca4238a0b9@d1.example", "q=name5", "q=last12", "q=@d3.example&cursor=0." + middle, "q=nobody", "q=" + middle} {
		b.Run(strings.ReplaceAll(query, middle, "ID"), func(b *testing.B) {
			for b.Loop() {
				o.Get(customers + "?" + query).OK()
			}
		})
	}
}
