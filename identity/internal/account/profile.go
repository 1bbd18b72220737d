package account

import (
	"encoding/json"
	"net/http"
	"strconv"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func mountProfile(r *api.Router) {
	const path = "/api/v1/customers/me"
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodGet, Path: path, Access: api.FullSession,
		Summary: "Read the profile"}, func(c *api.Call, _ api.Nothing) (Profile, error) {
		return ProfileOf(c, c.Session.Subject)
	})
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPatch, Path: path, Access: api.FullSession,
		Summary: "Change the name or the language; or, in a fresh session, begin a change of address"}, updateProfile)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodGet, Path: path + "/activity", Access: api.FullSession, Query: api.PageQuery,
		Summary: "Read the account's audit trail, newest first"}, listActivity)
}

// CheckDisplayName checks a name that a person typed.
func CheckDisplayName(typed string) (string, error) { return api.Text("display_name", typed, 100) }

// Profile is a customer's account at a glance.
type Profile struct {
	ID                   uuid.UUID `json:"id"`
	CustomerID           uuid.UUID `json:"customer_id" jsonschema:"The same as id, under the name that other replies use."`
	ExternalID           string    `json:"external_id,omitempty" jsonschema:"The app's own id for the customer."`
	Status               string    `json:"status" jsonschema:"enrolling, active, suspended or erasing."`
	Email                string    `json:"email"`
	EmailVerified        bool      `json:"email_verified"`
	PendingEmail         string    `json:"pending_email,omitempty" jsonschema:"A new address that awaits its code."`
	DisplayName          string    `json:"display_name"`
	Jurisdiction         string    `json:"jurisdiction,omitempty" jsonschema:"Absent if sign-up asked for none."`
	Language             string    `json:"language" jsonschema:"The tag of the pages' and the mail's language. Empty follows the browser."`
	Roles                []string  `json:"roles"`
	Tier                 string    `json:"tier"`
	Subscribed           bool      `json:"subscribed" jsonschema:"A Stripe subscription will go on charging them. Erasure cancels it only with stripe_checkout."`
	PaperCycles          *int64    `json:"paper_cycles,omitempty" jsonschema:"Absent under paper_cycles off, as paper_first_gate is."`
	PaperFirstGate       *bool     `json:"paper_first_gate,omitempty"`
	Passkeys             int64     `json:"passkey_count"`
	BackupCodesLeft      int64     `json:"backup_codes_left"`
	BackupCodesConfirmed bool      `json:"backup_codes_confirmed"`
	CreatedAt            time.Time `json:"created_at"`
}

// StatusOf sums up a customer's row in a word.
func StatusOf(row store.QueueCustomer) string {
	switch {
	case row.EraseRequestedAt != nil:
		return "erasing"
	case row.SuspendedAt != nil:
		return "suspended"
	case row.EnrolledAt == nil:
		return "enrolling"
	}
	return "active"
}

// ProfileOf reads a customer's profile. An unknown id is a 404.
func ProfileOf(c *api.Call, id uuid.UUID) (Profile, error) { return readProfile(c, c.DB.Queries, id) }

func readProfile(c *api.Call, q *store.Queries, id uuid.UUID) (Profile, error) {
	row, err := q.Customer(c, id)
	if store.NoRows(err) {
		return Profile{}, api.ErrNotFound
	} else if err != nil {
		return Profile{}, err
	}
	facts, err := q.CustomerFacts(c, id, c.Now())
	if err != nil {
		return Profile{}, err
	}
	codes, err := q.BackupCodeSummary(c, id)
	if err != nil {
		return Profile{}, err
	}
	profile := Profile{
		ID: id, CustomerID: id, Status: StatusOf(row), Email: row.Email, EmailVerified: row.EmailVerifiedAt != nil,
		DisplayName: row.DisplayName, Jurisdiction: row.Jurisdiction, Roles: facts.Roles, Tier: c.Config.TierOf(facts.Roles),
		Language: row.Language, Passkeys: facts.Passkeys,
		BackupCodesLeft: codes.Remaining, BackupCodesConfirmed: codes.Confirmed, CreatedAt: row.CreatedAt,
	}
	if row.ExternalID != nil {
		profile.ExternalID = *row.ExternalID
	}
	if !c.Config.PaperCyclesOff {
		profile.PaperCycles, profile.PaperFirstGate = &facts.PaperCycles, new(c.Config.MeetsPaperGate(facts.PaperCycles))
	}
	if profile.EmailVerified {
		profile.PendingEmail = facts.PendingEmail
	}
	charging, err := q.ChargingSubscriptionsOf(c, id)
	profile.Subscribed = len(charging) > 0
	return profile, err
}

