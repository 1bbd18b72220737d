package transfer

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/privacy"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// known is what the database says of the names and keys in one batch.
type known struct {
	byID                       map[uuid.UUID]*holding
	byExternalID, byImportedAs map[string]*holding
	// byAddress leaves out unverified sign-ups, which reserve nothing.
	byAddress map[string][]*holding
	// owners are those of passkeys and Stripe customers, and operators under their own ids.
	owners map[key]uuid.UUID
	purged map[privacy.Name]time.Time
}

// look reads what is known of a batch. With lock, the accounts that it may change are locked.
func (r *run) look(ctx context.Context, q *store.Queries, batch []*customer, lock bool) (*known, error) {
	var named store.AccountsNamedParams
	var credentialIDs [][]byte
	var stripeIDs []string
	var names []privacy.Name
	for _, c := range batch {
		if c.ID != uuid.Nil {
			named.Ids = append(named.Ids, c.ID)
		}
		if c.ExternalID != "" {
			named.ExternalIds = append(named.ExternalIds, c.ExternalID)
		}
		named.Emails, stripeIDs = append(named.Emails, c.Email), append(stripeIDs, c.StripeIDs...)
		for _, p := range c.Passkeys {
			credentialIDs = append(credentialIDs, p.ID)
		}
	}
	rows, err := q.AccountsNamed(ctx, named)
	if err != nil {
		return nil, err
	}
	k := index(rows)
	replaceable := map[uuid.UUID]*holding{}
	for _, c := range batch {
		if h := k.match(c); h == nil {
			names = append(append(names, c.ids()...), c.address())
		} else if h.replaceable() {
			replaceable[h.ID] = h
		}
	}
	if lock {
		if err := lockAccounts(ctx, q, replaceable); err != nil {
			return nil, err
		}
	}
	if err := fill(ctx, q, replaceable); err != nil {
		return nil, err
	}
	// After the accounts, so that one which is purged meanwhile is seen in one place or the other.
	if k.purged, err = privacy.Purged(ctx, r.env.Keyring, q, names); err != nil {
		return nil, err
	}
	operators, noOperators := q.OperatorsAmong(ctx, named.Ids)
	for _, id := range operators {
		k.owners[key{idKey, id.String()}] = uuid.Max
	}
	keys, noKeys := q.OwnersOfPasskeys(ctx, credentialIDs)
	for _, row := range keys {
		k.owners[key{passkeyKey, string(row.CredentialID)}] = row.Owner
	}
	links, noLinks := q.OwnersOfStripeCustomers(ctx, stripeIDs)
	for _, row := range links {
		k.owners[key{stripeKey, row.StripeCustomerID}] = row.CustomerID
	}
	return k, cmp.Or(noOperators, noKeys, noLinks)
}

func index(rows []store.QueueCustomer) *known {
	k := &known{
		byID: map[uuid.UUID]*holding{}, byExternalID: map[string]*holding{}, byImportedAs: map[string]*holding{},
		byAddress: map[string][]*holding{}, owners: map[key]uuid.UUID{},
	}
	for _, row := range rows {
		h := &holding{QueueCustomer: row}
		if k.byID[h.ID] = h; h.ExternalID != nil {
			k.byExternalID[*h.ExternalID], k.owners[key{externalIDKey, *h.ExternalID}] = h, h.ID
		}
		if h.ImportedAs != nil {
			k.byImportedAs[*h.ImportedAs] = h
		}
		if h.EmailVerifiedAt != nil || h.ImportedAt != nil {
			address := mail.Canonical(h.Email)
			k.byAddress[address] = append(k.byAddress[address], h)
		}
	}
	return k
}

// lockAccounts reads the accounts again under their locks, as someone may just have signed in.
func lockAccounts(ctx context.Context, q *store.Queries, accounts map[uuid.UUID]*holding) error {
	ids := slices.Collect(maps.Keys(accounts))
	rows, err := q.LockCustomers(ctx, ids)
	for _, row := range rows {
		accounts[row.ID].QueueCustomer = row
	}
	if err == nil && len(rows) < len(ids) {
		return errOvertaken
	}
	return err
}

