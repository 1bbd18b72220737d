package store_test

import (
	"testing"

	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
)

func TestAStalledTransactionLosesItsLocks(t *testing.T) {
	url := pgtest.URL(t)
	db, err := store.Open(url)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Pool.Close()
	free := func() bool { return pgtest.Value[bool](t, url, "SELECT pg_try_advisory_xact_lock(1)") }
	err = db.Tx(t.Context(), func(tx *store.Tx) error {
		if _, err := tx.Conn.Exec(t.Context(), "SELECT pg_advisory_xact_lock(1)"); err != nil || free() {
			t.Fatalf("the lock was not taken: %v", err)
		}
		testkit.Eventually(t, "the lock to be freed", free)
		return nil
	})
	if err == nil {
		t.Error("the transaction committed without its lock")
	}
}
