-- +goose Up

-- Every event that the webhook accepted. The payload is bytea because jsonb
-- refuses some JSON, such as a NUL in a string.
CREATE TABLE queue_billing_events (
    id                 text PRIMARY KEY,
    arrival            bigint NOT NULL GENERATED ALWAYS AS IDENTITY UNIQUE,
    type               text NOT NULL,
    state              text NOT NULL CHECK (state IN ('pending', 'applied', 'ignored', 'parked', 'dismissed')),
    received_at        timestamptz NOT NULL,
    payload            bytea,
    -- Whom the payload is about, for erasure. named_customer may name nobody.
    stripe_customer_id text,
    named_customer     uuid,
    attempts           integer NOT NULL DEFAULT 0,
    retry_at           timestamptz,
    last_error         text NOT NULL DEFAULT ''
);
CREATE INDEX queue_billing_events_open ON queue_billing_events (state, arrival) WHERE state IN ('pending', 'parked');
CREATE INDEX queue_billing_events_received ON queue_billing_events (received_at);
CREATE INDEX queue_billing_events_payloads ON queue_billing_events (received_at) WHERE payload IS NOT NULL;
CREATE INDEX queue_billing_events_stripe_customer ON queue_billing_events (stripe_customer_id) WHERE stripe_customer_id IS NOT NULL;
CREATE INDEX queue_billing_events_named ON queue_billing_events (named_customer) WHERE named_customer IS NOT NULL;

-- A customer may have several Stripe customers, as Checkout makes one for each
-- purchase unless told which to use. A link that was removed keeps its row, so that
-- old events do not restore it and erasure still finds the data.
CREATE TABLE queue_billing_links (
    stripe_customer_id text PRIMARY KEY,
    customer_id        uuid NOT NULL REFERENCES queue_customers ON DELETE CASCADE,
    active             boolean NOT NULL,
    source             text NOT NULL CHECK (source IN ('api', 'checkout', 'metadata')),
    claimed_at         timestamptz NOT NULL,
    event_id           text NOT NULL,
    unlinked_at        timestamptz
);
CREATE INDEX queue_billing_links_customer ON queue_billing_links (customer_id);

-- Numbers are drawn only under the billing lock, which is held through the commit.
-- They therefore become visible in order, and no cursor passes a late commit.
CREATE SEQUENCE queue_billing_revisions;

-- Stripe's customers, subscriptions and invoices. A removed row keeps only its
-- key, kind and revision, to tell mirror-sync's readers.
CREATE TABLE queue_billing_mirror (
    key                bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    kind               text NOT NULL CHECK (kind IN ('customer', 'subscription', 'invoice')),
    revision           bigint NOT NULL UNIQUE DEFAULT nextval('queue_billing_revisions'),
    stripe_id          text,
    stripe_customer_id text,
    data               jsonb,
    -- The versions of the latest second, of which data is the last.
    versions           jsonb,
    updated_at         timestamptz,
    UNIQUE (kind, stripe_id)
);
CREATE INDEX queue_billing_mirror_customer ON queue_billing_mirror (stripe_customer_id, kind, key);

-- The prices that each customer has a right to. past_due counts, since Stripe is
-- still trying to collect.
CREATE VIEW queue_billing_entitlements AS
SELECT l.customer_id, p.price::text AS price
FROM queue_billing_links l
JOIN queue_billing_mirror s ON s.stripe_customer_id = l.stripe_customer_id AND s.kind = 'subscription'
CROSS JOIN jsonb_array_elements_text(s.data -> 'prices') AS p (price)
WHERE l.active AND s.data ->> 'status' IN ('trialing', 'active', 'past_due')
  AND NOT EXISTS (SELECT FROM queue_billing_mirror c
                  WHERE c.kind = 'customer' AND c.stripe_id = l.stripe_customer_id AND c.data @> '{"deleted": true}');

-- SHA-256 of the ids of erased customers, ours and Stripe's, whose later events
-- are dropped.
CREATE TABLE queue_billing_erased (
    id_hash bytea PRIMARY KEY
);
