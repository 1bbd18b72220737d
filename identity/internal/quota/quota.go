// Package quota limits attempts per account or address, for all nodes together
// and whatever IP they come from.
package quota

import (
	"fmt"
	"math"
	"net/http"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Hourly allows a number of uses per subject, in the hour from the first.
type Hourly struct {
	Name  string
	Limit int32
}

func (h Hourly) key(c *api.Call, subject string) []byte {
	return c.Keyring.Current().MAC("quota", h.Name, subject)
}

// Use counts one use. Past the limit it returns a 429 as an *api.Error.
func (h Hourly) Use(c *api.Call, q *store.Queries, subject string) error {
	now := c.Now()
	row, err := q.UseQuota(c, store.UseQuotaParams{KeyHmac: h.key(c, subject), Now: now, ResetsAt: now.Add(time.Hour)})
	if err != nil || row.Used <= h.Limit {
		return err
	}
	wait := row.ResetsAt.Sub(now)
	return &api.Error{Status: http.StatusTooManyRequests, Code: "rate_limited", RetryAfter: wait,
		Message: fmt.Sprintf("Too many attempts. Try again in %.0f min.", math.Ceil(wait.Minutes()))}
}

// Reset forgets a subject's uses.
func (h Hourly) Reset(c *api.Call, q *store.Queries, subject string) error {
	return q.ResetQuota(c, h.key(c, subject))
}
