// Package mail sends mail through the job queue, so that a provider's outage
// fails no request.
package mail

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	netmail "net/mail"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/keyring"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/language"
)

const sealPurpose = "mail queue"

// Message is one mail. Its strings are plain text.
type Message struct {
	To      string `json:"to"`
	Subject string `json:"subject"`
	// Language is the tag of the one that it is written in. Empty is English.
	Language string `json:"language,omitempty"`
	// Code, if any, is shown large after the first paragraph.
	Code       string   `json:"code,omitempty"`
	Paragraphs []string `json:"paragraphs"`
	// Link, if set, is the paragraph that is shown as a link.
	Link string `json:"link,omitempty"`
	// Expires, if set, is when the mail is no longer worth sending.
	Expires time.Time `json:"expires,omitzero"`
}

// job is a queued message. It is encrypted whole: it holds an address, and often
// a code.
type job struct {
	// CustomerID lets erasure find the job.
	CustomerID uuid.UUID `json:"customer_id,omitzero"`
	Sealed     []byte    `json:"sealed"`
}

func (job) Kind() string { return "mail" }

// errRefused marks a provider's answer that blames the recipient, so that a retry would
// not change it. Any other failure may be ours to mend, and the mail waits for that.
var errRefused = errors.New("refused for good")

// sender is a provider. Its errors are stored and logged, so they hold neither
// an address nor a credential.
type sender interface {
	send(context.Context, letter) error
}

// Outbox queues messages and delivers them.
type Outbox struct {
	config *config.Config
	from   *netmail.Address
	sender sender
	keys   keyring.Ring
	queue  *jobs.Queue
	log    *zap.Logger
}

// New checks the mail settings and adds the worker to the queue.
func New(cfg *config.Config, keys keyring.Ring, queue *jobs.Queue, log *zap.Logger) (*Outbox, error) {
	o := &Outbox{config: cfg, keys: keys, queue: queue, log: log}
	var err error
	from := cfg.Mail.From
	switch cfg.Mail.Provider {
	case "postmark":
		o.sender, err = newPostmark(cfg.Mail.Token, cfg.Mail.URL)
	case "smtp":
		o.sender, err = newSMTP(cfg.Mail.URL, helloName(cfg))
	case "file":
		if o.sender = fileSender(cfg.Mail.Dir); cfg.Mail.Dir == "" {
			err = errors.New("file needs a directory")
		}
	case "log":
		o.sender = logSender{log}
	default:
		err = errors.New("required; use postmark TOKEN, smtp URL, file DIR or log")
	}
	if err != nil {
		return nil, fmt.Errorf("mail: %w", err)
	}
	if o.from, err = netmail.ParseAddress(from); err != nil {
		return nil, fmt.Errorf("mail_from: %q is not an address such as no-reply@example.com", from)
	}
	jobs.Handle(queue, o.deliver)
	return o, nil
}

// Send queues a message, which leaves only if the transaction commits. The
// customer is zero for mail that is about none.
func (o *Outbox) Send(ctx context.Context, tx *store.Tx, customer uuid.UUID, message Message) error {
	plain, err := json.Marshal(message)
	if err != nil {
		return err
	}
	sealed, err := o.keys.Seal(sealPurpose, plain)
	if err != nil {
		return err
	}
	return o.queue.Insert(ctx, tx, job{CustomerID: customer, Sealed: sealed}, &river.InsertOpts{Queue: jobs.Outbound})
}

// Notify tells a customer of a change to their account. It sends nothing to an
// address that is not verified.
func (o *Outbox) Notify(ctx context.Context, tx *store.Tx, customer store.QueueCustomer, l *language.Language, subject, whatHappened string) error {
	if customer.EmailVerifiedAt == nil {
		return nil
	}
	return o.Send(ctx, tx, customer.ID, Message{To: customer.Email, Language: l.Tag(), Subject: subject, Paragraphs: []string{
		whatHappened,
		l.T("mail.notice.when", "Time", l.Time(o.config.Clock())),
		l.T("mail.notice.advice", "Link", o.config.Link("/auth/account")),
	}})
}

func (o *Outbox) deliver(ctx context.Context, queued *river.Job[job]) error {
	plain, err := o.keys.Open(sealPurpose, queued.Args.Sealed)
	if err != nil {
		return err
	}
	var message Message
	if err := json.Unmarshal(plain, &message); err != nil {
		return river.JobCancel(err)
	}
	if !message.Expires.IsZero() && o.config.Clock().After(message.Expires) {
		return river.JobCancel(errors.New("expired before it could be sent"))
	}
	letter, err := compose(o.from, o.config.RPName, message)
	if err != nil {
		return river.JobCancel(err)
	}
	if err = o.sender.send(ctx, letter); err == nil {
		return nil
	}
	final := errors.Is(err, errRefused)
	o.log.Warn("mail_not_sent", zap.Int64("job", queued.ID), zap.Int("attempt", queued.Attempt), zap.Bool("will_retry", !final), zap.Error(err))
	if final {
		return river.JobCancel(err)
	}
	return err
}

// Failing counts the mails that a provider has not taken and that will be tried again.
func (o *Outbox) Failing(ctx context.Context) (float64, error) {
	return o.queue.Count(ctx, "kind = 'mail' AND state IN ('available', 'retryable', 'running') AND cardinality(errors) > 0")
}
