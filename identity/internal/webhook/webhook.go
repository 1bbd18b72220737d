// Package webhook tells apps of changes to their customers, as Standard Webhooks.
//
// Every change writes an audit row, so the events are derived from a transaction's rows, and
// queued just before it commits. Each endpoint has a job queue of its own.
package webhook

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/riverqueue/river"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
)

// retryFor is how long after its queueing a delivery is given up.
const retryFor = 72 * time.Hour

// Sender queues events and delivers them, under one configuration.
type Sender struct {
	env       *api.Env
	endpoints []*endpoint
	lanes     jobs.Lanes
}

// Mount checks the endpoints, and adds the jobs, the gauges and the operators' routes. It does
// so even with no endpoint, since an earlier configuration may have left deliveries behind.
func Mount(r *api.Router) (*Sender, error) {
	s := &Sender{env: r.Env}
	var lanes []string
	for i, settings := range r.Env.Config.Webhooks {
		e, err := newEndpoint(settings)
		if err != nil {
			return nil, fmt.Errorf("webhook %d: %w", i+1, err)
		} else if slices.Contains(lanes, e.id) {
			return nil, fmt.Errorf("webhook %d: an earlier line has the same URL; list all of its types and secrets on one line", i+1)
		}
		s.endpoints, lanes = append(s.endpoints, e), append(lanes, e.id)
	}
	s.lanes = r.Env.Jobs.AddLanes(delivery{}.Kind(), lanes)
	jobs.HandlePatiently(r.Env.Jobs, longestWait, s.deliver)
	jobs.Every(r.Env.Jobs, giveUpJob{}, jobs.Schedule{Interval: 10 * time.Minute, AtEachStart: true}, s.giveUp)
	r.Env.AddGauge("queue_origin_webhook_backlog", "Webhook deliveries that are due or waiting for a retry.",
		s.sum(func(t jobs.Tally) int64 { return t.Waiting }))
	r.Env.AddGauge("queue_origin_webhook_failures", "Webhook deliveries that have failed, and have neither succeeded since nor been dismissed.",
		s.sum(func(t jobs.Tally) int64 { return t.Failed }))
	s.mountAdmin(r)
	return s, nil
}

// endpoint is nil for an id that is not in the configuration.
func (s *Sender) endpoint(id string) *endpoint {
	for _, e := range s.endpoints {
		if e.id == id {
			return e
		}
	}
	return nil
}

// fanOut makes a job for each endpoint that wants the delivery.
func (s *Sender) fanOut(d delivery) (queued []river.InsertManyParams) {
	for _, e := range s.endpoints {
		if slices.Contains(e.types, d.Type) {
			queued = append(queued, d.to(e.id))
		}
	}
	return queued
}

func (s *Sender) sum(of func(jobs.Tally) int64) func(context.Context) (float64, error) {
	return func(ctx context.Context) (total float64, err error) {
		tallies, err := s.lanes.Tallies(ctx)
		for _, tally := range tallies {
			total += float64(of(tally))
		}
		return total, err
	}
}

// giveUpJob goes by age and not by attempts, because nobody tries what is left for a removed endpoint.
type giveUpJob struct{}

func (giveUpJob) Kind() string { return "webhook_give_up" }

func (s *Sender) giveUp(ctx context.Context) error {
	n, err := s.lanes.GiveUp(ctx, s.env.Now().Add(-retryFor))
	if n > 0 {
		s.env.Log.Error("webhooks_given_up", zap.Int64("deliveries", n), zap.String("fix", "replay them from the admin pages within 7 days"))
	}
	return err
}
