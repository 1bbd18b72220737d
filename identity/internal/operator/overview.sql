-- name: CountDailyEvents :many
-- A service may write any action, so a customer's own steps count only as we wrote them.
SELECT (at AT TIME ZONE 'UTC')::date::text AS day, action, count(*) FROM customer_audit_events
WHERE at >= @since
  AND (action IN ('customer.suspended', 'customer.erased')
       OR actor = 'customer' AND (action IN ('customer.registered', 'customer.enrolled') OR action = 'session.issued' AND metadata ->> 'scope' = 'full'))
GROUP BY 1, 2;

-- name: CountUnfinishedSignUps :many
-- The steps are in the order of the sign-up page.
SELECT (c.created_at AT TIME ZONE 'UTC')::date::text AS day,
       (CASE WHEN c.email_verified_at IS NULL THEN 'stopped_at_email'
             WHEN (SELECT count(*) FROM queue_webauthn_credentials w WHERE w.customer_id = c.id) < @min_passkeys::bigint THEN 'stopped_at_second_passkey'
             ELSE 'stopped_at_backup_codes' END)::text AS name,
       count(*)
FROM queue_customers c WHERE c.enrolled_at IS NULL AND c.created_at >= @since
GROUP BY 1, 2;

-- name: CountByFirstRole :many
-- Counts the customers by the first of the roles that they hold, from 1, or else 0.
SELECT coalesce(held.position, 0)::int AS position, count(*)
FROM queue_customers c
LEFT JOIN (SELECT r.customer_id, min(array_position(@roles::text[], r.role)) AS position
           FROM queue_customer_roles r WHERE r.role = ANY(@roles::text[]) GROUP BY 1) held ON held.customer_id = c.id
WHERE c.enrolled_at IS NOT NULL AND c.erase_requested_at IS NULL
GROUP BY 1;

-- name: QuickToCount :one
SELECT (NOT EXISTS (SELECT 1 FROM queue_customers OFFSET 10000)
        AND NOT EXISTS (SELECT 1 FROM customer_audit_events WHERE at >= @since OFFSET 50000))::boolean;

-- name: DailyCounts :many
SELECT day::text AS day, name, count, counted_at FROM queue_daily_counts WHERE day >= CAST(sqlc.arg(since)::text AS date);

-- name: SaveDailyCounts :exec
INSERT INTO queue_daily_counts AS old (day, name, count, counted_at)
SELECT n.day::date, n.name, n.count, @counted_at::timestamptz
FROM (SELECT unnest(@days::text[]) AS day, unnest(@names::text[]) AS name, unnest(@counts::bigint[]) AS count) AS n
ORDER BY 1, 2
ON CONFLICT (day, name) DO UPDATE SET count = excluded.count, counted_at = excluded.counted_at WHERE excluded.counted_at > old.counted_at;

-- name: CountChainFaults :one
-- Counts the sealer's restarts since a time, and the latest check if it failed. The + 0 keeps the
-- planner from walking the whole trail backwards for a row that may not exist.
SELECT ((SELECT count(*) FROM customer_audit_events r WHERE r.action = 'audit.chain_restarted' AND r.actor = 'system' AND r.at >= @since)
      + (SELECT count(*) FROM (SELECT v.metadata FROM customer_audit_events v WHERE v.action = 'audit.verified' ORDER BY v.id + 0 DESC LIMIT 1) latest
         WHERE latest.metadata ->> 'ok' = 'false'))::float8;
