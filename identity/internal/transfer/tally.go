package transfer

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/config"
)

// tally is a pass's count so far.
type tally struct {
	Report
	keyless, unverified, blocked lines
	// linked counts those with a Stripe customer who are created or updated.
	linked int
}

// lines counts rows, and keeps the first few of their numbers.
type lines struct {
	count int
	first []string
}

func (l *lines) addIf(so bool, line int) {
	const shown = 10
	if !so {
		return
	}
	if l.count++; l.count <= shown {
		l.first = append(l.first, strconv.Itoa(line))
	} else if l.count == shown+1 {
		l.first = append(l.first, "...")
	}
}

func (l lines) String() string {
	if l.count == 1 {
		return "1 (line " + l.first[0] + ")"
	}
	return fmt.Sprintf("%d (lines %s)", l.count, strings.Join(l.first, ", "))
}

func (t *tally) count(cfg *config.Config, c *customer, v verdict) {
	switch v.outcome {
	case invalid:
		t.Invalid++
		return
	case moved:
		t.Unchanged, t.Moved = t.Unchanged+1, t.Moved+1
		return
	case erased:
		t.Unchanged, t.Erased = t.Unchanged+1, t.Erased+1
		return
	case created:
		t.Created++
	case updated:
		t.Updated++
	case unchanged:
		t.Unchanged++
	}
	if v.after != nil && len(c.StripeIDs) > 0 {
		t.linked++
	}
	t.keyless.addIf(len(c.Passkeys) == 0, c.Line)
	t.unverified.addIf(!c.Verified, c.Line)
	t.blocked.addIf(cfg.Blocks(c.Jurisdiction), c.Line)
}

func (t *tally) report(in *reader) Report {
	report := t.Report
	report.WithoutPasskey, report.Unverified = t.keyless.count, t.unverified.count
	note := func(count int, sentence string, fact any) {
		if count > 0 {
			report.Notes = append(report.Notes, fmt.Sprintf(sentence, fact))
		}
	}
	note(t.keyless.count, "Accounts with no passkey: %v. They need a claim, and so an external_id, to get in.", t.keyless)
	note(t.unverified.count, "Accounts without email_verified: %v. They must enter an emailed code when they first sign in.", t.unverified)
	note(t.blocked.count, "Accounts in a blocked jurisdiction: %v. The block stops only sign-ups, so they can sign in.", t.blocked)
	note(t.Moved, "Left alone, as they have signed in here: %v.", t.Moved)
	note(t.Erased, "Left out, as they were erased here: %v.", t.Erased)
	note(len(in.ignored), "Ignored, as import has no such field: %v.", strings.Join(in.ignored, ", "))
	note(in.windows1252, "Text that is not UTF-8 was read as Windows-1252, first on line %v. If the file is in another encoding, save it as UTF-8.", in.windows1252)
	return report
}
