-- name: InsertSession :exec
INSERT INTO queue_sessions (id, token_hash, customer_id, operator_id, passkey_id, scope, ip_prefix, user_agent,
                            created_at, last_seen_at, fresh_until, expires_at)
VALUES (@id, @token_hash, @customer_id, @operator_id, @passkey_id, @scope, @ip_prefix, @user_agent,
        @now, @now, @fresh_until, @expires_at);

-- name: LoadSession :one
SELECT s.id, s.token_hash, s.customer_id, s.operator_id, s.passkey_id, s.scope, s.last_seen_at, s.fresh_until, s.expires_at,
       (num_nonnulls(s.revoked_at, c.suspended_at, c.erase_requested_at, o.disabled_at) > 0)::boolean AS ended,
       coalesce(c.email, o.email)::text AS email,
       ARRAY(SELECT DISTINCT r.role FROM queue_customer_roles r WHERE r.customer_id = s.customer_id ORDER BY r.role)::text[] AS roles,
       (SELECT count(*) FROM queue_paper_cycles p WHERE p.customer_id = s.customer_id) AS paper_cycles
FROM queue_sessions s
LEFT JOIN queue_customers c ON c.id = s.customer_id
LEFT JOIN queue_operators o ON o.id = s.operator_id
WHERE s.token_hash = sqlc.narg(token_hash) OR s.id = sqlc.narg(id);

-- name: SessionIsOpen :one
SELECT EXISTS (SELECT 1 FROM queue_sessions WHERE id = $1 AND revoked_at IS NULL);

-- name: TouchSessions :exec
-- A locked row is skipped, as waiting could deadlock with a revocation. Whoever holds
-- it is ending the session, or saving a time as late as this one.
UPDATE queue_sessions s SET last_seen_at = seen.at
FROM (SELECT unnest(@ids::uuid[]) AS id, unnest(@times::timestamptz[]) AS at) AS seen
WHERE s.id = seen.id AND s.last_seen_at < seen.at
  AND s.id IN (SELECT l.id FROM queue_sessions l WHERE l.id = ANY(@ids::uuid[]) FOR NO KEY UPDATE SKIP LOCKED);

-- name: RenewFreshness :execrows
UPDATE queue_sessions SET fresh_until = @fresh_until WHERE id = @id AND revoked_at IS NULL;

-- name: EndSessions :one
-- Ends the sessions that match every filter given, with an audit row each. With
-- no subject it ends those of all customers.
WITH ended AS (
    UPDATE queue_sessions s SET revoked_at = @now::timestamptz
    WHERE s.revoked_at IS NULL AND s.expires_at > @now::timestamptz
      AND (s.customer_id = sqlc.narg(subject)::uuid OR s.operator_id = sqlc.narg(subject)::uuid
           OR (sqlc.narg(subject)::uuid IS NULL AND s.customer_id IS NOT NULL))
      AND (sqlc.narg(session)::uuid IS NULL OR s.id = sqlc.narg(session)::uuid)
      AND (sqlc.narg(passkey)::uuid IS NULL OR s.passkey_id = sqlc.narg(passkey)::uuid)
    RETURNING s.id, s.customer_id, s.operator_id
), audited AS (
    INSERT INTO customer_audit_events (action, dimension, customer_id, actor, metadata)
    SELECT @action::text, @dimension::text, ended.customer_id::text, @actor::text,
           jsonb_strip_nulls(jsonb_build_object('session_id', ended.id, 'reason', @reason::text, 'operator_id', ended.operator_id))
    FROM ended
)
SELECT count(*) FROM ended;

-- name: ListSessions :many
SELECT id, scope, ip_prefix, user_agent, created_at, last_seen_at, expires_at
FROM queue_sessions
WHERE customer_id = @customer_id::uuid AND revoked_at IS NULL AND expires_at > @now AND (last_seen_at > @seen_since OR id = @current)
  AND (sqlc.narg(before)::uuid IS NULL OR id < sqlc.narg(before)::uuid)
ORDER BY id DESC LIMIT @page_size;

-- name: FlipSwitch :execrows
UPDATE queue_switches SET is_on = @is_on WHERE name = @name AND is_on <> @is_on;

-- name: ChangesFrom :many
SELECT * FROM queue_changes WHERE id >= @id ORDER BY id LIMIT @page_size;

-- name: LastChangeBefore :one
SELECT id, at FROM queue_changes WHERE at < now() - make_interval(secs => @seconds::float8) ORDER BY at DESC LIMIT 1;

-- name: OperatorGrants :many
SELECT h.role, c.permission, h.customer_id, h.expires_at
FROM rbac_holdings h LEFT JOIN rbac_role_contents c ON c.role = h.role
WHERE h.operator_id = @operator_id::uuid
ORDER BY h.role;
