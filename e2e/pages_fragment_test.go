package e2e

import "testing"

func TestPagesKeepALinksFragment(t *testing.T) {
	t.Parallel()
	u := pagesStart(t, "min_passkeys 1")
	u.beforeLoad(pagesNoAutofill)
	landsOn := func(link string) {
		t.Helper()
		u.WaitText("X-Queue-Subject")
		if got := u.URL(); got != u.stack.Site.Origin+link {
			t.Errorf("%s landed on %s", link, got)
		}
	}

	// Through a sign-up, which is started over once.
	u.visit("/notes?id=1#key=100%&a=/b?c")
	u.Press("Sign up")
	u.WaitText("Create your account")
	u.email = "ada@exmaple.com"
	u.register("US")
	u.Press("Start over")
	u.confirm("Discard this sign-up")
	u.WaitText("Create your account")
	u.email = "ada@example.com"
	u.register("US")
	u.verify()
	u.saveCodes()
	landsOn("/notes?id=1#key=100%&a=/b?c")

	u.visit("/auth/account")
	u.WaitText("codes left")
	u.goStale()
	u.visit("/transfer#confirm")
	u.Press("Confirm with a passkey")
	landsOn("/transfer#confirm")

	for link, want := range map[string]string{
		"/#/inbox/7":                           "/#/inbox/7",
		"/auth/login?return_to=/a%23own#other": "/a#own",
	} {
		u.must(u.browser.SetCookies(nil))
		u.visit(link)
		u.Press("Sign in with a passkey")
		landsOn(want)
	}
}
