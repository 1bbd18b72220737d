-- name: SetSuspended :exec
UPDATE queue_customers SET suspended_at = $2 WHERE id = $1;

-- name: CustomerRoleSources :many
SELECT role, source, granted_at FROM queue_customer_roles WHERE customer_id = $1 ORDER BY role, source;
