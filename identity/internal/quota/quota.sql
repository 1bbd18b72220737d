-- name: UseQuota :one
INSERT INTO queue_quotas AS q (key_hmac, used, resets_at) VALUES (@key_hmac, 1, @resets_at)
ON CONFLICT (key_hmac) DO UPDATE SET
    used = CASE WHEN q.resets_at <= @now THEN 1 ELSE least(q.used, 1000000) + 1 END,
    resets_at = CASE WHEN q.resets_at <= @now THEN excluded.resets_at ELSE q.resets_at END
RETURNING used, resets_at;

-- name: ResetQuota :exec
DELETE FROM queue_quotas WHERE key_hmac = $1;
