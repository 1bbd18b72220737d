package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"log"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/internal/postgres"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// database holds the customers of config/customers.sql.
type database struct {
	url       string
	customers int
	passkey   *visitor.Passkey
	node      *server // the first on it, with the full chain
}

// nthCookie is the header line that carries customer n's session.
func nthCookie(n int) string { return fmt.Sprintf("Cookie: queue_session=%043d", n) }

// newDatabase makes a database, with durable commits, that lasts until the
// scenario ends.
func (l *lab) newDatabase(ctx context.Context, customers int) (*database, error) {
	if l.postgres == nil {
		server, err := postgres.StartWith(ctx, postgres.Options{Dir: filepath.Join("/tmp", "qo-bench-"+rand.Text()), Remove: true})
		if err != nil {
			return nil, err
		}
		l.postgres = server
		l.cleanups = append(l.cleanups, func() {
			_ = server.Stop() // its data is thrown away
			l.postgres = nil
		})
	}
	name := "bench_" + strings.ToLower(rand.Text())
	admin, err := pgx.Connect(ctx, l.postgres.URL())
	if err != nil {
		return nil, err
	}
	defer admin.Close(ctx)
	if _, err := admin.Exec(ctx, "CREATE DATABASE "+name); err != nil {
		return nil, err
	}
	address, err := url.Parse(l.postgres.URL())
	if err != nil {
		return nil, err
	}
	address.Path = "/" + name
	db := &database{url: address.String(), customers: customers, passkey: visitor.NewPasskey()}
	// A node migrates as it starts.
	if db.node, err = l.start(ctx, db.chain()); err != nil {
		return nil, err
	}
	return db, db.seed(ctx)
}

// chain is the full chain on this database.
func (db *database) chain() setup { return setup{kind: originKind, Identity: true, database: db.url} }

func (db *database) seed(ctx context.Context) error {
	if db.customers > 1 {
		log.Printf("adding %d customers", db.customers)
	}
	insert, err := configs.ReadFile("config/customers.sql")
	if err != nil {
		return err
	}
	conn, err := pgx.Connect(ctx, db.url)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	// With no triggers: nobody needs news of customers that nobody has seen.
	if _, err := conn.Exec(ctx, "SET session_replication_role = replica"); err != nil {
		return err
	}
	if _, err := conn.Exec(ctx, string(insert), pgx.NamedArgs{"count": db.customers, "public_key": db.passkey.PublicKey()}); err != nil {
		return fmt.Errorf("adding customers: %w", err)
	}
	// Now, or PostgreSQL would do these during a measurement.
	for _, chore := range []string{"VACUUM ANALYZE", "CHECKPOINT"} {
		if _, err := conn.Exec(ctx, chore); err != nil {
			return err
		}
	}
	return nil
}
