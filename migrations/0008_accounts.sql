-- +goose Up

-- Passkeys that were removed here, so that a page may have the password manager drop
-- these and no others. The key lets only a passkey's holder learn that it was removed.
CREATE TABLE queue_removed_passkeys (
    id            uuid PRIMARY KEY,
    customer_id   uuid REFERENCES queue_customers ON DELETE CASCADE,
    operator_id   uuid REFERENCES queue_operators ON DELETE CASCADE,
    credential_id bytea NOT NULL,
    public_key    bytea NOT NULL,
    removed_at    timestamptz NOT NULL,
    CHECK (num_nonnulls(customer_id, operator_id) = 1)
);
CREATE INDEX queue_removed_passkeys_credential ON queue_removed_passkeys (credential_id);
CREATE INDEX queue_removed_passkeys_customer ON queue_removed_passkeys (customer_id);
CREATE INDEX queue_removed_passkeys_operator ON queue_removed_passkeys (operator_id) WHERE operator_id IS NOT NULL;
CREATE INDEX queue_removed_passkeys_age ON queue_removed_passkeys (removed_at);

-- The first release stored an address that is not ASCII as it was typed. Such a row
-- keeps its spelling, and a job puts the canonical form beside it, which SQL cannot
-- work out. The form is not unique: two accounts whose addresses now match both stay.
ALTER TABLE queue_customers ADD COLUMN canonical_email text;
CREATE INDEX queue_customers_by_canonical_email ON queue_customers ((canonical_email COLLATE "C"), id) WHERE email ~ '[^ -~]';

-- A trigger clears it, because a node of the first release does not know the column.
-- +goose StatementBegin
CREATE FUNCTION queue_clear_canonical_email() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.canonical_email := NULL;
    RETURN NEW;
END $$;
-- +goose StatementEnd
CREATE TRIGGER queue_clear_canonical_email BEFORE UPDATE OF email ON queue_customers
    FOR EACH ROW WHEN (NEW.email <> OLD.email) EXECUTE FUNCTION queue_clear_canonical_email();
