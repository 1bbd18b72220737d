-- +goose Up

-- An invitation lets one address sign up. Using it deletes the row.
CREATE TABLE queue_customer_invites (
    id         uuid PRIMARY KEY,
    email      text NOT NULL UNIQUE,
    token_hash bytea NOT NULL UNIQUE,
    created_at timestamptz NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX queue_customer_invites_expiry ON queue_customer_invites (expires_at);

-- A site may have made a permission of this name for itself.
INSERT INTO rbac_permissions (name, description, built_in)
VALUES ('customers.invite', 'Invite people to sign up, and see and withdraw invitations', true)
ON CONFLICT (name) DO UPDATE SET built_in = true;

-- A claim lets an imported customer enrol their first passkey here.
CREATE TABLE queue_claims (
    customer_id uuid PRIMARY KEY REFERENCES queue_customers ON DELETE CASCADE,
    token_hash  bytea NOT NULL UNIQUE,
    service     text NOT NULL,
    expires_at  timestamptz NOT NULL
);

-- A trigger ends the claim, so that it stays ended when a suspension is lifted, whoever
-- made the change: an operator, an import or a node of the first release.
-- +goose StatementBegin
CREATE FUNCTION queue_end_claim() RETURNS trigger
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    DELETE FROM queue_claims WHERE customer_id = NEW.id;
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER queue_end_claim AFTER UPDATE OF suspended_at, erase_requested_at, moved_at, restored, external_id ON queue_customers FOR EACH ROW
    WHEN (NEW.imported_at IS NOT NULL AND (NEW.suspended_at, NEW.erase_requested_at, NEW.moved_at, NEW.restored, NEW.external_id)
        IS DISTINCT FROM (OLD.suspended_at, OLD.erase_requested_at, OLD.moved_at, OLD.restored, OLD.external_id))
    EXECUTE FUNCTION queue_end_claim();
