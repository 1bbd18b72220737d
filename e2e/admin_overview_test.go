package e2e

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

// overviewHistory is 28 earlier days, on each of which 20 more people signed in than the day before.
const overviewHistory = `
	INSERT INTO customer_audit_events (at, action, dimension, actor, metadata)
	SELECT now() - d * interval '1 day', action, 'customer_self', 'customer', '{"scope": "full"}'
	FROM generate_series(1, 28) d, LATERAL (VALUES ('session.issued', 20 * (30 - d)), ('customer.registered', 20 + d * 7 % 11), ('customer.enrolled', 12 + d * 7 % 9)) a (action, n),
	     generate_series(1, n);
	INSERT INTO queue_customers (id, email, jurisdiction, created_at, enrolled_at)
	SELECT gen_random_uuid(), n || '@example.org', 'US', now(), now() FROM generate_series(1, 1500) n;
	INSERT INTO queue_customer_roles (customer_id, role) SELECT id, 'pro' FROM queue_customers WHERE email LIKE '%0@example.org';
	INSERT INTO queue_daily_counts SELECT current_date - d, name, (d * 5 + length(name) * 3) % 7, now() - interval '30 days'
	FROM generate_series(7, 28) d, unnest('{stopped_at_first_passkey, stopped_at_email, stopped_at_second_passkey, stopped_at_backup_codes}'::text[]) name
	ON CONFLICT (day, name) DO UPDATE SET count = excluded.count;
	UPDATE queue_daily_counts SET counted_at = now() - interval '30 days'`

// adminStack serves the admin pages behind Access. enrol signs a new operator in to them.
func adminStack(t *testing.T, opts origin.StackOptions) (s *origin.Stack, enrol func() adminPage) {
	t.Helper()
	issuer, err := cloudflare.NewAccessStandIn("")
	if err != nil {
		t.Fatal(err)
	}
	team := httptest.NewServer(issuer)
	t.Cleanup(team.Close)
	issuer.URL = team.URL
	opts.Site = "@admin path /auth/admin* /api/v1/admin/*\ncf_access @admin {\nteam " + team.URL + "\naudience admin\n}\nidentity account admin\n" + opts.Site
	s = origin.StartStack(t, opts)
	return s, func() adminPage {
		p := adminPage{Page: browser.New(t).Page(), t: t}
		assertion, err := issuer.Person("admin", "operator@example.com")
		if err == nil {
			_, err = p.Rod.SetExtraHeaders([]string{cloudflare.AccessHeader, assertion})
		}
		if err != nil {
			t.Fatal(err)
		}
		p.AddAuthenticator(browser.Platform)
		p.Open(strings.TrimSpace(s.Run("operator", "invite", "operator@example.com").Stdout))
		p.Press("Create a passkey")
		return p
	}
}

func TestOverviewAndWebhookPagesInChromium(t *testing.T) {
	t.Parallel()
	app := standin.StartWebhookEndpoint(t)
	app.Status.Store(http.StatusGone)
	s, enrol := adminStack(t, origin.StackOptions{
		Identity: "tier pro pro price_pro\nwebhook " + app.URL + "/hush {env.SECRET}", Env: map[string]string{"SECRET": standin.WebhookSecret},
	})
	customer := s.Site.SignUp(t)
	testkit.Eventually(t, "the first count, and the failed webhook", func() bool {
		return pgtest.Value[bool](t, s.DB, "SELECT EXISTS (SELECT FROM queue_daily_counts) AND EXISTS (SELECT FROM queue_jobs.river_job WHERE state = 'cancelled')")
	})
	pgtest.Exec(t, s.DB, overviewHistory)

	p := enrol()
	p.WaitText("In 30 days: 8,681.")
	p.Find("#tiers tr", "free\t1,351")
	p.Find("#days tr", "8,681")
	// Yesterday's 580 sign-ins, on an axis of 600 that is 150 pixels high.
	if tallest := p.Eval(`() => Math.max(...[...document.querySelectorAll("svg[aria-label^=Sign-ins] rect")].map(bar => bar.getBBox().height)).toFixed()`); tallest != "145" {
		t.Errorf("the tallest bar is %s pixels high", tallest)
	}
	p.inspect("overview")
	p.Dark(true)
	p.Screenshot("admin-overview-dark")
	p.Dark(false)

	p.Press("1 webhook has not been delivered.")
	p.Press("Send a test")
	p.WaitText("The test failed: the webhook answered 410")
	p.Find("tr", "Given up")
	p.inspect("webhooks")
	if text := p.Text("body"); strings.Contains(text, "hush") {
		t.Errorf("the page shows the URL's path:\n%s", text)
	}
	app.Status.Store(http.StatusOK)
	p.Press("Replay")
	p.WaitText("Nothing has failed.")
	app.Await("customer.created", customer.ID, http.StatusOK)

	p.Open(s.Site.Origin + "/auth/admin?lang=fr")
	p.WaitText("Rien ne demande votre attention.")
	p.inspect("overview-fr")
}
