package api

import (
	"bytes"
	"fmt"
	"math"
	"net/http"
	"slices"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// HourlyQuota allows a number of uses per subject, in the hour from the first.
type HourlyQuota struct {
	Name  string
	Limit int32
}

func (h HourlyQuota) key(c *Call, subject string) []byte {
	return c.Keyring.Current().MAC("quota", h.Name, subject)
}

// Count is where a subject stands after a use.
type Count struct {
	limit HourlyQuota
	row   store.QueueQuota
}

// Use is one use of a limit by a subject.
type Use struct {
	HourlyQuota
	Subject string
}

// UseAll counts several uses in one statement, and returns their counts in the same
// order. That is also the order in which their rows are locked.
func UseAll(c *Call, q *store.Queries, uses ...Use) ([]Count, error) {
	now := c.Now()
	params := store.UseQuotasParams{Now: now, ResetsAt: now.Add(time.Hour)}
	for _, use := range uses {
		params.KeyHmacs = append(params.KeyHmacs, use.key(c, use.Subject))
	}
	rows, err := q.UseQuotas(c, params)
	counts := make([]Count, len(uses))
	for _, row := range rows {
		i := slices.IndexFunc(params.KeyHmacs, func(key []byte) bool { return bytes.Equal(key, row.KeyHmac) })
		counts[i] = Count{uses[i].HourlyQuota, row}
	}
	return counts, err
}

// Over reports whether the use was past the limit.
func (n Count) Over() bool { return n.row.Used > n.limit.Limit }

// Err is a 429, as an *api.Error, if the use was past the limit.
func (n Count) Err(now time.Time) error {
	if !n.Over() {
		return nil
	}
	wait := n.row.ResetsAt.Sub(now)
	return &Error{Status: http.StatusTooManyRequests, Code: "rate_limited", RetryAfter: wait,
		Message: fmt.Sprintf("Too many attempts. Try again in %.0f min.", math.Ceil(wait.Minutes()))}
}

// Refund takes the use back.
func (n Count) Refund(c *Call, q *store.Queries) error {
	return q.RefundQuota(c, n.row.KeyHmac)
}

// Use counts one use. Past the limit it returns a 429 as an *api.Error.
func (h HourlyQuota) Use(c *Call, q *store.Queries, subject string) error {
	counts, err := UseAll(c, q, Use{h, subject})
	if err != nil {
		return err
	}
	return counts[0].Err(c.Now())
}

// Reset forgets a subject's uses.
func (h HourlyQuota) Reset(c *Call, q *store.Queries, subject string) error {
	return q.ResetQuota(c, h.key(c, subject))
}
