package e2e

import (
	"crypto/rand"
	"errors"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/browser"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// tutorialNotRun gives the reason for each block of the tutorial that the test passes over.
var tutorialNotRun = map[string]string{
	"tar -xzf queue-origin_*.tar.gz\n": "it needs a release on GitHub; tools/check-installs unpacks one that it builds",

	"git clone https://github.com/queue-origin/queue-origin source\n" +
		"go build -C source -o ../queue-origin ./cmd/queue-origin\n": "it needs GitHub; the test's binary is built from the same package",

	"sudo install queue-origin /usr/local/bin/\n": "it needs root",

	"cloudflared tunnel login\ncloudflared tunnel create app\ncloudflared tunnel route dns app app.example.com\n" +
		"cloudflared tunnel run --url http://127.0.0.1:8080 app\n": "it needs a Cloudflare account",
}

// A tutorialReader goes down docs/tutorial.md, one block after another.
type tutorialReader struct {
	t    *testing.T
	page string
	// ahead is the blocks that are still to be followed.
	ahead []codeBlock
	// here puts the test's hosts and ports in place of the page's.
	here *strings.Replacer
	env  map[string]string
	// dir is where commands run, and files are saved.
	dir string
}

func newTutorialReader(t *testing.T, here *strings.Replacer) *tutorialReader {
	t.Helper()
	r := &tutorialReader{t: t, page: projectFile(t, "docs/tutorial.md"), here: here, dir: testkit.ShortDir(t)}
	if stray := regexp.MustCompile("(?m)^(    |\t).*|```|~~~").FindString(fenced.ReplaceAllString(r.page, "")); stray != "" {
		t.Fatalf("the page has a block that this test cannot read: %q", stray)
	}
	for _, block := range codeBlocks(r.page) {
		if reason := tutorialNotRun[block.text]; reason != "" {
			t.Logf("not run, as %s:\n%s", reason, block.text)
		} else {
			r.ahead = append(r.ahead, block)
		}
	}
	for text := range tutorialNotRun {
		r.says(text)
	}
	bin := t.TempDir()
	if err := os.Symlink(origin.Binary(t), filepath.Join(bin, "queue-origin")); err != nil {
		t.Fatal(err)
	}
	r.env = map[string]string{"PATH": bin + ":" + os.Getenv("PATH"), "XDG_DATA_HOME": testkit.ShortDir(t)}
	return r
}

// says fails unless the page holds text, and returns what that is here.
func (r *tutorialReader) says(text string) string {
	r.t.Helper()
	if !strings.Contains(r.page, text) {
		r.t.Fatalf("the page does not say %q", text)
	}
	return r.here.Replace(strings.Trim(text, "*`<>"))
}

// next takes the next block, which must be in that language and begin so.
func (r *tutorialReader) next(language, begins string) string {
	r.t.Helper()
	if len(r.ahead) == 0 || r.ahead[0].language != language || !strings.HasPrefix(r.ahead[0].text, begins) {
		r.t.Fatalf("the test expects a %s block that begins %q. Follow this one, or list it in tutorialNotRun: %q", language, begins, r.ahead[:min(1, len(r.ahead))])
	}
	text := r.ahead[0].text
	r.ahead = r.ahead[1:]
	return r.here.Replace(text)
}

// promised takes the lines that the page shows as a command's output, if it shows any.
func (r *tutorialReader) promised() []string {
	if len(r.ahead) == 0 || r.ahead[0].language != "text" {
		return nil
	}
	return strings.Split(strings.TrimSpace(r.next("text", "")), "\n")
}

func (r *tutorialReader) shell(script string) *origin.Process {
	r.t.Helper()
	return origin.Spawn(r.t, origin.Options{Binary: "/bin/sh", Env: r.env}, "-ec", "cd "+r.dir+"\n"+script)
}

// run runs the next block to its end, with any further flags for its last command.
func (r *tutorialReader) run(begins string, flags ...string) string {
	r.t.Helper()
	script := strings.TrimSpace(r.next("sh", begins)) + " " + strings.Join(flags, " ")
	result := r.shell(script).Wait()
	if result.Code != 0 {
		r.t.Fatalf("%s exits %d", script, result.Code)
	}
	for _, line := range r.promised() {
		if !strings.Contains(result.Output(), line) {
			r.t.Fatalf("%s does not print %q", script, line)
		}
	}
	return result.Output()
}

// start is run for a command that the reader leaves running.
func (r *tutorialReader) start(begins string, flags ...string) *origin.Process {
	r.t.Helper()
	process := r.shell("exec " + strings.TrimSpace(r.next("sh", begins)) + " " + strings.Join(flags, " "))
	for _, line := range r.promised() {
		process.WaitLog(line)
	}
	return process
}

func (r *tutorialReader) save(name, text string) string {
	r.t.Helper()
	path := filepath.Join(r.dir, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		r.t.Fatal(err)
	}
	return path
}

// signUp follows the numbered list of step 3, and presses the buttons that it names.
func (r *tutorialReader) signUp(u *pagesUser, private string, spare bool) {
	r.t.Helper()
	loaded := func(path string) {
		u.WaitURL(path)
		testkit.Eventually(r.t, path+" to load", func() bool { return u.Eval(`() => document.readyState`) == "complete" })
	}
	u.Open(private)
	loaded("/auth/login")
	u.Press(r.says("**Sign up**"))
	loaded("/auth/signup")
	u.Fill("[name=email]", u.email)
	u.Press(r.says("**Create account**"))
	u.Fill("[name=code]", u.nextCode())
	u.Press(r.says("**Verify email**"))
	if spare {
		u.WaitText("Add a second passkey")
		u.hold(u.key)
		u.Press(r.says("**Use a phone or key**"))
	}
	u.readCodes()
	u.Click("[name=saved]")
	u.Press(r.says("**Finish**"))
	u.WaitText(r.says("`Hello, you@example.com. Roles: user`"))
	if at := u.URL(); at != private {
		r.t.Errorf("after signing up the reader is at %s", at)
	}
}

// startSavingRelay returns the URL of an SMTP account whose mail lands in an Inbox.
func startSavingRelay(t *testing.T) (string, visitor.Inbox) {
	t.Helper()
	dir := t.TempDir()
	return standin.StartRelay(t, func(string) (int, string) { return 0, "" }, func(message string) {
		name := filepath.Join(dir, rand.Text())
		if err := errors.Join(os.WriteFile(name, []byte(message), 0o600), os.Rename(name, name+".eml")); err != nil {
			t.Error(err)
		}
	}), visitor.Inbox(dir)
}

func awaitListener(t *testing.T, process *origin.Process, port string) {
	t.Helper()
	testkit.Eventually(t, "the app to listen", func() bool {
		if process.Exited() {
			t.Fatal("the app ended as it started")
		}
		conn, err := net.Dial("tcp", "127.0.0.1:"+port)
		if err == nil {
			conn.Close()
		}
		return err == nil
	})
}

func TestTheTutorial(t *testing.T) {
	t.Parallel()
	testkit.Need(t, "python3")
	testkit.Need(t, "curl")
	appPort, port, edgePort := strconv.Itoa(testkit.FreePort(t)), strconv.Itoa(testkit.FreePort(t)), testkit.FreePort(t)
	relay, inbox := startSavingRelay(t)
	r := newTutorialReader(t, strings.NewReplacer(
		"https://app.example.com", "https://app.zone.test:"+strconv.Itoa(edgePort), "app.example.com", "app.zone.test",
		"3000", appPort, "8080", port, "smtp://USER:PASSWORD@smtp.example.com:587", relay,
	))
	b := browser.New(t, "--ignore-certificate-errors")
	u := &pagesUser{Page: b.Page(), t: t, browser: b, email: r.says("`you@example.com`")}
	u.key = u.AddAuthenticator(browser.SecurityKey)
	u.key.Unplug()
	u.laptop = u.AddAuthenticator(browser.Platform)

	// Steps 1 to 4.
	r.run("queue-origin version")
	r.save(r.says("`app.py`"), r.next("python", ""))
	awaitListener(t, r.start("python3"), appPort)
	dev := &origin.DevServer{Process: r.start("queue-origin dev", "--port", port)}
	u.Open(r.says("<http://localhost:8080/>"))
	u.WaitText(r.says("`Hello, stranger. Roles: none`"))
	u.nextCode = func() string { return dev.Code(u.email) }
	r.signUp(u, r.says("<http://localhost:8080/private>"), false)
	r.run("curl")
	r.run("cookie=")
	dev.Signal(os.Interrupt)
	dev.Wait()

	// Steps 5 and 6.
	r.dir, r.env["PORT"] = testkit.ShortDir(t), port
	r.run("queue-origin init")
	written := initialised{t: t, dir: r.dir}
	r.save("secrets.env", regexp.MustCompile(`(?m)^SMTP_URL=.*\n`).ReplaceAllLiteralString(written.file("secrets.env"), r.next("env", "SMTP_URL=")))
	r.run("queue-origin validate")
	r.start("queue-origin run")
	r.run("curl")
	r.run("secret=")

	// Steps 7 and 8.
	ca := standin.NewAuthority(t, "Test")
	standin.Cloudflare{
		Port: edgePort, Origin: "127.0.0.1:" + port, PlainOrigin: true,
		Certificates: ca.KeyPair(90, "*.zone.test"), Secret: written.secret(r.says("`QUEUE_ORIGIN_SECRET`")),
	}.Start(t)
	report := r.run("queue-origin doctor",
		"--resolver", standin.DNS(t, ".zone.test"), "--ranges", r.save("ranges", "127.0.0.1"), "--ca", r.save("ca.pem", ca.PEM), "--timeout", "1m")
	if strings.Contains(report, "WARN") {
		t.Errorf("the page says that the other checks are skipped:\n%s", report)
	}
	u.nextCode = func() string { return inbox.Take(t, u.email, " is your ").Code() }
	r.signUp(u, r.says("`https://app.example.com/private`"), true)

	// With a certificate, the server would take port 80 and trust only the real Cloudflare.
	r.dir = testkit.ShortDir(t)
	pair := ca.Issue(90, "app.zone.test")
	r.save(r.says("`origin.pem`"), pair)
	r.save(r.says("`origin.key`"), pair)
	r.run("queue-origin init")
	initialised{t: t, dir: r.dir}.must("validate")

	if len(r.ahead) > 0 {
		t.Errorf("follow these blocks, or list them in tutorialNotRun: %q", r.ahead)
	}
}
