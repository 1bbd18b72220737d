-- name: InsertAuditEvent :one
INSERT INTO customer_audit_events (action, dimension, customer_id, actor, metadata)
VALUES ($1, $2, $3, $4, $5)
RETURNING id;
