package session

import (
	"context"
	"sync"
	"sync/atomic"
)

// lazyContext is context.WithCancel, made only once someone waits on it or cancels it. Most
// requests end before either, and so are spared a thirtieth of their cost.
type lazyContext struct {
	context.Context // the parent

	once   sync.Once
	made   atomic.Bool
	child  context.Context
	cancel context.CancelFunc
}

func (c *lazyContext) make() {
	c.once.Do(func() {
		c.child, c.cancel = context.WithCancel(c.Context)
		c.made.Store(true)
	})
}

func (c *lazyContext) current() context.Context {
	if c.made.Load() {
		return c.child
	}
	return c.Context
}

func (c *lazyContext) Done() <-chan struct{} {
	c.make()
	return c.child.Done()
}

func (c *lazyContext) Err() error        { return c.current().Err() }
func (c *lazyContext) Value(key any) any { return c.current().Value(key) }

func (c *lazyContext) end() {
	c.make()
	c.cancel()
}

// release lets go of the parent.
func (c *lazyContext) release() {
	if c.made.Load() {
		c.cancel()
	}
}
