-- +goose Up

-- Several transactions write the mirror at once, so the revision that a write draws
-- is provisional. This draws the final one just before the commit, under a lock that
-- is held through it. Revisions thus become visible in order, and no cursor passes a
-- late commit. The lock is the change feed's, since the same commits often write the
-- feed too, and could take two locks in either order.
-- +goose StatementBegin
CREATE FUNCTION queue_billing_publish() RETURNS trigger
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('queue_changes'));
    UPDATE queue_billing_mirror SET revision = nextval('queue_billing_revisions') WHERE key = NEW.key;
    RETURN NULL;
END $$;
-- +goose StatementEnd

CREATE CONSTRAINT TRIGGER queue_added AFTER INSERT ON queue_billing_mirror
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_billing_publish();
-- The depth keeps the function's own update from calling it again.
CREATE CONSTRAINT TRIGGER queue_changed AFTER UPDATE OF revision ON queue_billing_mirror
    INITIALLY DEFERRED FOR EACH ROW WHEN (OLD.revision <> NEW.revision AND pg_trigger_depth() = 0)
    EXECUTE FUNCTION queue_billing_publish();

-- When Stripe may next be asked about a subscription whose period has ended.
ALTER TABLE queue_billing_mirror ADD COLUMN check_after timestamptz;

-- Our customers' subscriptions that have not ended, as far as the mirror knows.
CREATE VIEW queue_billing_open_subscriptions AS
SELECT l.customer_id, s.key, s.stripe_id, s.stripe_customer_id, s.check_after,
       (s.data ->> 'status')::text AS status,
       least((s.data ->> 'current_period_end')::timestamptz, (s.data ->> 'cancel_at')::timestamptz)::timestamptz AS period_end,
       -- The same statuses as in queue_billing_entitlements.
       (s.data ->> 'status' IN ('trialing', 'active', 'past_due'))::boolean AS entitles,
       -- Only one that is paid up and set to end with its period will charge no more.
       (s.data ->> 'status' NOT IN ('trialing', 'active') OR NOT coalesce(s.data @> '{"cancel_at_period_end": true}'
           OR (s.data ->> 'cancel_at')::timestamptz <= (s.data ->> 'current_period_end')::timestamptz, false))::boolean AS charges
FROM queue_billing_links l
JOIN queue_billing_mirror s ON s.stripe_customer_id = l.stripe_customer_id AND s.kind = 'subscription'
WHERE l.active AND s.data ->> 'status' NOT IN ('canceled', 'incomplete_expired')
  AND NOT EXISTS (SELECT FROM queue_billing_mirror c
                  WHERE c.kind = 'customer' AND c.stripe_id = l.stripe_customer_id AND c.data @> '{"deleted": true}');

-- A mirrored object, less its invoice link if that has expired. The first release
-- stored no expiry, so for its invoices this takes the earliest that Stripe allows.
-- +goose StatementBegin
CREATE FUNCTION queue_billing_unexpired(data jsonb, at timestamptz) RETURNS jsonb LANGUAGE sql STABLE AS $$
    SELECT CASE WHEN data ->> 'hosted_invoice_url' <> '' AND at >= coalesce(
                    (data ->> 'hosted_invoice_url_expires_at')::timestamptz, (data ->> 'created')::timestamptz + interval '720 hours')
           THEN data || '{"hosted_invoice_url": ""}' ELSE data END
$$;
-- +goose StatementEnd
