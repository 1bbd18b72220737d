-- name: LockOutsideWriters :exec
SELECT pg_advisory_xact_lock(hashtext('queue_erased'));

-- name: LockAgainstPurge :exec
SELECT pg_advisory_xact_lock_shared(hashtext('queue_erased'));

-- name: RememberErased :exec
INSERT INTO queue_erased (name_hmac, pseudonym, expires_at) VALUES ($1, $2, $3)
ON CONFLICT (name_hmac) DO UPDATE SET pseudonym = excluded.pseudonym, expires_at = excluded.expires_at;

-- name: ErasedAmong :many
SELECT name_hmac, pseudonym FROM queue_erased WHERE name_hmac = ANY(@hmacs::bytea[]);

-- name: ExpireErased :execrows
DELETE FROM queue_erased WHERE name_hmac IN (
    SELECT e.name_hmac FROM queue_erased e WHERE e.expires_at < @now::timestamptz LIMIT @page_size FOR UPDATE SKIP LOCKED);

-- name: AuditRowsOf :many
SELECT id, actor, customer_id, metadata::text AS metadata FROM customer_audit_events
WHERE customer_id = @customer_id::text ORDER BY id LIMIT @page_size FOR NO KEY UPDATE;

-- name: AuditRowsMatching :many
SELECT id FROM customer_audit_events
WHERE id > @after AND metadata <> '{}' AND metadata::text ~* @pattern::text ORDER BY id;

-- name: AuditRowsByID :many
SELECT id, actor, customer_id, metadata::text AS metadata FROM customer_audit_events
WHERE id = ANY(@ids::bigint[]) ORDER BY id FOR NO KEY UPDATE;
