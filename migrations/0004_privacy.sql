-- +goose Up

-- Keyed hashes of purged customers' ids and addresses, by which they are kept out
-- of audit rows written later. The hash of an address expires.
CREATE TABLE queue_erased (
    name_hmac  bytea PRIMARY KEY,
    pseudonym  text NOT NULL,
    expires_at timestamptz
);
CREATE INDEX queue_erased_expiry ON queue_erased (expires_at) WHERE expires_at IS NOT NULL;

CREATE INDEX queue_customers_erasing ON queue_customers (erase_requested_at) WHERE erase_requested_at IS NOT NULL;
CREATE INDEX queue_changes_subject ON queue_changes (subject_id);
