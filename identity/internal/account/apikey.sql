-- name: ListAPIKeys :many
SELECT id, name, created_at, last_used_at, expires_at FROM queue_open_credentials
WHERE customer_id = @customer_id AND kind = 'api_key' AND coalesce(expires_at > @now::timestamptz, true)
ORDER BY id DESC;
