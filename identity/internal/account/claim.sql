-- name: LockCustomerByExternalID :one
SELECT * FROM queue_customers WHERE external_id = @external_id::text FOR NO KEY UPDATE;

-- name: PutClaim :exec
INSERT INTO queue_claims (customer_id, token_hash, service, expires_at) VALUES ($1, $2, $3, $4)
ON CONFLICT (customer_id) DO UPDATE SET token_hash = excluded.token_hash, service = excluded.service, expires_at = excluded.expires_at;

-- name: ClaimedCustomer :one
SELECT c.* FROM queue_claims l JOIN queue_customers c ON c.id = l.customer_id
WHERE l.token_hash = @token_hash AND l.expires_at > @now AND l.service = ANY(@services::text[]);
