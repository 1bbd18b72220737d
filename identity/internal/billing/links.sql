-- name: BillingLink :one
SELECT * FROM queue_billing_links WHERE stripe_customer_id = $1;

-- The latest comes first, but those that were deleted in Stripe come last.
-- name: BillingLinksOf :many
SELECT l.* FROM queue_billing_links l WHERE l.customer_id = $1
ORDER BY EXISTS (SELECT FROM queue_billing_mirror c
                 WHERE c.kind = 'customer' AND c.stripe_id = l.stripe_customer_id AND c.data @> '{"deleted": true}'),
         l.claimed_at DESC, l.stripe_customer_id;

-- name: SaveBillingLink :exec
INSERT INTO queue_billing_links (stripe_customer_id, customer_id, active, source, claimed_at, event_id) VALUES ($1, $2, true, $3, $4, $5)
ON CONFLICT (stripe_customer_id) DO UPDATE
SET customer_id = excluded.customer_id, active = true, source = excluded.source, claimed_at = excluded.claimed_at, event_id = excluded.event_id,
    imported_roles = CASE WHEN queue_billing_links.customer_id = excluded.customer_id THEN queue_billing_links.imported_roles ELSE '{}' END;

-- name: EndBillingLink :exec
UPDATE queue_billing_links SET active = false, unlinked_at = @now::timestamptz WHERE stripe_customer_id = @stripe_customer_id;

-- name: DeleteBillingLinks :exec
DELETE FROM queue_billing_links WHERE stripe_customer_id = ANY (@stripe_customers::text[]);

-- name: EntitledPrices :many
SELECT price FROM queue_billing_entitlements WHERE customer_id = $1;

-- name: BillingRoles :many
SELECT role FROM queue_customer_roles WHERE customer_id = $1 AND source = 'billing' ORDER BY role;

-- prices and roles are the tier table, as two columns. A role in kept is never withdrawn.
-- name: CustomersWithWrongBillingRoles :many
SELECT DISTINCT coalesce(due.customer_id, held.customer_id)::uuid AS customer_id
FROM (SELECT e.customer_id, t.role FROM queue_billing_entitlements e
      JOIN (SELECT unnest(@prices::text[]) AS price, unnest(@roles::text[]) AS role) t ON t.price = e.price
      UNION SELECT s.customer_id, s.role FROM queue_billing_standing_roles s WHERE s.role = ANY (@roles::text[])) due
FULL JOIN (SELECT r.customer_id, r.role FROM queue_customer_roles r WHERE r.source = 'billing') held
    ON held.customer_id = due.customer_id AND held.role = due.role
WHERE due.role IS NULL AND held.role <> ALL (@kept::text[]) OR held.role IS NULL;

-- name: BillingErased :one
SELECT EXISTS (SELECT FROM queue_billing_erased WHERE id_hash = sha256(convert_to(@id::text, 'UTF8')));

-- name: BillingCancels :one
SELECT EXISTS (SELECT FROM queue_billing_erased WHERE id_hash = sha256(convert_to(@id::text, 'UTF8')) AND cancels);

-- name: MarkBillingErased :exec
INSERT INTO queue_billing_erased (id_hash, cancels)
SELECT sha256(convert_to(e.id, 'UTF8')), e.id = ANY (@cancelling::text[]) FROM (SELECT unnest(@ids::text[]) AS id) e ON CONFLICT DO NOTHING;

-- name: UnmarkBillingErased :exec
DELETE FROM queue_billing_erased WHERE id_hash = sha256(convert_to(@id::text, 'UTF8'));
