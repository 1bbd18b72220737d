package transfer

import (
	"context"

	"github.com/queue-origin/queue-origin/identity/internal/api"
)

// Status counts the imported accounts that are not erased.
type Status struct {
	Imported int64 `json:"imported"`
	// Moved have signed in here, or made a passkey with a claim. Waiting are the rest.
	Moved   int64 `json:"moved"`
	Waiting int64 `json:"waiting"`
	// WithoutPasskey are those waiting who need a claim.
	WithoutPasskey int64 `json:"without_passkey"`
}

// CountImported says how far a move has come.
func CountImported(ctx context.Context, env *api.Env) (Status, error) {
	row, err := env.DB.CountImported(ctx)
	return Status(row), err
}
