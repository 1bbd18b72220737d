package e2e

import (
	"bufio"
	"encoding/base64"
	"net/http"
	"net/http/cgi"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const apiKeys = visitor.Me + "/api-keys"

func newKey(v *visitor.Visitor) (id, key string) {
	made := v.Post(apiKeys, visitor.Object{"name": "script"}).Want(http.StatusCreated)
	return made.Field("id"), made.Field("key")
}

// bearing returns a client with no cookie that sends the token.
func bearing(t *testing.T, site visitor.Site, token string) *visitor.Visitor {
	v := site.New(t)
	v.Header.Set("Authorization", "Bearer "+token)
	return v
}

func basic(user, password string) string {
	return "Basic " + base64.StdEncoding.EncodeToString([]byte(user+":"+password))
}

func TestAKeyOpensItsPathsAndNoOther(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Identity: "api_keys\nroles pro", Global: "debug", Servers: "log_credentials", Site: `
		log
		user_header Remote-User id
		customer_token /api/* api_key
		surface customer {
			except / /public*
		}
		require_session / {
			optional
		}
		require_session /api/pro* {
			roles pro
			forbidden /public
		}
		require_session /api/trade* {
			paper_gate
		}
		require_session /api/withdraw* {
			fresh
		}
		require_session /api/staff* {
			operator
		}`})
	// Signing up uses /api/v1, which the gate's matcher covers too.
	customer, stranger := s.Site.SignUp(t), s.Site.New(t)
	id, key := newKey(customer)
	script := bearing(t, s.Site, key)

	for _, sent := range [][]string{{"Authorization", "bearer " + key}, {"Authorization", basic("anyone", key)}, {"X-Api-Key", key}} {
		reply := stranger.Post("/api/data", "x", append(sent, "Origin", "https://tool.example", "Sec-Fetch-Site", "cross-site")...)
		wantNamed(t, sent[0], reply, customer.ID)
		expectReplyHeaders(t, seenByApp(t, reply), map[string]string{
			"X-Queue-Credential": "api_key", "X-Queue-Client": "", "X-Queue-Session": id, "X-Queue-Roles": "antlers-user", "Authorization": "", "X-Api-Key": "",
		})
		expectReplyHeaders(t, reply.Header, map[string]string{
			"Cloudflare-Cdn-Cache-Control": "no-store", "Access-Control-Allow-Origin": "*", "Access-Control-Allow-Credentials": "",
		})
		stranger.Get("/private", sent...).Refused(401, "unauthenticated")
		stranger.Get(visitor.Me, sent...).Refused(401, "unauthenticated")
		stranger.Post(apiKeys, visitor.Object{"name": "more"}, sent...).Refused(401, "unauthenticated")
		wantNamed(t, "an optional page", stranger.Get("/", sent...), "")
		wantNamed(t, "a public page", stranger.Get("/public", sent...), "")
	}
	for _, sent := range [][]string{{"Authorization", "token " + key}, {"Authorization", basic(key, "")}, {"X-Api-Key", `"` + key + `"`}, {"Cookie", "queue_session=" + key}} {
		stranger.Get("/api/data", sent...).Want(401)
		stranger.Get("/public", sent...).OK()
	}
	expectReplyHeaders(t, seenByApp(t, stranger.Get("/api/data", "X-Api-Key", key, "Authorization", basic("own", "word"))), map[string]string{"Authorization": basic("own", "word")})
	expectReplyHeaders(t, seenByApp(t, script.Get("/api/data", "X-Api-Key", "qk_own")), map[string]string{"X-Api-Key": "qk_own"})
	expectReplyHeaders(t, seenByApp(t, customer.Get("/api/data", "X-Queue-Credential", "api_key")), map[string]string{"X-Queue-Credential": "", "X-Queue-Subject": customer.ID})
	customer.Post("/api/data", "x", "Origin", "https://evil.example", "Sec-Fetch-Site", "cross-site").Refused(403, "cross_origin")
	bearing(t, s.Site, seenByApp(t, script.Get("/api/data")).Get("X-Queue-Assertion")).Get("/api/data").Want(401)

	script.Get("/api/pro", "Accept", "text/html").Refused(403, "forbidden")
	script.Get("/api/trade").Refused(403, "paper_gate_required")
	script.Get("/api/withdraw").Refused(403, "step_up_required")
	customer.Get("/api/withdraw", "X-Api-Key", key).Refused(403, "step_up_required")
	script.Get("/api/staff").Want(401)
	script.Get("/%61pi/data").Refused(400, "bad_path")
	pgtest.Exec(t, s.DB, "UPDATE queue_customer_roles SET role = 'pro'")
	awaitStatus(t, script, "/api/pro", 200)

	for _, c := range []struct {
		header []string
		status int
		basic  bool
	}{
		{nil, 401, true},
		{[]string{"Authorization", "Bearer qk_" + strings.Repeat("a", 64), "Accept", "text/html"}, 401, true},
		{[]string{"Sec-Fetch-Mode", "cors", "Sec-Fetch-Site", "same-origin"}, 401, false},
		{navigation, 302, false},
	} {
		if offer := stranger.Get("/api/data", c.header...).Want(c.status).Header.Get("WWW-Authenticate"); strings.HasPrefix(offer, "Basic realm=") != c.basic {
			t.Errorf("a caller with %q was offered %q", c.header, offer)
		}
	}

	s.Stop()
	encoded := strings.TrimPrefix(basic("anyone", key), "Basic ")
	for _, arrived := range s.App.Requests() {
		for name, values := range arrived.Header {
			if text := strings.Join(values, " "); strings.Contains(text, key) || text == basic(key, "") || strings.Contains(text, encoded) {
				t.Errorf("the app got the key in %s at %s", name, arrived.URI)
			}
		}
	}
	// The one line that has it is for the cookie, which log_credentials asks for.
	if logs := strings.ReplaceAll(s.Logs(), "queue_session="+key, ""); strings.Contains(logs, key) || strings.Contains(logs, encoded) || !strings.Contains(logs, "/api/trade") {
		t.Error("the log holds the key, or no requests")
	}
	if strings.Contains(pgtest.Dump(t, s.DB), key[3:]) {
		t.Error("the database holds the key")
	}
}

