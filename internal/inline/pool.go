package inline

import (
	"slices"
	"sync"
	"time"
)

// sweepEvery bounds how long an idle connection stays open after it expired or
// the upstream closed its end. An upstream that is shutting down may be
// waiting for that.
const sweepEvery = time.Second

// pool holds idle connections. It has no goroutine, and a timer only while it
// holds any.
type pool struct {
	maxPerHost int
	maxTotal   int           // 0 is no limit
	timeout    time.Duration // 0 is no limit

	mu      sync.Mutex
	hosts   map[string][]*conn // oldest first
	total   int
	sweeper *time.Timer
	closed  bool
}

// take returns the most recently used connection to host, or nil. Taking the
// newest lets the surplus from a burst expire.
func (p *pool) take(host string) *conn {
	p.mu.Lock()
	defer p.mu.Unlock()
	idle := p.hosts[host]
	last := len(idle) - 1
	if last < 0 || p.expired(idle[last]) {
		return nil
	}
	c := idle[last]
	idle[last] = nil
	p.hosts[host] = idle[:last]
	p.total--
	return c
}

// hasJustUsed reports whether host has answered so recently that probing it would tell nothing new.
func (p *pool) hasJustUsed(host string) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	idle := p.hosts[host]
	return len(idle) > 0 && time.Since(idle[len(idle)-1].idleSince) < 5*time.Millisecond
}

func (p *pool) expired(c *conn) bool {
	return p.timeout > 0 && time.Since(c.idleSince) >= p.timeout
}

func (p *pool) put(c *conn) {
	c.idleSince = time.Now()
	if surplus := p.add(c); surplus != nil {
		surplus.close()
	}
}

// add returns the connection that no longer fits, if any.
func (p *pool) add(c *conn) (surplus *conn) {
	p.mu.Lock()
	defer p.mu.Unlock()
	idle := p.hosts[c.host]
	if p.closed || len(idle) >= p.maxPerHost {
		return c
	}
	if p.hosts == nil {
		p.hosts = make(map[string][]*conn)
	}
	p.hosts[c.host] = append(idle, c)
	p.total++
	if p.sweeper == nil {
		p.sweeper = time.AfterFunc(sweepEvery, p.sweep)
	}
	if p.maxTotal > 0 && p.total > p.maxTotal {
		return p.removeOldest()
	}
	return nil
}

func (p *pool) removeOldest() *conn {
	var oldest *conn
	for _, idle := range p.hosts {
		if len(idle) > 0 && (oldest == nil || idle[0].idleSince.Before(oldest.idleSince)) {
			oldest = idle[0]
		}
	}
	if oldest != nil {
		p.hosts[oldest.host] = slices.Delete(p.hosts[oldest.host], 0, 1)
		p.total--
	}
	return oldest
}

func (p *pool) sweep() {
	p.drop(func(c *conn) bool {
		// A connection in steady use is probed each time it is taken.
		return p.expired(c) || (time.Since(c.idleSince) >= sweepEvery/2 && c.stale())
	})
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.total > 0 {
		p.sweeper.Reset(sweepEvery)
	} else {
		p.sweeper = nil
	}
}

func (p *pool) close() {
	p.mu.Lock()
	p.closed = true
	if p.sweeper != nil {
		p.sweeper.Stop()
	}
	p.mu.Unlock()
	p.drop(func(*conn) bool { return true })
}

// drop closes the connections that match, outside the lock, and forgets hosts
// that have none left.
func (p *pool) drop(match func(*conn) bool) {
	var dropped []*conn
	p.mu.Lock()
	for host, idle := range p.hosts {
		idle = slices.DeleteFunc(idle, func(c *conn) bool {
			if !match(c) {
				return false
			}
			dropped = append(dropped, c)
			return true
		})
		if len(idle) == 0 {
			delete(p.hosts, host)
		} else {
			p.hosts[host] = idle
		}
	}
	p.total -= len(dropped)
	p.mu.Unlock()
	for _, c := range dropped {
		c.close()
	}
}
