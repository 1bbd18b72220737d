-- name: InsertAuditEvent :one
INSERT INTO customer_audit_events (action, dimension, customer_id, actor, metadata)
VALUES ($1, $2, $3, $4, $5)
RETURNING id;

-- name: RecordAuditEvent :exec
-- The lock waits out a purge of the customer, after which the id must not be written.
INSERT INTO customer_audit_events (action, dimension, customer_id, actor, metadata)
VALUES (@action, @dimension,
        CASE WHEN sqlc.narg(customer)::uuid IS NOT NULL THEN coalesce(
            (SELECT c.id::text FROM queue_customers c WHERE c.id = sqlc.narg(customer)::uuid FOR KEY SHARE), 'dsr_pseudonym_unknown') END,
        @actor, @metadata);
