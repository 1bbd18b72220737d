-- name: LockIdempotencyKey :exec
SELECT pg_advisory_xact_lock(hashtext('queue_audit_idempotency'), hashtext(@key::text));

-- name: EarlierAuditEvent :one
SELECT request_hmac, event_id FROM queue_audit_idempotency WHERE key_hmac = ANY(@key_hmacs::bytea[]) LIMIT 1;

-- name: InsertIdempotencyKey :exec
INSERT INTO queue_audit_idempotency (key_hmac, request_hmac, event_id, created_at) VALUES ($1, $2, $3, $4);
