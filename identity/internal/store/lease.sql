-- name: TakeLease :execrows
INSERT INTO queue_leases (name, holder, expires_at) VALUES (@name, @holder, now() + make_interval(secs => @seconds::float8))
ON CONFLICT (name) DO UPDATE SET holder = excluded.holder, expires_at = excluded.expires_at
WHERE queue_leases.holder = excluded.holder OR queue_leases.expires_at < now();

-- name: EndLease :exec
DELETE FROM queue_leases WHERE name = @name AND holder = @holder;
