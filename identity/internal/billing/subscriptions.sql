-- name: LapsedSubscriptionsToCheck :many
SELECT key FROM queue_billing_open_subscriptions
WHERE entitles AND period_end < @now::timestamptz AND (check_after IS NULL OR check_after <= @now::timestamptz)
ORDER BY check_after NULLS FIRST, period_end LIMIT @batch;

-- name: PostponeSubscriptionCheck :exec
UPDATE queue_billing_mirror SET check_after = @until::timestamptz WHERE key = @key;

-- name: CountLapsedSubscriptions :one
SELECT count(*)::float8 FROM queue_billing_open_subscriptions WHERE entitles AND period_end < @before::timestamptz;

-- name: ChargingSubscriptionsOf :many
SELECT stripe_id::text FROM queue_billing_open_subscriptions WHERE customer_id = $1 AND charges ORDER BY key;

-- After the purge, only a cancellation that is still waiting knows of them.
-- name: CountSubscriptionsToCancel :one
SELECT count(*)::float8 FROM (
    SELECT s.stripe_id FROM queue_billing_open_subscriptions s JOIN queue_customers c ON c.id = s.customer_id
    WHERE s.charges AND c.erase_requested_at IS NOT NULL
    UNION SELECT unnest(subscription_ids) FROM queue_billing_cancellations) ids;

-- name: SubscriptionsToReview :many
SELECT s.key, s.stripe_id::text AS stripe_id, s.stripe_customer_id::text AS stripe_customer_id, s.customer_id, s.status,
       (s.charges AND c.erase_requested_at IS NOT NULL)::boolean AS to_cancel
FROM queue_billing_open_subscriptions s JOIN queue_customers c ON c.id = s.customer_id
WHERE (s.charges AND c.erase_requested_at IS NOT NULL OR s.entitles AND s.period_end < @lapsed_before::timestamptz)
  AND (sqlc.narg(before)::bigint IS NULL OR s.key < sqlc.narg(before)::bigint)
ORDER BY s.key DESC LIMIT @page_size;
