package identity_test

import (
	"net/netip"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity"
)

// These types are aliases of internal ones, whose fields apidiff does not compare. A
// released field that is renamed or retyped stops this file from compiling.
var (
	someText  string
	someTexts []string

	_ = identity.Tier{Name: someText, Role: someText, Prices: someTexts}
	_ = identity.AndroidApp{Package: someText, Fingerprints: someTexts}
	_ = identity.Caller{ClientIP: netip.Addr{}, Service: someText, Stripe: true, AccessEmail: someText}
	_ = identity.Invitation{Email: someText, Roles: someTexts, Origin: someText, Sites: someTexts, UnlessEnrolled: true}
	_ = identity.Invited{OperatorID: uuid.Nil, Email: someText, Link: someText, ExpiresAt: time.Time{}, Roles: someTexts, Enrolled: true}
	_ = func(r identity.AuditReport) (bool, int, []string, []int64) {
		problem, key := r.Problems[0], r.Keys[0]
		return r.OK, r.Checkpoints, []string{r.Checkpoint, string(problem.Kind), problem.Message, key.Key},
			[]int64{r.Sealed, r.Unsealed, r.Erased, r.Expired, r.ProblemCount, problem.Row, key.FirstRow, key.LastRow}
	}
)
