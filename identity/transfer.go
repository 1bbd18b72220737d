package identity

import (
	"context"
	"io"

	"github.com/queue-origin/queue-origin/identity/internal/transfer"
)

type (
	// ImportOptions say how ImportCustomers works.
	ImportOptions = transfer.Options
	// ImportProblem is why a row is invalid.
	ImportProblem = transfer.Problem
	// ImportReport counts what became of a file's customers.
	ImportReport = transfer.Report
	// ImportStatus counts the imported accounts that have signed in here, and those that have not.
	ImportStatus = transfer.Status
)

// ImportCustomers reads customers from JSON Lines or CSV. Invalid rows are no error, so look at
// the report. After an error it may be called again with the same file.
func (s *Service) ImportCustomers(ctx context.Context, file io.Reader, options ImportOptions) (ImportReport, error) {
	return transfer.Import(ctx, s.env, file, options)
}

// ExportCustomers writes what ImportCustomers reads, and returns how many customers that is.
// It calls progress, if given, as it goes.
func (s *Service) ExportCustomers(ctx context.Context, to io.Writer, progress func(done, total int64)) (int64, error) {
	return transfer.Export(ctx, s.env, to, progress)
}

// CountImported says how far a move has come.
func (s *Service) CountImported(ctx context.Context) (ImportStatus, error) {
	return transfer.CountImported(ctx, s.env)
}
