package e2e

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func adminCustomer(t *testing.T, dev *origin.DevServer) *visitor.Visitor {
	t.Helper()
	v := visitor.Site{URL: dev.URL, Origin: dev.URL, RPID: "localhost"}.New(t)
	v.Register("ada.lovelace@example.org", visitor.NewPasskey()).OK()
	v.AddPasskey(visitor.NewPasskey()).OK()
	v.Post(visitor.VerifyEmail, visitor.Object{"code": dev.Code(v.Email)}).OK()
	v.SaveCodes().OK()
	v.Do(http.MethodPatch, visitor.Me, visitor.Object{"display_name": "<img src=x> Lovelace"}).OK()
	return v
}

func TestAdminPagesInChromium(t *testing.T) {
	t.Parallel()
	dev := origin.Dev(t)
	p := adminPage{browser.New(t).Page(), t, dev, strings.TrimSpace(devFile(t, dev, "postgres/url"))}
	device := p.AddAuthenticator(browser.Platform)
	customer := adminCustomer(t, dev)

	// The link that dev printed is replaced by the command's.
	printed := adminLink.FindString(dev.Logs())
	link := strings.TrimSpace(dev.Run("operator", "invite", "operator@example.com").Stdout)
	if printed == "" || adminLink.FindString(link) != link || link == printed {
		t.Fatalf("dev printed %q, and the command %q", printed, link)
	}
	bare, _, _ := strings.Cut(link, "#")
	p.Open(bare)
	p.WaitText("Open the link again")
	p.Eval(`link => { location.href = link }`, link)
	p.Find("#create", "")
	p.inspect("enrol")
	p.Press("Create a passkey")
	p.Find("h1", "Overview")
	p.Find("#content[data-loaded]", "")
	p.Press("Sign out")
	p.WaitURL("/auth/admin/login")

	p.Open(dev.URL + "/auth/admin/customers#content")
	p.WaitText("Operator sign-in")
	p.inspect("login")
	p.Press("Sign in with a passkey")
	p.Find("#content[data-loaded]", "")
	p.WaitURL("/auth/admin/customers#content")

	p.walkCustomer(customer)
	p.walkInvitations()
	p.walkRBAC(customer)
	p.walkRecords()
	p.walkOwnPasskeys(device)
	p.walkErasure(customer)

	_, token, _ := strings.Cut(link, "#")
	if strings.Contains(dev.Logs(), token) {
		t.Error("the log holds the link's token")
	}
	dev.Restart()
	if logs := dev.Logs(); adminLink.MatchString(logs) || !strings.Contains(logs, dev.URL+"/auth/admin\n") {
		t.Errorf("with an enrolled operator, dev printed:\n%s", logs)
	}
}

func (p adminPage) walkInvitations() {
	p.open("/invitations")
	p.Press("Invite someone")
	p.Fill(p.control("Email"), "guest@example.com")
	p.submit("Invitation sent.")
	p.Find("td", "guest@example.com")
	p.dev.WaitLog("/auth/invite?lang=en#")
	p.inspect("invitations")
	p.Press("Withdraw")
	p.submit("Invitation withdrawn.")
	p.WaitText("No open invitations.")
}

func (p adminPage) walkCustomer(customer *visitor.Visitor) {
	t := p.t
	p.Fill("#q", "nobody")
	p.Press("Search")
	p.WaitText("No customer matches.")
	p.Fill("#q", " LOVE")
	p.Press("Search")
	p.WaitText("<img src=x> Lovelace")
	p.inspect("customers")
	p.Press(customer.Email)

	appSeesPro := func() bool { return strings.Contains(customer.Get("/").OK().Body, "antlers-pro") }
	if appSeesPro() {
		t.Fatal("the app saw the role before it was granted")
	}
	// A session that is no longer fresh asks for the passkey, and goes on.
	pgtest.Exec(t, p.db, "UPDATE queue_sessions SET fresh_until = created_at WHERE operator_id IS NOT NULL")
	p.Press("Add a role")
	p.choose("Role", "antlers-pro")
	p.submit("Role granted.")
	if !appSeesPro() {
		t.Error("the role did not hold on the customer's next proxied request")
	}
	for _, problem := range p.TakeProblems() {
		if !strings.Contains(problem, "403") {
			t.Error(problem)
		}
	}
	if activity := customer.Get(visitor.Me + "/activity").OK().Body; !strings.Contains(activity, "customer.viewed") {
		t.Errorf("the customer cannot see the look: %s", activity)
	}
	p.inspect("customer")
	p.Click(`button[aria-label="Remove: antlers-pro"]`)
	p.submit("Role removed.")
	if appSeesPro() {
		t.Error("the role outlived its removal")
	}

	p.Press("Suspend")
	p.submit("Suspended.")
	customer.Get("/").Refused(401, "unauthenticated")
	p.Press("Lift suspension")
	p.submit("Suspension lifted.")
	customer.SignIn().OK()
	p.Press("End all sessions")
	p.submit("Signed out.")
	customer.Get("/").Refused(401, "unauthenticated")
}

