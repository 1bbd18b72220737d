-- +goose Up

-- An imported account has enrolled_at from the start, so that no release purges it as
-- an abandoned sign-up. It is the only kind that can be enrolled and not verified.
ALTER TABLE queue_customers
    -- The app's own id for the customer.
    ADD external_id text,
    ADD imported_at timestamptz,
    -- The address under which it was imported, if the file gave it no id.
    ADD imported_as text,
    -- It came with our customer_id and a passkey, so it can never be claimed.
    ADD restored    boolean NOT NULL DEFAULT false,
    -- When an imported account first had a session here. From then on import leaves it alone.
    ADD moved_at    timestamptz;
CREATE UNIQUE INDEX queue_customers_external_id ON queue_customers (external_id) WHERE external_id IS NOT NULL;
CREATE UNIQUE INDEX queue_customers_imported_as ON queue_customers (imported_as) WHERE imported_as IS NOT NULL;

ALTER TABLE queue_webauthn_credentials
    -- NULL stands for the owner's id, as in every passkey that is made here. An empty
    -- one is not known yet, and is learnt at the first good signature.
    ADD user_handle  bytea,
    -- False while backup_eligible and backed_up are only placeholders.
    ADD backup_known boolean NOT NULL DEFAULT true;

ALTER TABLE queue_billing_links
    -- Set on an imported link until Stripe has listed its subscriptions: when to ask next.
    ADD fetch_after    timestamptz,
    ADD imported_roles text[] NOT NULL DEFAULT '{}';
CREATE INDEX queue_billing_links_to_fetch ON queue_billing_links (fetch_after) WHERE fetch_after IS NOT NULL AND active;

-- The roles that came with an imported link, for as long as nothing is known of its
-- subscriptions. One that was never paid for says nothing of the others.
CREATE VIEW queue_billing_standing_roles AS
SELECT l.customer_id, r.role::text AS role
FROM queue_billing_links l CROSS JOIN unnest(l.imported_roles) AS r (role)
WHERE l.fetch_after IS NOT NULL AND l.active AND NOT EXISTS (
    SELECT FROM queue_billing_mirror m WHERE m.stripe_customer_id = l.stripe_customer_id
      AND (m.kind = 'subscription' AND m.data ->> 'status' NOT IN ('incomplete', 'incomplete_expired')
           OR m.kind = 'customer' AND m.data @> '{"deleted": true}'));

-- When erasure was asked for, in the rows that keep a customer out of later imports.
ALTER TABLE queue_erased ADD erased_at timestamptz;

-- A trigger sets moved_at, because a node of the first release does not know the column.
-- +goose StatementBegin
CREATE FUNCTION queue_customer_moved() RETURNS trigger
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    UPDATE queue_customers SET moved_at = NEW.created_at WHERE id = NEW.customer_id AND imported_at IS NOT NULL AND moved_at IS NULL;
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER queue_moved AFTER INSERT ON queue_sessions
    FOR EACH ROW WHEN (NEW.customer_id IS NOT NULL) EXECUTE FUNCTION queue_customer_moved();

CREATE CONSTRAINT TRIGGER queue_named AFTER UPDATE OF external_id ON queue_customers
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_subject_changed('changed', 'id');

-- Import changes only accounts that never had a session, so the nodes have nothing to
-- learn from it, and it must not hold the feed's lock.
-- +goose StatementBegin
CREATE OR REPLACE FUNCTION queue_subject_changed() RETURNS trigger
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    IF current_setting('queue.importing', true) = 'yes' THEN
        RETURN NULL;
    END IF;
    PERFORM queue_publish(TG_ARGV[0], subject, NULL)
    FROM (SELECT (to_jsonb(OLD) ->> TG_ARGV[1])::uuid UNION SELECT (to_jsonb(NEW) ->> TG_ARGV[1])::uuid) AS s (subject)
    WHERE subject IS NOT NULL;
    RETURN NULL;
END $$;
-- +goose StatementEnd
