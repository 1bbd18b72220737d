-- name: InsertChallenge :exec
INSERT INTO queue_webauthn_challenges (challenge_hash, purpose, owner_id, session_id, details, expires_at)
VALUES ($1, $2, $3, $4, $5, $6);

-- name: TakeChallenge :one
DELETE FROM queue_webauthn_challenges
WHERE challenge_hash = @challenge_hash AND purpose = ANY(@purposes::text[]) AND expires_at > @now
RETURNING *;

-- name: InsertPasskey :exec
INSERT INTO queue_webauthn_credentials (id, customer_id, operator_id, credential_id, public_key, sign_count, aaguid,
                                        transports, backup_eligible, backed_up, device_label, created_at)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12);

-- name: PasskeyByCredentialID :one
SELECT * FROM queue_webauthn_credentials WHERE credential_id = $1;

-- name: PasskeysOf :many
SELECT * FROM queue_webauthn_credentials
WHERE customer_id = @owner::uuid OR operator_id = @owner::uuid
ORDER BY created_at, id;

-- name: UsePasskey :execrows
-- A counter must rise, unless the authenticator keeps none.
UPDATE queue_webauthn_credentials
SET sign_count = @sign_count, backup_eligible = @backup_eligible, backed_up = @backed_up, last_used_at = @now::timestamptz
WHERE id = @id AND (sign_count < @sign_count OR (sign_count = 0 AND @sign_count = 0));

-- name: RenamePasskey :one
UPDATE queue_webauthn_credentials SET device_label = @device_label
WHERE id = @id AND customer_id = @customer_id::uuid
RETURNING *;

-- name: DeletePasskey :exec
DELETE FROM queue_webauthn_credentials WHERE id = $1;
