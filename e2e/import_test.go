package e2e

import (
	"bufio"
	"context"
	"crypto/rand"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// manyCustomers writes a file of customers with two passkeys each, in no useful order.
func manyCustomers(t testing.TB, count int) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "customers.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	out, key := bufio.NewWriter(file), base64.RawURLEncoding.EncodeToString(visitor.NewPasskey().PublicKey())
	for i := range count {
		name, handle := rand.Text()[:12], rand.Text()[:24]
		passkey := func() string {
			return fmt.Sprintf(`{"id":%q,"public_key":%q,"user_handle":%q,"sign_count":0,"transports":["internal"],"backup_eligible":true,"backup_state":true,"label":"Phone"}`,
				rand.Text()[:24], key, handle)
		}
		fmt.Fprintf(out, `{"external_id":"%d","email":"%s@example.com","email_verified":true,"display_name":"Ann %[2]s","jurisdiction":"US","created_at":"2025-01-31T09:00:00Z","passkeys":[%s,%s]}`+"\n",
			i, name, passkey(), passkey())
	}
	if err := out.Flush(); err != nil {
		t.Fatal(err)
	}
	return file.Name()
}

func TestImportCommand(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{})
	run := func(stdin string, code int, want string, flags ...string) origin.Result {
		t.Helper()
		result := origin.Run(t, origin.Options{Env: s.Shared, Stdin: stdin}, append([]string{"customer", "import", "-", "--config", s.Dir + "/Caddyfile"}, flags...)...)
		if result.Code != code || !strings.Contains(result.Output(), want) || strings.Contains(result.Output(), "\r") {
			t.Fatalf("exit %d, want %d and %q with no bar:\n%s", result.Code, code, want, result.Output())
		}
		return result
	}
	const file = "Email;External ID\na@example.com;0042\nnobody;43\n"
	run(file, 1, "line 3: email is not an address")
	run(file, 1, "1 created, 0 updated, 0 unchanged, 1 invalid", "--dry-run")
	run("name\nAnn\n", 1, "has the column email")
	var counts map[string]int
	if out := run(file, 0, "line 3", "--skip-invalid", "--json").Stdout; json.Unmarshal([]byte(out), &counts) != nil || counts["created"] != 1 || counts["invalid"] != 1 {
		t.Errorf("--json printed %s", out)
	}
	if id := pgtest.Value[string](t, s.DB, "SELECT string_agg(external_id, ' ') FROM queue_customers"); id != "0042" {
		t.Errorf("imported %q", id)
	}

	t.Run("on a terminal", func(t *testing.T) {
		line := fmt.Sprintf("%s customer import %s --dry-run --config %s/Caddyfile", origin.Binary(t), manyCustomers(t, 10), s.Dir)
		terminal := exec.Command(testkit.Need(t, "script"), "-qec", line, os.DevNull)
		terminal.Env = []string{"HOME=" + t.TempDir()}
		for name, value := range s.Shared {
			terminal.Env = append(terminal.Env, name+"="+value)
		}
		if out, err := terminal.CombinedOutput(); err != nil || !regexp.MustCompile(`(?s)Reading +\d+% \|.*Checking +100% \|.*10 created`).Match(out) {
			t.Errorf("%v: %q", err, out)
		}
	})
}

func TestAKilledImportIsRunAgainBesideSignIns(t *testing.T) {
	t.Parallel()
	const count = 2500
	s := origin.StartStack(t, origin.StackOptions{})
	v, file := s.Site.SignUp(t), manyCustomers(t, count)
	changes := func() int {
		return pgtest.Value[int](t, s.DB, "SELECT count(*) FROM queue_changes WHERE subject_id <> $1", v.ID)
	}
	imported := func() int { return pgtest.Value[int](t, s.DB, "SELECT count(external_id) FROM queue_customers") }

	// The second batch waits for this row, with its transaction open.
	release := pgtest.Hold(t, s.DB, "INSERT INTO queue_customers (id, email, jurisdiction, created_at, external_id) VALUES (gen_random_uuid(), 'x@example.com', '', now(), '1500')")
	start := func() *origin.Process {
		return origin.Spawn(t, origin.Options{Env: s.Shared}, "customer", "import", file, "--config", s.Dir+"/Caddyfile")
	}
	first := start()
	testkit.Eventually(t, "the first batch", func() bool { return imported() > 0 })
	v.SignIn().OK()
	first.Kill()
	release()
	if done := imported(); done != 1000 {
		t.Fatalf("%d customers were imported before the kill", done)
	}

	second := start()
	for !second.Exited() {
		v.SignIn().Want(http.StatusOK)
		time.Sleep(50 * time.Millisecond)
	}
	if result := second.Wait(); result.Code != 0 || !strings.Contains(result.Stdout, "1500 created, 0 updated, 1000 unchanged") {
		t.Fatal(result.Output())
	}
	audited := pgtest.Value[int](t, s.DB, "SELECT count(*) FROM customer_audit_events WHERE action = 'customer.imported'")
	if keys := pgtest.Value[int](t, s.DB, "SELECT count(user_handle) FROM queue_webauthn_credentials"); keys != 2*count || audited != count || changes() > 0 {
		t.Errorf("%d passkeys, %d audit rows and %d rows in the change feed", keys, audited, changes())
	}
	auditAwaitSealed(t, s.DB)
	auditVerify(t, s, 0, "")
}

