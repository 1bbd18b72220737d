-- name: PutEmailVerification :exec
INSERT INTO queue_email_verifications (customer_id, email, code_hmac, expires_at) VALUES ($1, $2, $3, $4)
ON CONFLICT (customer_id) DO UPDATE
SET email = excluded.email, code_hmac = excluded.code_hmac, expires_at = excluded.expires_at, tries = 0;

-- name: PendingEmail :one
SELECT email FROM queue_email_verifications WHERE customer_id = $1;

-- name: TryEmailCode :one
UPDATE queue_email_verifications SET tries = tries + 1
WHERE customer_id = @customer_id AND tries < @max_tries AND expires_at > @now
RETURNING email, code_hmac;

-- name: DeleteEmailVerification :exec
DELETE FROM queue_email_verifications WHERE customer_id = $1;

-- name: SetVerifiedEmail :exec
UPDATE queue_customers SET email = @email, email_verified_at = @now::timestamptz WHERE id = @id;

-- name: CustomerIDByEmail :one
SELECT id FROM queue_customers WHERE email = $1 AND email_verified_at IS NOT NULL AND erase_requested_at IS NULL;
