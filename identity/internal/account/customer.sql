-- name: Customer :one
SELECT * FROM queue_customers WHERE id = $1;

-- name: LockCustomer :one
SELECT * FROM queue_customers WHERE id = $1 FOR NO KEY UPDATE;

-- name: CustomerFacts :one
SELECT ARRAY(SELECT DISTINCT r.role FROM queue_customer_roles r WHERE r.customer_id = @id::uuid ORDER BY r.role)::text[] AS roles,
       (SELECT count(*) FROM queue_paper_cycles p WHERE p.customer_id = @id::uuid) AS paper_cycles,
       (SELECT count(*) FROM queue_webauthn_credentials w WHERE w.customer_id = @id::uuid) AS passkeys,
       coalesce((SELECT v.email FROM queue_email_verifications v WHERE v.customer_id = @id::uuid AND v.expires_at > @now), '')::text AS pending_email;

-- name: SetDisplayName :exec
UPDATE queue_customers SET display_name = @display_name WHERE id = @id;

-- name: SetLanguage :exec
UPDATE queue_customers SET language = @language WHERE id = @id;

-- name: SetExternalID :exec
UPDATE queue_customers SET external_id = @external_id::text WHERE id = @id;

-- name: GrantRole :execrows
INSERT INTO queue_customer_roles (customer_id, role, source) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING;

-- name: RevokeRole :execrows
DELETE FROM queue_customer_roles WHERE customer_id = $1 AND role = $2 AND source = $3;

-- name: InsertPaperCycle :execrows
INSERT INTO queue_paper_cycles (customer_id, cycle_id, recorded_at) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING;

-- name: CustomerActivity :many
-- A customer is not told which member of staff acted.
SELECT id, at, action, dimension, (CASE jsonb_typeof(metadata) WHEN 'object' THEN metadata - 'on_behalf_of' ELSE metadata END)::jsonb AS metadata
FROM customer_audit_events
WHERE customer_id = @customer_id::text AND (sqlc.narg(before)::bigint IS NULL OR id < sqlc.narg(before)::bigint)
ORDER BY id DESC LIMIT @page_size;

-- name: LatestChange :one
SELECT coalesce(max(id), 0)::bigint FROM queue_changes;

-- name: RevocationsAfter :many
SELECT id, at, kind, subject_id, session_id FROM queue_changes
WHERE id > @after AND kind <> 'changed'
ORDER BY id LIMIT @page_size;
