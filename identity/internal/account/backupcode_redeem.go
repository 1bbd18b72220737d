package account

import (
	"errors"
	"net/http"
	"strings"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// maxAddress leaves room for a stored address whose domain grows in ASCII.
const maxAddress = 1000

var (
	errBackupCode = api.Fail(http.StatusUnauthorized, "invalid_code", "That address and code do not match, or the code was already used.")
	// The limit counts by address, whether or not an account has it. It holds on this route
	// alone, so a stranger who uses it up cannot stop the owner signing in with a passkey.
	backupCodeAttempts = api.HourlyQuota{Name: "backup code attempts", Limit: 10}
)

type redeemRequest struct {
	Email string `json:"email"`
	Code  string `json:"code" jsonschema:"In any case and width. Spaces and dashes are ignored."`
}

type redeemReply struct {
	CustomerID uuid.UUID `json:"customer_id"`
	CodesLeft  int64     `json:"codes_left"`
	Enrolment
}

func redeemBackupCode(c *api.Call, in redeemRequest) (redeemReply, error) {
	out := redeemReply{Enrolment: Enrolment{Scope: session.Recovery, Missing: []string{stepPasskeys}}}
	// The first release accepted some addresses that api.Email now refuses.
	address, err := api.Text("email", mail.Canonical(in.Email), maxAddress)
	if err != nil || !strings.Contains(address, "@") {
		return out, errBackupCode
	}
	if err := backupCodeAttempts.Use(c, c.DB.Queries, address); err != nil {
		// Every failure here is invalid_code. The limit only changes the message.
		if over, ok := errors.AsType[*api.Error](err); ok {
			over.Status, over.Code = errBackupCode.Status, errBackupCode.Code
		}
		return out, err
	}
	owners, err := addressOwners(c, c.DB.Queries, address)
	if err != nil {
		return out, err
	}
	if len(owners) == 0 {
		// An unknown address goes on as the zero id, so that it takes the same steps.
		owners = make([]store.PossibleOwnersRow, 1)
	}
	code := lookalikes.Replace(api.Code(in.Code))
	for _, owner := range owners {
		out.CustomerID = owner.ID
		err = c.Sessions.Tx(c, func(tx *store.Tx) (err error) {
			out.CodesLeft, err = spendBackupCode(c, tx, out.CustomerID, code)
			return err
		})
		if !errors.Is(err, errBackupCode) {
			break
		}
	}
	return out, err
}

// spendBackupCode starts a recovery if the code is one of the customer's, and returns
// how many are left.
func spendBackupCode(c *api.Call, tx *store.Tx, id uuid.UUID, code string) (int64, error) {
	customer, err := tx.LockCustomer(c, id)
	if err != nil && !store.NoRows(err) {
		return 0, err
	}
	left, err := tx.UseBackupCode(c, store.UseBackupCodeParams{CustomerID: id, CodeHmacs: c.Keyring.MACs(backupCodePurpose, id.String(), code), Now: c.Now()})
	if store.NoRows(err) || customer.SuspendedAt != nil || customer.EraseRequestedAt != nil {
		return 0, errBackupCode
	} else if err != nil {
		return 0, err
	}
	return left, startRecovery(c, tx, customer, left)
}

// startRecovery shuts out whoever else may hold the account, and opens the
// recovery session.
func startRecovery(c *api.Call, tx *store.Tx, customer store.QueueCustomer, codesLeft int64) error {
	if err := audit.Record(c, tx, audit.Event{Action: audit.BackupCodeUsed, Actor: audit.Customer, Customer: customer.ID}); err != nil {
		return err
	}
	if _, err := c.Sessions.End(c, tx, session.Ending{Subject: customer.ID, Actor: audit.Customer, Reason: "recovery"}); err != nil {
		return err
	}
	if err := tx.Later.DeleteEmailVerification(c, customer.ID); err != nil {
		return err
	}
	if err := backupCodeAttempts.Reset(c, tx.Later, mail.Canonical(customer.Email)); err != nil {
		return err
	}
	if _, err := c.Open(tx, session.Opening{Subject: customer.ID, Scope: session.Recovery}); err != nil {
		return err
	}
	return c.Notify(tx, customer, "mail.code_used.subject", "mail.code_used.text", "Count", codesLeft)
}
