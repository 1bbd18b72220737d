-- name: PutInvitation :exec
INSERT INTO queue_customer_invites (id, email, token_hash, created_at, expires_at) VALUES ($1, $2, $3, $4, $5)
ON CONFLICT (email) DO UPDATE
SET id = excluded.id, token_hash = excluded.token_hash, created_at = excluded.created_at, expires_at = excluded.expires_at;

-- name: InvitedAddress :one
SELECT email FROM queue_customer_invites WHERE token_hash = @token_hash AND expires_at > @now;

-- name: SpendInvitation :one
DELETE FROM queue_customer_invites WHERE token_hash = @token_hash AND expires_at > @now RETURNING id;

-- name: WithdrawInvitation :execrows
DELETE FROM queue_customer_invites WHERE id = $1;

-- name: ListInvitations :many
SELECT id, email, created_at, expires_at FROM queue_customer_invites
WHERE expires_at > @now AND (sqlc.narg(before)::uuid IS NULL OR id < sqlc.narg(before)::uuid)
ORDER BY id DESC LIMIT @page_size;
