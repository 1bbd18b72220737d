-- name: TakeBreachesToAlert :many
UPDATE queue_breaches SET alerted_at = @now::timestamptz
WHERE event_id IN (SELECT b.event_id FROM queue_breaches b WHERE b.alerted_at IS NULL ORDER BY b.event_id LIMIT 100 FOR UPDATE SKIP LOCKED)
RETURNING *;

-- name: AnyBreachToAlert :one
SELECT EXISTS (SELECT 1 FROM queue_breaches WHERE alerted_at IS NULL);

-- name: ListBreaches :many
SELECT sqlc.embed(b), e.customer_id, coalesce(e.metadata, '{}')::jsonb AS metadata
FROM queue_breaches b LEFT JOIN customer_audit_events e ON e.id = b.event_id
WHERE (sqlc.narg(before)::bigint IS NULL OR b.event_id < sqlc.narg(before)::bigint)
  AND (sqlc.narg(id)::bigint IS NULL OR b.event_id = sqlc.narg(id)::bigint)
ORDER BY b.event_id DESC LIMIT @page_size;

-- name: MarkBreachNotified :execrows
UPDATE queue_breaches SET notified_at = @now::timestamptz, notified_by = @actor::text WHERE event_id = @id AND notified_at IS NULL;

-- name: CountOpenBreaches :one
SELECT count(*)::float8 FROM queue_breaches WHERE notified_at IS NULL;
