-- name: UseQuotas :many
INSERT INTO queue_quotas AS q (key_hmac, used, resets_at) SELECT unnest(@key_hmacs::bytea[]), 1, @resets_at::timestamptz
ON CONFLICT (key_hmac) DO UPDATE SET
    used = CASE WHEN q.resets_at <= @now THEN 1 ELSE least(q.used, 1000000) + 1 END,
    resets_at = CASE WHEN q.resets_at <= @now THEN excluded.resets_at ELSE q.resets_at END
RETURNING key_hmac, used, resets_at;

-- name: RefundQuota :exec
UPDATE queue_quotas SET used = used - 1 WHERE key_hmac = $1;

-- name: ResetQuota :exec
DELETE FROM queue_quotas WHERE key_hmac = $1;
