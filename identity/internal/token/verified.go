package token

import (
	"crypto/sha256"
	"sync"
	"time"
)

const (
	generationSize = 1 << 17
	generationAge  = 15 * time.Minute
)

type digest [sha256.Size]byte

func digestOf(raw string) digest {
	var onStack [1024]byte
	return sha256.Sum256(append(onStack[:0], raw...))
}

// verifiedCache remembers tokens whose signature held. It keeps two generations
// and drops the older whole, which bounds it with no bookkeeping per request.
type verifiedCache struct {
	mu           sync.RWMutex
	newer, older map[digest]*Bearer
	turned       time.Time
}

func (c *verifiedCache) get(d digest) *Bearer {
	c.mu.RLock()
	defer c.mu.RUnlock()
	if bearer := c.newer[d]; bearer != nil {
		return bearer
	}
	return c.older[d]
}

func (c *verifiedCache) put(d digest, bearer *Bearer, now time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.newer == nil || len(c.newer) >= generationSize || now.Sub(c.turned) > generationAge {
		c.newer, c.older, c.turned = map[digest]*Bearer{}, c.newer, now
	}
	c.newer[d] = bearer
}
