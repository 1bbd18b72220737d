-- +goose Up

-- customer_id is text with no foreign key: rows outlive the customer, under a
-- pseudonym.
CREATE TABLE customer_audit_events (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    at          timestamptz NOT NULL DEFAULT now(),
    action      text NOT NULL,
    dimension   text NOT NULL CHECK (dimension IN ('customer_self', 'system_automated', 'operator_interaction')),
    customer_id text,
    -- "customer", "system", "operator:<id>" or "service:<name>".
    actor       text NOT NULL,
    metadata    jsonb NOT NULL DEFAULT '{}'
);
CREATE INDEX customer_audit_events_customer ON customer_audit_events (customer_id, id);
