package e2e

import (
	"maps"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// guideBlocks returns the guide's examples in one language.
func guideBlocks(t *testing.T, language string) (blocks []string) {
	t.Helper()
	for _, found := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(projectFile(t, "docs/moving-in.md"), -1) {
		blocks = append(blocks, found[1])
	}
	return blocks
}

// mover is a person with a browser and a keychain.
type mover struct {
	*browser.Page
	site string
}

func newMover(t *testing.T, b *browser.Browser, site string) mover {
	t.Helper()
	m := mover{b.Page(), site}
	m.AddAuthenticator(browser.Platform)
	if _, err := m.Rod.EvalOnNewDocument(pagesNoAutofill); err != nil {
		t.Fatal(err)
	}
	return m
}

func (m mover) useOldForm(site, button string, fields map[string]string) {
	m.Open(site + "/login")
	for name, value := range fields {
		m.Fill("[name="+name+"]", value)
	}
	m.Find("#join:not([hidden])", "")
	m.Press(button)
}

func (m mover) signIn() {
	m.Open(m.site + "/")
	m.WaitURL("/auth/login")
	m.Click("#sign-in-button")
	m.Press("Not now")
}

func TestAnAppMovesInByTheGuide(t *testing.T) {
	t.Parallel()
	psql, sql, shell := testkit.Need(t, "psql"), guideBlocks(t, "sql"), guideBlocks(t, "sh")
	database, port, mail := pgtest.URL(t), strconv.Itoa(testkit.FreePort(t)), t.TempDir()
	site, env := "http://localhost:"+port, keygen(t)

	source := regexp.MustCompile(`(?m)^ +`).ReplaceAllString(projectFile(t, "e2e/testdata/apps/diary/server.js"), "")
	for _, block := range guideBlocks(t, "js") {
		block = strings.Replace(block, `"https://app.example.com/api/internal/v1/claims"`, "`${process.env.SITE}/api/internal/v1/claims`", 1)
		if !strings.Contains(source, regexp.MustCompile(`(?m)^ +`).ReplaceAllString(block, "")) {
			t.Fatalf("the app does not hold the guide's lines:\n%s", block)
		}
	}
	app := origin.StartNode(t, "diary", map[string]string{
		"APP_DATABASE_URL": database, "SITE": "http://127.0.0.1:" + port, "QUEUE_SERVICE_TOKEN_APP": env["QUEUE_SERVICE_TOKEN_APP"],
	})
	alone := "http://" + strings.Replace(app.Addr, "127.0.0.1", "localhost", 1)
	ada, bob := newMover(t, browser.New(t), site), newMover(t, browser.New(t), site)
	ada.useOldForm(alone, "Join", map[string]string{"email": "Ada@example.com", "note": "buy milk"})
	ada.WaitText("buy milk. Signed in by the app")
	bob.useOldForm(alone, "Join", map[string]string{"email": "bob@example.com", "password": "hunter2", "note": "call Ada"})
	bob.WaitText("call Ada. Signed in by the app")
	pgtest.Exec(t, database, "UPDATE users SET is_staff = true, stripe_customer_id = 'cus_ada' WHERE name = 'Ada'")

	// Step 1. Roles are the server's, so this one takes a name that no other test has.
	role := "moved_" + pgtest.Value[string](t, database, "SELECT current_database()")
	grants := strings.NewReplacer("ROLE queue_origin", "ROLE "+role, "AUTHORIZATION queue_origin", "AUTHORIZATION "+role).Replace(sql[0])
	pgtest.Exec(t, database, grants+"REVOKE TEMPORARY ON DATABASE "+strings.TrimPrefix(role, "moved_")+" FROM PUBLIC")
	ours, err := url.Parse(database)
	if err != nil {
		t.Fatal(err)
	}
	ours.User = url.UserPassword(role, "choose one")
	caddyfile := strings.NewReplacer(
		"rp_id example.com", "rp_id localhost", "https://app.example.com", site, "\napp.example.com {", "\nhttp://:"+port+" {\nbind 127.0.0.1",
		"postmark {env.POSTMARK_SERVER_TOKEN}", "file "+mail, "localhost:3000", app.Addr,
	).Replace(guideBlocks(t, "caddyfile")[0])
	maps.Copy(env, map[string]string{"PORT": port, "DATABASE_URL": pgBouncer(t, ours.String()), "ENFORCE": "false"})
	env["FLAG_ENFORCE_QUEUE_CF_ORIGIN"] = "false" // As step 1 says. TestNoRequestGetsPastARecipe enforces the guard.
	o := origin.Start(t, origin.Options{Caddyfile: caddyfile, Env: env, Files: map[string]string{"customers.sql": sql[1]}})
	ada.useOldForm(site, "Use passkey", nil)
	ada.WaitText("buy milk. Signed in by the app")
	o.WaitLog("session_missing_seen")

	// Steps 2 and 3.
	makeFile := exec.Command("sh", "-c", strings.Replace(shell[0], "psql", psql, 1))
	makeFile.Dir, makeFile.Env = o.Dir, append(os.Environ(), "APP_DATABASE_URL="+database)
	if out, err := makeFile.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	follow := func(line string, want ...string) string {
		t.Helper()
		result := o.Run(strings.Fields(line)[1:]...)
		for _, text := range want {
			if result.Code != 0 || !strings.Contains(result.Output(), text) {
				t.Fatalf("%s exits %d, and does not say %q:\n%s", line, result.Code, text, result.Output())
			}
		}
		return result.Stdout
	}
	dryRun, importing, _ := strings.Cut(shell[1], "\n")
	follow(dryRun, "2 created", "no passkey: 1")
	follow(shell[2], "0 imported")
	follow(importing, "2 created")
	if sent := visitor.Inbox(mail).Unread(t, "ada@example.com"); len(sent) > 0 {
		t.Errorf("import sent mail: %v", sent)
	}

	// Step 5, and then step 4 for someone who comes late.
	o.Reload(map[string]string{"ENFORCE": "true", "SIGNUP": "open"})
	ada.signIn()
	ada.WaitText("buy milk. Signed in by Queue Origin")
	follow(shell[2], "1 have signed in here and 1 have not. 1 of those")
	bob.Open(site + "/")
	bob.WaitURL("/auth/login")
	password := map[string]string{"email": "bob@example.com", "password": "hunter2"}
	bob.useOldForm(site, "Use password", password)
	bob.Click("#claim")
	bob.Press("Not now")
	bob.WaitText("call Ada. Signed in by Queue Origin")
	bob.useOldForm(site, "Use password", password)
	bob.WaitURL("/auth/login")
	follow(importing, "0 created, 0 updated, 2 unchanged")
	follow("queue-origin audit verify", "intact")

	// The way back leaves the old passkey working in the app.
	o.Reload(map[string]string{"ENFORCE": "false"})
	ada.Open(site + "/auth/sign-out")
	ada.Press("Sign out")
	ada.WaitURL("/login")
	ada.useOldForm(site, "Use passkey", nil)
	ada.WaitText("buy milk. Signed in by the app")

	exported := follow("queue-origin customer export", "exported: 2", "Backup codes do not travel", `"staff"`, "cus_ada")
	o.Stop()
	maps.Copy(env, map[string]string{"DATABASE_URL": pgtest.URL(t), "ENFORCE": "true"})
	o = origin.Start(t, origin.Options{Caddyfile: caddyfile, Env: env})
	if err := os.WriteFile(filepath.Join(o.Dir, "customers.jsonl"), []byte(exported), 0o600); err != nil {
		t.Fatal(err)
	}
	follow("queue-origin customer import customers.jsonl", "2 created")
	if again := follow("queue-origin customer export"); again != exported {
		t.Errorf("the first installation had\n%sand the second has\n%s", exported, again)
	}
	ada.signIn()
	ada.WaitText("buy milk. Signed in by Queue Origin")
	bob.signIn()
	bob.WaitText("call Ada. Signed in by Queue Origin")
}
