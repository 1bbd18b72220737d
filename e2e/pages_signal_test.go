package e2e

import (
	"net/http"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// pagesRecordSignals keeps, across pages, each call that could make a password manager
// drop a passkey.
const pagesRecordSignals = `
	for (const name of ["signalUnknownCredential", "signalAllAcceptedCredentials"]) {
		const real = PublicKeyCredential[name].bind(PublicKeyCredential);
		PublicKeyCredential[name] = details => {
			sessionStorage.signals = (sessionStorage.signals ?? "") + name + " ";
			return real(details);
		};
	}`

func TestPagesDropOnlyPasskeysThatWereRemovedHere(t *testing.T) {
	t.Parallel()
	u := pagesCustomer(t)
	u.beforeLoad(pagesNoAutofill)
	u.beforeLoad(pagesRecordSignals)
	signOut := func() {
		u.visit("/auth/account")
		u.WaitText("codes left")
		u.Press("Sign out")
		u.WaitText("You are signed out")
	}

	// A backup is restored that is older than the security key.
	pgtest.Exec(t, u.stack.DB, `CREATE TABLE newer AS SELECT * FROM queue_webauthn_credentials ORDER BY created_at DESC LIMIT 1;
		DELETE FROM queue_webauthn_credentials WHERE id IN (SELECT id FROM newer)`)
	signOut()
	u.hold(u.key)
	u.Press("Sign in with a passkey")
	u.Find("[role=alert]", "registered here")
	u.hold(u.laptop)
	u.Press("Sign in with a passkey")
	u.WaitText("X-Queue-Subject")
	signOut()
	if signals := u.Eval(`() => sessionStorage.signals ?? ""`); signals != "" || len(u.key.Credentials()) != 1 {
		t.Fatalf("the pages signalled %q", signals)
	}

	// The key is back, and is then removed on another device.
	pgtest.Exec(t, u.stack.DB, "INSERT INTO queue_webauthn_credentials SELECT * FROM newer")
	u.Press("Sign in with a passkey")
	u.WaitText("X-Queue-Subject")
	elsewhere := u.client()
	elsewhere.Delete(visitor.Me + "/passkeys/" + pgtest.Value[string](t, u.stack.DB, "SELECT id::text FROM newer")).Want(http.StatusNoContent)
	elsewhere.Delete(visitor.Sessions).Want(http.StatusNoContent)
	u.hold(u.key)
	u.visit("/auth/login")
	u.Press("Sign in with a passkey")
	u.Find("[role=alert]", "no longer registered")
	u.waitHolds(u.key, 0)
}
