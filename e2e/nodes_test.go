package e2e

import (
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// pgBouncer puts a database behind PgBouncer in transaction mode.
func pgBouncer(t *testing.T, database string) string {
	t.Helper()
	program := testkit.Need(t, "pgbouncer")
	db, err := pgx.ParseConfig(pgtest.NewLink(t, database).URL)
	if err != nil {
		t.Fatal(err)
	}
	port, file := testkit.FreePort(t), filepath.Join(t.TempDir(), "pgbouncer.ini")
	ini := fmt.Sprintf("[databases]\napp = host=%s port=%d dbname=%s user=%s\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = %d\n"+
		"unix_socket_dir =\nauth_type = any\npool_mode = transaction\ndefault_pool_size = 5\n", db.Host, db.Port, db.Database, db.User, port)
	if os.Geteuid() == 0 {
		ini += "user = nobody\n"
	}
	if err := os.WriteFile(file, []byte(ini), 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), program, "-q", file)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() })
	address := fmt.Sprint("127.0.0.1:", port)
	testkit.Eventually(t, "PgBouncer to listen", func() bool {
		conn, err := net.Dial("tcp", address)
		return err == nil && conn.Close() == nil
	})
	return "postgres://app@" + address + "/app?sslmode=disable"
}

// withinASecond fails unless what act changes holds a second later. It has three
// tries, as a busy machine may stall a node for that long.
func withinASecond(t *testing.T, what string, act func() (holds func() bool)) {
	t.Helper()
	for range 3 {
		holds := act()
		time.Sleep(time.Second)
		if holds() {
			return
		}
	}
	t.Errorf("%s did not reach the other node within a second", what)
}

func TestNodesShareCeremoniesAndChanges(t *testing.T) {
	t.Parallel()
	for _, way := range []string{"directly", "through PgBouncer"} {
		t.Run(way, func(t *testing.T) {
			t.Parallel()
			direct := pgtest.URL(t)
			url := direct
			if way != "directly" {
				url = pgBouncer(t, direct)
			}
			a := origin.StartStack(t, origin.StackOptions{Env: map[string]string{"DATABASE_URL": url}})
			b := origin.StartStack(t, origin.StackOptions{Env: a.Shared})
			v := a.Site.SignUp(t)

			begun := v.Post(visitor.LoginBegin, nil).OK()
			v.Elsewhere().At(b.URL).Post(visitor.LoginComplete, v.Passkeys[0].Assert(v.Site, begun)).OK()

			withinASecond(t, "a sign-out", func() func() bool {
				v.SignIn().OK()
				cookie, bearer := v.At(b.URL), v.Bearer().At(b.URL)
				cookie.Get("/").OK()
				bearer.Get("/").OK()
				v.Delete(visitor.Sessions + "/current").Want(http.StatusNoContent)
				return func() bool { return cookie.Get("/").Status == 401 && bearer.Get("/").Status == 401 }
			})
			withinASecond(t, "a new role", func() func() bool {
				there := a.Site.SignUp(t).At(b.URL)
				there.Get("/").OK()
				pgtest.Exec(t, direct, "INSERT INTO queue_customer_roles (customer_id, role) VALUES ($1, 'antlers-pro')", there.ID)
				return func() bool { return strings.Contains(there.Get("/").Body, "antlers-pro,antlers-user") }
			})

			v.SignIn().OK()
			b.Reload(map[string]string{"QUEUE_REVOKE_ALL": "Yes", "AUTH_DISABLED": "1"})
			v.At(b.URL).Get("/").Want(401)
			v.At(b.URL).SignIn().Refused(503, "auth_disabled")
			awaitStatus(t, v, "/", 401)
			b.Reload(map[string]string{"FLAG_QUEUE_V1": "off"})
			v.At(b.URL).SignIn().Want(404)
			for _, node := range []*origin.Stack{a, b} {
				if logs := node.Logs(); strings.Contains(logs, `"level":"error"`) {
					t.Errorf("a node logged an error:\n%s", logs)
				}
			}
		})
	}
}

func TestIdentityMetrics(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{})
	v := s.Site.SignUp(t)
	v.SignIn().OK()
	s.Reload(nil)
	v.SignInWith(visitor.NewPasskey()).Want(401)
	metrics := s.Admin("/metrics")
	for _, want := range []string{
		`queue_origin_sign_ins_total{result="ok"} 1`, `queue_origin_sign_ins_total{result="refused"} 1`,
		`queue_origin_session_cache_lookups_total{result="hit"} `, "queue_origin_feed_lag_seconds ", "queue_origin_job_backlog ",
	} {
		if !strings.Contains(metrics, "\n"+want) {
			t.Errorf("the metrics lack %s", want)
		}
	}
}