func (p adminPage) walkRBAC(customer *visitor.Visitor) {
	p.open("/roles")
	p.Press("Add a permission")
	p.Fill(p.control("Name"), "deploys.run")
	p.Click("dialog[open] button[type=submit]")
	p.Find("#content[data-loaded] code", "deploys.run")
	p.Press("Add a role")
	p.Fill(p.control("Name"), "deployer")
	p.Click(`dialog[open] input[value="deploys.run"]`)
	p.inspect("role-dialog")
	p.submit("Role saved.")
	p.inspect("roles")

	p.open("/operators")
	p.Press("Invite an operator")
	p.Fill(p.control("Email"), "a.colleague.with.a.long.address@example.com")
	p.choose("Role", "auditor")
	p.submit("Invited.")
	if link := p.Text("#invite-link"); !adminLink.MatchString(link) {
		p.t.Errorf("the page shows the link as %q", link)
	}
	p.inspect("operators")
	colleague := pgtest.Value[string](p.t, p.db, "SELECT id::text FROM queue_operators WHERE email LIKE 'a.colleague%'")

	p.open("/customers/" + customer.ID)
	p.Press("Grant access for a ticket")
	p.choose("To", "a.colleague")
	p.Fill(p.control("Ticket"), "SUP-1042")
	p.inspect("ticket-dialog")
	p.submit("Granted.")

	p.open("/grants")
	p.Press("Add a group")
	p.Fill(p.control("Name"), "on-call")
	p.submit("Group added.")
	p.Press("Members")
	p.Click("dialog[open] label:last-child input")
	p.submit("Members saved.")
	for _, holder := range []string{"Group: on-call", "A service"} {
		p.open("/grants")
		p.Press("Grant a role")
		if p.choose("To", holder); holder == "A service" {
			p.Fill(p.control("Name or id"), "DEV")
		}
		p.choose("Role", "deployer")
		p.submit("Granted.")
	}
	p.Press("Extend")
	p.choose("From now", "30 days")
	p.submit("Expiry moved.")
	p.inspect("grants")

	allowed := func(want string, question visitor.Object) {
		p.t.Helper()
		customer.New(p.t).Post("/api/internal/v1/rbac/check", question, "X-Queue-Service-Token", p.dev.Secret("QUEUE_SERVICE_TOKEN_DEV")).OK().Has("allowed", want)
	}
	allowed("true", visitor.Object{"service": "dev", "permission": "deploys.run"})
	allowed("true", visitor.Object{"operator_id": colleague, "permission": "deploys.run"})
	allowed("true", visitor.Object{"operator_id": colleague, "permission": "customers.read", "customer_id": customer.ID})
	allowed("false", visitor.Object{"operator_id": colleague, "permission": "customers.read"})

	p.Click(`button[aria-label="Revoke: admin of operator@example.com"]`)
	p.Click("dialog[open] button[type=submit]")
	p.Find("dialog[open] [role=alert]", "no admin who can sign in")
	p.TakeProblems() // the 409

	p.open("/operators")
	p.Click(`button[aria-label^="Manage: a.colleague"]`)
	p.Click("dialog[open] label:nth-child(2) input")
	p.inspect("operator-dialog")
	p.submit("Done.")
	allowed("false", visitor.Object{"operator_id": colleague, "permission": "deploys.run"})
}

