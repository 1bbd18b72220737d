-- name: LimitBillingWaits :exec
SELECT set_config('lock_timeout', @wait::text, true);

-- Whoever writes a Stripe customer's objects or link holds this, and takes it after the
-- rows of our own customers. The shared lock waits for LockAllStripeCustomers.
-- name: LockStripeCustomers :exec
SELECT pg_advisory_xact_lock_shared(hashtext('queue_billing')), pg_advisory_xact_lock(hashtext('queue_billing'), ids.hash)
FROM (SELECT hashtext(unnest(@stripe_customers::text[])) AS hash ORDER BY 1) ids;

-- A node of the first release takes this for every write.
-- name: LockAllStripeCustomers :exec
SELECT pg_advisory_xact_lock(hashtext('queue_billing'));

-- name: Mirrored :one
SELECT * FROM queue_billing_mirror WHERE kind = @kind AND stripe_id = @stripe_id::text;

-- name: MirroredByKey :one
SELECT * FROM queue_billing_mirror WHERE key = $1 AND data IS NOT NULL;

-- name: SaveMirrored :one
INSERT INTO queue_billing_mirror AS m (kind, stripe_id, stripe_customer_id, data, versions, updated_at)
VALUES (@kind, @stripe_id::text, @stripe_customer_id::text, queue_billing_unexpired(@data::jsonb, @now::timestamptz), @versions, @now::timestamptz)
ON CONFLICT (kind, stripe_id) DO UPDATE
SET stripe_customer_id = excluded.stripe_customer_id, data = excluded.data, versions = excluded.versions, updated_at = excluded.updated_at,
    revision = CASE WHEN m.data = excluded.data THEN m.revision ELSE excluded.revision END
RETURNING key, revision;

-- name: MirrorBareCustomer :exec
INSERT INTO queue_billing_mirror (kind, stripe_id, stripe_customer_id, data, versions, updated_at)
VALUES ('customer', @stripe_id::text, @stripe_id::text, @data, '[]', @now::timestamptz) ON CONFLICT DO NOTHING;

-- name: RepublishMirrored :exec
UPDATE queue_billing_mirror SET revision = nextval('queue_billing_revisions'), updated_at = @now::timestamptz
WHERE stripe_customer_id = @stripe_customer_id::text;

-- name: RemoveMirrored :exec
UPDATE queue_billing_mirror
SET stripe_id = NULL, stripe_customer_id = NULL, data = NULL, versions = NULL, updated_at = NULL, check_after = NULL,
    revision = nextval('queue_billing_revisions')
WHERE stripe_customer_id = ANY (@stripe_customers::text[]);

-- name: MirroredOf :many
SELECT m.key, queue_billing_unexpired(m.data, @now::timestamptz)::jsonb AS data FROM queue_billing_mirror m
JOIN queue_billing_links l ON l.stripe_customer_id = m.stripe_customer_id
WHERE l.customer_id = @customer_id AND l.active AND m.kind = @kind
  AND (sqlc.narg(before)::bigint IS NULL OR m.key < sqlc.narg(before)::bigint)
ORDER BY m.key DESC LIMIT @page_size;

-- name: MirrorChangesAfter :many
SELECT m.key, m.kind, m.revision, m.stripe_id, m.stripe_customer_id, l.customer_id,
       queue_billing_unexpired(m.data, @now::timestamptz)::jsonb AS data
FROM queue_billing_mirror m
LEFT JOIN queue_billing_links l ON l.stripe_customer_id = m.stripe_customer_id AND l.active
WHERE m.revision > @after ORDER BY m.revision LIMIT @page_size;

-- name: LatestMirrorRevision :one
SELECT coalesce(max(revision), 0)::bigint FROM queue_billing_mirror;

-- name: AbandonedStripeCustomers :many
SELECT m.stripe_customer_id::text FROM queue_billing_mirror m
WHERE m.stripe_customer_id IS NOT NULL
  AND NOT EXISTS (SELECT FROM queue_billing_links l WHERE l.stripe_customer_id = m.stripe_customer_id AND l.active)
GROUP BY m.stripe_customer_id HAVING max(m.updated_at) < @before::timestamptz LIMIT @batch;

-- Readers never see an expired link. This tells those who keep a copy of the mirror.
-- name: ExpireInvoiceURLs :execrows
UPDATE queue_billing_mirror SET data = queue_billing_unexpired(data, @now::timestamptz), revision = nextval('queue_billing_revisions')
WHERE key IN (SELECT m.key FROM queue_billing_mirror m
              WHERE m.kind = 'invoice' AND m.data ->> 'hosted_invoice_url' <> '' AND m.data <> queue_billing_unexpired(m.data, @now::timestamptz)
              LIMIT @batch FOR UPDATE SKIP LOCKED);
