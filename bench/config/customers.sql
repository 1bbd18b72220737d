-- Enrolled customers 1 to @count, each with a role, two passkeys and a live
-- session. Ids and cookies follow from the number, and all passkeys share one
-- key, so the benchmark can act as any of them.
WITH numbered AS (
    SELECT n, lpad(to_hex(n), 32, '0')::uuid AS id FROM generate_series(1, @count::int) n
), customers AS (
    INSERT INTO queue_customers (id, email, jurisdiction, created_at, email_verified_at, enrolled_at)
    SELECT id, 'customer' || n || '@example.com', 'US', now(), now(), now() FROM numbered
), roles AS (
    INSERT INTO queue_customer_roles (customer_id, role, source)
    SELECT id, 'antlers-user', 'default' FROM numbered
), passkeys AS (
    INSERT INTO queue_webauthn_credentials (id, customer_id, credential_id, public_key, sign_count, aaguid,
                                            transports, backup_eligible, backed_up, device_label, created_at)
    SELECT lpad(to_hex(2 * n + k), 32, '0')::uuid, id, sha256(int8send(2 * n + k)), @public_key, 0,
           repeat('0', 32)::uuid, '{internal}', false, false, 'Laptop', now()
    FROM numbered, generate_series(0, 1) k
)
INSERT INTO queue_sessions (id, token_hash, customer_id, scope, user_agent, created_at, last_seen_at, fresh_until, expires_at)
SELECT id, sha256(convert_to(lpad(n::text, 43, '0'), 'UTF8')), id, 'full', 'bench', now(), now(), now(), now() + interval '6 hours'
FROM numbered
