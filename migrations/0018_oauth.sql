-- +goose Up

-- OpenID Connect tells a client when the passkey was last used: then, or else at created_at.
ALTER TABLE queue_sessions ADD COLUMN stepped_up_at timestamptz;

-- Clients that registered themselves, and copies of metadata documents, whose id is their URL.
CREATE TABLE queue_oauth_clients (
    id          text PRIMARY KEY,
    name        text NOT NULL,
    redirects   text[] NOT NULL,
    -- Of the secret with which it proves itself. NULL for a public client.
    proof_hash  bytea,
    learnt_at   timestamptz NOT NULL,
    expires_at  timestamptz NOT NULL
);
CREATE INDEX queue_oauth_clients_expiry ON queue_oauth_clients (expires_at);

-- What a customer agreed to. The credential says whose it is, for which client and until when.
-- The code stays after it is redeemed, so that a second use can end the grant.
CREATE TABLE queue_oauth_grants (
    id               uuid PRIMARY KEY REFERENCES queue_credentials ON DELETE CASCADE,
    customer_id      uuid NOT NULL,
    client_name      text NOT NULL,
    scope            text NOT NULL,
    resource         text NOT NULL,
    session_id       uuid NOT NULL,
    authenticated_at timestamptz NOT NULL,
    code_hash        bytea NOT NULL UNIQUE,
    redirect_uri     text NOT NULL,
    code_challenge   text NOT NULL,
    nonce            text NOT NULL,
    redeemed_at      timestamptz
);
CREATE INDEX queue_oauth_grants_customer ON queue_oauth_grants (customer_id);

-- A spent token stays until it would have expired, for the same reason.
CREATE TABLE queue_oauth_refresh_tokens (
    token_hash bytea PRIMARY KEY,
    grant_id   uuid NOT NULL REFERENCES queue_oauth_grants ON DELETE CASCADE,
    spent      boolean NOT NULL DEFAULT false,
    expires_at timestamptz NOT NULL
);
CREATE INDEX queue_oauth_refresh_tokens_grant ON queue_oauth_refresh_tokens (grant_id);
CREATE INDEX queue_oauth_refresh_tokens_expiry ON queue_oauth_refresh_tokens (expires_at);

-- A device that waits for an answer. If it is allowed, its code becomes a grant's.
CREATE TABLE queue_oauth_devices (
    code_hash      bytea PRIMARY KEY,
    user_code_hmac bytea NOT NULL UNIQUE,
    client_id      text NOT NULL,
    scope          text NOT NULL,
    resource       text NOT NULL,
    allowed        boolean,
    polled_at      timestamptz,
    expires_at     timestamptz NOT NULL
);
CREATE INDEX queue_oauth_devices_expiry ON queue_oauth_devices (expires_at);
