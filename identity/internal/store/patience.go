package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
)

// Pause waits between two tries or polls. It returns false if ctx ends before d has passed.
func Pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}

// WhileAnswering returns a context that ends when the database has answered none of its
// statements for the time of silence, or else after limit. So a distant database gets
// the time that its round trips take, and a frozen one is given up on quickly.
func WhileAnswering(parent context.Context, silence, limit time.Duration) (context.Context, context.CancelFunc) {
	limited, release := context.WithTimeout(parent, limit)
	ctx, cancel := context.WithCancelCause(limited)
	timer := time.AfterFunc(silence, func() { cancel(context.DeadlineExceeded) })
	return &patience{ctx, timer, silence}, func() {
		timer.Stop()
		release()
	}
}

type patience struct {
	context.Context
	timer   *time.Timer
	silence time.Duration
}

type patienceKey struct{}

func (p *patience) Value(key any) any {
	if key == (patienceKey{}) {
		return p
	}
	return p.Context.Value(key)
}

// Err makes the log say that time ran out, not that someone cancelled.
func (p *patience) Err() error { return context.Cause(p.Context) }

// answerTracer is the pgx tracer that restarts the timer of WhileAnswering.
type answerTracer struct{}

func (answerTracer) heard(ctx context.Context, err error) {
	if p, ok := ctx.Value(patienceKey{}).(*patience); ok && err == nil && p.Err() == nil {
		p.timer.Reset(p.silence)
	}
}

func (answerTracer) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	return ctx
}

func (a answerTracer) TraceQueryEnd(ctx context.Context, _ *pgx.Conn, end pgx.TraceQueryEndData) {
	a.heard(ctx, end.Err)
}

func (answerTracer) TraceBatchStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceBatchStartData) context.Context {
	return ctx
}

func (answerTracer) TraceBatchQuery(context.Context, *pgx.Conn, pgx.TraceBatchQueryData) {}

func (a answerTracer) TraceBatchEnd(ctx context.Context, _ *pgx.Conn, end pgx.TraceBatchEndData) {
	a.heard(ctx, end.Err)
}
