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

-- name: UsePasskey :one
-- A counter must rise, unless the authenticator keeps none. The passkey is named by what
-- was verified, since an import may have replaced its row in the meantime.
UPDATE queue_webauthn_credentials
SET sign_count = @sign_count, backup_eligible = @backup_eligible, backed_up = @backed_up, backup_known = true, last_used_at = @now::timestamptz,
    user_handle = CASE WHEN user_handle = '' THEN coalesce(@user_handle::bytea, '') ELSE user_handle END
WHERE credential_id = @credential_id AND public_key = @public_key AND coalesce(customer_id, operator_id) = @owner::uuid
  AND (sign_count < @sign_count OR (sign_count = 0 AND @sign_count = 0))
RETURNING id;

-- name: RenamePasskey :one
UPDATE queue_webauthn_credentials SET device_label = @device_label
WHERE id = @id AND customer_id = @customer_id::uuid
RETURNING *;

-- name: RemovePasskeys :many
-- Removes one of an owner's passkeys, or all of them if no id is given.
WITH removed AS (
    DELETE FROM queue_webauthn_credentials w
    WHERE (w.customer_id = @owner::uuid OR w.operator_id = @owner::uuid) AND (sqlc.narg(id)::uuid IS NULL OR w.id = sqlc.narg(id)::uuid)
    RETURNING w.id, w.customer_id, w.operator_id, w.credential_id, w.public_key
)
INSERT INTO queue_removed_passkeys (id, customer_id, operator_id, credential_id, public_key, removed_at)
SELECT r.id, r.customer_id, r.operator_id, r.credential_id, r.public_key, @now::timestamptz FROM removed r
RETURNING queue_removed_passkeys.id, queue_removed_passkeys.credential_id;

-- name: RemovedPasskey :one
SELECT public_key FROM queue_removed_passkeys
WHERE credential_id = $1 ORDER BY removed_at LIMIT 1;

-- name: RemovedPasskeysOf :many
-- One that its owner has registered again is not listed.
SELECT r.credential_id, r.removed_at FROM queue_removed_passkeys r
WHERE (r.customer_id = @owner::uuid OR r.operator_id = @owner::uuid) AND NOT EXISTS (
    SELECT 1 FROM queue_webauthn_credentials w
    WHERE w.credential_id = r.credential_id AND coalesce(w.customer_id, w.operator_id) = @owner::uuid)
ORDER BY r.removed_at DESC LIMIT @page_size;
