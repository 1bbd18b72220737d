-- name: Operator :one
SELECT * FROM queue_operators WHERE id = $1;

-- name: PossibleOperators :many
-- Operators are few, so every address that may be another spelling is read.
SELECT * FROM queue_operators WHERE email = @canonical OR email ~ '[^ -~]' ORDER BY id;

-- name: LockOperator :one
SELECT * FROM queue_operators WHERE id = $1 FOR NO KEY UPDATE;

-- name: InsertOperator :one
INSERT INTO queue_operators (id, email, display_name, created_at) VALUES ($1, $2, $3, $4) RETURNING *;

-- name: AnyAdminGrant :one
SELECT EXISTS (SELECT 1 FROM rbac_holdings WHERE role = 'admin' AND operator_id IS NOT NULL AND expires_at IS NULL);

-- name: ListOperators :many
SELECT sqlc.embed(o),
       ARRAY(SELECT DISTINCT h.role FROM rbac_holdings h WHERE h.operator_id = o.id AND h.expires_at IS NULL ORDER BY 1)::text[] AS roles,
       ARRAY(SELECT m.group_name FROM rbac_group_members m WHERE m.operator_id = o.id ORDER BY 1)::text[] AS groups,
       (SELECT count(*) FROM queue_webauthn_credentials w WHERE w.operator_id = o.id) AS passkeys,
       i.expires_at AS invite_expires_at
FROM queue_operators o LEFT JOIN queue_operator_invites i ON i.operator_id = o.id
WHERE o.id > @after AND (sqlc.narg(id)::uuid IS NULL OR o.id = sqlc.narg(id)::uuid)
ORDER BY o.id LIMIT @page_size;

-- name: SetOperatorState :exec
UPDATE queue_operators SET disabled_at = $2, erase_requested_at = $3 WHERE id = $1;

-- name: SetOperatorEnrolled :exec
UPDATE queue_operators SET enrolled_at = $2 WHERE id = $1;

-- name: PutInvite :exec
INSERT INTO queue_operator_invites (operator_id, token_hash, invited_by, expires_at) VALUES ($1, $2, $3, $4)
ON CONFLICT (operator_id) DO UPDATE SET token_hash = excluded.token_hash, invited_by = excluded.invited_by, expires_at = excluded.expires_at;

-- name: LiveInvite :one
SELECT * FROM queue_operator_invites WHERE token_hash = @token_hash AND expires_at > @now;

-- name: DeleteInvite :exec
DELETE FROM queue_operator_invites WHERE operator_id = $1;

-- name: OperatorSessions :many
SELECT id, ip_prefix, user_agent, created_at, last_seen_at, expires_at, revoked_at
FROM queue_sessions WHERE operator_id = @operator_id::uuid ORDER BY id;
