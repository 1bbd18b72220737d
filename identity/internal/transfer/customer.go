package transfer

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/tidwall/gjson"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/billing"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
)

// WebAuthn's limits, in bytes.
var (
	parseCredentialID = parseID(1023)
	parseUserHandle   = parseID(64)
)

// customer is what a file says of one, checked as far as that needs no database. Times are
// in Unix microseconds, and zero if absent.
type customer struct {
	_    struct{} `cbor:",toarray"`
	Line int
	// Problem makes the row invalid, and the fields below it incomplete.
	Problem string

	ID                        uuid.UUID
	ExternalID, Email         string
	DisplayName, Jurisdiction string
	Language                  string
	Verified, Suspended       bool
	CreatedAt                 int64
	Roles                     []grant
	StripeIDs, Cycles         []string
	Passkeys                  []credential
	// Cells are a CSV row's own words, to compare with the customer's other rows.
	Cells []string
}

type grant struct {
	_      struct{} `cbor:",toarray"`
	Role   string
	Source account.RoleSource
}

type credential struct {
	_                         struct{} `cbor:",toarray"`
	Line                      int
	ID, PublicKey, UserHandle []byte
	SignCount                 uint32
	Transports                []string
	BackupKnown               bool
	BackupEligible, BackedUp  bool
	Label                     string
	AAGUID                    uuid.UUID
	CreatedAt, LastUsedAt     int64
}

// form is a set of fields being read. It keeps the first problem.
type form struct {
	set    fieldSet
	values []string
	prefix string
	err    error
}

func (f *form) fail(i int, err error) {
	if f.err != nil || err == nil {
		return
	}
	cause := err.Error()
	if refusal, ok := errors.AsType[*api.Error](err); ok {
		_, cause, _ = strings.Cut(strings.TrimSuffix(refusal.Message, "."), " ") // it begins with a field's name
	}
	f.err = errors.New(f.prefix + f.set.list[i].name + " " + cause)
}

// get parses a field, unless it is empty.
func get[T any](f *form, i int, parse func(string) (T, error)) (value T) {
	var err error
	if len(f.values[i]) > maxField && f.set.list[i].shape != nested {
		err = fmt.Errorf("is longer than %d KiB", maxField>>10)
	} else if f.values[i] != "" {
		value, err = parse(f.values[i])
	}
	f.fail(i, err)
	return value
}

func (f *form) require(i int) {
	if f.values[i] == "" {
		f.fail(i, errors.New("is missing"))
	}
}

// parse checks a record's fields.
func (r *reader) parse(env *api.Env, rec *record) *customer {
	f := &form{set: customerFields, values: rec.fields[:], err: rec.problem}
	f.require(email)
	c := &customer{
		Line: rec.line, ID: get(f, customerID, parseCustomerID), ExternalID: get(f, externalID, account.CheckExternalID), Email: get(f, email, api.Email),
		DisplayName: get(f, displayName, account.CheckDisplayName), Jurisdiction: get(f, jurisdiction, parseJurisdiction),
		Verified: get(f, emailVerified, parseBool), Suspended: get(f, suspended, parseBool), CreatedAt: get(f, createdAt, parseTime),
		Cycles: get(f, paperCycles, parseCycles), StripeIDs: get(f, stripeCustomerID, parseStripeIDs),
	}
	for _, id := range get(f, otherStripeIDs, parseStripeIDs) {
		if !slices.Contains(c.StripeIDs, id) {
			c.StripeIDs = append(c.StripeIDs, id)
		}
	}
	// A language that the site lacks is no reason to keep anyone out.
	if found := env.Languages.Find(rec.fields[language]); found != nil {
		c.Language = found.Tag()
	}
	var err error
	c.Roles, err = grantsOf(env.Config, get(f, roles, parseList), get(f, roleSources, parseRoleSources), len(c.StripeIDs) > 0)
	f.fail(roles, err)

	for i, object := range get(f, passkeys, parsePasskeyList) {
		var values [passkeyFieldCount]string
		prefix := fmt.Sprintf("passkey %d: ", i+1)
		if err := r.splitObject(object, passkeyFields, values[:], "passkeys."); err != nil {
			f.err = cmp.Or(f.err, fmt.Errorf("%s%w", prefix, err))
		}
		f.err = cmp.Or(f.err, c.addPasskey(values, prefix))
	}
	if f.err = cmp.Or(f.err, c.addPasskey(rec.passkey, passkeyPrefix)); f.err != nil {
		return &customer{Line: rec.line, Problem: f.err.Error()}
	}
	if rec.hasPasskeyColumns() {
		c.Cells = rec.fields[:]
	}
	return c
}

