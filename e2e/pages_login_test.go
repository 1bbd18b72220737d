package e2e

import (
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
)

// pagesWatchAutofill has window.waiting count the browser's open autofill requests,
// keeps their challenges, and offers window.later() to let five minutes pass. Nobody
// picks a passkey: a virtual authenticator would, if a request reached it late.
const pagesWatchAutofill = `{
	window.waiting = 0;
	window.challenges = new Set();
	const [wait, now] = [setTimeout, Date.now];
	window.setTimeout = (fn, ms) => {
		if (ms > 60000 && ms < 300000) window.later = () => { Date.now = () => now() + 300000; fn() };
		return wait(fn, ms);
	};
	const get = navigator.credentials.get.bind(navigator.credentials);
	navigator.credentials.get = options => {
		if (options.mediation !== "conditional") return get(options);
		window.waiting++;
		challenges.add(String(options.publicKey.challenge));
		const untilAborted = () => new Promise((_, reject) => {
			options.signal.throwIfAborted();
			options.signal.addEventListener("abort", () => reject(options.signal.reason));
		});
		return get(options).then(untilAborted).finally(() => window.waiting--);
	};
}`

func (u *pagesUser) waitAutofill() {
	u.t.Helper()
	testkit.Eventually(u.t, "autofill to be pending", func() bool { return u.Eval(`() => String(window.waiting)`) == "1" })
}

func TestPagesSignIn(t *testing.T) {
	t.Parallel()
	u := pagesCustomer(t)
	// A virtual authenticator serves one tab, so the second gets a keychain of its own.
	other := u.anotherTab()
	keychain := other.AddAuthenticator(browser.Platform)
	other.visit("/auth/account")
	other.Press("Add a passkey")
	other.WaitText("The passkey was added")
	other.Open("about:blank")
	u.Press("Sign out")
	u.WaitText("You are signed out")

	// Autofill alone.
	u.visit("/by-autofill")
	u.WaitText("X-Queue-Subject")
	u.WaitURL("/by-autofill")
	u.visit("/auth/account")
	u.Press("Sign out")
	u.WaitText("You are signed out")

	// The button, in two tabs that both have autofill pending. A request that finds
	// nobody present stays unanswered, also after they return.
	u.laptop.SetPresence(false)
	keychain.SetPresence(false)
	tabs := map[string]*pagesUser{"/first": u, "/second": other}
	u.beforeLoad(pagesWatchAutofill)
	other.beforeLoad(pagesWatchAutofill)
	u.visit("/auth/login")
	u.waitAutofill()
	u.Eval(`() => later()`)
	testkit.Eventually(t, "autofill to get a new challenge", func() bool { return u.Eval(`() => String(challenges.size)`) == "2" })
	for path, tab := range tabs {
		tab.visit(path)
		tab.waitAutofill()
	}
	u.laptop.SetPresence(true)
	keychain.SetPresence(true)
	for path, tab := range tabs {
		tab.waitAutofill()
		tab.Press("Sign in with a passkey")
		tab.WaitText("X-Queue-Subject")
		tab.WaitURL(path)
	}
}

func TestPagesStepUpAndComeBack(t *testing.T) {
	t.Parallel()
	u := pagesCustomer(t)
	u.goStale()
	u.visit("/transfer?amount=5&to=a%26b")
	u.WaitText("Confirm that it is you")

	u.laptop.SetVerified(false)
	u.Press("Confirm with a passkey")
	u.Find("[role=alert]", "closed or timed out")
	u.inspect("step-up")
	u.hold(u.laptop)
	u.Press("Confirm with a passkey")
	u.WaitText("X-Queue-Subject")
	if got := u.URL(); got != u.stack.Site.Origin+"/transfer?amount=5&to=a%26b" {
		t.Errorf("came back to %s", got)
	}
}

// pagesPasswordManager hands the page plain objects, as extensions do, in a browser
// with no Signal API.
const pagesPasswordManager = `
	for (const name of ["signalUnknownCredential", "signalAllAcceptedCredentials", "signalCurrentUserDetails",
		"parseCreationOptionsFromJSON", "parseRequestOptionsFromJSON"]) delete PublicKeyCredential[name];
	PublicKeyCredential.isConditionalMediationAvailable = undefined;
	for (const method of ["create", "get"]) {
		const real = navigator.credentials[method].bind(navigator.credentials);
		navigator.credentials[method] = async options => {
			const {id, rawId, type, response: r} = await real(options);
			const {clientDataJSON, attestationObject, authenticatorData, signature, userHandle} = r;
			return {id, rawId, type, toJSON: method === "get" ? PublicKeyCredential.prototype.toJSON : undefined,
				response: {clientDataJSON, attestationObject, authenticatorData, signature, userHandle,
					getTransports: AuthenticatorAttestationResponse.prototype.getTransports}};
		};
	}`

func TestPagesWorkWithAPasswordManager(t *testing.T) {
	t.Parallel()
	u := pagesStart(t, "min_passkeys 1")
	u.beforeLoad(pagesPasswordManager)
	u.visit("/auth/signup?return_to=/auth/account")
	u.register("US")
	u.verify()
	u.saveCodes()
	u.WaitText("You have only one passkey")
	u.Press("Sign out")
	u.Press("Sign in with a passkey")
	u.WaitText("X-Queue-Subject")
}

func TestPagesPutFailuresInPlainWords(t *testing.T) {
	t.Parallel()
	u := pagesCustomer(t)
	u.beforeLoad(pagesNoAutofill)
	u.Press("Sign out")
	u.WaitText("You are signed out")

	// A refusal must leave the passkey in the picker.
	pgtest.Exec(t, u.stack.DB, "UPDATE queue_customers SET suspended_at = now()")
	u.Press("Sign in with a passkey")
	u.Find("[role=alert]", "suspended")
	pgtest.Exec(t, u.stack.DB, "DELETE FROM queue_sessions; DELETE FROM queue_webauthn_credentials")
	u.Press("Sign in with a passkey")
	u.Find("[role=alert]", "not registered here")

	for name, words := range map[string]string{
		"NotAllowedError": "closed or timed out", "AbortError": "interrupted", "SecurityError": "at this web address",
		"ConstraintError": "screen lock", "NotSupportedError": "kind of passkey", "NotReadableError": "did not answer",
		"OperationError": "still open", "UnknownError": "could not use the passkey",
	} {
		u.Eval(`name => { navigator.credentials.get = () => Promise.reject(new DOMException("raw text", name)) }`, name)
		u.Press("Sign in with a passkey")
		u.Find("[role=alert]", words)
		if text := u.Text("[role=alert]"); strings.Contains(text, "raw text") || strings.Contains(text, name) {
			t.Errorf("%s is shown as %q", name, text)
		}
	}

	u.beforeLoad(`delete window.PublicKeyCredential`)
	u.visit("/auth/login")
	u.Find("[role=alert]", "This browser cannot use passkeys")
	u.stack.Stop()
	u.Press("Sign in with a passkey")
	u.Find("[role=alert]", "could not reach the server")
}
