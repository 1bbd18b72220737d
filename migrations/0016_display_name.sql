-- +goose Up

-- A cached session carries the name, for user_header.
CREATE CONSTRAINT TRIGGER queue_renamed AFTER UPDATE OF display_name ON queue_customers
    INITIALLY DEFERRED FOR EACH ROW WHEN (OLD.display_name <> NEW.display_name)
    EXECUTE FUNCTION queue_subject_changed('changed', 'id');
CREATE CONSTRAINT TRIGGER queue_renamed AFTER UPDATE OF display_name ON queue_operators
    INITIALLY DEFERRED FOR EACH ROW WHEN (OLD.display_name <> NEW.display_name)
    EXECUTE FUNCTION queue_subject_changed('changed', 'id');
