-- name: LockChain :exec
SELECT pg_advisory_xact_lock(hashtext('queue_audit_links'));

-- name: TryLockChain :one
SELECT pg_try_advisory_xact_lock(hashtext('queue_audit_links'))::boolean;

-- name: WalkIndexes :exec
-- After a burst of rows the statistics are stale, and the planner would read and sort
-- all that is left for each page.
SELECT set_config('enable_sort', 'off', true), set_config('jit', 'off', true);

-- name: ChainHead :one
SELECT floor_seq, floor_mac, seq, mac, settled, key_id, signature FROM queue_audit_head;

-- name: PutChainHead :exec
INSERT INTO queue_audit_head (floor_seq, floor_mac, seq, mac, settled, key_id, signature) VALUES ($1, $2, $3, $4, $5, $6, $7)
ON CONFLICT (only_row) DO UPDATE
SET floor_seq = excluded.floor_seq, floor_mac = excluded.floor_mac, seq = excluded.seq, mac = excluded.mac,
    settled = excluded.settled, key_id = excluded.key_id, signature = excluded.signature;

-- name: ChainIsBlank :one
SELECT (NOT EXISTS (SELECT 1 FROM queue_audit_head) AND NOT EXISTS (SELECT 1 FROM queue_audit_links)
        AND NOT EXISTS (SELECT 1 FROM customer_audit_events))::boolean;

-- name: LastAuditID :one
SELECT coalesce(pg_sequence_last_value(pg_get_serial_sequence('customer_audit_events', 'id')::regclass), 0)::bigint;

-- name: LinkAtOrBefore :one
SELECT seq, mac FROM queue_audit_links WHERE seq <= $1 ORDER BY seq DESC LIMIT 1;

-- name: UnsealedRows :many
SELECT e.id, timestamptz_send(e.at)::bytea AS at, e.action, e.dimension, e.actor, e.customer_id, e.metadata::text AS metadata
FROM customer_audit_events e
WHERE e.id > @after AND e.id <= @through
  AND (SELECT l.seq FROM queue_audit_links l WHERE l.event_id = e.id) IS NULL
ORDER BY e.id LIMIT @page_size;

-- name: InsertLinks :exec
INSERT INTO queue_audit_links (seq, event_id, sealed_at, key_id, digest, mac)
SELECT unnest(@seqs::bigint[]), unnest(@event_ids::bigint[]), @sealed_at::bigint, @key_id::text, unnest(@digests::bytea[]), unnest(@macs::bytea[]);

-- name: LinksFrom :many
SELECT sqlc.embed(l), (e.id IS NOT NULL)::boolean AS present, timestamptz_send(e.at)::bytea AS at,
       e.action, e.dimension, e.actor, e.customer_id, coalesce(e.metadata::text, '')::text AS metadata
FROM queue_audit_links l LEFT JOIN customer_audit_events e ON e.id = l.event_id
WHERE l.seq >= @seq ORDER BY l.seq LIMIT @page_size;

-- name: RowsWithNoLink :many
-- The lowest of the rows that the sealer cannot have left: ids that it has settled,
-- or that the sequence never gave out. Each carries the count of all of them.
SELECT e.id, count(*) OVER () AS total FROM customer_audit_events e
WHERE (e.id <= @settled OR e.id > @last_id) AND NOT EXISTS (SELECT 1 FROM queue_audit_links l WHERE l.event_id = e.id)
ORDER BY e.id LIMIT @page_size;

-- name: CountUnsealed :one
SELECT count(*) FROM customer_audit_events e
WHERE e.id > @settled AND e.id <= @last_id AND NOT EXISTS (SELECT 1 FROM queue_audit_links l WHERE l.event_id = e.id);

-- name: SealerLag :one
SELECT coalesce((
    SELECT greatest(extract(epoch FROM now()) - extract(epoch FROM e.at), 0) FROM customer_audit_events e
    WHERE e.id > coalesce((SELECT h.settled FROM queue_audit_head h), 0)
      AND (SELECT l.seq FROM queue_audit_links l WHERE l.event_id = e.id) IS NULL
    ORDER BY e.id LIMIT 1), 0)::float8;

-- name: LinksOfRows :many
SELECT * FROM queue_audit_links WHERE event_id = ANY(@ids::bigint[]);

-- name: RewriteAuditRows :many
UPDATE customer_audit_events e SET customer_id = CASE WHEN n.has_customer THEN n.customer_id END, metadata = n.metadata::jsonb
FROM (SELECT unnest(@ids::bigint[]) AS id, unnest(@has_customers::boolean[]) AS has_customer,
             unnest(@customer_ids::text[]) AS customer_id, unnest(@metadata::text[]) AS metadata) AS n
WHERE e.id = n.id
RETURNING e.id, n.metadata::jsonb::text AS metadata;

-- name: VouchForErasures :exec
UPDATE queue_audit_links l SET erased_key_id = @key_id::text, erased_mac = n.mac
FROM (SELECT unnest(@seqs::bigint[]) AS seq, unnest(@macs::bytea[]) AS mac) AS n
WHERE l.seq = n.seq;

-- name: DeleteLinks :exec
WITH gone AS (DELETE FROM queue_audit_links WHERE seq > @after AND seq <= @through RETURNING event_id)
DELETE FROM customer_audit_events WHERE id IN (SELECT event_id FROM gone);
