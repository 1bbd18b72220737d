package privacy

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	stepTimeout = 2 * time.Minute
	// lockTries is how often a step gives way to whoever holds a lock that it needs.
	lockTries = 20
)

var errChanged = errors.New("the customer's address or Stripe customers changed while the audit trail was searched")

// purgeBatch purges any number of customers with one pass over the trail. It reads in pages
// and with no lock, and rewrites a page in each transaction. Services' writes wait only
// for a customer's last transaction, which reads the rows written since the pass.
type purgeBatch struct {
	*upkeep

	sought    map[uuid.UUID]*sought
	byAddress map[string][]*sought
	// anyClue changes a text if it holds anyone's clue. A Replacer is the standard
	// library's way to look for many strings at once.
	anyClue *strings.Replacer
	// Every row up to through has been read.
	through int64
}

// sought is one of the people whom the pass looks for.
type sought struct {
	identifiers []string
	// A row that holds the id or a Stripe id holds one of the clues, in lower case.
	clues []string
	// rows may mention them, and are not rewritten yet.
	rows []int64
}

// newPurgeBatch reads the whole trail, unless only the people's own rows are to be rewritten.
func (u *upkeep) newPurgeBatch(ctx context.Context, people []erasedPerson) (*purgeBatch, error) {
	b := &purgeBatch{upkeep: u, sought: map[uuid.UUID]*sought{}, byAddress: map[string][]*sought{}}
	var clues []string
	for _, person := range people {
		if !person.Everywhere {
			continue
		}
		s := &sought{identifiers: person.identifiers()}
		b.sought[person.ID] = s
		for _, clue := range append([]string{person.ID.String()[24:]}, person.StripeIDs...) {
			s.clues, clues = append(s.clues, strings.ToLower(clue)), append(clues, strings.ToLower(clue), "")
		}
		for _, spelling := range spellingsOf(person.Address) {
			b.byAddress[spelling] = append(b.byAddress[spelling], s)
		}
	}
	if b.anyClue = strings.NewReplacer(clues...); len(b.sought) == 0 {
		return b, nil
	}
	return b, b.catchUp(ctx)
}

// catchUp reads the rows that have not been read yet.
func (b *purgeBatch) catchUp(ctx context.Context) error {
	// Ids are drawn before commit, so a low one can appear after a high one. Once the
	// lock has been held for a moment, no service's row can appear below the newest.
	var newest int64
	err := inSteps(ctx, func(ctx context.Context) (bool, error) {
		return false, b.env.DB.Tx(ctx, func(tx *store.Tx) (err error) {
			if err = stopWriters(ctx, tx); err == nil {
				newest, err = tx.NewestAuditID(ctx)
			}
			return err
		})
	})
	for more := true; more && err == nil; {
		limited, cancel := context.WithTimeout(ctx, stepTimeout)
		err = b.env.DB.Tx(limited, func(tx *store.Tx) (err error) {
			if err = tx.ReadByIndex(limited); err == nil {
				more, err = b.readPage(limited, tx, newest)
			}
			return err
		})
		cancel()
	}
	return err
}

func (b *purgeBatch) readPage(ctx context.Context, tx *store.Tx, newest int64) (more bool, err error) {
	rows, err := tx.AuditMetadataBetween(ctx, store.AuditMetadataBetweenParams{After: b.through, Through: newest, PageSize: pageSize})
	if err != nil {
		return false, err
	}
	for _, row := range rows {
		if err := b.note(row.ID, row.Metadata); err != nil {
			return false, err
		}
		b.through = row.ID
	}
	return len(rows) == pageSize, nil
}

// note adds a row to those of each person whom it may mention.
func (b *purgeBatch) note(row int64, metadata string) error {
	add := func(s *sought) {
		if n := len(s.rows); n == 0 || s.rows[n-1] != row {
			s.rows = append(s.rows, row)
		}
	}
	if lower := strings.ToLower(metadata); b.anyClue.Replace(lower) != lower {
		for _, s := range b.sought {
			if slices.ContainsFunc(s.clues, func(clue string) bool { return strings.Contains(lower, clue) }) {
				add(s)
			}
		}
	}
	if !strings.Contains(metadata, "@") && !strings.Contains(metadata, "%40") {
		return nil
	}
	mentioned := identifiers{}
	err := mentioned.collect(metadata)
	for identifier := range mentioned {
		for _, s := range b.byAddress[identifier] {
			add(s)
		}
	}
	return err
}

