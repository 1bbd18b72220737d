-- name: CredentialSalt :one
SELECT salt FROM queue_credential_salt;

-- name: OpenCredential :exec
WITH opened AS (
    INSERT INTO queue_credentials (id, kind, customer_id, name, generation, created_at, expires_at)
    VALUES (@id, @kind, @customer_id, @name, @generation, @now, @expires_at)
    RETURNING id, kind, customer_id, name
)
INSERT INTO customer_audit_events (action, dimension, customer_id, actor, metadata)
SELECT queue_credential_action(opened.kind, 'created'), @dimension::text, opened.customer_id::text, @actor::text,
       jsonb_strip_nulls(jsonb_build_object('credential_id', opened.id, 'session_id', @session_id::uuid,
                                            'client_id', CASE opened.kind WHEN 'oauth' THEN opened.name END))
FROM opened;

-- name: ExtendCredential :execrows
UPDATE queue_credentials k SET expires_at = @expires_at::timestamptz
WHERE k.id = @id AND k.revoked_at IS NULL AND coalesce(k.expires_at > @now::timestamptz, true)
  AND EXISTS (SELECT FROM queue_open_credentials o WHERE o.id = k.id);

-- name: InsertCredentialToken :exec
INSERT INTO queue_credential_tokens (id, token_hash, credential_id, customer_id, resource, scope, created_at, expires_at)
VALUES (@id, @token_hash, @credential_id, (SELECT k.customer_id FROM queue_credentials k WHERE k.id = @credential_id),
        @resource, @scope, @now, @expires_at);

-- name: LoadCredential :one
SELECT t.id AS token_id, t.token_hash, t.resource, t.scope, t.created_at AS issued_at, t.expires_at AS token_expires_at,
       k.id, k.kind, k.customer_id, k.name, k.generation, k.last_used_at, k.expires_at,
       EXISTS (SELECT FROM queue_open_credentials o WHERE o.id = k.id) AS open,
       c.email, c.display_name, coalesce(c.external_id, '')::text AS external_id,
       ARRAY(SELECT DISTINCT r.role FROM queue_customer_roles r WHERE r.customer_id = c.id ORDER BY r.role)::text[] AS roles,
       (SELECT count(*) FROM queue_paper_cycles p WHERE p.customer_id = c.id) AS paper_cycles
FROM queue_credential_tokens t
JOIN queue_credentials k ON k.id = t.credential_id
JOIN queue_customers c ON c.id = k.customer_id
WHERE t.token_hash = sqlc.narg(token_hash) OR t.id = sqlc.narg(id);

-- name: TouchCredentials :exec
-- The ids are those of tokens. A locked row is skipped, as in TouchSessions.
WITH seen AS (
    SELECT t.credential_id AS id, max(used.at) AS at
    FROM (SELECT unnest(@ids::uuid[]) AS id, unnest(@times::timestamptz[]) AS at) AS used
    JOIN queue_credential_tokens t ON t.id = used.id GROUP BY t.credential_id
)
UPDATE queue_credentials k SET last_used_at = seen.at
FROM seen
WHERE k.id = seen.id AND coalesce(k.last_used_at < seen.at, true)
  AND k.id IN (SELECT l.id FROM queue_credentials l WHERE l.id IN (SELECT s.id FROM seen s) FOR NO KEY UPDATE SKIP LOCKED);

-- name: EndCredentials :execrows
-- Ends the customer's credentials that match every filter given, with an audit row each.
WITH ended AS (
    UPDATE queue_credentials k SET revoked_at = @now::timestamptz
    WHERE k.customer_id = @customer_id::uuid AND k.revoked_at IS NULL AND coalesce(k.expires_at > @now::timestamptz, true)
      AND k.generation >= queue_session_generation()
      AND @kind::text IN ('', k.kind) AND @name::text IN ('', k.name) AND (sqlc.narg(id)::uuid IS NULL OR k.id = sqlc.narg(id)::uuid)
    RETURNING k.id, k.kind, k.customer_id
)
INSERT INTO customer_audit_events (action, dimension, customer_id, actor, metadata)
SELECT queue_credential_action(ended.kind, 'revoked'), @dimension::text, ended.customer_id::text, @actor::text,
       jsonb_strip_nulls(jsonb_build_object('credential_id', ended.id, 'reason', @reason::text, 'on_behalf_of', nullif(@on_behalf_of::text, '')))
FROM ended;

-- name: RecordRevokedCredentials :execrows
WITH ended AS (
    UPDATE queue_credentials k SET revoked_at = @at::timestamptz
    WHERE k.id = ANY(ARRAY(
        SELECT l.id FROM queue_credentials l
        WHERE l.generation < @generation AND l.revoked_at IS NULL AND coalesce(l.expires_at > @at::timestamptz, true)
        LIMIT @page_size FOR NO KEY UPDATE SKIP LOCKED))
    RETURNING k.id, k.kind, k.customer_id
)
INSERT INTO customer_audit_events (action, dimension, customer_id, actor, metadata)
SELECT queue_credential_action(ended.kind, 'revoked'), @dimension::text, ended.customer_id::text, @actor::text,
       jsonb_build_object('credential_id', ended.id, 'reason', 'revoke_all')
FROM ended;
