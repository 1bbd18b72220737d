-- name: RequestErasure :exec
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

-- name: ForgetChanges :exec
-- The rows stay, since nodes hold their place by them.
UPDATE queue_changes SET subject_id = '00000000-0000-0000-0000-000000000000' WHERE subject_id = ANY(@ids::uuid[]);

-- name: ExportAuditRows :many
SELECT id, at, action, dimension, split_part(actor, ':', 1)::text AS actor,
       (CASE jsonb_typeof(metadata) WHEN 'object' THEN metadata - 'on_behalf_of' ELSE metadata END)::jsonb AS metadata
FROM customer_audit_events
WHERE customer_id = @customer_id::text AND id > @after ORDER BY id LIMIT @page_size;

-- name: PurgeOperators :many
DELETE FROM queue_operators o
WHERE o.erase_requested_at < @erased_before::timestamptz
   OR o.disabled_at < @disabled_before::timestamptz
   OR (o.enrolled_at IS NULL AND o.disabled_at IS NULL AND o.created_at < @erased_before::timestamptz
       AND NOT EXISTS (SELECT 1 FROM queue_operator_invites i WHERE i.operator_id = o.id AND i.expires_at > @erased_before::timestamptz))
RETURNING o.id;

-- name: ExpireChallenges :one
-- A sign-up that stops at its first passkey leaves no other trace, so this counts it for the overview.
WITH gone AS (
    DELETE FROM queue_webauthn_challenges WHERE challenge_hash = ANY(ARRAY(
        SELECT e.challenge_hash FROM queue_webauthn_challenges e WHERE e.expires_at < @now::timestamptz LIMIT @page_size FOR UPDATE SKIP LOCKED))
    RETURNING purpose, expires_at
), counted AS (
    INSERT INTO queue_daily_counts (day, name, count, counted_at)
    SELECT (gone.expires_at AT TIME ZONE 'UTC')::date, 'stopped_at_first_passkey', count(*), @now::timestamptz
    FROM gone WHERE gone.purpose = 'signup' GROUP BY 1 ORDER BY 1
    ON CONFLICT (day, name) DO UPDATE SET count = queue_daily_counts.count + excluded.count, counted_at = excluded.counted_at
)
SELECT count(*) FROM gone;
