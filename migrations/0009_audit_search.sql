-- +goose Up

-- Long work that one node does for all, such as a purge's search of the audit trail.
-- A lock would keep a connection for as long, and PgBouncer would lose it.
CREATE TABLE queue_leases (
    name       text PRIMARY KEY,
    holder     uuid NOT NULL,
    expires_at timestamptz NOT NULL
);

-- CREATE INDEX stops writers, and every sign-in is one. So a long trail gets these
-- indexes later, from a running node, which builds them concurrently.
-- +goose StatementBegin
DO $$
BEGIN
    IF NOT EXISTS (SELECT FROM customer_audit_events OFFSET 10000) THEN
        CREATE INDEX IF NOT EXISTS customer_audit_events_at ON customer_audit_events (at, id);
        CREATE INDEX IF NOT EXISTS customer_audit_events_actor ON customer_audit_events (actor, id);
        CREATE INDEX IF NOT EXISTS customer_audit_events_dimension ON customer_audit_events (dimension, id);
    END IF;
END $$;
-- +goose StatementEnd
