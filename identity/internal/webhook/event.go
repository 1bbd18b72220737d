package webhook

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	created      = "customer.created"
	updated      = "customer.updated"
	rolesChanged = "customer.roles_changed"
	suspended    = "customer.suspended"
	unsuspended  = "customer.unsuspended"
	erased       = "customer.erased"
	// tested is sent by an operator, whatever types an endpoint lists.
	tested = "webhook.test"
)

var types = []string{created, updated, rolesChanged, suspended, unsuspended, erased}

// typeOf names the event that each audited action may cause. A new address is verified
// before it counts, so its change is among these.
var typeOf = map[audit.Action]string{
	audit.CustomerEnrolled:    created,
	audit.CustomerUpdated:     updated,
	audit.ExternalIDSet:       updated,
	audit.EmailVerified:       updated,
	audit.RoleGranted:         rolesChanged,
	audit.RoleRevoked:         rolesChanged,
	audit.CustomerSuspended:   suspended,
	audit.CustomerUnsuspended: unsuspended,
	audit.CustomerErased:      erased,
}

// sourceStep is what an action does to the number of sources that give a role.
var sourceStep = map[audit.Action]int{audit.RoleGranted: 1, audit.RoleRevoked: -1}

// event is a webhook's body. It holds no address or name, which no erasure could call back.
type event struct {
	Type      string    `json:"type"`
	Timestamp time.Time `json:"timestamp"`
	Data      data      `json:"data"`
}

type data struct {
	CustomerID uuid.UUID `json:"customer_id,omitzero"`
	ExternalID *string   `json:"external_id,omitempty"`
	Roles      []string  `json:"roles,omitzero"`
	Tier       string    `json:"tier,omitempty"`
	Added      []string  `json:"added,omitzero"`
	Removed    []string  `json:"removed,omitzero"`
}

// change is all that one transaction did to one customer.
type change struct {
	types map[string]bool
	// gained counts, for each role, the sources that began to give it less those that stopped.
	gained map[string]int
}

// Announce queues the events of a transaction that is about to commit. Each customer gets at
// most one of each type, so a change of tier is one event and not two.
func (s *Sender) Announce(ctx context.Context, tx *store.Tx) error {
	if len(s.endpoints) == 0 {
		return nil
	}
	var queued []river.InsertManyParams
	for customer, ch := range changesIn(tx.Audited) {
		subject, err := tx.WebhookSubject(ctx, customer)
		if err != nil {
			return fmt.Errorf("reading the customer for a webhook: %w", err)
		}
		for _, e := range s.eventsOf(customer, subject, ch) {
			d, err := s.seal(e)
			if err != nil {
				return err
			}
			queued = append(queued, s.fanOut(d)...)
		}
	}
	return s.lanes.Insert(ctx, tx, queued)
}

func changesIn(rows []store.Audited) map[uuid.UUID]change {
	changes := map[uuid.UUID]change{}
	for _, row := range rows {
		action := audit.Action(row.Action)
		if typeOf[action] == "" {
			continue
		}
		ch, ok := changes[row.Customer]
		if !ok {
			ch = change{map[string]bool{}, map[string]int{}}
			changes[row.Customer] = ch
		}
		ch.types[typeOf[action]] = true
		if step := sourceStep[action]; step != 0 {
			ch.gained[row.Details["role"]] += step
		}
	}
	return changes
}

func (s *Sender) eventsOf(customer uuid.UUID, subject store.WebhookSubjectRow, ch change) (events []event) {
	roles := slices.Compact(append([]string{}, slices.Sorted(slices.Values(subject.Grants))...))
	added, removed := ch.roles(subject.Grants)
	isNew := ch.types[created] && !subject.Imported
	// Until a sign-up has finished, an app has no customer to keep up to date.
	known := subject.Enrolled && !isNew
	due := map[string]bool{
		created: isNew, updated: known, rolesChanged: known && len(added)+len(removed) > 0, suspended: true, unsuspended: true, erased: true,
	}
	for _, kind := range types {
		// Nothing follows erasure, lest the end of a subscription bring the app's record back.
		if !ch.types[kind] || !due[kind] || subject.Erased && kind != erased {
			continue
		}
		e := event{kind, s.env.Now().Truncate(time.Microsecond), data{CustomerID: customer, ExternalID: subject.ExternalID}}
		if kind == created || kind == rolesChanged {
			e.Data.Roles, e.Data.Tier = roles, s.env.Config.TierOf(roles)
		}
		if kind == rolesChanged {
			e.Data.Added, e.Data.Removed = added, removed
		}
		events = append(events, e)
	}
	return events
}

// roles leaves out those that another source gave before, or still gives.
func (ch change) roles(grants []string) (added, removed []string) {
	sources := map[string]int{}
	for _, role := range grants {
		sources[role]++
	}
	added, removed = []string{}, []string{}
	for _, role := range slices.Sorted(maps.Keys(ch.gained)) {
		switch held, holds := sources[role]-ch.gained[role] > 0, sources[role] > 0; {
		case holds && !held:
			added = append(added, role)
		case held && !holds:
			removed = append(removed, role)
		}
	}
	return added, removed
}
