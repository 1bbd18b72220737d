-- name: LockIdempotencyKey :exec
SELECT pg_advisory_xact_lock(hashtext('queue_audit_idempotency'), hashtext(@key::text));

-- name: EarlierAuditEvent :one
SELECT request_hmac, event_id FROM queue_audit_idempotency WHERE key_hmac = ANY(@key_hmacs::bytea[]) LIMIT 1;

-- name: InsertIdempotencyKey :exec
INSERT INTO queue_audit_idempotency (key_hmac, request_hmac, event_id, created_at) VALUES ($1, $2, $3, $4);

-- name: ExpireIdempotencyKeys :execrows
DELETE FROM queue_audit_idempotency WHERE key_hmac IN (
    SELECT i.key_hmac FROM queue_audit_idempotency i WHERE i.created_at < @before LIMIT @page_size FOR UPDATE SKIP LOCKED);

-- name: SearchAudit :many
SELECT e.*, ((SELECT l.seq FROM queue_audit_links l WHERE l.event_id = e.id) IS NOT NULL)::boolean AS sealed
FROM customer_audit_events e
WHERE (sqlc.narg(before)::bigint IS NULL OR e.id < sqlc.narg(before)::bigint)
  AND (@customer_id::text = '' OR e.customer_id = @customer_id::text)
  AND (@action::text = '' OR e.action LIKE @action::text)
  AND (@actor::text = '' OR e.actor LIKE @actor::text)
  AND (@dimension::text = '' OR e.dimension = @dimension::text)
  AND (sqlc.narg(since)::timestamptz IS NULL OR e.at >= sqlc.narg(since)::timestamptz)
  AND (sqlc.narg(until)::timestamptz IS NULL OR e.at < sqlc.narg(until)::timestamptz)
ORDER BY e.id DESC LIMIT @page_size;
