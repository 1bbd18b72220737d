package account

import (
	"context"
	"crypto/rand"
	"net/http"
	"strings"

	"github.com/google/uuid"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// Backup codes are the only way back in for a customer who has lost every passkey. Each
// works once.

const (
	backupCodeCount = 10
	// Crockford's base 32 leaves out I, L, O and U. Twelve characters hold 60 bits.
	backupCodeAlphabet = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
	backupCodeLength   = 12
	backupCodePurpose  = "backup code"
)

var lookalikes = strings.NewReplacer("O", "0", "I", "1", "L", "1")

func mountBackupCodes(r *api.Router) {
	r.Env.Jobs.OnEachNode(func(ctx context.Context) { reportOlderKeys(ctx, r.Env) })
	const path = "/api/v1/auth/backup-codes/"
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path + "generate", Access: api.Enrolling, Fresh: true,
		Summary: "Make ten codes, shown once; the older batch ends"}, generateBackupCodes)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path + "confirm", Access: api.Enrolling,
		Summary: "Say that the codes are saved"}, confirmBackupCodes)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPost, Path: path + "redeem", Access: api.Anyone, Entry: true,
		Summary: "Spend a code for a recovery session, which can only add a passkey. All other sessions end"}, redeemBackupCode)
}

func newBackupCode() string {
	code := make([]byte, backupCodeLength)
	_, _ = rand.Read(code) // never fails
	for i, b := range code {
		code[i] = backupCodeAlphabet[int(b)%len(backupCodeAlphabet)]
	}
	return string(code)
}

type backupCodesReply struct {
	BatchID uuid.UUID `json:"batch_id"`
	Codes   []string  `json:"codes"`
}

func generateBackupCodes(c *api.Call, _ api.Nothing) (backupCodesReply, error) {
	key := c.Keyring.Current()
	out := backupCodesReply{BatchID: uuid.New()}
	batch := store.InsertBackupCodesParams{CustomerID: c.Session.Subject, KeyID: key.ID, BatchID: out.BatchID, Now: c.Now()}
	for range backupCodeCount {
		code := newBackupCode()
		out.Codes = append(out.Codes, code[:4]+"-"+code[4:8]+"-"+code[8:])
		batch.CodeHmacs = append(batch.CodeHmacs, key.MAC(backupCodePurpose, c.Session.SubjectText, code))
	}
	return out, c.Change(func(tx *store.Tx, customer store.QueueCustomer) error {
		replaced, err := tx.DeleteBackupCodes(c, customer.ID)
		if err != nil {
			return err
		}
		if err := tx.Later.InsertBackupCodes(c, batch); err != nil {
			return err
		}
		event := batchEvent(audit.BackupCodesGenerated, customer.ID, out.BatchID)
		if replaced > 0 {
			event.Action = audit.BackupCodesRegenerated
		}
		if err := audit.Record(c, tx, event); err != nil || customer.EnrolledAt == nil {
			return err
		}
		return c.Notify(tx, customer, "mail.codes_replaced.subject", "mail.codes_replaced.text")
	})
}

func batchEvent(action audit.Action, customer, batch uuid.UUID) audit.Event {
	return audit.Event{Action: action, Actor: audit.Customer, Customer: customer, Details: audit.Details{"batch_id": batch.String()}}
}

type confirmRequest struct {
	BatchID string `json:"batch_id"`
	Saved   bool   `json:"saved"`
}

type confirmReply struct {
	Confirmed bool `json:"confirmed"`
	Enrolment
}

func confirmBackupCodes(c *api.Call, in confirmRequest) (confirmReply, error) {
	out := confirmReply{Confirmed: true}
	if !in.Saved {
		return out, api.Invalid("saved", "must be true: save the codes first, as they are not shown again.")
	}
	errBatch := api.Invalid("batch_id", "is not that of your newest codes.")
	batch, err := uuid.Parse(in.BatchID)
	if err != nil {
		return out, errBatch
	}
	err = c.Change(func(tx *store.Tx, customer store.QueueCustomer) error {
		if n, err := tx.ConfirmBackupCodes(c, store.ConfirmBackupCodesParams{CustomerID: customer.ID, BatchID: batch, Now: c.Now()}); err != nil {
			return err
		} else if n == 0 {
			return errBatch
		}
		if err := audit.Record(c, tx, batchEvent(audit.BackupCodesConfirmed, customer.ID, batch)); err != nil {
			return err
		}
		out.Enrolment, err = advanceEnrolment(c, tx, uuid.Nil)
		return err
	})
	return out, err
}

// reportOlderKeys logs how many customers hold codes made under each earlier
// hmac_key, so that an operator knows when one can go, or has gone too soon.
// Each node runs it once, since the answer depends on that node's keys.
func reportOlderKeys(ctx context.Context, env *api.Env) {
	rows, err := env.DB.BackupCodeHoldersByKey(ctx, env.Keyring.Current().ID)
	if err != nil && ctx.Err() == nil {
		env.Log.Warn("backup codes' keys were not checked", zap.Error(err))
	}
	for _, row := range rows {
		fields := []zap.Field{zap.String("key_id", row.KeyID), zap.Int64("customers", row.Customers)}
		if _, listed := env.Keyring.ByID(row.KeyID); listed {
			env.Log.Info("backup codes still need a previous_hmac_key", fields...)
		} else {
			env.Log.Error("backup codes cannot be redeemed: list the hmac_key they were made under as previous_hmac_key", fields...)
		}
	}
}
