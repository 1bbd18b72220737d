-- name: DeleteBackupCodes :execrows
DELETE FROM queue_backup_codes WHERE customer_id = $1;

-- name: InsertBackupCodes :exec
INSERT INTO queue_backup_codes (customer_id, code_hmac, key_id, batch_id, created_at)
SELECT @customer_id::uuid, unnest(@code_hmacs::bytea[]), @key_id::text, @batch_id::uuid, @now::timestamptz;

-- name: ConfirmBackupCodes :execrows
UPDATE queue_backup_codes SET confirmed_at = coalesce(confirmed_at, @now::timestamptz)
WHERE customer_id = @customer_id AND batch_id = @batch_id;

-- name: UseBackupCode :one
-- Returns how many codes are left. The count does not see the update, hence the 1.
UPDATE queue_backup_codes b SET used_at = @now::timestamptz
WHERE b.customer_id = @customer_id AND b.code_hmac = ANY(@code_hmacs::bytea[]) AND b.used_at IS NULL
RETURNING (SELECT count(*) - 1 FROM queue_backup_codes l WHERE l.customer_id = @customer_id AND l.used_at IS NULL)::bigint;

-- name: BackupCodeSummary :one
SELECT count(*) FILTER (WHERE used_at IS NULL) AS remaining, (count(confirmed_at) > 0)::boolean AS confirmed
FROM queue_backup_codes WHERE customer_id = $1;

-- name: BackupCodeHoldersByKey :many
SELECT key_id, count(DISTINCT customer_id) AS customers
FROM queue_backup_codes WHERE used_at IS NULL AND key_id <> @current_key_id
GROUP BY key_id;
