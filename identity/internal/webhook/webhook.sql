-- name: WebhookSubject :one
-- grants has a role once for each source that gives it.
SELECT c.external_id, (c.enrolled_at IS NOT NULL)::boolean AS enrolled, (c.imported_at IS NOT NULL)::boolean AS imported,
       (c.erase_requested_at IS NOT NULL)::boolean AS erased,
       ARRAY(SELECT r.role FROM queue_customer_roles r WHERE r.customer_id = c.id)::text[] AS grants
FROM queue_customers c WHERE c.id = $1;
