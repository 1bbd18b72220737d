-- +goose Up

-- The feed that keeps every node's session cache true. Triggers write it, so a
-- change made by hand in SQL reaches the nodes like any other.
CREATE TABLE queue_changes (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    at         timestamptz NOT NULL DEFAULT clock_timestamp(),
    -- ended: session_id is over. narrowed: the subject may have lost a right.
    -- changed: anything else that a session shows.
    kind       text NOT NULL CHECK (kind IN ('ended', 'narrowed', 'changed')),
    subject_id uuid NOT NULL,
    session_id uuid
);
CREATE INDEX queue_changes_at ON queue_changes (at);

-- Call this from deferred triggers only. The lock is then taken just before the
-- commit and held through it, so ids become visible in order and a reader's
-- cursor can never pass a row that commits late.
-- +goose StatementBegin
CREATE FUNCTION queue_publish(kind text, subject_id uuid, session_id uuid) RETURNS void
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('queue_changes'));
    INSERT INTO queue_changes (kind, subject_id, session_id) VALUES (kind, subject_id, session_id);
    PERFORM pg_notify('queue_changes', '');
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION queue_session_changed() RETURNS trigger
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM queue_publish(
        CASE WHEN TG_OP = 'DELETE' OR NEW.revoked_at IS NOT NULL THEN 'ended' ELSE 'changed' END,
        coalesce(OLD.customer_id, OLD.operator_id), OLD.id);
    RETURN NULL;
END $$;
-- +goose StatementEnd

-- Arguments: the kind of change, and the column that names the subject.
-- +goose StatementBegin
CREATE FUNCTION queue_subject_changed() RETURNS trigger
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM queue_publish(TG_ARGV[0], subject, NULL)
    FROM (SELECT (to_jsonb(OLD) ->> TG_ARGV[1])::uuid UNION SELECT (to_jsonb(NEW) ->> TG_ARGV[1])::uuid) AS s (subject)
    WHERE subject IS NOT NULL;
    RETURN NULL;
END $$;
-- +goose StatementEnd

CREATE CONSTRAINT TRIGGER queue_changed AFTER UPDATE OF token_hash, scope, fresh_until, expires_at, revoked_at ON queue_sessions
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_session_changed();
CREATE CONSTRAINT TRIGGER queue_deleted AFTER DELETE ON queue_sessions
    INITIALLY DEFERRED FOR EACH ROW WHEN (OLD.revoked_at IS NULL AND OLD.expires_at > now())
    EXECUTE FUNCTION queue_session_changed();

CREATE CONSTRAINT TRIGGER queue_changed AFTER UPDATE OF email ON queue_customers
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_subject_changed('changed', 'id');
CREATE CONSTRAINT TRIGGER queue_narrowed AFTER UPDATE OF suspended_at, erase_requested_at ON queue_customers
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_subject_changed('narrowed', 'id');
CREATE CONSTRAINT TRIGGER queue_narrowed AFTER UPDATE OF email, disabled_at ON queue_operators
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_subject_changed('narrowed', 'id');
CREATE CONSTRAINT TRIGGER queue_changed AFTER INSERT ON queue_customer_roles
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_subject_changed('changed', 'customer_id');
CREATE CONSTRAINT TRIGGER queue_narrowed AFTER UPDATE OR DELETE ON queue_customer_roles
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_subject_changed('narrowed', 'customer_id');
CREATE CONSTRAINT TRIGGER queue_changed AFTER INSERT OR DELETE ON queue_paper_cycles
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_subject_changed('changed', 'customer_id');