func TestATokenGatesOptions(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{Identity: "api_keys", Site: `
		throttle /limited* 1/1h {
			key {header.X-Api-Key}
		}
		identity
		customer_token /limited* api_key
		customer_token /cors* api_key {
			preflight pass
		}
		customer_token /files* api_key {
			shared_cache
			assertion off
		}
		@reads {
			method GET
			path /reports*
		}
		customer_token @reads api_key
		@closed not path /files*
		require_session @closed
		handle /inner* {
			customer_token api_key
		}`})
	customer, other, stranger := s.Site.SignUp(t), s.Site.SignUp(t), s.Site.New(t)
	_, key := newKey(customer)
	_, otherKey := newKey(other)
	script := bearing(t, s.Site, key)

	stranger.Get("/limited", "X-Api-Key", key).OK()
	stranger.Get("/limited", "X-Api-Key", key).Want(429)
	expectReplyHeaders(t, seenByApp(t, stranger.Get("/limited", "X-Api-Key", otherKey)), map[string]string{"X-Queue-Subject": other.ID, "X-Api-Key": ""})

	reply := script.Get("/files/a")
	if reply.Header.Get("Cloudflare-Cdn-Cache-Control") != "" || seenByApp(t, reply).Get("X-Queue-Assertion") != "" {
		t.Errorf("shared_cache and assertion off gave %v", reply.Header)
	}
	script.Get("/reports").OK()
	script.Post("/reports", "x").Want(401)
	script.Get("/reports", "X-HTTP-Method-Override", "DELETE").Refused(400, "bad_method")

	// One person's cookie does not carry another's key past the outer gate.
	script.Get("/inner").Want(401)
	expectReplyHeaders(t, seenByApp(t, other.Get("/inner", "X-Api-Key", key)), map[string]string{"X-Queue-Subject": other.ID})
	s.WaitLog("token_shut_out")

	preflight := []string{"Origin", "https://tool.example", "Access-Control-Request-Method", "PUT", "Access-Control-Request-Headers", "x-api-key", "X-Api-Key", key}
	arrived := len(s.App.Requests())
	expectReplyHeaders(t, stranger.Do("OPTIONS", "/files/a", nil, preflight...).Want(204).Header, map[string]string{
		"Access-Control-Allow-Origin": "https://tool.example", "Access-Control-Allow-Headers": "x-api-key", "Access-Control-Allow-Credentials": "",
	})
	if passed := stranger.Do("OPTIONS", "/cors", nil, preflight...).OK(); passed.Body != "" || len(s.App.Requests()) != arrived+1 || s.App.Last().Header.Get("X-Api-Key") != "" {
		t.Errorf("preflight pass gave %q, and the app saw %v", passed.Body, s.App.Last())
	}
	expectReplyHeaders(t, script.Get("/cors", "Origin", "https://tool.example").OK().Header, map[string]string{"Access-Control-Allow-Origin": ""})
}

