-- +goose Up

-- API keys and OAuth grants. They are not rows of queue_sessions, so that no release can
-- take one for a session.
CREATE TABLE queue_credentials (
    id           uuid PRIMARY KEY,
    kind         text NOT NULL CHECK (kind IN ('api_key', 'oauth')),
    customer_id  uuid NOT NULL REFERENCES queue_customers ON DELETE CASCADE,
    -- A key's name, or the id of a grant's client.
    name         text NOT NULL,
    -- That of the session which made it. See queue_session_generation.
    generation   integer NOT NULL,
    created_at   timestamptz NOT NULL,
    last_used_at timestamptz,
    expires_at   timestamptz,
    revoked_at   timestamptz
) WITH (fillfactor = 85);
CREATE INDEX queue_credentials_customer ON queue_credentials (customer_id);
CREATE INDEX queue_credentials_expiry ON queue_credentials (expires_at) WHERE expires_at IS NOT NULL;
CREATE INDEX queue_credentials_revoked ON queue_credentials (revoked_at) WHERE revoked_at IS NOT NULL;

-- What a request shows: the one key of an API key, or a grant's access tokens.
CREATE TABLE queue_credential_tokens (
    id            uuid PRIMARY KEY,
    token_hash    bytea NOT NULL UNIQUE,
    credential_id uuid NOT NULL REFERENCES queue_credentials ON DELETE CASCADE,
    customer_id   uuid NOT NULL,
    resource      text NOT NULL,
    scope         text NOT NULL,
    created_at    timestamptz NOT NULL,
    expires_at    timestamptz
);
CREATE INDEX queue_credential_tokens_credential ON queue_credential_tokens (credential_id);
CREATE INDEX queue_credential_tokens_customer ON queue_credential_tokens (customer_id);
CREATE INDEX queue_credential_tokens_expiry ON queue_credential_tokens (expires_at) WHERE expires_at IS NOT NULL;

-- Each token ends in a checksum with this salt, by which a node refuses a made-up one with
-- no query. The salt opens nothing. It is not derived from hmac_key, since a key must
-- outlive a rotation of that.
CREATE TABLE queue_credential_salt (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    salt     uuid NOT NULL
);
INSERT INTO queue_credential_salt (salt) VALUES (gen_random_uuid());

-- The credentials that nothing has ended. Expiry is left to the node's clock.
CREATE VIEW queue_open_credentials AS
SELECT k.id, k.kind, k.customer_id, k.name, k.created_at, k.last_used_at, k.expires_at
FROM queue_credentials k JOIN queue_customers c ON c.id = k.customer_id
WHERE k.revoked_at IS NULL AND k.generation >= queue_session_generation() AND c.suspended_at IS NULL AND c.erase_requested_at IS NULL;

-- These say 'changed', which the list of revocations for offline verifiers leaves out.
CREATE CONSTRAINT TRIGGER queue_changed AFTER UPDATE OF expires_at, revoked_at ON queue_credentials
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_subject_changed('changed', 'customer_id');
CREATE CONSTRAINT TRIGGER queue_deleted AFTER DELETE ON queue_credentials
    INITIALLY DEFERRED FOR EACH ROW WHEN (OLD.revoked_at IS NULL AND coalesce(OLD.expires_at > now(), true))
    EXECUTE FUNCTION queue_subject_changed('changed', 'customer_id');
CREATE CONSTRAINT TRIGGER queue_deleted AFTER DELETE ON queue_credential_tokens
    INITIALLY DEFERRED FOR EACH ROW WHEN (OLD.expires_at > now())
    EXECUTE FUNCTION queue_subject_changed('changed', 'customer_id');

-- +goose StatementBegin
CREATE FUNCTION queue_credential_action(kind text, verb text) RETURNS text
LANGUAGE sql IMMUTABLE AS $$
    SELECT 'customer.' || CASE kind WHEN 'oauth' THEN 'oauth_grant' ELSE kind END || '.' || verb
$$;
-- +goose StatementEnd

-- A node of the first release knows nothing of credentials, and nor does a suspension made
-- by hand. This ends what they leave. Arguments: the reason, and the column that names the customer.
-- +goose StatementBegin
CREATE FUNCTION queue_end_credentials() RETURNS trigger
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    WITH ended AS (
        UPDATE queue_credentials SET revoked_at = now()
        WHERE customer_id = (to_jsonb(NEW) ->> TG_ARGV[1])::uuid AND revoked_at IS NULL AND coalesce(expires_at > now(), true)
        RETURNING id, kind, customer_id
    )
    INSERT INTO customer_audit_events (action, dimension, customer_id, actor, metadata)
    SELECT queue_credential_action(kind, 'revoked'), 'system_automated', customer_id::text, 'system',
           jsonb_build_object('credential_id', id, 'reason', TG_ARGV[0])
    FROM ended;
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER queue_unsuspended AFTER UPDATE OF suspended_at ON queue_customers
    FOR EACH ROW WHEN (OLD.suspended_at IS NOT NULL AND NEW.suspended_at IS NULL) EXECUTE FUNCTION queue_end_credentials('suspended', 'id');
CREATE TRIGGER queue_recovering AFTER INSERT ON queue_sessions
    FOR EACH ROW WHEN (NEW.scope = 'recovery') EXECUTE FUNCTION queue_end_credentials('recovery', 'customer_id');
