package store

import (
	"cmp"
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
)

// Other nodes serve while one migrates. Left to itself, a migration locks its tables one by
// one and deadlocks with their requests, or waits behind a backup with every request queued
// behind it. So it takes all its locks before it does anything, and lets go of them if that
// takes long.

const (
	// Most tries that fail have met a request which holds one table and waits for another, and
	// waiting longer would not help. Every tenth try is patient, for transactions that are slow.
	lockWait = 25 * time.Millisecond
	// patientLockWait is under PostgreSQL's default deadlock_timeout, so no request becomes a deadlock's victim.
	patientLockWait = 800 * time.Millisecond
	// quietLockTries is how many tries fail before the operator is told.
	quietLockTries = 20

	queryCanceled = "57014"
)

var (
	errTablesBusy = errors.New("the tables are in use")
	// ON is how an index and a trigger name their table.
	lockedTable = regexp.MustCompile(`\b(ALTER TABLE|REFERENCES|ON) ((?:queue|rbac|customer)_\w+)`)
)

// locksOf returns the lock that a migration needs on each table of an earlier one.
func locksOf(migration string) (modes map[string]string) {
	modes = map[string]string{}
	for _, found := range lockedTable.FindAllStringSubmatch(migration, -1) {
		switch use, table := found[1], found[2]; {
		case strings.Contains(migration, "CREATE TABLE "+table+" "):
		case use == "ALTER TABLE":
			modes[table] = "ACCESS EXCLUSIVE"
		case modes[table] == "":
			modes[table] = "SHARE ROW EXCLUSIVE"
		}
	}
	return modes
}

// migrationConnector gives goose connections whose transactions begin with our statements.
type migrationConnector struct {
	driver.Connector
	setPath, lock string
}

// withLocks calls migrate until its transaction has begun with the locks of locksOf.
func (c *migrationConnector) withLocks(ctx context.Context, modes map[string]string, warn func(string), migrate func() error) error {
	if len(modes) == 0 {
		return migrate()
	}
	defer func() { c.lock = "" }()
	var locks []string
	for table, mode := range modes {
		locks = append(locks, "LOCK TABLE "+table+" IN "+mode+" MODE;")
	}
	for try := 1; ; try++ {
		wait := lockWait
		if try%10 == 0 {
			wait = patientLockWait
		}
		// Requests take the tables in several orders, so none of ours is always the best.
		rand.Shuffle(len(locks), func(i, j int) { locks[i], locks[j] = locks[j], locks[i] }) //nolint:gosec // no secret
		c.lock = fmt.Sprintf("SET LOCAL statement_timeout = %d; DO $$ BEGIN %s END $$; SET LOCAL statement_timeout TO DEFAULT", wait.Milliseconds(), strings.Join(locks, " "))
		if err := migrate(); !errors.Is(err, errTablesBusy) {
			return err
		}
		if try == quietLockTries {
			warn("a migration is waiting until requests or a backup let go of " + strings.Join(slices.Sorted(maps.Keys(modes)), ", "))
		}
		if !Pause(ctx, wait) {
			return ctx.Err()
		}
	}
}

func (c *migrationConnector) Connect(ctx context.Context) (driver.Conn, error) {
	conn, err := c.Connector.Connect(ctx)
	if ours, ok := conn.(*stdlib.Conn); ok {
		return migrationConn{ours, c}, nil
	}
	return nil, cmp.Or(err, errors.New("the connection is not pgx's"))
}

type migrationConn struct {
	*stdlib.Conn
	from *migrationConnector
}

func (c migrationConn) BeginTx(ctx context.Context, options driver.TxOptions) (driver.Tx, error) {
	tx, err := c.Conn.BeginTx(ctx, options)
	if err != nil {
		return nil, err
	}
	if _, err := c.ExecContext(ctx, c.from.setPath+";"+c.from.lock, nil); err != nil {
		if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.Code == queryCanceled {
			err = errTablesBusy
		}
		return nil, errors.Join(err, tx.Rollback())
	}
	return tx, nil
}
