-- name: LockOutsideWriters :exec
SELECT pg_advisory_xact_lock(hashtext('queue_erased'));

-- name: TryLockAgainstPurge :one
SELECT pg_try_advisory_xact_lock_shared(hashtext('queue_erased'))::boolean;

-- name: WaitBrieflyForLocks :exec
SELECT set_config('lock_timeout', '500ms', true);

-- name: RememberErased :exec
INSERT INTO queue_erased (name_hmac, pseudonym, expires_at) VALUES ($1, $2, $3)
ON CONFLICT (name_hmac) DO UPDATE SET pseudonym = excluded.pseudonym, expires_at = excluded.expires_at;

-- name: BarFromImports :exec
INSERT INTO queue_erased (name_hmac, pseudonym, erased_at, expires_at) VALUES ($1, '', $2, $3)
ON CONFLICT (name_hmac) DO UPDATE
SET erased_at = excluded.erased_at, expires_at = CASE WHEN queue_erased.expires_at IS NOT NULL THEN excluded.expires_at END;

-- name: AnyonePurged :one
SELECT EXISTS (SELECT FROM queue_erased);

-- name: ErasedAmong :many
SELECT name_hmac, pseudonym, erased_at FROM queue_erased WHERE name_hmac = ANY(@hmacs::bytea[]);

-- name: OwnersOfIdentifiers :many
-- The customers who have these addresses, ids and Stripe ids, and since when.
SELECT c.email::text AS identifier, c.id AS customer, (c.email_verified_at IS NOT NULL AND c.erase_requested_at IS NULL)::boolean AS proven,
       coalesce(c.email_verified_at, c.created_at)::timestamptz AS since
FROM queue_customers c WHERE c.email COLLATE "C" = ANY(@texts::text[])
UNION ALL
SELECT i.id::text, i.id, true, i.created_at FROM queue_customers i WHERE i.id = ANY(@ids::uuid[])
UNION ALL
SELECT l.stripe_customer_id, l.customer_id, l.active, l.claimed_at FROM queue_billing_links l WHERE l.stripe_customer_id = ANY(@texts::text[]);

-- name: NewestAuditID :one
SELECT coalesce(max(id), 0)::bigint FROM customer_audit_events;

-- name: AuditMetadataBetween :many
SELECT id, metadata::text AS metadata FROM customer_audit_events
WHERE id > @after AND id <= @through ORDER BY id LIMIT @page_size;

-- name: AuditRowsOf :many
SELECT id, at, actor, customer_id, metadata::text AS metadata FROM customer_audit_events
WHERE customer_id = @customer_id::text LIMIT @page_size FOR NO KEY UPDATE;

-- name: AuditRowsByID :many
SELECT id, at, actor, customer_id, metadata::text AS metadata FROM customer_audit_events
WHERE id = ANY(@ids::bigint[]) ORDER BY id FOR NO KEY UPDATE;

-- name: ReadByIndex :exec
-- With stale statistics, or one customer in most rows, the planner would read all that
-- is left of the trail for each page.
SELECT set_config('enable_seqscan', 'off', true), set_config('enable_sort', 'off', true), set_config('jit', 'off', true);
