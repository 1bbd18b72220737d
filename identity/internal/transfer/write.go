package transfer

import (
	"context"
	"encoding/json"
	"reflect"
	"strconv"
	"strings"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/billing"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// The audit actions.
const (
	actionImported audit.Action = "customer.imported"
	actionReplaced audit.Action = "customer.import.updated"
	actionExported audit.Action = "customers.exported"
)

// table gathers the rows of one COPY.
type table struct {
	name, columns string
	rows          [][]any
}

func (t *table) add(values ...any) { t.rows = append(t.rows, values) }

// write saves a batch. The accounts that it updates are locked.
func (r *run) write(ctx context.Context, tx *store.Tx, verdicts []verdict) error {
	var (
		customers = &table{name: "queue_customers", columns: "id external_id email canonical_email email_verified_at display_name jurisdiction language " +
			"created_at enrolled_at suspended_at imported_at imported_as restored"}
		keys = &table{name: "queue_webauthn_credentials", columns: "id customer_id credential_id public_key user_handle sign_count aaguid transports " +
			"backup_known backup_eligible backed_up device_label created_at last_used_at"}
		grants = &table{name: "queue_customer_roles", columns: "customer_id role source granted_at"}
		cycles = &table{name: "queue_paper_cycles", columns: "customer_id cycle_id recorded_at"}
		trail  = &table{name: "customer_audit_events", columns: "action dimension customer_id actor metadata"}

		replaced []uuid.UUID
		billed   []billing.Imported
	)
	for _, v := range verdicts {
		a := v.after
		if a == nil {
			continue
		}
		// pgx would take a uuid.UUID through its text.
		id, action := [16]byte(a.ID), actionImported
		if v.before == nil {
			customers.add(id, a.ExternalID, a.Email, canonicalBeside(a.Email), a.EmailVerifiedAt, a.DisplayName, a.Jurisdiction, a.Language,
				a.CreatedAt, a.EnrolledAt, a.SuspendedAt, a.ImportedAt, a.ImportedAs, a.Restored)
		} else if err := tx.Later.ReplaceImported(ctx, store.ReplaceImportedParams{
			ID: a.ID, ExternalID: a.ExternalID, Email: a.Email, EmailVerifiedAt: a.EmailVerifiedAt, DisplayName: a.DisplayName,
			Jurisdiction: a.Jurisdiction, Language: a.Language, CreatedAt: a.CreatedAt, SuspendedAt: a.SuspendedAt, Restored: a.Restored,
		}); err != nil {
			return err
		} else {
			replaced, action = append(replaced, a.ID), actionReplaced
		}
		for _, p := range a.passkeys {
			keys.add([16]byte(p.ID), id, p.CredentialID, p.PublicKey, p.UserHandle, p.SignCount, [16]byte(p.AAGUID), p.Transports,
				p.BackupKnown, p.BackupEligible, p.BackedUp, p.DeviceLabel, p.CreatedAt, p.LastUsedAt)
		}
		for _, g := range a.roles {
			grants.add(id, g.Role, string(g.Source), a.ImportedAt)
		}
		for _, cycle := range a.cycles {
			cycles.add(id, cycle, a.ImportedAt)
		}
		if v.before == nil && len(a.billing.StripeIDs) > 0 || v.before != nil && !reflect.DeepEqual(a.billing, v.before.billing) {
			billed = append(billed, a.billing)
		}
		details, err := json.Marshal(r.details(a))
		if err != nil {
			return err
		}
		trail.add(string(action), string(audit.System.Dimension), a.ID.String(), audit.System.Name, details)
	}
	if len(replaced) > 0 {
		if err := tx.Later.ClearImported(ctx, replaced); err != nil {
			return err
		}
	}
	for _, t := range []*table{customers, keys, grants, cycles, trail} {
		if len(t.rows) > 0 {
			if _, err := tx.Conn.CopyFrom(ctx, pgx.Identifier{t.name}, strings.Fields(t.columns), pgx.CopyFromRows(t.rows)); err != nil {
				return err
			}
		}
	}
	return billing.Import(ctx, r.env, tx, billed)
}

// canonicalBeside is canonical_email for an address that is canonical already.
func canonicalBeside(address string) *string {
	if !strings.ContainsFunc(address, func(r rune) bool { return r > '~' }) {
		return nil
	}
	return &address
}

// details tells the audit trail what access the account has from the file.
func (r *run) details(a *imported) audit.Details {
	names := append([]string{}, a.billing.Roles...)
	for _, g := range a.roles {
		names = append(names, g.Role)
	}
	details := audit.Details{"run": r.id.String(), "passkeys": strconv.Itoa(len(a.passkeys)), "roles": strings.Join(names, ",")}
	for name, count := range map[string]int{"stripe_customers": len(a.billing.StripeIDs), "paper_cycles": len(a.cycles)} {
		if count > 0 {
			details[name] = strconv.Itoa(count)
		}
	}
	if a.SuspendedAt != nil {
		details["suspended"] = "true"
	}
	return details
}
