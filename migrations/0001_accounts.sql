-- +goose Up

CREATE TABLE queue_customers (
    id                 uuid PRIMARY KEY,
    email              text NOT NULL,
    display_name       text NOT NULL DEFAULT '',
    jurisdiction       text NOT NULL,
    created_at         timestamptz NOT NULL,
    email_verified_at  timestamptz,
    enrolled_at        timestamptz,
    suspended_at       timestamptz,
    erase_requested_at timestamptz
);
-- An unverified sign-up reserves nothing, and neither does an erased account.
CREATE UNIQUE INDEX queue_customers_verified_email ON queue_customers (email)
    WHERE email_verified_at IS NOT NULL AND erase_requested_at IS NULL;
CREATE INDEX queue_customers_unfinished ON queue_customers (created_at) WHERE enrolled_at IS NULL;

CREATE TABLE queue_operators (
    id           uuid PRIMARY KEY,
    email        text NOT NULL UNIQUE,
    display_name text NOT NULL DEFAULT '',
    created_at   timestamptz NOT NULL,
    disabled_at  timestamptz
);

-- A role is held while any source grants it, so that billing cannot take away
-- what an operator gave.
CREATE TABLE queue_customer_roles (
    customer_id uuid NOT NULL REFERENCES queue_customers ON DELETE CASCADE,
    role        text NOT NULL,
    source      text NOT NULL DEFAULT 'operator' CHECK (source IN ('default', 'operator', 'billing')),
    granted_at  timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (customer_id, role, source)
);

CREATE TABLE queue_paper_cycles (
    customer_id uuid NOT NULL REFERENCES queue_customers ON DELETE CASCADE,
    cycle_id    text NOT NULL,
    recorded_at timestamptz NOT NULL,
    PRIMARY KEY (customer_id, cycle_id)
);

CREATE TABLE queue_webauthn_credentials (
    id              uuid PRIMARY KEY,
    customer_id     uuid REFERENCES queue_customers ON DELETE CASCADE,
    operator_id     uuid REFERENCES queue_operators ON DELETE CASCADE,
    credential_id   bytea NOT NULL UNIQUE,
    public_key      bytea NOT NULL,
    sign_count      bigint NOT NULL,
    aaguid          uuid NOT NULL,
    transports      text[] NOT NULL,
    backup_eligible boolean NOT NULL,
    backed_up       boolean NOT NULL,
    device_label    text NOT NULL,
    created_at      timestamptz NOT NULL,
    last_used_at    timestamptz,
    CHECK (num_nonnulls(customer_id, operator_id) = 1)
);
CREATE INDEX queue_webauthn_credentials_customer ON queue_webauthn_credentials (customer_id);
CREATE INDEX queue_webauthn_credentials_operator ON queue_webauthn_credentials (operator_id) WHERE operator_id IS NOT NULL;

-- owner_id has no foreign key: at sign-up the customer does not exist yet, and
-- what they typed waits in details.
CREATE TABLE queue_webauthn_challenges (
    challenge_hash bytea PRIMARY KEY,
    purpose        text NOT NULL,
    owner_id       uuid,
    session_id     uuid,
    details        jsonb,
    expires_at     timestamptz NOT NULL
);
CREATE INDEX queue_webauthn_challenges_expiry ON queue_webauthn_challenges (expires_at);

CREATE TABLE queue_sessions (
    id           uuid PRIMARY KEY,
    token_hash   bytea NOT NULL UNIQUE,
    customer_id  uuid REFERENCES queue_customers ON DELETE CASCADE,
    operator_id  uuid REFERENCES queue_operators ON DELETE CASCADE,
    passkey_id   uuid,
    scope        text NOT NULL CHECK (scope IN ('enrolment', 'recovery', 'full')),
    ip_prefix    cidr CHECK (masklen(ip_prefix) = CASE family(ip_prefix) WHEN 4 THEN 24 ELSE 48 END),
    user_agent   text NOT NULL,
    created_at   timestamptz NOT NULL,
    last_seen_at timestamptz NOT NULL,
    fresh_until  timestamptz NOT NULL,
    expires_at   timestamptz NOT NULL,
    revoked_at   timestamptz,
    CHECK (num_nonnulls(customer_id, operator_id) = 1)
) WITH (fillfactor = 85);
CREATE INDEX queue_sessions_customer ON queue_sessions (customer_id);
CREATE INDEX queue_sessions_operator ON queue_sessions (operator_id) WHERE operator_id IS NOT NULL;
CREATE INDEX queue_sessions_expiry ON queue_sessions (expires_at);

-- One pending code per customer, for the first address or for a new one.
CREATE TABLE queue_email_verifications (
    customer_id uuid PRIMARY KEY REFERENCES queue_customers ON DELETE CASCADE,
    email       text NOT NULL,
    code_hmac   bytea NOT NULL,
    tries       integer NOT NULL DEFAULT 0,
    expires_at  timestamptz NOT NULL
);

CREATE TABLE queue_backup_codes (
    customer_id  uuid NOT NULL REFERENCES queue_customers ON DELETE CASCADE,
    code_hmac    bytea NOT NULL,
    key_id       text NOT NULL,
    batch_id     uuid NOT NULL,
    created_at   timestamptz NOT NULL,
    confirmed_at timestamptz,
    used_at      timestamptz,
    PRIMARY KEY (customer_id, code_hmac)
);

-- Limits that hold per account or address across nodes. The key is an HMAC.
CREATE TABLE queue_quotas (
    key_hmac  bytea PRIMARY KEY,
    used      integer NOT NULL,
    resets_at timestamptz NOT NULL
);

-- When each signing-key rotation was first seen by any node.
CREATE TABLE queue_key_rotations (
    previous_kid text NOT NULL,
    current_kid  text NOT NULL,
    began_at     timestamptz NOT NULL,
    PRIMARY KEY (previous_kid, current_kid)
);

-- The last position of each switch that acts once when it is turned on.
CREATE TABLE queue_switches (
    name  text PRIMARY KEY,
    is_on boolean NOT NULL
);
INSERT INTO queue_switches VALUES ('revoke_all', false);
