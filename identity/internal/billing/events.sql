-- name: InsertBillingEvent :exec
INSERT INTO queue_billing_events (id, type, state, received_at, payload, stripe_customer_id, named_customer)
VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT (id) DO NOTHING;

-- name: DueBillingEvents :many
SELECT id FROM queue_billing_events
WHERE state = 'pending' AND (retry_at IS NULL OR retry_at <= @now::timestamptz)
ORDER BY arrival LIMIT @batch;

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

-- name: ExpireBillingEvents :execrows
DELETE FROM queue_billing_events WHERE id IN (SELECT e.id FROM queue_billing_events e WHERE e.received_at < @before LIMIT @batch);