type profileRequest struct {
	DisplayName *string `json:"display_name,omitempty" jsonschema:"One line of 100 characters at most."`
	Language    *string `json:"language,omitempty" jsonschema:"A tag such as fr, or empty to follow the browser."`
	Email       *string `json:"email,omitempty" jsonschema:"Gets a code for /api/v1/auth/email/verify, and the old address is told. The present address cancels a change."`
}

func updateProfile(c *api.Call, in profileRequest) (Profile, error) {
	var err error
	if in.Email != nil {
		if !c.Session.Fresh(c.Now()) {
			return Profile{}, api.ErrStepUp
		}
		if *in.Email, err = api.Email(*in.Email); err != nil {
			return Profile{}, err
		}
	}
	if in.DisplayName != nil {
		if *in.DisplayName, err = CheckDisplayName(*in.DisplayName); err != nil {
			return Profile{}, err
		}
	}
	if in.Language != nil {
		if *in.Language, err = checkLanguage(c, *in.Language); err != nil {
			return Profile{}, err
		}
	}
	var profile Profile
	err = c.Change(func(tx *store.Tx, row store.QueueCustomer) (err error) {
		if err = in.apply(c, tx, row); err == nil {
			profile, err = readProfile(c, tx.Queries, row.ID)
		}
		return err
	})
	return profile, err
}

func (in profileRequest) apply(c *api.Call, tx *store.Tx, row store.QueueCustomer) error {
	event := audit.Event{Action: audit.CustomerUpdated, Actor: audit.Customer, Customer: row.ID}
	if in.DisplayName != nil && *in.DisplayName != row.DisplayName {
		if err := tx.Later.SetDisplayName(c, *in.DisplayName, row.ID); err != nil {
			return err
		}
		if err := audit.Record(c, tx, event); err != nil {
			return err
		}
	}
	if in.Language != nil && *in.Language != row.Language {
		row.Language = *in.Language
		if err := tx.Later.SetLanguage(c, row.Language, row.ID); err != nil {
			return err
		}
		if err := audit.Record(c, tx, audit.Event{Action: event.Action, Actor: event.Actor, Customer: row.ID, Details: audit.Details{"changed": "language"}}); err != nil {
			return err
		}
	}
	switch {
	case in.Email == nil:
		return nil
	case mail.SameAddress(*in.Email, row.Email):
		return tx.Later.DeleteEmailVerification(c, row.ID)
	}
	return requestAddress(c, tx, row, *in.Email)
}

type activityEvent struct {
	ID        int64           `json:"id"`
	At        time.Time       `json:"at"`
	Action    string          `json:"action"`
	Dimension string          `json:"dimension" jsonschema:"customer_self, system_automated or operator_interaction."`
	Metadata  json.RawMessage `json:"metadata"`
}

type activityReply struct {
	Events []activityEvent `json:"events"`
	Cursor string          `json:"cursor,omitempty"`
}

func listActivity(c *api.Call, _ api.Nothing) (activityReply, error) {
	before, size, err := api.Page(c, api.RowID)
	if err != nil {
		return activityReply{}, err
	}
	rows, err := c.DB.CustomerActivity(c, store.CustomerActivityParams{CustomerID: c.Session.SubjectText, Before: before, PageSize: size + 1})
	out := activityReply{Events: []activityEvent{}}
	rows, out.Cursor = api.Cut(rows, size, func(row store.CustomerActivityRow) string { return strconv.FormatInt(row.ID, 10) })
	for _, row := range rows {
		out.Events = append(out.Events, activityEvent{row.ID, row.At, row.Action, row.Dimension, row.Metadata})
	}
	return out, err
}
