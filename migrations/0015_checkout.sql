-- +goose Up

-- A customer's latest Checkout session. No other of theirs can be paid: its URL is
-- given out only once it is here, and it is replaced only once it has expired.
CREATE TABLE queue_billing_checkouts (
    customer_id uuid PRIMARY KEY REFERENCES queue_customers ON DELETE CASCADE,
    session_id  text NOT NULL DEFAULT '',
    -- Of the price and where the customer returns to, to know a repeated request.
    order_hash  bytea,
    -- Numbers the idempotency key with which their next Stripe customer is made.
    attempt     integer NOT NULL DEFAULT 0
);

-- What is still to be cancelled at Stripe for an erased customer. A row outlasts the
-- purge, and goes when the work is done.
CREATE TABLE queue_billing_cancellations (
    id                 bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    stripe_customer_id text NOT NULL,
    subscription_ids   text[] NOT NULL,
    session_id         text NOT NULL
);

-- Marks a Stripe customer that was the erased customer's to the end. One whose link had
-- been removed may be somebody else's, whose subscription must stand.
ALTER TABLE queue_billing_erased ADD COLUMN cancels boolean NOT NULL DEFAULT false;