func (p adminPage) walkRecords() {
	t := p.t
	p.open("/breaches")
	p.Press("Record a breach")
	p.Fill(p.control("What is known"), "A laptop was lost.\n<b>It was encrypted.</b>")
	p.submit("The 72 hours have begun.")
	p.Find("[role=timer]", "71 h 5")
	p.inspect("breaches")

	p.open("/audit")
	p.Find("#alarm [role=timer]", "left")
	p.Press("Verify the chain")
	p.WaitText("The chain is intact.")
	p.Fill(`input[placeholder="customer.role.*"]`, "rbac.grant.*")
	p.Fill(`input[placeholder^="Address"]`, "operator@example.com")
	if csv := p.Download("Export CSV", "audit-*.csv"); !strings.Contains(csv, "SUP-1042") || strings.Contains(csv, "session.issued") {
		t.Errorf("the CSV does not follow the filter:\n%s", csv)
	}
	if line, _, _ := strings.Cut(p.Download("Export JSON lines", "audit-*.jsonl"), "\n"); !json.Valid([]byte(line)) {
		t.Errorf("the first line is %q", line)
	}
	p.inspect("audit")
	pgtest.Exec(t, p.db, `SET session_replication_role = replica; UPDATE customer_audit_events SET action = 'nothing' WHERE id = 1`)
	p.Press("Verify the chain")
	p.Find("[role=status] .banner p", "ow 1")

	p.open("/breaches")
	p.Press("Mark notified")
	p.submit("The clock has stopped.")

	pgtest.Exec(t, p.db, `INSERT INTO queue_billing_events (id, type, state, received_at, attempts, last_error)
		VALUES ('evt_parked', 'customer.subscription.updated', 'parked', now(), 8, 'the subscription has no customer')`)
	p.open("/billing")
	p.WaitText("evt_parked")
	p.inspect("billing")
	p.Press("Replay")
	p.Find("#toasts", "Queued.")
	if n := pgtest.Value[int](t, p.db, "SELECT count(*) FROM customer_audit_events WHERE action LIKE 'billing.%replayed'"); n != 1 {
		t.Errorf("%d replays were audited", n)
	}
}

func (p adminPage) walkOwnPasskeys(device *browser.Authenticator) {
	p.open("/account")
	device.Unplug()
	p.AddAuthenticator(browser.SecurityKey)
	p.Press("Add a passkey")
	p.Fill(p.control("Name"), "Spare key")
	p.submit("Passkey added.")
	p.Dark(true)
	p.inspect("account")
	p.Dark(false)
}

// walkErasure ends as read-only support, to whom the pages offer no change.
func (p adminPage) walkErasure(customer *visitor.Visitor) {
	t := p.t
	p.open("/customers/" + customer.ID)
	if export := p.Download("Export data", "customer-*.json"); !strings.Contains(export, customer.Email) {
		t.Errorf("the export is %s", export)
	}
	const setRole = "UPDATE rbac_grants SET role = $1 WHERE operator_id = (SELECT id FROM queue_operators WHERE email = 'operator@example.com')"
	become := func(role, tabs string) {
		pgtest.Exec(t, p.db, setRole, role)
		testkit.Eventually(t, "the tabs of "+role, func() bool {
			p.open("/account")
			return strings.HasPrefix(strings.Join(strings.Fields(p.Text("nav")), " "), tabs)
		})
		p.open("/customers/" + customer.ID)
	}
	become("support", "Overview Customers Your access")
	if offered := p.Eval(`() => document.querySelector("#content").querySelector("button:not([hidden]), a")?.textContent ?? ""`); offered != "" {
		t.Errorf("support is offered %q", offered)
	}
	p.Open(p.dev.URL + "/auth/admin/operators")
	p.WaitText("needs the permission operators.read")
	p.TakeProblems() // the 403
	p.inspect("refusal")

	become("admin", "Overview Customers Invitations Operators")
	p.Press("Erase")
	p.Fill(p.control("Type "), customer.Email)
	p.submit("Erasure has begun.")
	p.WaitText("This customer is being erased.")
	customer.SignIn().Want(401)
}
