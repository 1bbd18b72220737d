package privacy

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/identity/internal/webhook"
)

const (
	alarmEvery   = 500 * time.Millisecond
	alarmTimeout = 10 * time.Second
)

// alarm tells the team of each breach.
type alarm struct {
	env     *api.Env
	address string
	client  *http.Client
}

// alert is the webhook's body. It leaves out the customer and the metadata, which no
// erasure could call back.
type alert struct {
	// Text is what chat services show.
	Text       string    `json:"text"`
	ID         int64     `json:"id"`
	Action     string    `json:"action"`
	Actor      string    `json:"actor"`
	DetectedAt time.Time `json:"detected_at"`
	Deadline   time.Time `json:"deadline"`
}

func (alert) Kind() string { return "breach_webhook" }

func mountAlarm(env *api.Env) error {
	a := &alarm{env: env, client: &http.Client{
		Timeout: 15 * time.Second,
		// A redirect would turn the POST into a GET, and count as delivered.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
	if written := env.Config.BreachMail; written != "" {
		var err error
		if a.address, err = api.Email(written); err != nil {
			return fmt.Errorf("breach_mail: %q is not an address such as security@example.com", written)
		}
	}
	if written := env.Config.BreachWebhook; written != "" {
		if u, err := url.Parse(written); err != nil || u.Host == "" || u.Scheme != "https" && u.Scheme != "http" {
			return errors.New("breach_webhook: not an http or https URL")
		}
		jobs.Handle(env.Jobs, a.post)
	}
	env.Jobs.OnEachNode(a.watch)
	return nil
}

// watch queues the alerts for new breaches until ctx ends. It is not a job: plain SQL can open
// a breach without queueing one, and a periodic job stops for seconds while River has no
// leader, whereas the alarm must be raised within about a second.
func (a *alarm) watch(ctx context.Context) {
	for failing := false; ctx.Err() == nil; store.Pause(ctx, alarmEvery) {
		err := a.raise(ctx)
		if err != nil && !failing && ctx.Err() == nil {
			a.env.Log.Error("breach_check_failed", zap.Error(err))
		}
		failing = err != nil
	}
}

func (a *alarm) raise(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, alarmTimeout)
	defer cancel()
	if due, err := a.env.DB.AnyBreachToAlert(ctx); err != nil || !due {
		return err
	}
	return a.env.DB.Tx(ctx, func(tx *store.Tx) error {
		breaches, err := tx.TakeBreachesToAlert(ctx, a.env.Now())
		if err != nil {
			return err
		}
		for _, b := range breaches {
			if err := a.queue(ctx, tx, b); err != nil {
				return err
			}
		}
		return nil
	})
}

func (a *alarm) queue(ctx context.Context, tx *store.Tx, b store.QueueBreach) error {
	// The contacts have no account, and so no language of their own.
	cfg, deadline, l := a.env.Config, b.DetectedAt.Add(notifyWithin), a.env.Languages.English()
	what := l.T("mail.breach.text", "Site", cfg.RPName, "Action", b.Action, "Actor", b.Actor, "Time", l.Time(b.DetectedAt), "Row", b.EventID)
	when := l.T("mail.breach.deadline", "Time", l.Time(deadline))
	a.env.Log.Error("breach_opened", zap.Int64("row", b.EventID), zap.String("action", b.Action), zap.Time("deadline", deadline))
	if cfg.BreachWebhook != "" {
		job := alert{what + " " + when, b.EventID, b.Action, b.Actor, b.DetectedAt, deadline}
		if err := a.env.Jobs.Insert(ctx, tx, job, &river.InsertOpts{Queue: jobs.Outbound}); err != nil {
			return err
		}
	}
	if a.address == "" {
		return nil
	}
	subject := l.T("mail.breach.subject", "Site", cfg.RPName, "Action", b.Action)
	return a.env.Mail.Send(ctx, tx, uuid.Nil, mail.Message{To: a.address, Subject: subject, Paragraphs: []string{what, when, l.T("mail.breach.advice")}})
}

func (a *alarm) post(ctx context.Context, job *river.Job[alert]) error {
	err := a.send(ctx, job.Args)
	if err != nil {
		a.env.Log.Error("breach_webhook_failed", zap.Int64("row", job.Args.ID), zap.Int("attempt", job.Attempt), zap.Error(err))
	}
	return err
}

// send returns errors that hold no part of the URL: they are logged and stored.
func (a *alarm) send(ctx context.Context, message alert) error {
	body, err := json.Marshal(message)
	if err != nil {
		return err
	}
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, a.env.Config.BreachWebhook, bytes.NewReader(body))
	if err != nil {
		return errors.New("the URL cannot be requested")
	}
	req.Header.Set("Content-Type", "application/json")
	resp, err := a.client.Do(req)
	if err != nil {
		return webhook.WithoutURL(err)
	}
	defer func() { _ = resp.Body.Close() }()
	if resp.StatusCode/100 != 2 {
		return fmt.Errorf("the webhook answered %d", resp.StatusCode)
	}
	return nil
}
