package origin

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/textfile"
)

// DevServer is a running `queue-origin dev`.
type DevServer struct {
	*Process
	// URL is the stand-in edge: http://localhost:PORT.
	URL string
	// Data is the data directory.
	Data string

	port string
	args []string
}

// Dev starts `queue-origin dev` on a free port and new data, with any further flags.
func Dev(t testing.TB, args ...string) *DevServer {
	t.Helper()
	port := strconv.Itoa(testkit.FreePort(t))
	d := &DevServer{URL: "http://localhost:" + port, Data: testkit.ShortDir(t), port: port, args: args}
	d.start(t)
	return d
}

func (d *DevServer) start(t testing.TB) {
	t.Helper()
	d.Process = Spawn(t, Options{}, append([]string{"dev", "--port", d.port, "--data", d.Data}, d.args...)...)
	d.WaitLog("Ctrl-C")
}

// Restart runs dev again on the same port and data, stopping it first if need be.
func (d *DevServer) Restart() {
	d.t.Helper()
	if !d.Exited() {
		d.Stop()
	}
	d.start(d.t)
}

// Secret is a variable of dev's secrets.env, such as QUEUE_SERVICE_TOKEN_DEV.
func (d *DevServer) Secret(name string) string {
	d.t.Helper()
	secrets, err := textfile.ReadEnv(filepath.Join(d.Data, "secrets.env"))
	if err != nil || secrets[name] == "" {
		d.t.Fatalf("no secret %s: %v", name, err)
	}
	return secrets[name]
}

// Run runs a command that takes --config and --envfile against this server.
func (d *DevServer) Run(args ...string) Result {
	d.t.Helper()
	return Run(d.t, Options{}, append(args,
		"--config", filepath.Join(d.Data, "Caddyfile"), "--envfile", filepath.Join(d.Data, "secrets.env"))...)
}

// User is what `dev user` prints.
type User struct {
	ID          string `json:"customer_id"`
	Cookie, JWT string
}

// User signs a customer in with `dev user`, and any further flags.
func (d *DevServer) User(email string, args ...string) (user User) {
	d.t.Helper()
	result := Run(d.t, Options{}, append([]string{"dev", "user", email, "--json", "--data", d.Data}, args...)...)
	if err := json.Unmarshal([]byte(result.Stdout), &user); err != nil || result.Code != 0 {
		d.t.Fatalf("dev user: %v\n%s", err, result.Output())
	}
	return user
}

// Mail is a message that dev printed.
type Mail struct{ To, Subject, Text string }

var (
	printedMail = regexp.MustCompile(`┌─ Mail to (.*)\n│ Subject: (.*)\n│\n((?:│ .*\n)*)└─`)
	mailedCode  = regexp.MustCompile(`\b\d{8}\b`)
)

// Mail returns what has been sent to an address since the latest start, oldest first.
func (d *DevServer) Mail(to string) []Mail {
	var mails []Mail
	for _, match := range printedMail.FindAllStringSubmatch(d.stdout.String(), -1) {
		if strings.EqualFold(match[1], to) {
			mails = append(mails, Mail{match[1], match[2], strings.ReplaceAll(match[3], "│ ", "")})
		}
	}
	return mails
}

// Code waits until an address has been sent a code, and returns the latest.
func (d *DevServer) Code(to string) (code string) {
	d.t.Helper()
	testkit.Eventually(d.t, "a code mailed to "+to, func() bool {
		for _, mail := range d.Mail(to) {
			if found := mailedCode.FindString(mail.Subject); found != "" {
				code = found
			}
		}
		return code != ""
	})
	return code
}