// ids are the customer's names other than the address.
func (c *customer) ids() (names []privacy.Name) {
	if c.ID != uuid.Nil {
		names = append(names, privacy.Name{Kind: privacy.CustomerID, Value: c.ID.String()})
	}
	if c.ExternalID != "" {
		names = append(names, privacy.Name{Kind: privacy.ExternalID, Value: c.ExternalID})
	}
	return names
}

func (c *customer) address() privacy.Name { return privacy.Name{Kind: privacy.Address, Value: c.Email} }

func (c *customer) hasID() bool { return c.ID != uuid.Nil || c.ExternalID != "" }

// match finds a row's account. An address finds only one that was imported by its address, since
// any other may be a stranger's.
func (k *known) match(c *customer) *holding {
	if c.hasID() {
		return cmp.Or(k.byID[c.ID], k.byExternalID[c.ExternalID])
	}
	if h := k.byImportedAs[c.Email]; h != nil {
		return h
	}
	for _, h := range k.byAddress[c.Email] {
		if h.ImportedAs != nil {
			return h
		}
	}
	return nil
}

// erased reports whether a row with no account is that of an erased customer. A row that only shares
// their address may be a new account of theirs, and is a problem unless it was made since.
func (k *known) erased(c *customer) (bool, *Problem) {
	if slices.ContainsFunc(c.ids(), func(name privacy.Name) bool { _, purged := k.purged[name]; return purged }) {
		return true, nil
	}
	at, found := k.purged[c.address()]
	for _, h := range k.byAddress[c.Email] {
		if h.EraseRequestedAt != nil && h.EraseRequestedAt.After(at) {
			at, found = *h.EraseRequestedAt, true
		}
	}
	switch {
	case !found, c.hasID() && c.CreatedAt > at.UnixMicro():
		return false, nil
	case !c.hasID():
		return true, nil
	}
	return false, &Problem{c.Line, "email is that of a customer who was erased, and created_at does not show that this account is newer"}
}

// conflict names a key of the row's that belongs to an account other than its own.
func (k *known) conflict(c *customer, own uuid.UUID) *Problem {
	for key, line := range c.keys() {
		owner, taken := k.owners[key]
		if key.field == emailKey {
			taken = slices.ContainsFunc(k.byAddress[c.Email], func(h *holding) bool { return h.ID != own && h.EraseRequestedAt == nil })
		}
		if taken && owner != own {
			return &Problem{line, key.String() + " belongs to another account"}
		}
	}
	return nil
}

func (k key) String() string {
	if k.field == passkeyKey {
		return k.field
	}
	return k.field + " " + quote(k.value)
}

// repeated names a key of the row's that an earlier, valid row has taken.
func (r *run) repeated(c *customer) *Problem {
	for key, line := range c.keys() {
		// A batch that is tried again meets its own lines.
		if first, taken := r.taken[r.spool.hash(key)]; taken && first != c.Line {
			return &Problem{line, fmt.Sprintf("%s also belongs to the customer on line %d", key, first)}
		}
	}
	return nil
}

// take keeps a valid row's keys from later rows, and its account's other names too. Only those
// that a later row may hold are remembered.
func (r *run) take(c *customer, h *holding) {
	var own []key
	for key := range c.keys() {
		if own = append(own, key); r.spool.mayRecur(key, 1) {
			r.taken[r.spool.hash(key)] = c.Line
		}
	}
	if h == nil {
		return
	}
	for field, value := range map[string]*string{idKey: new(h.ID.String()), externalIDKey: h.ExternalID, emailKey: h.ImportedAs} {
		if value != nil && !slices.Contains(own, key{field, *value}) && r.spool.mayRecur(key{field, *value}, 0) {
			r.taken[r.spool.hash(key{field, *value})] = c.Line
		}
	}
}
