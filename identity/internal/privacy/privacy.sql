-- name: RequestErasure :exec
WITH passkeys AS (DELETE FROM queue_webauthn_credentials WHERE customer_id = @id::uuid),
     removed AS (DELETE FROM queue_removed_passkeys WHERE customer_id = @id::uuid),
     codes AS (DELETE FROM queue_backup_codes WHERE customer_id = @id::uuid),
     proofs AS (DELETE FROM queue_email_verifications WHERE customer_id = @id::uuid),
     challenges AS (DELETE FROM queue_webauthn_challenges WHERE owner_id = @id::uuid)
UPDATE queue_customers SET erase_requested_at = @now::timestamptz WHERE id = @id::uuid;

-- name: CustomersToPurge :many
SELECT * FROM queue_customers
WHERE id > @after AND (erase_requested_at <= @erased_before::timestamptz
   OR enrolled_at IS NULL AND created_at <= @unverified_before AND (email_verified_at IS NULL OR created_at <= @unfinished_before))
ORDER BY id LIMIT @page_size;

-- name: ClaimCustomer :one
SELECT * FROM queue_customers WHERE id = $1 FOR UPDATE SKIP LOCKED;

-- name: LockSignUpsUnder :many
SELECT * FROM queue_customers c
WHERE c.email COLLATE "C" = ANY(@spellings::text[]) AND c.enrolled_at IS NULL AND c.email_verified_at IS NULL
  AND NOT EXISTS (SELECT 1 FROM queue_email_verifications v WHERE v.customer_id = c.id AND v.expires_at > @codes_until)
ORDER BY c.id FOR UPDATE;

-- name: ForgetAddress :exec
WITH proofs AS (DELETE FROM queue_email_verifications v WHERE v.email = ANY(@spellings::text[]) AND v.expires_at <= @codes_until::timestamptz)
DELETE FROM queue_webauthn_challenges c WHERE c.details ->> 'email' = ANY(@spellings::text[]) AND c.expires_at <= @challenges_until::timestamptz;

-- name: DeleteCustomer :exec
WITH challenges AS (DELETE FROM queue_webauthn_challenges WHERE owner_id = @id::uuid)
DELETE FROM queue_customers WHERE id = @id::uuid;

-- name: ForgetChanges :exec
-- The rows stay, since nodes hold their place by them.
UPDATE queue_changes SET subject_id = '00000000-0000-0000-0000-000000000000' WHERE subject_id = ANY(@ids::uuid[]);

-- name: ExpireSessions :execrows
DELETE FROM queue_sessions WHERE id IN (
    SELECT s.id FROM queue_sessions s WHERE s.expires_at < @before LIMIT @page_size FOR UPDATE SKIP LOCKED);

-- name: ExpireChallenges :execrows
DELETE FROM queue_webauthn_challenges WHERE challenge_hash IN (
    SELECT c.challenge_hash FROM queue_webauthn_challenges c WHERE c.expires_at < @before LIMIT @page_size FOR UPDATE SKIP LOCKED);

-- name: ExpireEmailVerifications :execrows
DELETE FROM queue_email_verifications WHERE customer_id IN (
    SELECT v.customer_id FROM queue_email_verifications v WHERE v.expires_at < @before LIMIT @page_size FOR UPDATE SKIP LOCKED);

-- name: ExpireQuotas :execrows
DELETE FROM queue_quotas WHERE key_hmac IN (
    SELECT q.key_hmac FROM queue_quotas q WHERE q.resets_at < @before LIMIT @page_size FOR UPDATE SKIP LOCKED);

-- name: ExpireChanges :execrows
-- The newest row stays, since nodes hold their place by it.
DELETE FROM queue_changes WHERE id IN (
    SELECT c.id FROM queue_changes c WHERE c.at < @before AND c.id < (SELECT max(n.id) FROM queue_changes n)
    LIMIT @page_size FOR UPDATE SKIP LOCKED);

-- name: ExportAccount :one
-- Everything but hashes and MACs, which mean nothing outside this database.
SELECT coalesce((SELECT jsonb_agg(to_jsonb(r) - 'customer_id' ORDER BY r.granted_at) FROM queue_customer_roles r WHERE r.customer_id = @id::uuid), '[]')::jsonb AS roles,
       coalesce((SELECT jsonb_agg(to_jsonb(p) - 'customer_id' ORDER BY p.recorded_at) FROM queue_paper_cycles p WHERE p.customer_id = @id::uuid), '[]')::jsonb AS paper_cycles,
       coalesce((SELECT jsonb_agg(to_jsonb(w) - 'customer_id' - 'operator_id' || jsonb_build_object(
                     'credential_id', translate(encode(w.credential_id, 'base64'), E'+/=\n', '-_'),
                     'public_key', translate(encode(w.public_key, 'base64'), E'+/=\n', '-_')) ORDER BY w.created_at)
                 FROM queue_webauthn_credentials w WHERE w.customer_id = @id::uuid), '[]')::jsonb AS passkeys,
       coalesce((SELECT jsonb_agg(to_jsonb(x) - 'customer_id' - 'operator_id' || jsonb_build_object(
                     'credential_id', translate(encode(x.credential_id, 'base64'), E'+/=\n', '-_'),
                     'public_key', translate(encode(x.public_key, 'base64'), E'+/=\n', '-_')) ORDER BY x.removed_at)
                 FROM queue_removed_passkeys x WHERE x.customer_id = @id::uuid), '[]')::jsonb AS removed_passkeys,
       coalesce((SELECT jsonb_agg(to_jsonb(s) - 'customer_id' - 'operator_id' - 'token_hash' - 'generation' ORDER BY s.created_at)
                 FROM queue_sessions s WHERE s.customer_id = @id::uuid), '[]')::jsonb AS sessions,
       coalesce((SELECT jsonb_agg(to_jsonb(b) - 'customer_id' - 'code_hmac' - 'key_id') FROM queue_backup_codes b WHERE b.customer_id = @id::uuid), '[]')::jsonb AS backup_codes,
       coalesce((SELECT jsonb_agg(to_jsonb(v) - 'customer_id' - 'code_hmac') FROM queue_email_verifications v WHERE v.customer_id = @id::uuid), '[]')::jsonb AS email_verifications,
       (SELECT to_jsonb(c) FROM queue_customers c WHERE c.id = @id::uuid)::jsonb AS customer;

-- name: ExportAuditRows :many
SELECT id, at, action, dimension, split_part(actor, ':', 1)::text AS actor, metadata FROM customer_audit_events
WHERE customer_id = @customer_id::text AND id > @after ORDER BY id LIMIT @page_size;
