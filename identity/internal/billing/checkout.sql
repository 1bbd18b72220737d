-- name: BeginCheckout :one
INSERT INTO queue_billing_checkouts AS c (customer_id) VALUES ($1)
ON CONFLICT (customer_id) DO UPDATE SET attempt = c.attempt RETURNING *;

-- name: LatestCheckout :one
SELECT coalesce((SELECT session_id FROM queue_billing_checkouts WHERE customer_id = $1), '')::text;

-- name: ReplaceCheckout :execrows
UPDATE queue_billing_checkouts SET session_id = @session_id, order_hash = @order_hash
WHERE customer_id = @customer_id AND session_id = @replaces;

-- name: SpendCheckoutAttempt :exec
UPDATE queue_billing_checkouts SET attempt = attempt + 1 WHERE customer_id = $1 AND attempt = $2;

-- name: LiveStripeCustomersOf :many
SELECT l.stripe_customer_id FROM queue_billing_links l
WHERE l.customer_id = $1 AND l.active AND NOT EXISTS (
    SELECT FROM queue_billing_mirror c WHERE c.kind = 'customer' AND c.stripe_id = l.stripe_customer_id AND c.data @> '{"deleted": true}')
ORDER BY l.claimed_at DESC, l.stripe_customer_id;

-- name: OpenSubscriptionsOf :many
SELECT stripe_id::text AS stripe_id, stripe_customer_id::text AS stripe_customer_id, status, entitles, charges,
       coalesce(extract(epoch FROM period_end), 0)::bigint AS period_end
FROM queue_billing_open_subscriptions WHERE customer_id = $1 ORDER BY entitles DESC, charges DESC, key DESC;

-- name: AddCancellation :one
INSERT INTO queue_billing_cancellations (stripe_customer_id, subscription_ids, session_id) VALUES ($1, $2, $3) RETURNING id;

-- A Stripe customer may have passed to somebody's new account since.
-- name: Cancellation :one
SELECT x.*, EXISTS (SELECT FROM queue_billing_links l JOIN queue_customers c ON c.id = l.customer_id
                    WHERE l.stripe_customer_id = x.stripe_customer_id AND l.active AND c.erase_requested_at IS NULL) AS in_use
FROM queue_billing_cancellations x WHERE x.id = $1;

-- name: EndCancellation :exec
DELETE FROM queue_billing_cancellations WHERE id = $1;
