package e2e

import (
	"fmt"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

var peakRSS = regexp.MustCompile(`VmHWM:\s+(\d+) kB`)

// peakKiB reads a running process's peak memory from /proc, since what wait reports includes the parent's.
func peakKiB(pid int) (peak int) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if found := peakRSS.FindSubmatch(status); found != nil {
		peak, _ = strconv.Atoi(string(found[1]))
	}
	return peak
}

// BenchmarkAuditVerify runs the command on trails of two sizes.
func BenchmarkAuditVerify(b *testing.B) {
	for _, rows := range []int{10_000, 1_000_000} {
		b.Run(strconv.Itoa(rows), func(b *testing.B) {
			s := origin.StartStack(b, origin.StackOptions{})
			pgtest.Exec(b, s.DB, auditInsert, rows, "0 days")
			began := time.Now()
			for !auditSealed(b, s.DB) {
				time.Sleep(250 * time.Millisecond)
			}
			sealing := time.Since(began)
			var peak, progress int
			for b.Loop() {
				p := origin.Spawn(b, origin.Options{Env: s.Shared}, "audit", "verify", "--config", s.Dir+"/Caddyfile")
				for ; !p.Exited(); time.Sleep(10 * time.Millisecond) {
					peak = max(peak, peakKiB(p.PID()))
				}
				result := p.Wait()
				if result.Code != 0 || !strings.Contains(result.Stdout, fmt.Sprint(rows, " rows checked")) {
					b.Fatal(result.Output())
				}
				progress = strings.Count(result.Stderr, "Checked ")
			}
			b.ReportMetric(float64(peak)/1024, "peak-MiB")
			b.ReportMetric(sealing.Seconds(), "s-to-seal")
			b.ReportMetric(float64(progress), "progress-lines")
		})
	}
}

// BenchmarkPurge purges customers from a trail of 150,000 rows, while 20 clients of a
// service write rows and one person signs in over and over.
func BenchmarkPurge(b *testing.B) {
	for _, people := range []int{1, 100} {
		b.Run(strconv.Itoa(people), func(b *testing.B) {
			s := origin.StartStack(b, origin.StackOptions{})
			v, service := s.Site.SignUp(b), s.Site.New(b)
			service.Header.Set("X-Queue-Service-Token", origin.ServiceToken)
			write := func() *visitor.Reply {
				return service.Post("/api/internal/v1/audit/event", visitor.Object{"action": "order.placed", "dimension": "system_automated"})
			}
			pgtest.Exec(b, s.DB, auditInsert, 150_000, "0 days")
			for !auditSealed(b, s.DB) {
				time.Sleep(250 * time.Millisecond)
			}
			for b.Loop() {
				pgtest.Exec(b, s.DB, `INSERT INTO queue_customers (id, email, display_name, jurisdiction, created_at, email_verified_at, enrolled_at, erase_requested_at)
					SELECT gen_random_uuid(), gen_random_uuid() || '@example.com', 'Ann Leaver', 'US', now(), now(), now(), now() - interval '31 days'
					FROM generate_series(1, $1::int)`, people)
				s.Reload(nil)
				began, stop := time.Now(), traffic(slices.Repeat([]func() *visitor.Reply{write}, 20)...)
				var slowest time.Duration
				var signIns, failed, refused int
				for ; pgtest.Value[int](b, s.DB, "SELECT count(*) FROM queue_customers") > 1; time.Sleep(50 * time.Millisecond) {
					signIn := time.Now()
					if signIns++; v.SignIn().Status != http.StatusOK {
						failed++
					}
					slowest = max(slowest, time.Since(signIn))
				}
				b.ReportMetric(time.Since(began).Seconds(), "s-to-purge")
				for _, seen := range stop() {
					refused += seen[http.StatusServiceUnavailable]
				}
				b.ReportMetric(float64(signIns), "sign-ins")
				b.ReportMetric(float64(failed), "failed-sign-ins")
				b.ReportMetric(float64(refused), "failed-writes")
				b.ReportMetric(float64(slowest.Milliseconds()), "ms-slowest-sign-in")
			}
		})
	}
}
