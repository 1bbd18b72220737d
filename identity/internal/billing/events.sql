-- An event with no payload, or about somebody erased, is stored as ignored and with
-- nothing personal. With checkout, one that may call for a cancellation waits for the
-- worker, which drops it. Repeats are left out beforehand, since a conflict would wait for
-- whoever is applying the first. The order keeps two nodes' batches from deadlock.
-- name: InsertBillingEvents :exec
INSERT INTO queue_billing_events (id, type, state, received_at, payload, stripe_customer_id, named_customer)
SELECT e.id, e.type, CASE WHEN kept.payload IS NULL THEN 'ignored' ELSE 'pending' END, @now::timestamptz,
       kept.payload, nullif(kept.stripe_customer, ''), nullif(kept.named, '00000000-0000-0000-0000-000000000000')
FROM (SELECT unnest(@ids::text[]) AS id, unnest(@types::text[]) AS type, unnest(@payloads::bytea[]) AS payload,
             unnest(@stripe_customers::text[]) AS stripe_customer, unnest(@named::uuid[]) AS named) e
LEFT JOIN LATERAL (
    SELECT e.payload, e.stripe_customer, e.named WHERE e.payload IS NOT NULL
    AND NOT EXISTS (SELECT FROM queue_billing_erased WHERE id_hash = sha256(convert_to(e.stripe_customer, 'UTF8'))
                    AND NOT (cancels AND @checkout::boolean))) kept ON true
WHERE NOT EXISTS (SELECT FROM queue_billing_events seen WHERE seen.id = e.id)
ORDER BY e.id ON CONFLICT (id) DO NOTHING;

-- An event with no Stripe customer lets those before it go first, as one may tell whose it is.
-- name: DueBillingEvents :many
SELECT e.id, coalesce(e.stripe_customer_id, '')::text AS stripe_customer FROM queue_billing_events e
WHERE e.state = 'pending' AND (e.retry_at IS NULL OR e.retry_at <= @now::timestamptz)
  AND coalesce(e.stripe_customer_id, '') <> ALL (@not_of::text[])
  AND (e.stripe_customer_id IS NOT NULL OR NOT EXISTS (
      SELECT FROM queue_billing_events p
      WHERE p.state = 'pending' AND p.arrival < e.arrival AND p.retry_at IS NULL AND p.stripe_customer_id IS NOT NULL))
ORDER BY e.arrival LIMIT @batch;

-- name: BillingEvent :one
SELECT * FROM queue_billing_events WHERE id = $1;

-- name: LockBillingEvent :one
SELECT state, attempts FROM queue_billing_events WHERE id = $1 FOR UPDATE;

-- name: SetBillingEventState :exec
UPDATE queue_billing_events SET state = @state, attempts = @attempts, retry_at = @retry_at, last_error = @last_error WHERE id = @id;

-- name: BillingEventsIn :many
SELECT id, arrival, type, state, received_at, stripe_customer_id, attempts, last_error FROM queue_billing_events
WHERE (@state::text = 'all' OR state = @state::text) AND (sqlc.narg(before)::bigint IS NULL OR arrival < sqlc.narg(before)::bigint)
ORDER BY arrival DESC LIMIT @page_size;

-- name: CountParkedBillingEvents :one
SELECT count(*) FROM queue_billing_events WHERE state = 'parked';

-- name: BillingEventsOf :many
SELECT e.id, e.type, e.received_at, e.payload FROM queue_billing_events e
JOIN queue_billing_links l ON l.stripe_customer_id = e.stripe_customer_id
WHERE l.customer_id = $1 AND l.active ORDER BY e.arrival;

-- name: BlankBillingEvents :exec
UPDATE queue_billing_events
SET payload = NULL, stripe_customer_id = NULL, named_customer = NULL, last_error = '',
    state = CASE WHEN state IN ('pending', 'parked') THEN 'ignored' ELSE state END
WHERE id = @id::text OR stripe_customer_id = ANY (@stripe_customers::text[]);

-- An event that names the customer and still has work to do for another keeps its
-- payload until that is done.
-- name: BlankBillingEventsNaming :exec
UPDATE queue_billing_events SET payload = NULL, stripe_customer_id = NULL, named_customer = NULL, last_error = '',
    state = CASE WHEN state = 'parked' THEN 'ignored' ELSE state END
WHERE named_customer = @customer_id::uuid AND state <> 'pending';

-- name: ExpireBillingPayloads :execrows
UPDATE queue_billing_events SET payload = NULL, stripe_customer_id = NULL, named_customer = NULL
WHERE state NOT IN ('pending', 'parked') AND id IN (
    SELECT e.id FROM queue_billing_events e
    WHERE e.payload IS NOT NULL AND e.received_at < @before AND e.state NOT IN ('pending', 'parked') LIMIT @batch);

-- name: IgnorePendingBillingEvent :execrows
UPDATE queue_billing_events SET state = 'ignored', payload = NULL, stripe_customer_id = NULL, named_customer = NULL
WHERE id = $1 AND state = 'pending';
