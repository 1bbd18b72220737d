-- name: StandingRoles :many
SELECT role FROM queue_billing_standing_roles WHERE customer_id = $1;

-- name: ImportedLinkToFetch :one
SELECT stripe_customer_id FROM queue_billing_links WHERE fetch_after <= @now::timestamptz AND active ORDER BY fetch_after LIMIT 1;

-- name: UnfetchedLinksOf :many
SELECT stripe_customer_id FROM queue_billing_links WHERE customer_id = $1 AND fetch_after IS NOT NULL AND active;

-- name: SetLinkFetch :exec
UPDATE queue_billing_links SET fetch_after = sqlc.narg(after) WHERE stripe_customer_id = @stripe_customer_id AND fetch_after IS NOT NULL;

-- name: MirroredSubscriptionsOf :many
SELECT * FROM queue_billing_mirror WHERE stripe_customer_id = @stripe_customer_id::text AND kind = 'subscription';

-- name: EndImportedLinks :many
UPDATE queue_billing_links SET active = false, unlinked_at = @now::timestamptz
WHERE customer_id = ANY (@customers::uuid[]) AND active AND event_id = @event_id AND stripe_customer_id <> ALL (@keep::text[])
RETURNING stripe_customer_id;

-- A link that is another customer's is not counted. A customer's first link is their latest.
-- name: SaveImportedLinks :execrows
INSERT INTO queue_billing_links AS l (stripe_customer_id, customer_id, active, source, claimed_at, event_id, fetch_after, imported_roles)
SELECT given.id, given.customer, true, 'api', @now::timestamptz - given.place * interval '1 microsecond', @event_id, @now::timestamptz, string_to_array(given.roles, ',')
FROM (SELECT unnest(@ids::text[]) AS id, unnest(@customers::uuid[]) AS customer, unnest(@places::integer[]) AS place, unnest(@roles::text[]) AS roles) given
ON CONFLICT (stripe_customer_id) DO UPDATE
SET customer_id = excluded.customer_id, active = true, source = excluded.source, claimed_at = excluded.claimed_at, event_id = excluded.event_id,
    imported_roles = excluded.imported_roles, fetch_after = CASE WHEN l.active AND l.event_id = excluded.event_id THEN l.fetch_after ELSE excluded.fetch_after END
WHERE NOT l.active OR l.customer_id = excluded.customer_id;

-- RepublishMirrored and MirrorBareCustomer, for many.
-- name: PublishImportedLinks :exec
WITH republished AS (
    UPDATE queue_billing_mirror SET revision = nextval('queue_billing_revisions'), updated_at = @now::timestamptz
    WHERE stripe_customer_id = ANY (@ids::text[])
)
INSERT INTO queue_billing_mirror (kind, stripe_id, stripe_customer_id, data, versions, updated_at)
SELECT 'customer', given.id, given.id, @bare::jsonb || jsonb_build_object('id', given.id), '[]', @now::timestamptz
FROM (SELECT unnest(@ids::text[]) AS id) given
ON CONFLICT DO NOTHING;

-- prices and roles are the tier table, as two columns. A role in kept is never withdrawn.
-- name: SetImportedBillingRoles :exec
WITH due AS (
    SELECT e.customer_id, t.role FROM queue_billing_entitlements e
    JOIN (SELECT unnest(@prices::text[]) AS price, unnest(@roles::text[]) AS role) t ON t.price = e.price
    WHERE e.customer_id = ANY (@customers::uuid[])
    UNION SELECT s.customer_id, s.role FROM queue_billing_standing_roles s WHERE s.customer_id = ANY (@customers::uuid[])
), withdrawn AS (
    DELETE FROM queue_customer_roles r
    WHERE r.customer_id = ANY (@customers::uuid[]) AND r.source = 'billing' AND r.role <> ALL (@kept::text[])
      AND (r.customer_id, r.role) NOT IN (SELECT due.customer_id, due.role FROM due)
)
INSERT INTO queue_customer_roles (customer_id, role, source) SELECT due.customer_id, due.role, 'billing' FROM due ON CONFLICT DO NOTHING;
