-- +goose Up

-- The language of the customer's pages and mail, as a BCP 47 tag. Empty follows the browser.
ALTER TABLE queue_customers ADD COLUMN language text NOT NULL DEFAULT '';

CREATE CONSTRAINT TRIGGER queue_language_changed AFTER UPDATE OF language ON queue_customers
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_subject_changed('changed', 'id');
