-- name: InsertSession :exec
INSERT INTO queue_sessions (id, token_hash, customer_id, operator_id, passkey_id, scope, ip_prefix, user_agent,
                            created_at, last_seen_at, fresh_until, expires_at)
VALUES (@id, @token_hash, @customer_id, @operator_id, @passkey_id, @scope, @ip_prefix, @user_agent,
        @now, @now, @fresh_until, @expires_at);

-- name: LoadSession :one
SELECT s.id, s.token_hash, s.customer_id, s.operator_id, s.passkey_id, s.scope, s.last_seen_at, s.fresh_until, s.expires_at, s.generation,
       (num_nonnulls(s.revoked_at, c.suspended_at, c.erase_requested_at, o.disabled_at) > 0
        OR s.customer_id IS NOT NULL AND s.generation < queue_session_generation())::boolean AS ended,
       coalesce(c.email, o.email)::text AS email, coalesce(c.display_name, o.display_name)::text AS name,
       coalesce(c.external_id, '')::text AS external_id,
       ARRAY(SELECT DISTINCT r.role FROM queue_customer_roles r WHERE r.customer_id = s.customer_id ORDER BY r.role)::text[] AS roles,
       (SELECT count(*) FROM queue_paper_cycles p WHERE p.customer_id = s.customer_id) AS paper_cycles,
       coalesce(c.language, '')::text AS language
FROM queue_sessions s
LEFT JOIN queue_customers c ON c.id = s.customer_id
LEFT JOIN queue_operators o ON o.id = s.operator_id
WHERE s.token_hash = sqlc.narg(token_hash) OR s.id = sqlc.narg(id);

-- name: SessionIsOpen :one
SELECT EXISTS (SELECT 1 FROM queue_sessions WHERE id = $1 AND revoked_at IS NULL
               AND (customer_id IS NULL OR generation >= queue_session_generation()));

-- name: TouchSessions :exec
-- A locked row is skipped, as waiting could deadlock with a revocation. Whoever holds
-- it is ending the session, or saving a time as late as this one.
UPDATE queue_sessions s SET last_seen_at = seen.at
FROM (SELECT unnest(@ids::uuid[]) AS id, unnest(@times::timestamptz[]) AS at) AS seen
WHERE s.id = seen.id AND s.last_seen_at < seen.at
  AND s.id IN (SELECT l.id FROM queue_sessions l WHERE l.id = ANY(@ids::uuid[]) FOR NO KEY UPDATE SKIP LOCKED);

-- name: RenewFreshness :execrows
UPDATE queue_sessions SET fresh_until = @fresh_until, stepped_up_at = @now::timestamptz WHERE id = @id AND revoked_at IS NULL
  AND (customer_id IS NULL OR generation >= queue_session_generation());

-- name: EndSessions :one
-- Ends the subject's sessions that match every filter given, with an audit row each.
WITH ended AS (
    UPDATE queue_sessions s SET revoked_at = @now::timestamptz
    WHERE s.revoked_at IS NULL AND s.expires_at > @now::timestamptz
      AND (s.customer_id = @subject::uuid AND s.generation >= queue_session_generation() OR s.operator_id = @subject::uuid)
      AND (sqlc.narg(session)::uuid IS NULL OR s.id = sqlc.narg(session)::uuid)
      AND (sqlc.narg(passkey)::uuid IS NULL OR s.passkey_id = sqlc.narg(passkey)::uuid)
    RETURNING s.id, s.customer_id, s.operator_id
), audited AS (
    INSERT INTO customer_audit_events (action, dimension, customer_id, actor, metadata)
    SELECT @action::text, @dimension::text, ended.customer_id::text, @actor::text,
           jsonb_strip_nulls(jsonb_build_object('session_id', ended.id, 'reason', @reason::text, 'operator_id', ended.operator_id,
                                                'on_behalf_of', nullif(@on_behalf_of::text, '')))
    FROM ended
)
SELECT count(*) FROM ended;

-- name: ListSessions :many
SELECT id, scope, ip_prefix, user_agent, created_at, last_seen_at, expires_at
FROM queue_sessions
WHERE customer_id = @customer_id::uuid AND revoked_at IS NULL AND expires_at > @now AND (last_seen_at > @seen_since OR id = @current)
  AND generation >= queue_session_generation()
  AND (sqlc.narg(before)::uuid IS NULL OR id < sqlc.narg(before)::uuid)
ORDER BY id DESC LIMIT @page_size;

-- name: FlipRevokeAll :one
UPDATE queue_switches SET is_on = @is_on::boolean, generation = generation + (@is_on::boolean)::integer
WHERE name = 'revoke_all' AND is_on <> @is_on::boolean
RETURNING generation;

-- name: CountSessionsBefore :one
SELECT count(*) FROM queue_sessions WHERE generation < @generation AND customer_id IS NOT NULL AND revoked_at IS NULL AND expires_at > @at;

-- name: AnyUnrecordedBefore :one
SELECT (EXISTS (SELECT FROM queue_sessions s WHERE s.generation < @generation::integer AND s.customer_id IS NOT NULL AND s.revoked_at IS NULL AND s.expires_at > @at::timestamptz)
     OR EXISTS (SELECT FROM queue_credentials k WHERE k.generation < @generation::integer AND k.revoked_at IS NULL AND coalesce(k.expires_at > @at::timestamptz, true)))::boolean;

-- name: PublishGeneration :exec
-- It takes the lock that queue_publish takes, so make it a transaction's last statement.
INSERT INTO queue_changes (kind, subject_id, generation)
SELECT 'changed', '00000000-0000-0000-0000-000000000000', @generation::integer
FROM (SELECT pg_advisory_xact_lock(hashtext('queue_changes')), pg_notify('queue_changes', '')) AS locked;

-- name: RecordRevokedSessions :many
WITH ended AS (
    UPDATE queue_sessions s SET revoked_at = @at::timestamptz
    WHERE s.id = ANY(ARRAY(
        SELECT l.id FROM queue_sessions l
        WHERE l.id > @after AND l.generation < @generation AND l.customer_id IS NOT NULL AND l.revoked_at IS NULL AND l.expires_at > @at::timestamptz
        ORDER BY l.id LIMIT @page_size FOR NO KEY UPDATE SKIP LOCKED))
    RETURNING s.id, s.customer_id
), audited AS (
    INSERT INTO customer_audit_events (action, dimension, customer_id, actor, metadata)
    SELECT @action::text, @dimension::text, ended.customer_id::text, @actor::text, jsonb_build_object('session_id', ended.id, 'reason', 'revoke_all')
    FROM ended
)
SELECT ended.id FROM ended ORDER BY ended.id;

-- name: ChangesFrom :many
SELECT * FROM queue_changes WHERE id >= @id ORDER BY id LIMIT @page_size;

-- name: LastChangeBefore :one
SELECT id, at FROM queue_changes WHERE at < now() - make_interval(secs => @seconds::float8) ORDER BY at DESC LIMIT 1;

-- name: OperatorGrants :many
SELECT h.role, c.permission, h.customer_id, h.expires_at
FROM rbac_holdings h LEFT JOIN rbac_role_contents c ON c.role = h.role
WHERE h.operator_id = @operator_id::uuid
ORDER BY h.role;
