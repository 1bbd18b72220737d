package auditchain

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

// maxProblems and maxKeys keep a report small whatever the database holds.
const (
	maxProblems = 20
	maxKeys     = 20
)

// Kind is a way in which the trail can be wrong.
type Kind string

// The kinds of problem.
const (
	Changed    Kind = "changed"     // A column differs from what was sealed, or rows were swapped.
	Removed    Kind = "removed"     // A sealed row is gone.
	Inserted   Kind = "inserted"    // A row among the sealed ones has no link, or an id that was never given out.
	UnknownKey Kind = "unknown_key" // A key is missing from previous_hmac_key.
	CutHead    Kind = "cut_head"    // The oldest rows are gone with their links.
	CutTail    Kind = "cut_tail"    // The newest rows are gone with their links.
	Rewritten  Kind = "rewritten"   // The chain is not the one that its head or a checkpoint was signed for.
	Restarted  Kind = "restarted"   // The sealer found the head damaged or rewound, and sealed audit.chain_restarted.
	BadHead    Kind = "bad_head"    // The signed record of the chain's two ends is missing or changed.
)

// Problem is one thing wrong with the trail.
type Problem struct {
	Kind    Kind   `json:"kind" jsonschema:"changed, removed, inserted, unknown_key, cut_head, cut_tail, rewritten, restarted or bad_head."`
	Row     int64  `json:"row,omitempty" jsonschema:"The id of the row, or of the nearest one that is known."`
	Message string `json:"message"`
}

// KeyUse is a run of links under one key.
type KeyUse struct {
	Key      string `json:"key" jsonschema:"The id of an hmac_key, and the ARN of a KMS key if one took part."`
	FirstRow int64  `json:"first_row"`
	LastRow  int64  `json:"last_row"`
}

// Restore is a time when a running node found the database put back to an earlier state.
type Restore struct {
	Row     int64  `json:"row" jsonschema:"The id of the row that records it."`
	Message string `json:"message"`
}

// Report is what Verify found.
type Report struct {
	OK           bool      `json:"ok"`
	Sealed       int64     `json:"sealed" jsonschema:"How many links were checked."`
	Unsealed     int64     `json:"unsealed" jsonschema:"Rows that await the sealer, for which nothing vouches yet."`
	Erased       int64     `json:"erased" jsonschema:"Sealed rows that erasure has changed since."`
	Expired      int64     `json:"expired" jsonschema:"Rows that retention has deleted."`
	Checkpoints  int       `json:"checkpoints" jsonschema:"How many were given and checked."`
	Keys         []KeyUse  `json:"keys"`
	Problems     []Problem `json:"problems" jsonschema:"The first 20, by row."`
	ProblemCount int64     `json:"problem_count"`
	Restores     []Restore `json:"restores" jsonschema:"The newest 20 restores and failovers that lost sealed rows under a running node. They are not problems."`
	Checkpoint   string    `json:"checkpoint,omitempty" jsonschema:"For the end of an intact chain. Keep it for a later check."`
}

func (r *Report) add(kind Kind, row int64, format string, args ...any) {
	r.ProblemCount++
	// Problems with no row come last.
	i, _ := slices.BinarySearchFunc(r.Problems, row, func(p Problem, row int64) int {
		if row == 0 {
			return -1
		} else if p.Row == 0 {
			return 1
		}
		return cmp.Or(cmp.Compare(p.Row, row), -1)
	})
	if i < maxProblems {
		r.Problems = slices.Insert(r.Problems, i, Problem{kind, row, fmt.Sprintf(format, args...)})
		r.Problems = r.Problems[:min(len(r.Problems), maxProblems)]
	}
}

func (r *Report) restored(row, at int64) {
	message := fmt.Sprintf("row %d records that sealed rows were lost to a restore or a failover, which a node noticed at %s",
		row, time.Unix(at, 0).UTC().Format(time.RFC3339))
	r.Restores = append(r.Restores[max(len(r.Restores)-maxProblems+1, 0):], Restore{row, message})
}

func (r *Report) used(key string, row int64) {
	if n := len(r.Keys); n > 0 && r.Keys[n-1].Key == key {
		r.Keys[n-1].LastRow = row
		return
	}
	// The newest runs are kept, since they say what protects the whole.
	r.Keys = append(r.Keys[max(len(r.Keys)-maxKeys+1, 0):], KeyUse{key, row, row})
}
