package transfer

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

type exportedCustomer struct {
	CustomerID       uuid.UUID           `json:"customer_id"`
	ExternalID       *string             `json:"external_id,omitempty"`
	Email            string              `json:"email"`
	EmailVerified    bool                `json:"email_verified"`
	DisplayName      string              `json:"display_name"`
	Jurisdiction     string              `json:"jurisdiction,omitempty"`
	Language         string              `json:"language,omitempty"`
	CreatedAt        time.Time           `json:"created_at"`
	Suspended        bool                `json:"suspended"`
	Roles            []string            `json:"roles"`
	RoleSources      map[string][]string `json:"role_sources"`
	PaperCycles      []string            `json:"paper_cycles"`
	StripeCustomerID string              `json:"stripe_customer_id,omitempty"`
	OtherStripeIDs   []string            `json:"other_stripe_customer_ids,omitempty"`
	Passkeys         []exportedPasskey   `json:"passkeys"`
}

type exportedPasskey struct {
	ID             string     `json:"id"`
	PublicKey      string     `json:"public_key"`
	UserHandle     string     `json:"user_handle,omitempty"`
	SignCount      int64      `json:"sign_count"`
	Transports     []string   `json:"transports"`
	BackupEligible *bool      `json:"backup_eligible,omitempty"`
	BackupState    *bool      `json:"backup_state,omitempty"`
	Label          string     `json:"label"`
	AAGUID         uuid.UUID  `json:"aaguid,omitzero"`
	CreatedAt      time.Time  `json:"created_at"`
	LastUsedAt     *time.Time `json:"last_used_at,omitempty"`
}

// The export is of one moment, so that no address or passkey is in it twice. Its reader may be slow.
const beginSnapshot = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL idle_in_transaction_session_timeout = 0"

// Export writes each finished account that is not erased as a line of JSON, and returns how many
// it wrote. It calls progress, if given, as it goes.
func Export(ctx context.Context, env *api.Env, to io.Writer, progress func(done, total int64)) (done int64, err error) {
	total, err := env.DB.CountCustomersToExport(ctx)
	if err != nil {
		return 0, err
	}
	if err := env.RecordAlone(ctx, audit.Event{Action: actionExported, Actor: audit.System, Details: audit.Details{"customers": strconv.FormatInt(total, 10)}}); err != nil {
		return 0, err
	}
	snapshot, err := env.DB.Pool.BeginTx(ctx, pgx.TxOptions{BeginQuery: beginSnapshot})
	if err != nil {
		return 0, err
	}
	defer func() { _ = snapshot.Rollback(ctx) }() // it changed nothing
	q := store.New(snapshot)
	if err := q.AvoidScans(ctx); err != nil {
		return 0, err
	}
	out := bufio.NewWriterSize(to, 64<<10)
	lines := json.NewEncoder(out)
	lines.SetEscapeHTML(false)
	for after := uuid.Nil; ; {
		rows, err := q.CustomersToExport(ctx, after, batchCustomers)
		if err != nil {
			return done, err
		} else if len(rows) == 0 {
			return done, out.Flush()
		}
		accounts := map[uuid.UUID]*holding{}
		for _, row := range rows {
			accounts[row.ID], after = &holding{QueueCustomer: row}, row.ID
		}
		if err := fill(ctx, q, accounts); err != nil {
			return done, err
		}
		for _, row := range rows {
			if err := lines.Encode(accounts[row.ID].exported()); err != nil {
				return done, err
			}
		}
		if done += int64(len(rows)); progress != nil {
			progress(done, max(done, total))
		}
	}
}

func (h *holding) exported() exportedCustomer {
	out := exportedCustomer{
		CustomerID: h.ID, ExternalID: h.ExternalID, Email: h.Email, EmailVerified: h.EmailVerifiedAt != nil, DisplayName: h.DisplayName,
		Jurisdiction: h.Jurisdiction, Language: h.Language, CreatedAt: h.CreatedAt, Suspended: h.SuspendedAt != nil,
		Roles: []string{}, RoleSources: map[string][]string{}, PaperCycles: []string{}, Passkeys: []exportedPasskey{},
	}
	for _, row := range h.roles {
		out.Roles, out.RoleSources[row.Role] = slices.Compact(append(out.Roles, row.Role)), append(out.RoleSources[row.Role], row.Source)
	}
	for _, row := range h.cycles {
		out.PaperCycles = append(out.PaperCycles, row.CycleID)
	}
	for i, row := range h.links {
		if i == 0 {
			out.StripeCustomerID = row.StripeCustomerID
		} else {
			out.OtherStripeIDs = append(out.OtherStripeIDs, row.StripeCustomerID)
		}
	}
	for _, row := range h.passkeys {
		if row.UserHandle == nil {
			row.UserHandle = h.ID[:]
		}
		key := exportedPasskey{
			ID: base64URL.EncodeToString(row.CredentialID), PublicKey: base64URL.EncodeToString(row.PublicKey), UserHandle: base64URL.EncodeToString(row.UserHandle),
			SignCount: row.SignCount, Transports: row.Transports, Label: row.DeviceLabel, AAGUID: row.AAGUID, CreatedAt: row.CreatedAt, LastUsedAt: row.LastUsedAt,
		}
		if row.BackupKnown {
			key.BackupEligible, key.BackupState = &row.BackupEligible, &row.BackedUp
		}
		out.Passkeys = append(out.Passkeys, key)
	}
	return out
}
