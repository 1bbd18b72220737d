package cloudflare

import (
	"context"
	"crypto/rsa"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"sync"
	"sync/atomic"
	"time"

	"github.com/MicahParks/jwkset"
	"golang.org/x/time/rate"
)

const (
	fetchTimeout = 5 * time.Second
	refreshAfter = time.Hour
	maxKeysReply = 1 << 20
	smallestKey  = 2048

	// Anyone can send an unknown kid, so fetches are rationed. The ration is larger while
	// there are no keys at all, because everyone is then shut out.
	fetchBurst     = 3
	fetchEvery     = 10 * time.Second
	coldFetchEvery = time.Second
)

// AccessKeys caches one team's signing keys. It fetches them at first use, hourly
// while in use, and on an unknown kid. A failed fetch keeps the old ones.
type AccessKeys struct {
	issuer string
	failed func(error)
	now    func() time.Time
	set    atomic.Pointer[keySet]
	due    atomic.Pointer[time.Time]

	mu               sync.Mutex
	budget, coldness *rate.Limiter
	fetching         chan struct{} // closed when the fetch under way ends
}

type keySet map[string]*rsa.PublicKey

// NewAccessKeys does not touch the network. It calls failed after each failed fetch.
func NewAccessKeys(issuer string, failed func(error)) *AccessKeys {
	return &AccessKeys{
		issuer: issuer, failed: failed, now: time.Now,
		budget:   rate.NewLimiter(rate.Every(fetchEvery), fetchBurst),
		coldness: rate.NewLimiter(rate.Every(coldFetchEvery), fetchBurst),
	}
}

// current never waits. Old keys serve while new ones are fetched.
func (k *AccessKeys) current(now time.Time) *keySet {
	if due := k.due.Load(); due != nil && now.After(*due) {
		k.startFetch()
	}
	return k.set.Load()
}

func (k *AccessKeys) find(ctx context.Context, kid string) (*rsa.PublicKey, *keySet, error) {
	set := k.set.Load()
	if set == nil || (*set)[kid] == nil {
		if done := k.startFetch(); done != nil {
			select {
			case <-done:
			case <-ctx.Done():
			}
		}
		set = k.set.Load()
	}
	if set == nil {
		return nil, nil, ErrNoAccessKeys
	}
	if key := (*set)[kid]; key != nil {
		return key, set, nil
	}
	return nil, nil, errUnknownKey
}

// startFetch joins the fetch under way or starts one. It is nil when the ration is spent.
func (k *AccessKeys) startFetch() <-chan struct{} {
	k.mu.Lock()
	defer k.mu.Unlock()
	budget := k.budget
	if k.set.Load() == nil {
		budget = k.coldness
	}
	if k.fetching != nil || !budget.AllowN(k.now(), 1) {
		return k.fetching
	}
	done := make(chan struct{})
	k.fetching = done
	go func() {
		defer close(done)
		k.update()
		k.mu.Lock()
		defer k.mu.Unlock()
		k.fetching = nil
	}()
	return done
}

func (k *AccessKeys) update() {
	set, err := k.fetch()
	if err != nil {
		k.failed(fmt.Errorf("%s%s: %w", k.issuer, AccessCertsPath, err))
		return
	}
	// Verified tokens stay cached for as long as the set is the same one.
	if old := k.set.Load(); old == nil || !maps.EqualFunc(*old, set, func(a, b *rsa.PublicKey) bool { return a.Equal(b) }) {
		k.set.Store(&set)
	}
	k.due.Store(new(k.now().Add(refreshAfter)))
}

// fetch serves every waiting request, so none of their contexts may end it.
func (k *AccessKeys) fetch() (keySet, error) {
	ctx, cancel := context.WithTimeout(context.Background(), fetchTimeout)
	defer cancel()
	body, err := download(ctx, k.issuer+AccessCertsPath, maxKeysReply)
	if err != nil {
		return nil, err
	}
	var published jwkset.JWKSMarshal
	if err := json.Unmarshal(body, &published); err != nil {
		return nil, err
	}
	set := keySet{}
	for _, marshalled := range published.Keys {
		jwk, err := jwkset.NewJWKFromMarshal(marshalled, jwkset.JWKMarshalOptions{}, jwkset.JWKValidateOptions{})
		if err != nil {
			continue // A kind of key that we do not know must not hide the others.
		}
		if key, ok := jwk.Key().(*rsa.PublicKey); ok && key.N.BitLen() >= smallestKey {
			set[marshalled.KID] = key
		}
	}
	if len(set) == 0 {
		return nil, errors.New("the reply holds no usable RSA key")
	}
	return set, nil
}
