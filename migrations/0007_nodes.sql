-- +goose Up

-- The running nodes, so that one with another hmac_key is noticed. A key is named
-- by its id, which reveals nothing of it.
CREATE TABLE queue_nodes (
    id          uuid PRIMARY KEY,
    -- hmac_key, then each previous_hmac_key.
    key_ids     text[] NOT NULL,
    -- Since when the node has worked with this key. NULL while it stands aside.
    admitted_at timestamptz,
    seen_at     timestamptz NOT NULL
);

-- revoke_all ends every customer's session at once by beginning a new generation.
-- A session of an earlier one is over, whatever its revoked_at says.
ALTER TABLE queue_switches ADD generation integer NOT NULL DEFAULT 0;

-- +goose StatementBegin
CREATE FUNCTION queue_session_generation() RETURNS integer
LANGUAGE sql STABLE SET search_path FROM CURRENT AS $$
    SELECT generation FROM queue_switches WHERE name = 'revoke_all'
$$;
-- +goose StatementEnd

ALTER TABLE queue_sessions ADD generation integer NOT NULL DEFAULT 0;
ALTER TABLE queue_sessions ALTER generation SET DEFAULT queue_session_generation();

-- Set in the row that tells the nodes of a new generation.
ALTER TABLE queue_changes ADD generation integer;