// addPasskey passes over a passkey with no fields, which is what an outer join gives for none.
func (c *customer) addPasskey(values [passkeyFieldCount]string, prefix string) error {
	if values == [passkeyFieldCount]string{} {
		return nil
	}
	f := &form{set: passkeyFields, values: values[:], prefix: prefix}
	f.require(passkeyID)
	f.require(publicKey)
	key := credential{
		Line: c.Line, ID: get(f, passkeyID, parseCredentialID), PublicKey: get(f, publicKey, parseKey), UserHandle: get(f, userHandle, parseUserHandle),
		SignCount: get(f, signCount, parseCounter), Transports: get(f, transports, parseList),
		BackupEligible: get(f, backupEligible, parseBool), BackedUp: get(f, backupState, parseBool),
		Label:  get(f, label, func(name string) (string, error) { return passkey.CheckLabel("label", name) }),
		AAGUID: get(f, aaguid, parseUUID), CreatedAt: get(f, passkeyCreatedAt, parseTime), LastUsedAt: get(f, lastUsedAt, parseTime),
	}
	// Only an eligible passkey can be backed up, and many systems kept that flag alone.
	key.BackupEligible, key.BackupKnown = key.BackupEligible || key.BackedUp, key.BackedUp || values[backupEligible] != ""
	if f.err != nil {
		return f.err
	}
	return c.hold(key)
}

func (c *customer) hold(key credential) error {
	if slices.ContainsFunc(c.Passkeys, func(held credential) bool { return bytes.Equal(held.ID, key.ID) }) {
		return errors.New("the customer has the same passkey twice")
	} else if len(c.Passkeys) == config.MaxPasskeys {
		return fmt.Errorf("the customer has more than %d passkeys", config.MaxPasskeys)
	}
	c.Passkeys = append(c.Passkeys, key)
	return nil
}

// join takes in a later CSV row of the same customer. If that row is bad, so is the customer.
func (c *customer) join(row *customer) {
	if c.Problem != "" {
		return
	}
	for i, cell := range row.Cells {
		if cell != "" && !strings.EqualFold(cell, c.Cells[i]) {
			row.Problem = fmt.Sprintf("%s differs from line %d, which is the same customer's", customerFields.list[i].name, c.Line)
		}
	}
	if row.Problem == "" {
		if err := c.hold(row.Passkeys[len(row.Passkeys)-1]); err != nil {
			row.Problem = err.Error()
		}
	}
	if row.Problem != "" {
		*c = customer{Line: row.Line, Problem: row.Problem}
	}
}

func parseCustomerID(value string) (uuid.UUID, error) {
	id, err := uuid.Parse(value)
	if err != nil || id == uuid.Nil {
		return id, errors.New("is not a UUID, as export writes it; your app's own id goes in external_id")
	}
	return id, nil
}

func parseJurisdiction(value string) (string, error) {
	code, ok := config.Jurisdiction(value)
	if !ok {
		return "", fmt.Errorf("%s is not a code such as US or CA-ON", quote(value))
	}
	return code, nil
}

func parseCycles(value string) ([]string, error) {
	cycles, err := parseList(value)
	for i := 0; i < len(cycles) && err == nil; i++ {
		cycles[i], err = account.CheckCycleID(cycles[i])
	}
	slices.Sort(cycles)
	return slices.Compact(cycles), err
}

func parseStripeIDs(value string) ([]string, error) {
	const most = 100
	ids, err := parseList(value)
	if len(ids) > most {
		return nil, fmt.Errorf("holds more than %d ids", most)
	}
	for i, id := range ids {
		if !billing.IsStripeCustomerID(id) {
			return nil, errors.New("is not the id of a Stripe customer, which begins with cus_")
		} else if slices.Contains(ids[:i], id) {
			return nil, errors.New("holds an id twice")
		}
	}
	return ids, err
}

func parsePasskeyList(value string) ([]gjson.Result, error) {
	list, ok := parseNested(value)
	if !ok || !list.IsArray() {
		return nil, errors.New("is not a JSON list")
	}
	return slices.DeleteFunc(list.Array(), func(item gjson.Result) bool { return item.Type == gjson.Null }), nil
}

func parseRoleSources(value string) (sources map[string][]account.RoleSource, err error) {
	err = json.Unmarshal([]byte(value), &sources)
	for _, list := range sources {
		for _, source := range list {
			if source != account.ByDefault && source != account.ByOperator && source != account.ByBilling {
				err = errors.ErrUnsupported
			}
		}
	}
	if err != nil {
		return nil, errors.New("must give each role a list of default, operator or billing")
	}
	return sources, nil
}

// grantsOf gives each role its sources. Only an export, which has sources, may lack the default role.
func grantsOf(cfg *config.Config, names []string, sources map[string][]account.RoleSource, paying bool) (grants []grant, err error) {
	if sources == nil {
		names = append(names, cfg.DefaultRole)
	}
	slices.Sort(names)
	for _, role := range slices.Compact(names) {
		if !slices.Contains(cfg.Roles, role) {
			return nil, fmt.Errorf("holds the unknown role %s; the identity block knows %s", quote(role), strings.Join(cfg.Roles, ", "))
		}
		billable := paying && slices.ContainsFunc(cfg.Tiers, func(tier config.Tier) bool { return tier.Role == role })
		given := slices.Compact(slices.Sorted(slices.Values(sources[role])))
		switch {
		case slices.Contains(given, account.ByBilling) && !billable:
			return nil, fmt.Errorf("holds %s from billing, which needs a stripe_customer_id and a tier with that role", quote(role))
		case len(given) > 0:
		case role == cfg.DefaultRole:
			given = append(given, account.ByDefault)
		case billable:
			given = append(given, account.ByBilling)
		default:
			given = append(given, account.ByOperator)
		}
		for _, source := range given {
			grants = append(grants, grant{Role: role, Source: source})
		}
	}
	return grants, nil
}