// rewriteTrail takes one customer out of the trail, in one transaction unless they have more
// than a page of rows. Each transaction begins with claim, which locks the customer's row
// and returns nil if they are not to be purged after all. The last ends with finish.
func (b *purgeBatch) rewriteTrail(ctx context.Context, claim func(context.Context, *store.Tx) (*erasedPerson, error), finish func(context.Context, *store.Tx) error) error {
	var behind bool
	for again := true; again; again = behind {
		if behind {
			if err := b.catchUp(ctx); err != nil {
				return err
			}
		}
		err := inSteps(ctx, func(ctx context.Context) (more bool, err error) {
			var done progress
			err = b.env.Sessions.Tx(ctx, func(tx *store.Tx) error {
				person, err := claim(ctx, tx)
				if err != nil || person == nil {
					return err
				}
				if done, err = b.step(ctx, tx, *person); err != nil || done.more || done.behind {
					return err
				}
				return finish(ctx, tx)
			})
			if err == nil && done.sought != nil {
				done.sought.rows = done.sought.rows[done.rows:]
			}
			behind = done.behind
			return done.more, err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// progress is what a step has done, once its transaction commits.
type progress struct {
	// The first rows of sought are rewritten.
	sought *sought
	rows   int
	// more says that rows are left to rewrite. behind says that too many were written
	// since the pass to read them while writers wait.
	more, behind bool
}

func (b *purgeBatch) step(ctx context.Context, tx *store.Tx, person erasedPerson) (done progress, err error) {
	found := b.sought[person.ID]
	if person.Everywhere && (found == nil || !slices.Equal(found.identifiers, person.identifiers())) {
		return done, errChanged
	} else if found == nil {
		found = &sought{}
	}
	s, err := b.newScrubber(person)
	if err != nil {
		return done, err
	}
	if err := tx.ReadByIndex(ctx); err != nil {
		return done, err
	}
	// Retention takes this lock and then rows, so this must too.
	if err := tx.LockChain(ctx); err != nil {
		return done, err
	}
	// Without the key of the chain's head, what is changed here could not be vouched for.
	if err := b.chain.CheckKey(ctx, tx.Queries); err != nil {
		return done, err
	}
	if done.more, err = s.rewriteOwnPage(ctx, tx); err != nil || done.more {
		return done, err
	}
	done.sought, done.rows, done.more = found, min(len(found.rows), pageSize), len(found.rows) > pageSize
	if err := s.rewriteByID(ctx, tx, found.rows[:done.rows]); err != nil || done.more {
		return done, err
	}
	if err := stopWriters(ctx, tx); err != nil || !person.Everywhere {
		return done, err
	}
	if done.behind, err = b.readPage(ctx, tx, math.MaxInt64); err != nil || done.behind {
		return done, err
	}
	return done, s.rewriteByID(ctx, tx, found.rows[done.rows:])
}

// stopWriters keeps services from writing rows until the transaction ends. From here on
// it gives up rather than wait long for any lock, as they would be waiting too.
func stopWriters(ctx context.Context, tx *store.Tx) error {
	if err := tx.WaitBrieflyForLocks(ctx); err != nil {
		return err
	}
	return tx.LockOutsideWriters(ctx)
}

// inSteps repeats step while it has more to do, or was kept from a lock.
func inSteps(ctx context.Context, step func(context.Context) (more bool, err error)) error {
	for tries := 1; ; {
		began := time.Now()
		limited, cancel := context.WithTimeout(ctx, stepTimeout)
		more, err := step(limited)
		cancel()
		// The sealer and the writers get their turn at the locks between steps.
		rest := time.Since(began) / 4
		if store.LockTimedOut(err) && tries < lockTries {
			tries, rest, more = tries+1, time.Second, true
		} else if err != nil {
			return err
		}
		if !store.Pause(ctx, rest) || !more {
			return ctx.Err()
		}
	}
}
