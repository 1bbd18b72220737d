package webhook

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"
	"go.uber.org/zap"
)

const (
	sealPurpose = "webhook queue"
	longestWait = 30 * time.Minute
)

// delivery is the job of sending one event to the endpoint in whose queue it lies.
type delivery struct {
	// ID is the webhook-id: the same for every endpoint, retry and replay of an event.
	ID   string `json:"id"`
	Type string `json:"type"`
	// CustomerID lets the purge find the job. customer.erased has none, as it must outlive the purge.
	CustomerID uuid.UUID `json:"customer_id,omitzero"`
	// Sealed is the body, encrypted, so that no id of a purged customer lies readable.
	Sealed []byte `json:"sealed"`
}

func (delivery) Kind() string { return "webhook" }

func (d delivery) to(endpoint string) river.InsertManyParams {
	return river.InsertManyParams{Args: d, InsertOpts: &river.InsertOpts{Queue: endpoint}}
}

func newID() string { return "msg_" + rand.Text() }

func (s *Sender) seal(e event) (delivery, error) {
	d := delivery{ID: newID(), Type: e.Type}
	if e.Type != erased {
		d.CustomerID = e.Data.CustomerID
	}
	body, err := json.Marshal(e)
	if err == nil {
		d.Sealed, err = s.env.Keyring.Seal(sealPurpose, body)
	}
	return d, err
}

func (s *Sender) deliver(ctx context.Context, job *river.Job[delivery]) error {
	body, err := s.env.Keyring.Open(sealPurpose, job.Args.Sealed)
	if err != nil {
		return err
	}
	e := s.endpoint(job.Queue) // a node works only its own endpoints' queues
	if err = e.send(ctx, job.Args.ID, body); err == nil {
		return nil
	} else if errors.Is(ctx.Err(), context.Canceled) {
		return ctx.Err() // the node is stopping, and River hands the job back
	}
	final := errors.Is(err, errGone)
	e.warn.Do(func() {
		s.env.Log.Warn("webhook_not_delivered", zap.String("endpoint", e.id), zap.String("origin", e.origin),
			zap.Int("attempt", job.Attempt), zap.Bool("will_retry", !final), zap.Error(err))
	})
	if final {
		return river.JobCancel(err)
	}
	return err
}
