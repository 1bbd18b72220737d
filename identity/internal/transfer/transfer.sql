-- Each part has an index. The last holds the rows whose canonical form is not known yet.
-- name: AccountsNamed :many
SELECT * FROM queue_customers WHERE id = ANY (ARRAY(
    SELECT a.id FROM queue_customers a WHERE a.id = ANY (@ids::uuid[])
    UNION ALL SELECT b.id FROM queue_customers b WHERE b.external_id = ANY (@external_ids::text[])
    UNION ALL SELECT c.id FROM queue_customers c WHERE c.imported_as = ANY (@emails::text[])
    UNION ALL SELECT d.id FROM queue_customers d WHERE d.email COLLATE "C" = ANY (@emails::text[])
    UNION ALL SELECT e.id FROM queue_customers e WHERE e.email ~ '[^ -~]' AND e.canonical_email COLLATE "C" = ANY (@emails::text[])
    UNION ALL SELECT f.id FROM queue_customers f WHERE f.email ~ '[^ -~]' AND f.canonical_email COLLATE "C" IS NULL));

-- name: OperatorsAmong :many
SELECT id FROM queue_operators WHERE id = ANY (@ids::uuid[]);

-- name: OwnersOfPasskeys :many
SELECT credential_id, coalesce(customer_id, operator_id)::uuid AS owner FROM queue_webauthn_credentials WHERE credential_id = ANY (@credential_ids::bytea[]);

-- name: OwnersOfStripeCustomers :many
SELECT stripe_customer_id, customer_id FROM queue_billing_links WHERE stripe_customer_id = ANY (@ids::text[]) AND active;

-- Runs take turns by the batch. The setting keeps their changes out of the change feed.
-- name: BeginImportBatch :exec
SELECT pg_advisory_xact_lock(hashtext('queue_import'), hashtext(current_schema())), set_config('queue.importing', 'yes', true);

-- A batch needs only look-ups in indexes. Compiling them, or starting workers, would cost more than they do.
-- name: AvoidScans :exec
SELECT set_config('enable_seqscan', 'off', true), set_config('jit', 'off', true), set_config('max_parallel_workers_per_gather', '0', true);

-- name: LockCustomers :many
SELECT * FROM queue_customers WHERE id = ANY (@ids::uuid[]) ORDER BY id FOR NO KEY UPDATE;

-- name: PasskeysOfCustomers :many
SELECT * FROM queue_webauthn_credentials WHERE customer_id = ANY (@ids::uuid[]) ORDER BY created_at, id;

-- name: RolesOfCustomers :many
SELECT * FROM queue_customer_roles WHERE customer_id = ANY (@ids::uuid[]) ORDER BY role COLLATE "C", source COLLATE "C";

-- name: CyclesOfCustomers :many
SELECT * FROM queue_paper_cycles WHERE customer_id = ANY (@ids::uuid[]) ORDER BY cycle_id COLLATE "C";

-- name: LinksOfCustomers :many
SELECT * FROM queue_billing_links WHERE customer_id = ANY (@ids::uuid[]) AND active ORDER BY claimed_at DESC, stripe_customer_id;

-- name: ReplaceImported :exec
UPDATE queue_customers
SET external_id = @external_id, email = @email, email_verified_at = @email_verified_at, display_name = @display_name,
    jurisdiction = @jurisdiction, language = @language, created_at = @created_at, suspended_at = @suspended_at, restored = @restored
WHERE id = @id;

-- name: ClearImported :exec
WITH cleared AS (SELECT c.id, c.imported_at FROM queue_customers c WHERE c.id = ANY (@ids::uuid[])),
roles AS (DELETE FROM queue_customer_roles r USING cleared
          WHERE r.customer_id = ANY (@ids::uuid[]) AND r.customer_id = cleared.id AND r.granted_at = cleared.imported_at AND r.source <> 'billing'),
cycles AS (DELETE FROM queue_paper_cycles p USING cleared
           WHERE p.customer_id = ANY (@ids::uuid[]) AND p.customer_id = cleared.id AND p.recorded_at = cleared.imported_at)
DELETE FROM queue_webauthn_credentials w WHERE w.customer_id = ANY (@ids::uuid[]);

-- name: CustomersToExport :many
SELECT * FROM queue_customers WHERE id > @after AND enrolled_at IS NOT NULL AND erase_requested_at IS NULL ORDER BY id LIMIT @page_size;

-- name: CountCustomersToExport :one
SELECT count(*) FROM queue_customers WHERE enrolled_at IS NOT NULL AND erase_requested_at IS NULL;

-- name: CountImported :one
SELECT count(*) AS imported, count(c.moved_at) AS moved, count(*) FILTER (WHERE c.moved_at IS NULL) AS waiting,
       count(*) FILTER (WHERE c.moved_at IS NULL AND keys.customer_id IS NULL) AS without_passkey
FROM queue_customers c LEFT JOIN (SELECT DISTINCT w.customer_id FROM queue_webauthn_credentials w) keys ON keys.customer_id = c.id
WHERE c.imported_at IS NOT NULL AND c.erase_requested_at IS NULL;