// BenchmarkImport compares the command with COPY of the rows that it wrote: into the same
// tables of another installation, and into tables with no index or constraint. No node runs.
func BenchmarkImport(b *testing.B) {
	tables := []string{"queue_customers", "queue_webauthn_credentials", "queue_customer_roles", "customer_audit_events"}
	for _, count := range []int{100_000, 1_000_000} {
		b.Run(strconv.Itoa(count), func(b *testing.B) {
			file := manyCustomers(b, count)
			for b.Loop() {
				s, empty := origin.StartStack(b, origin.StackOptions{}), origin.StartStack(b, origin.StackOptions{})
				s.Stop()
				empty.Stop()
				importing := measure(b, s, "import", "customer", "import", file)
				measure(b, s, "export", "customer", "export")

				var same, bare time.Duration
				for _, table := range tables {
					rows := filepath.Join(b.TempDir(), table)
					copyRows(b, s.DB, "COPY "+table+" TO STDOUT", rows)
					same += copyRows(b, empty.DB, "COPY "+table+" FROM STDIN", rows)
					pgtest.Exec(b, empty.DB, "CREATE TABLE bare_"+table+" (LIKE "+table+")")
					bare += copyRows(b, empty.DB, "COPY bare_"+table+" FROM STDIN", rows)
				}
				b.ReportMetric(same.Seconds(), "s-copy")
				b.ReportMetric(importing.Seconds()/same.Seconds(), "x-copy")
				b.ReportMetric(bare.Seconds(), "s-bare-copy")
				b.ReportMetric(importing.Seconds()/bare.Seconds(), "x-bare-copy")
			}
		})
	}
}

// measure reports a command's time and peak memory. It drops the command's standard output.
func measure(b *testing.B, s *origin.Stack, name string, args ...string) time.Duration {
	var stderr strings.Builder
	cmd := exec.Command(origin.Binary(b), append(args, "--config", s.Dir+"/Caddyfile")...)
	cmd.Stdout, cmd.Stderr, cmd.Env = io.Discard, &stderr, []string{"HOME=" + s.Dir}
	for variable, value := range s.Shared {
		cmd.Env = append(cmd.Env, variable+"="+value)
	}
	began, ended, peak := time.Now(), make(chan error), 0
	if err := cmd.Start(); err != nil {
		b.Fatal(err)
	}
	go func() { ended <- cmd.Wait() }()
	for {
		select {
		case err := <-ended:
			if err != nil {
				b.Fatalf("%v: %s", err, &stderr)
			}
			b.ReportMetric(time.Since(began).Seconds(), "s-"+name)
			b.ReportMetric(cmd.ProcessState.UserTime().Seconds(), "cpu-s-"+name)
			b.ReportMetric(float64(peak)/1024, "MiB-"+name)
			return time.Since(began)
		case <-time.After(50 * time.Millisecond):
			peak = max(peak, peakKiB(cmd.Process.Pid))
		}
	}
}

// copyRows runs a COPY to or from a file. The change feed's trigger is off, as it is for import.
func copyRows(b *testing.B, database, statement, path string) time.Duration {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, database)
	if err != nil {
		b.Fatal(err)
	}
	defer conn.Close(ctx)
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	began := time.Now()
	if strings.HasSuffix(statement, "STDOUT") {
		_, err = conn.PgConn().CopyTo(ctx, file, statement)
	} else if _, err = conn.Exec(ctx, "SET queue.importing = 'yes'"); err == nil {
		_, err = conn.PgConn().CopyFrom(ctx, file, statement)
	}
	if err != nil {
		b.Fatal(err)
	}
	return time.Since(began)
}
