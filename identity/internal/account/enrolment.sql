-- name: EnrolmentProgress :one
SELECT (c.enrolled_at IS NOT NULL AND c.email_verified_at IS NOT NULL)::boolean AS enrolled,
       (c.email_verified_at IS NOT NULL)::boolean AS email_verified,
       (c.imported_at IS NOT NULL)::boolean AS imported,
       (SELECT count(*) FROM queue_webauthn_credentials w WHERE w.customer_id = c.id) AS passkeys,
       EXISTS (SELECT 1 FROM queue_backup_codes b WHERE b.customer_id = c.id AND b.confirmed_at IS NOT NULL) AS codes_confirmed
FROM queue_customers c WHERE c.id = $1;

-- name: MarkEnrolled :exec
UPDATE queue_customers SET enrolled_at = @now::timestamptz WHERE id = @id;
