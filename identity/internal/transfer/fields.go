package transfer

import (
	"strings"
	"unicode"
)

// The fields of a customer.
const (
	customerID = iota
	externalID
	email
	emailVerified
	displayName
	jurisdiction
	language
	createdAt
	suspended
	roles
	roleSources
	paperCycles
	stripeCustomerID
	otherStripeIDs
	passkeys
	customerFieldCount
)

// The fields of a passkey.
const (
	passkeyID = iota
	publicKey
	userHandle
	signCount
	transports
	backupEligible
	backupState
	label
	aaguid
	passkeyCreatedAt
	lastUsedAt
	passkeyFieldCount
)

// passkeyPrefix begins the name of a passkey's column in CSV.
const passkeyPrefix = "passkey_"

// shape is what JSON may hold in a field, besides a string or null.
type shape int

const (
	encoded shape = iota // nothing else
	text                 // a whole number
	scalar               // any number, or a boolean
	nested               // an array or an object
)

type field struct {
	name  string
	shape shape
}

var (
	customerFields = newFieldSet([]field{
		customerID: {"customer_id", text}, externalID: {"external_id", text}, email: {"email", text}, emailVerified: {"email_verified", scalar},
		displayName: {"display_name", text}, jurisdiction: {"jurisdiction", text}, language: {"language", text},
		createdAt: {"created_at", scalar}, suspended: {"suspended", scalar},
		roles: {"roles", nested}, roleSources: {"role_sources", nested}, paperCycles: {"paper_cycles", nested},
		stripeCustomerID: {"stripe_customer_id", text}, otherStripeIDs: {"other_stripe_customer_ids", nested}, passkeys: {"passkeys", nested},
	})
	passkeyFields = newFieldSet([]field{
		passkeyID: {"id", encoded}, publicKey: {"public_key", encoded}, userHandle: {"user_handle", encoded}, signCount: {"sign_count", scalar},
		transports: {"transports", nested}, backupEligible: {"backup_eligible", scalar}, backupState: {"backup_state", scalar}, label: {"label", text},
		aaguid: {"aaguid", text}, passkeyCreatedAt: {"created_at", scalar}, lastUsedAt: {"last_used_at", scalar},
	})
)

type fieldSet struct {
	list   []field
	byName map[string]int
}

func newFieldSet(list []field) fieldSet {
	set := fieldSet{list, map[string]int{}}
	for i, f := range list {
		set.byName[f.name], set.byName[fold(f.name)] = i, i
	}
	return set
}

// find takes a name in any spelling, such as "Display Name" or displayName.
func (set fieldSet) find(name string) (int, bool) {
	i, ok := set.byName[name]
	if !ok {
		i, ok = set.byName[fold(name)]
	}
	return i, ok
}

func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// record is a line of JSON or a row of CSV, with each field as trimmed text.
type record struct {
	line   int
	fields [customerFieldCount]string
	// passkey holds a row's passkey columns.
	passkey [passkeyFieldCount]string
	// problem is why it could not be taken apart.
	problem error
}

func (r *record) hasPasskeyColumns() bool { return r.passkey != [passkeyFieldCount]string{} }
