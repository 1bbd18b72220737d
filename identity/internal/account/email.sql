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

-- name: PossibleOwners :many
-- Each part has an index. The last holds the rows whose canonical form is not known yet.
SELECT id, email, language FROM (
    SELECT a.* FROM queue_customers a WHERE a.email = @canonical::text
    UNION SELECT b.* FROM queue_customers b WHERE b.email ~ '[^ -~]' AND b.canonical_email COLLATE "C" = @canonical::text
    UNION SELECT c.* FROM queue_customers c WHERE c.email ~ '[^ -~]' AND c.canonical_email COLLATE "C" IS NULL
) found WHERE email_verified_at IS NOT NULL AND erase_requested_at IS NULL ORDER BY created_at, id;

-- name: WithoutCanonicalEmail :many
SELECT id, email FROM queue_customers WHERE email ~ '[^ -~]' AND canonical_email COLLATE "C" IS NULL LIMIT $1;

-- name: SetCanonicalEmails :execrows
-- A locked row is left for the next run, as waiting with others locked could deadlock.
UPDATE queue_customers c SET canonical_email = known.form
FROM (SELECT unnest(@ids::uuid[]) AS id, unnest(@emails::text[]) AS email, unnest(@forms::text[]) AS form) AS known
WHERE c.id = known.id AND c.email = known.email
  AND c.id IN (SELECT l.id FROM queue_customers l WHERE l.id = ANY(@ids::uuid[]) FOR NO KEY UPDATE SKIP LOCKED);