func TestWhatEndsAKeyClosesItsStreamsOnEveryNode(t *testing.T) {
	t.Parallel()
	opts := origin.StackOptions{Identity: "api_keys", Upstream: streamsApp(t, nil), Site: "identity\ncustomer_token api_key"}
	first := origin.StartStack(t, opts)
	opts.Env = first.Shared
	second := origin.StartStack(t, opts)

	for what, end := range map[string]func(v *visitor.Visitor, id string){
		"removal":             func(v *visitor.Visitor, id string) { v.Delete(apiKeys + "/" + id).Want(204) },
		"sign-out everywhere": func(v *visitor.Visitor, _ string) { v.Delete(visitor.Sessions).Want(204) },
		"recovery":            func(v *visitor.Visitor, _ string) { v.Redeem(v.Codes[0]).OK() },
		"erasure":             func(v *visitor.Visitor, _ string) { v.Delete(visitor.Me) },
		"expiry": func(_ *visitor.Visitor, id string) {
			pgtest.Exec(t, first.DB, "UPDATE queue_credentials SET expires_at = $1 WHERE id = $2", time.Now().Add(500*time.Millisecond), id)
		},
	} {
		v := first.Site.SignUp(t)
		id, key := newKey(v)
		script := bearing(t, second.Site, key)
		stream := streamsSend(t, script, false, http.MethodGet, "/events", nil)
		events := bufio.NewReader(stream.Body)
		if line, err := events.ReadString('\n'); err != nil {
			t.Fatalf("the stream gave %q, %v", line, err)
		}
		end(v, id)
		if _, err := events.ReadByte(); err == nil || strings.Contains(err.Error(), "Timeout") {
			t.Errorf("a stream outlived its key's %s: %v", what, err)
		}
		stream.Body.Close()
		script.Get("/").Want(401)
	}
	v := first.Site.SignUp(t)
	withinASecond(t, "a key's removal", func() func() bool {
		id, key := newKey(v)
		script := bearing(t, second.Site, key)
		script.Get("/").OK()
		v.Delete(apiKeys + "/" + id).Want(204)
		return func() bool { return script.Get("/").Status == 401 }
	})
}

func TestGitClonesAndPushesWithAKey(t *testing.T) {
	t.Parallel()
	program, root, home := testkit.Need(t, "git"), t.TempDir(), t.TempDir()
	git := func(args ...string) (string, error) {
		cmd := exec.CommandContext(t.Context(), program, append([]string{"-c", "user.name=Test", "-c", "user.email=test@example.com"}, args...)...)
		cmd.Dir, cmd.Env = home, []string{"HOME=" + home, "PATH=" + os.Getenv("PATH"), "GIT_TERMINAL_PROMPT=0", "GIT_CONFIG_NOSYSTEM=1"}
		out, err := cmd.CombinedOutput()
		return string(out), err
	}
	must := func(args ...string) string {
		t.Helper()
		out, err := git(args...)
		if err != nil {
			t.Fatalf("git %q: %v\n%s", args, err, out)
		}
		return out
	}
	must("init", "--bare", "--initial-branch=main", filepath.Join(root, "notes.git"))
	must("-C", filepath.Join(root, "notes.git"), "config", "http.receivepack", "true")
	app := httptest.NewServer(&cgi.Handler{Path: program, Args: []string{"http-backend"}, Root: "/git", Env: []string{"GIT_PROJECT_ROOT=" + root, "GIT_HTTP_EXPORT_ALL=1"}})
	defer app.Close()

	s := origin.StartStack(t, origin.StackOptions{Identity: "api_keys", Upstream: app.Listener.Addr().String(), Site: "surface customer\ncustomer_token /git/* api_key"})
	v := s.Site.SignUp(t)
	id, key := newKey(v)
	remote := strings.Replace(s.URL, "//", "//me:"+key+"@", 1) + "/git/notes.git"

	must("clone", remote, "first")
	must("-C", "first", "commit", "--allow-empty", "--message", "Through the gate")
	must("-C", "first", "push", "origin", "HEAD:main")
	must("clone", remote, "second")
	if log := must("-C", "second", "log"); !strings.Contains(log, "Through the gate") {
		t.Errorf("the clone has:\n%s", log)
	}
	v.Delete(apiKeys + "/" + id).Want(204)
	if out, err := git("clone", remote, "third"); err == nil || !strings.Contains(out, "Authentication failed") {
		t.Errorf("with a removed key, git said: %v\n%s", err, out)
	}
}

func TestPagesMakeAndRemoveAKey(t *testing.T) {
	t.Parallel()
	u := pagesCustomer(t, "api_keys")
	u.goStale()
	u.Press("New API key")
	u.Fill("dialog input", pagesMarkup)
	u.inspect("account-key-new")
	u.clickWith("dialog button", "Create key")
	key := u.Find("dialog code", "qk_").MustText()
	u.inspect("account-key-shown")
	u.confirm("Done")
	u.Find("#api-keys li", pagesMarkup)
	u.Find("#api-keys li", "Expires on")
	u.Find("#activity li", "API key created")
	u.inspect("account-keys")
	if len(key) != 67 || strings.Contains(u.Text("body"), key) {
		t.Errorf("the key %q is not whole, or is still shown", key)
	}
	u.Click(`#api-keys button`)
	u.confirm("Remove key")
	u.WaitText("API key removed")
	if n := u.audited("customer.api_key.revoked"); n != 1 {
		t.Errorf("%d keys were ended", n)
	}
}

func TestAnOperatorSeesAndEndsAKey(t *testing.T) {
	t.Parallel()
	s, enrol := adminStack(t, origin.StackOptions{Identity: "api_keys"})
	customer := s.Site.SignUp(t)
	newKey(customer)
	p := enrol()
	p.Find("#content[data-loaded]", "")
	p.Open(s.Site.Origin + "/auth/admin/customers/" + customer.ID)
	p.Find("tr", "script")
	p.inspect("customer-keys")
	p.Click(`button[aria-label*="script"]`)
	p.submit("API key ended")
	p.WaitText("No API keys")
	customer.Get(apiKeys).OK().Has("api_keys.#", "0")
}
