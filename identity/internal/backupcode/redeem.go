package backupcode

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/enrolment"
	"github.com/queue-origin/queue-origin/identity/internal/quota"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

var (
	errCode = api.Fail(http.StatusUnauthorized, "invalid_code", "That address and code do not match, or the code was already used.")
	// The limit is on the address as typed, known or not, and on this route alone:
	// a stranger who uses it up cannot keep the owner from their passkeys.
	attempts = quota.Hourly{Name: "backup code attempts", Limit: 10}
)

type redeemRequest struct {
	Email string `json:"email"`
	Code  string `json:"code"`
}

type redeemReply struct {
	CustomerID uuid.UUID `json:"customer_id"`
	CodesLeft  int64     `json:"codes_left"`
	enrolment.State
}

func redeem(c *api.Call, in redeemRequest) (redeemReply, error) {
	out := redeemReply{State: enrolment.State{Scope: session.Recovery, Missing: []string{enrolment.StepPasskeys}}}
	address, err := api.Email(in.Email)
	if err != nil {
		return out, errCode
	}
	if err := attempts.Use(c, c.DB.Queries, address); err != nil {
		// Every failure here is invalid_code. The limit only changes the message.
		if over, ok := errors.AsType[*api.Error](err); ok {
			over.Status, over.Code = errCode.Status, errCode.Code
		}
		return out, err
	}
	// An unknown address goes on as the zero id, so that it takes the same steps.
	out.CustomerID, err = c.DB.CustomerIDByEmail(c, address)
	if err != nil && !store.NoRows(err) {
		return out, err
	}
	macs := c.Keyring.MACs(macPurpose, out.CustomerID.String(), lookalikes.Replace(api.Code(in.Code)))
	err = c.Sessions.Tx(c, func(tx *store.Tx) error {
		customer, err := tx.LockCustomer(c, out.CustomerID)
		if err != nil && !store.NoRows(err) {
			return err
		}
		used, err := tx.UseBackupCode(c, store.UseBackupCodeParams{CustomerID: out.CustomerID, CodeHmacs: macs, Now: c.Now()})
		if err != nil {
			return err
		}
		if used == 0 || customer.SuspendedAt != nil || customer.EraseRequestedAt != nil {
			return errCode
		}
		out.CodesLeft, err = startRecovery(c, tx, customer)
		return err
	})
	return out, err
}

// startRecovery shuts out whoever else may hold the account, and opens the
// recovery session. It returns how many codes are left.
func startRecovery(c *api.Call, tx *store.Tx, customer store.QueueCustomer) (int64, error) {
	summary, err := tx.BackupCodeSummary(c, customer.ID)
	if err != nil {
		return 0, err
	}
	if err := audit.Record(c, tx, audit.Event{Action: audit.BackupCodeUsed, Actor: audit.Customer, Customer: customer.ID}); err != nil {
		return 0, err
	}
	if _, err := c.Sessions.End(c, tx, session.Ending{Subject: customer.ID, Actor: audit.Customer, Reason: "recovery"}); err != nil {
		return 0, err
	}
	if err := tx.DeleteEmailVerification(c, customer.ID); err != nil {
		return 0, err
	}
	if err := attempts.Reset(c, tx.Queries, customer.Email); err != nil {
		return 0, err
	}
	if _, err := c.Open(tx, session.Opening{Subject: customer.ID, Scope: session.Recovery}); err != nil {
		return 0, err
	}
	return summary.Remaining, c.Mail.Notify(c, tx, customer, "A backup code was used on your account",
		fmt.Sprintf("One of your backup codes was used to recover your account, and every other session was signed out. Codes left: %d.", summary.Remaining))
}
