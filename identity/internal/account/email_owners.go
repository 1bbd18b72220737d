package account

import (
	"context"
	"slices"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/jobs"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const canonicalBatch = 1000

// addressOwners returns the accounts that have verified an address, in any spelling, oldest
// first. There is one at most, unless the first release let two spellings sign up.
func addressOwners(ctx context.Context, q *store.Queries, address string) ([]store.PossibleOwnersRow, error) {
	rows, err := q.PossibleOwners(ctx, mail.Canonical(address))
	return slices.DeleteFunc(rows, func(row store.PossibleOwnersRow) bool { return !mail.SameAddress(row.Email, address) }), err
}

// canonicalJob fills in canonical_email. Until it has, addressOwners reads every row that
// lacks one, so the answer is right either way.
type canonicalJob struct{}

func (canonicalJob) Kind() string { return "canonical_email" }

func mountCanonicalJob(env *api.Env) {
	jobs.Every(env.Jobs, canonicalJob{}, jobs.Schedule{Interval: time.Hour}, func(ctx context.Context) error {
		for {
			rows, err := env.DB.WithoutCanonicalEmail(ctx, canonicalBatch)
			if err != nil || len(rows) == 0 {
				return err
			}
			var batch store.SetCanonicalEmailsParams
			for _, row := range rows {
				batch.Ids = append(batch.Ids, row.ID)
				batch.Emails = append(batch.Emails, row.Email)
				batch.Forms = append(batch.Forms, mail.Canonical(row.Email))
			}
			if set, err := env.DB.SetCanonicalEmails(ctx, batch); err != nil || set == 0 {
				return err
			}
		}
	})
}
