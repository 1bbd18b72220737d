-- +goose Up

INSERT INTO rbac_permissions (name, description, built_in) VALUES
    ('webhook_events.read', 'See the webhook endpoints, and the events that did not reach them', true),
    ('webhook_events.replay', 'Replay or dismiss those events, and send a test event', true)
ON CONFLICT (name) DO UPDATE SET built_in = true;

-- The overview's figures, which a job works out. Days are in UTC.
CREATE TABLE queue_daily_counts (
    day        date NOT NULL,
    name       text NOT NULL,
    count      bigint NOT NULL,
    counted_at timestamptz NOT NULL,
    PRIMARY KEY (day, name)
);
