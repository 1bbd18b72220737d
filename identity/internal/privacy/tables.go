package privacy

import (
	"github.com/queue-origin/queue-origin/identity/internal/auditchain"
	"github.com/queue-origin/queue-origin/identity/internal/billing"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// How long an account is kept that nobody uses.
const (
	unverifiedLifetime = 7 * day
	unfinishedLifetime = 30 * day
	// An erased operator's name stays beside their audit rows for a while, so that erasure
	// cannot at once hide who did what. A disabled operator's stays as long as those rows.
	erasedOperatorLifetime = 30 * day
)

// tables says what personal data the database holds. Export, erasure and retention are
// derived from it. A new table or column needs its entry here, and a personal table its row
// in docs/personal-data.md: the tests compare both with the migrated schema.
var tables = []table{{
	name: "queue_customers", customer: "id",
	exported:   "id email canonical_email display_name language jurisdiction created_at email_verified_at enrolled_at suspended_at erase_requested_at external_id imported_at imported_as moved_at",
	impersonal: "restored",
	export:     export{key: "customer"}, erasure: atPurge, kept: "While the account exists",
}, {
	name: "queue_customer_roles", customer: "customer_id", exported: "role source granted_at",
	export: export{key: "roles", listBy: "granted_at"}, erasure: atPurge, kept: "Until taken away",
}, {
	name: "queue_paper_cycles", customer: "customer_id", exported: "cycle_id recorded_at",
	export: export{key: "paper_cycles", listBy: "recorded_at"}, erasure: atPurge, kept: "While the account exists",
}, {
	name: "queue_webauthn_credentials", customer: "customer_id", operator: "operator_id", exportedBytes: "credential_id public_key user_handle", impersonal: "backup_known",
	exported: "id sign_count aaguid transports backup_eligible backed_up device_label created_at last_used_at",
	export:   export{key: "passkeys", listBy: "created_at", operatorKey: "passkeys"}, erasure: atOnce, kept: "Until removed",
}, {
	name: "queue_removed_passkeys", customer: "customer_id", operator: "operator_id", exported: "id removed_at", exportedBytes: "credential_id public_key",
	export: export{key: "removed_passkeys", listBy: "removed_at", operatorKey: "removed_passkeys"}, erasure: atOnce,
	expiries: []expiry{{name: "removed passkeys", days: 365, after: "removed_at"}},
}, {
	name: "queue_backup_codes", customer: "customer_id", exported: "batch_id created_at confirmed_at used_at", hashes: "code_hmac", impersonal: "key_id",
	export: export{key: "backup_codes", listBy: "created_at"}, erasure: atOnce, kept: "Until replaced",
}, {
	name: "queue_email_verifications", customer: "customer_id", exported: "email tries expires_at", hashes: "code_hmac",
	export: export{key: "email_verifications", listBy: "expires_at"}, erasure: atOnce,
	expiries: []expiry{{name: "email verifications", days: 7, after: "expires_at"}},
}, {
	// An invitation is a customer's once they have proven its address, and until erasure frees that.
	name: "queue_customer_invites", customer: "email", exported: "email created_at expires_at", hashes: "token_hash", impersonal: "id",
	match: `email = (SELECT coalesce(c.canonical_email, c.email) FROM queue_customers c
		WHERE c.id = $1::uuid AND c.email_verified_at IS NOT NULL AND c.erase_requested_at IS NULL)`,
	export: export{key: "invitations", listBy: "created_at"}, erasure: atOnce,
	expiries: []expiry{{name: "invitations", after: "expires_at"}},
}, {
	name: "queue_claims", customer: "customer_id", withheld: "service expires_at", hashes: "token_hash",
	export: export{none: "a claim lasts minutes, and the customer gets its audit row"}, erasure: atOnce,
	expiries: []expiry{{name: "claims", after: "expires_at"}},
}, {
	name: "queue_webauthn_challenges", customer: "owner_id", withheld: "purpose session_id details expires_at", hashes: "challenge_hash",
	export: export{none: "a challenge lasts minutes"}, erasure: atOnce,
	expiries: []expiry{{name: "challenges", custom: expireChallenges}},
}, {
	name: "queue_sessions", customer: "customer_id", operator: "operator_id", hashes: "token_hash", impersonal: "generation",
	exported: "id passkey_id scope ip_prefix user_agent created_at last_seen_at stepped_up_at fresh_until expires_at revoked_at",
	export:   export{key: "sessions", listBy: "created_at", operatorKey: "sessions"}, erasure: atPurge,
	expiries: []expiry{{name: "sessions", days: 7, after: "expires_at"}},
}, {
	name: "queue_credentials", customer: "customer_id", exported: "id kind name created_at last_used_at expires_at revoked_at", impersonal: "generation",
	export: export{key: "credentials", listBy: "created_at"}, erasure: atOnce,
	expiries: []expiry{{name: "expired credentials", days: 7, after: "expires_at"}, {name: "ended credentials", days: 7, after: "revoked_at"}},
}, {
	name: "queue_credential_tokens", customer: "customer_id", exported: "credential_id resource scope created_at expires_at", hashes: "token_hash", impersonal: "id",
	export: export{key: "credential_tokens", listBy: "created_at"}, erasure: atOnce,
	expiries: []expiry{{name: "access tokens", days: 2, after: "expires_at"}},
}, {
	// A grant's row goes with its credential's.
	name: "queue_oauth_grants", customer: "customer_id", exported: "id client_name scope resource redirect_uri session_id authenticated_at redeemed_at",
	withheld: "nonce", hashes: "code_hash code_challenge",
	export: export{key: "oauth_grants", listBy: "authenticated_at"}, erasure: atOnce, kept: "As long as its credential",
}, {
	name: "queue_oauth_refresh_tokens", hashes: "token_hash", impersonal: "grant_id spent expires_at",
	expiries: []expiry{{name: "refresh tokens", after: "expires_at"}},
}, {
	// The row outlasts its code, so that a device which polls late is told that it has expired.
	name: "queue_oauth_devices", hashes: "code_hash user_code_hmac", impersonal: "client_id scope resource allowed polled_at expires_at",
	expiries: []expiry{{name: "device codes", days: 7, after: "expires_at"}},
}, {
	name: "queue_oauth_clients", hashes: "proof_hash", impersonal: "id name redirects learnt_at expires_at",
	expiries: []expiry{{name: "open clients", after: "expires_at"}},
}, {
	// Nodes hold their place in the feed by its rows, so the newest stays, and a purge only blanks the id.
	name: "queue_changes", customer: "subject_id", withheld: "at kind session_id", impersonal: "id generation",
	export: export{none: "it only tells nodes to read a session again"}, erasure: byPurgeItself,
	expiries: []expiry{{name: "changes", days: 7, after: "at", only: "id < (SELECT max(id) FROM queue_changes)"}},
}, {
	name: "queue_daily_counts", impersonal: "day name count counted_at",
	expiries: []expiry{{name: "daily counts", days: 90, after: "day"}},
}, {
	name: "queue_quotas", hashes: "key_hmac", impersonal: "used resets_at",
	expiries: []expiry{{name: "quotas", after: "resets_at"}},
}, {
	// River owns these columns, and deletes finished jobs. A job about a customer names them in args.customer_id.
	name: store.JobSchema + ".river_job", customer: "args", match: "args @> jsonb_build_object('customer_id', $1::uuid)",
	export: export{none: "it is mail on its way to the customer, or a webhook that repeats an audit row"}, erasure: atPurge, kept: "A day after it is sent",
}, {
	name: "queue_operators", operator: "id", exported: "email display_name created_at", withheld: "enrolled_at disabled_at erase_requested_at",
	export: export{operatorKey: "email"}, erasure: withOperator, kept: "While they are an operator",
	expiries: []expiry{{name: "operators", custom: purgeOperators}},
}, {
	name: "queue_operator_invites", operator: "operator_id", exported: "expires_at", withheld: "invited_by", hashes: "token_hash",
	export: export{operatorKey: "invite_expires_at"}, erasure: withOperator, kept: "Until used or replaced",
}, {
	name: "rbac_group_members", operator: "operator_id", exported: "group_name",
	export: export{operatorKey: "groups"}, erasure: withOperator, kept: "Until taken away",
}, {
	name: "rbac_grants", customer: "customer_id", operator: "operator_id", exported: "role ticket expires_at", impersonal: "id group_name service created_at",
	export: export{none: "the customer gets each grant's audit rows", operatorKey: "holds"}, erasure: atPurge, kept: "Until revoked or expired",
}, {
	// Billing finds a customer's rows through their links, and changes them under its own locks.
	name: "queue_billing_links", customer: "customer_id", exported: "stripe_customer_id active source claimed_at", withheld: "event_id unlinked_at fetch_after imported_roles",
	export: export{key: billingKey}, erasure: byBilling, kept: "While the account exists",
}, {
	name: "queue_billing_mirror", exported: "stripe_id stripe_customer_id data", withheld: "versions", impersonal: "key kind revision updated_at check_after",
	export: export{key: billingKey}, erasure: byBilling, kept: "While the account exists",
	expiries: []expiry{{name: "billing_unlinked", custom: billing.ExpireUnlinked}, {name: "billing_invoice_urls", custom: billing.ExpireInvoiceURLs}},
}, {
	name: "queue_billing_events", exported: "id type received_at payload", withheld: "stripe_customer_id named_customer last_error", impersonal: "arrival state attempts retry_at",
	export: export{key: billingKey}, erasure: byBilling,
	expiries: []expiry{{name: "billing_events", days: billing.RetentionDays, after: "received_at"}, {name: "billing_payloads", custom: billing.ExpirePayloads}},
}, {
	name: "queue_billing_checkouts", customer: "customer_id", exported: "session_id", hashes: "order_hash", impersonal: "attempt",
	export: export{key: "checkouts", listBy: "session_id"}, erasure: atPurge, kept: "Until replaced",
}, {
	// The purge leaves these rows, or the person would go on being charged.
	name: "queue_billing_cancellations", withheld: "stripe_customer_id subscription_ids session_id", impersonal: "id",
	export: export{none: "it repeats ids that are exported under billing"}, erasure: byBilling, kept: "Until Stripe has cancelled",
}, {
	name: "queue_billing_erased", hashes: "id_hash", impersonal: "cancels", kept: "For good",
}, {
	name: "queue_erased", hashes: "name_hmac pseudonym", impersonal: "expires_at erased_at",
	expiries: []expiry{{name: "erased aliases", after: "expires_at"}},
}, {
	name: "queue_audit_idempotency", hashes: "key_hmac request_hmac", impersonal: "event_id created_at",
	expiries: []expiry{{name: "audit idempotency keys", days: 30, after: "created_at"}},
}, {
	// A breach names operators by their random id, which leads to nobody once they are purged.
	name: "queue_breaches", impersonal: "event_id action actor detected_at alerted_at notified_at notified_by",
	expiries: []expiry{{name: "breaches", years: auditchain.RetentionYears, after: "notified_at"}},
}, {
	// The export streams these rows, and the purge gives them a pseudonym. Only the chain can
	// delete them, and it may wait for KMS, so their expiry is the last.
	name: "customer_audit_events", customer: "customer_id", exported: "id at action dimension actor metadata",
	export: export{key: auditKey}, erasure: byPurgeItself,
	expiries: []expiry{{name: "audit rows", years: auditchain.RetentionYears, byChain: true}},
},
	{name: "queue_audit_links", impersonal: "seq event_id sealed_at key_id digest mac erased_key_id erased_mac"},
	{name: "queue_audit_head", impersonal: "only_row floor_seq floor_mac seq mac settled key_id signature"},
	{name: "rbac_permissions", impersonal: "name description built_in"},
	{name: "rbac_roles", impersonal: "name description built_in"},
	{name: "rbac_role_permissions", impersonal: "role permission"},
	{name: "rbac_groups", impersonal: "name description"},
	{name: "queue_key_rotations", impersonal: "previous_kid current_kid began_at"},
	{name: "queue_switches", impersonal: "name is_on generation"},
	{name: "queue_credential_salt", impersonal: "only_row salt"},
	{name: "queue_nodes", impersonal: "id key_ids admitted_at seen_at"},
	{name: "queue_leases", impersonal: "name holder expires_at"},
}
