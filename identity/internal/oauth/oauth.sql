-- name: AuthenticatedAt :one
SELECT coalesce(stepped_up_at, created_at)::timestamptz FROM queue_sessions WHERE id = $1;

-- name: OpenClient :one
SELECT * FROM queue_oauth_clients WHERE id = @id AND expires_at > @now;

-- name: SaveOpenClient :exec
INSERT INTO queue_oauth_clients AS c (id, name, redirects, proof_hash, learnt_at, expires_at) VALUES ($1, $2, $3, $4, $5, $6)
ON CONFLICT (id) DO UPDATE SET
    name = excluded.name, redirects = excluded.redirects, learnt_at = excluded.learnt_at, expires_at = greatest(c.expires_at, excluded.expires_at);

-- name: KeepOpenClient :exec
-- It writes once a day, since all the customers of one client would otherwise queue for its row.
UPDATE queue_oauth_clients SET expires_at = @until::timestamptz WHERE id = @id AND expires_at + interval '1 day' < @until::timestamptz;

-- name: InsertOAuthGrant :exec
INSERT INTO queue_oauth_grants (id, customer_id, client_name, scope, resource, session_id, authenticated_at, code_hash, redirect_uri, code_challenge, nonce)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11);

-- name: OAuthGrantByCode :one
SELECT sqlc.embed(g), c.name AS client_id
FROM queue_oauth_grants g JOIN queue_open_credentials c ON c.id = g.id
WHERE g.code_hash = @code_hash AND c.expires_at > @now::timestamptz;

-- name: OAuthGrantByRefreshToken :one
SELECT sqlc.embed(g), c.name AS client_id, t.spent, t.expires_at
FROM queue_oauth_refresh_tokens t JOIN queue_oauth_grants g ON g.id = t.grant_id JOIN queue_open_credentials c ON c.id = g.id
WHERE t.token_hash = @token_hash AND t.expires_at > @now::timestamptz AND c.expires_at > @now::timestamptz;

-- name: SpendOAuthCode :execrows
UPDATE queue_oauth_grants SET redeemed_at = @now::timestamptz WHERE id = @id AND redeemed_at IS NULL;

-- name: SpendRefreshToken :execrows
UPDATE queue_oauth_refresh_tokens SET spent = true WHERE token_hash = $1 AND NOT spent;

-- name: InsertRefreshToken :exec
INSERT INTO queue_oauth_refresh_tokens (token_hash, grant_id, expires_at) VALUES ($1, $2, $3);

-- name: HeldRoles :many
SELECT DISTINCT role FROM queue_customer_roles WHERE customer_id = $1 ORDER BY role;

-- name: LiveOAuthGrants :many
SELECT g.id, c.name AS client_id, g.client_name, g.scope, g.resource, g.redirect_uri, c.created_at, c.last_used_at
FROM queue_oauth_grants g JOIN queue_open_credentials c ON c.id = g.id
WHERE g.customer_id = @customer_id AND c.expires_at > @now::timestamptz
ORDER BY c.created_at DESC;

-- name: ClientOfOAuthGrant :one
SELECT name FROM queue_credentials WHERE id = @id AND customer_id = @customer_id AND kind = 'oauth';

-- name: InsertDevice :execrows
INSERT INTO queue_oauth_devices (code_hash, user_code_hmac, client_id, scope, resource, expires_at) VALUES ($1, $2, $3, $4, $5, $6)
ON CONFLICT DO NOTHING;

-- name: DeviceByCode :one
SELECT * FROM queue_oauth_devices WHERE code_hash = @code_hash AND client_id = @client_id;

-- name: WaitingDevice :one
SELECT * FROM queue_oauth_devices WHERE user_code_hmac = ANY(@hmacs::bytea[]) AND allowed IS NULL AND expires_at > @now;

-- name: NoteDevicePoll :exec
UPDATE queue_oauth_devices SET polled_at = @now::timestamptz WHERE code_hash = @code_hash;

-- name: AnswerDevice :execrows
UPDATE queue_oauth_devices SET allowed = @allowed::boolean WHERE code_hash = @code_hash AND allowed IS NULL;
