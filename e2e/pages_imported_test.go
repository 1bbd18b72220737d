package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// pagesImported is someone at the sign-in page whose account was imported as 4711. With
// a passkey, their laptop holds one that another app made under its own user handle.
func pagesImported(t *testing.T, verified, passkey bool) *pagesUser {
	t.Helper()
	u := pagesNewcomer(t)
	u.stack = origin.StartStack(t, origin.StackOptions{
		Site: "service_token /api/internal/*\nidentity account health internal\nrequire_session", Identity: "signup closed\nclaims app",
	})
	u.nextCode = func() string { return u.stack.Site.Mail.Take(t, u.email, " is your ").Code() }
	u.beforeLoad(pagesNoAutofill)
	u.visit("/orders?id=1#top")
	row := visitor.Object{"external_id": "4711", "email": u.email, "email_verified": verified}
	if passkey {
		row["passkeys"] = json.RawMessage(u.Eval(`async () => {
			const made = await navigator.credentials.create({ publicKey: {
				rp: { name: "Old" }, user: { id: new TextEncoder().encode("4711"), name: "ada", displayName: "Ada" }, challenge: new Uint8Array(16),
				pubKeyCredParams: [{ type: "public-key", alg: -7 }], authenticatorSelection: { residentKey: "required", userVerification: "required" },
			} });
			return JSON.stringify([{ id: made.id, public_key: made.toJSON().response.publicKey }]);
		}`))
	}
	line, err := json.Marshal(row)
	u.must(err)
	file := filepath.Join(t.TempDir(), "customers.jsonl")
	u.must(os.WriteFile(file, line, 0o600))
	if got := u.stack.Run("customer", "import", file); got.Code != 0 {
		t.Fatal(got.Output())
	}
	return u
}

// arrivesAt waits until the app has answered the imported customer at a path.
func (u *pagesUser) arrivesAt(path string) {
	u.t.Helper()
	u.WaitText("X-Queue-External-Id")
	if u.URL() != u.stack.Site.Origin+path {
		u.t.Errorf("the browser is at %s, want %s", u.URL(), path)
	}
}

func TestPagesLeadAnImportedCustomerIn(t *testing.T) {
	t.Parallel()
	u := pagesImported(t, false, true)
	u.Press("Sign in with a passkey")
	u.WaitText("Check your email")
	u.nextCode()
	if text := u.Text("body"); strings.Contains(text, "Start over") || strings.Contains(text, "Not now") {
		t.Errorf("the page offers a way round the address:\n%s", text)
	}
	u.inspect("imported-email")
	u.Press("Correct it")
	u.email = "ada@corrected.example"
	u.Fill("dialog [type=email]", u.email)
	u.confirm("Send a code")
	u.Find("#sent-to", u.email)
	u.must(u.Rod.Reload())
	u.Find("#sent-to", u.email)
	u.verify()

	u.WaitText("Save your backup codes")
	u.inspect("imported-lacking")
	u.Press("Not now")
	u.arrivesAt("/orders?id=1#top")

	// The next sign-in asks again, until all is done.
	signInAgain := func() {
		u.must(u.browser.SetCookies(nil))
		u.visit("/again")
		u.Press("Sign in with a passkey")
	}
	signInAgain()
	u.Press("Show my backup codes")
	u.saveCodes()
	u.addSpare()
	u.arrivesAt("/again")
	u.hold(u.laptop)
	signInAgain()
	u.arrivesAt("/again")
}

func TestPagesTakeAClaim(t *testing.T) {
	t.Parallel()
	u := pagesImported(t, true, false)
	claim := func() *visitor.Reply {
		return u.stack.Site.New(t).Post("/api/internal/v1/claims", visitor.Object{"external_id": "4711", "return_to": "/orders"},
			"Authorization", "Bearer "+origin.ServiceToken)
	}
	link := claim().Want(201).Field("link")
	// Opening the link spends nothing.
	u.Open(link)
	u.WaitText(u.email)
	u.must(u.Rod.Reload())
	u.WaitText(u.email)
	u.inspect("claim")
	u.Click("#claim")
	u.Press("Not now")
	u.arrivesAt("/orders")
	claim().Refused(409, "already_claimed")

	u.Open(link)
	u.WaitText("This link does not work")
	u.inspect("claim-ended")
	u.Press("Sign in")
	u.WaitText("X-Queue-External-Id")
	if _, token, _ := strings.Cut(link, "#"); strings.Contains(u.stack.Logs()+u.URL(), token) {
		t.Error("the token reached the log or the app")
	}
}
