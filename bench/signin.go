package main

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/cookiejar"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// signInClients is how many sign in at once when the rate is measured.
const signInClients = 8

var keepAlive = &http.Transport{MaxIdleConnsPerHost: signInClients}

// signInAs goes through a passkey sign-in as customer n, and returns the JWT.
func (l *lab) signInAs(ctx context.Context, db *database, n int) (string, error) {
	jar, err := cookiejar.New(nil)
	if err != nil {
		return "", err
	}
	client := &http.Client{Transport: keepAlive, Jar: jar, Timeout: time.Minute}
	host := "localhost:" + strconv.Itoa(db.node.port)
	post := func(step, body string) ([]byte, error) {
		req, err := http.NewRequestWithContext(ctx, http.MethodPost,
			"http://"+db.node.addr()+"/api/v1/auth/webauthn/login/"+step, strings.NewReader(body))
		if err != nil {
			return nil, err
		}
		req.Host = host
		req.Header.Set("Content-Type", "application/json")
		req.Header.Set("CF-Connecting-IP", nthAddress(n).String())
		req.Header.Set("X-Origin-Secret", l.secret)
		res, err := client.Do(req)
		if err != nil {
			return nil, err
		}
		defer res.Body.Close()
		text, err := io.ReadAll(res.Body)
		if err == nil && res.StatusCode != http.StatusOK {
			err = fmt.Errorf("login/%s: %s: %s", step, res.Status, text)
		}
		return text, err
	}

	text, err := post("begin", "{}")
	if err != nil {
		return "", err
	}
	var options struct{ PublicKey struct{ Challenge string } }
	if err := json.Unmarshal(text, &options); err != nil {
		return "", err
	}
	// These follow config/customers.sql.
	number := uint64(n) //nolint:gosec // positive
	id := sha256.Sum256(binary.BigEndian.AppendUint64(nil, 2*number))
	passkey := *db.passkey
	passkey.ID, passkey.UserHandle = id[:], binary.BigEndian.AppendUint64(make([]byte, 8), number)
	answer, err := json.Marshal(passkey.Sign(visitor.Site{RPID: "localhost", Origin: "http://" + host}, options.PublicKey.Challenge))
	if err != nil {
		return "", err
	}
	if text, err = post("complete", string(answer)); err != nil {
		return "", err
	}
	var signedIn struct{ JWT string }
	if err := json.Unmarshal(text, &signedIn); err != nil || signedIn.JWT == "" {
		return "", fmt.Errorf("login/complete gave no JWT: %s", text)
	}
	return signedIn.JWT, nil
}

// signInMany returns the milliseconds that each of count random customers took.
func (l *lab) signInMany(ctx context.Context, db *database, count int) ([]float64, error) {
	took := make([]float64, count)
	for i := range took {
		began := time.Now()
		if _, err := l.signInAs(ctx, db, 1+rand.IntN(db.customers)); err != nil { //nolint:gosec // no secret
			return nil, err
		}
		took[i] = time.Since(began).Seconds() * 1000
	}
	return took, nil
}

func (l *lab) signInRate(ctx context.Context, db *database) (float64, error) {
	each := (l.signIns + signInClients - 1) / signInClients
	failures := make([]error, signInClients)
	var clients sync.WaitGroup
	began := time.Now()
	for i := range failures {
		clients.Go(func() { _, failures[i] = l.signInMany(ctx, db, each) })
	}
	clients.Wait()
	return float64(each*signInClients) / time.Since(began).Seconds(), errors.Join(failures...)
}

// signIn measures whole ceremonies on a database of each size, in turns.
func signIn(ctx context.Context, l *lab, w io.Writer) error {
	type size struct {
		*database
		latencies, rates []float64
		cpu              []float64 // the node's milliseconds for one
	}
	sizes := make([]size, len(l.customers))
	for i, customers := range l.customers {
		var err error
		if sizes[i].database, err = l.newDatabase(ctx, customers); err != nil {
			return err
		}
		if _, err := l.signInMany(ctx, sizes[i].database, 20); err != nil {
			return err
		}
	}
	for range l.rounds {
		for i := range sizes {
			s := &sizes[i]
			before, err := s.node.usage()
			if err != nil {
				return err
			}
			took, err := l.signInMany(ctx, s.database, l.signIns)
			if err != nil {
				return err
			}
			after, err := s.node.usage()
			if err != nil {
				return err
			}
			s.cpu = append(s.cpu, (after.cpu-before.cpu).Seconds()*1000/float64(l.signIns))
			rate, err := l.signInRate(ctx, s.database)
			if err != nil {
				return err
			}
			s.latencies, s.rates = append(s.latencies, took...), append(s.rates, rate)
		}
	}

	printf(w, "\n### Sign-in\n\n| Customers | Median | p99 | Sign-ins/s, %d at once | Node's CPU for one |\n| ---: | ---: | ---: | ---: | ---: |\n", signInClients)
	tail := func(s size) float64 { return slices.Sorted(slices.Values(s.latencies))[len(s.latencies)*99/100] }
	base := sizes[0]
	for _, s := range sizes {
		printf(w, "| %s | **%.2fx** (%.1f ms) | %.2fx (%.1f ms) | %.2fx (%.0f) | %.1f ms |\n", sprintCount(s.customers),
			median(s.latencies)/median(base.latencies), median(s.latencies), tail(s)/tail(base), tail(s),
			median(s.rates)/median(base.rates), median(s.rates), median(s.cpu))
	}
	return nil
}
