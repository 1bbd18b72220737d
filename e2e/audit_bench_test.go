package e2e

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
)

// BenchmarkAuditVerify runs the command on trails of two sizes. Its peak memory is
// read from /proc, since what wait reports includes the parent's.
func BenchmarkAuditVerify(b *testing.B) {
	peakRSS := regexp.MustCompile(`VmHWM:\s+(\d+) kB`)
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
					status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.PID()))
					if found := peakRSS.FindSubmatch(status); found != nil {
						peak, _ = strconv.Atoi(string(found[1]))
					}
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
