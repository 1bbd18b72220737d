-- +goose Up

ALTER TABLE queue_operators
    ADD enrolled_at        timestamptz,
    ADD erase_requested_at timestamptz;

-- One link at a time: a new one replaces the last. invited_by is null for the
-- command line.
CREATE TABLE queue_operator_invites (
    operator_id uuid PRIMARY KEY REFERENCES queue_operators ON DELETE CASCADE,
    token_hash  bytea NOT NULL UNIQUE,
    invited_by  uuid REFERENCES queue_operators ON DELETE CASCADE,
    expires_at  timestamptz NOT NULL
);

CREATE TABLE rbac_permissions (
    name        text COLLATE "C" PRIMARY KEY,
    description text NOT NULL,
    built_in    boolean NOT NULL DEFAULT false
);

CREATE TABLE rbac_roles (
    name        text COLLATE "C" PRIMARY KEY,
    description text NOT NULL,
    built_in    boolean NOT NULL DEFAULT false
);

CREATE TABLE rbac_role_permissions (
    role       text COLLATE "C" NOT NULL REFERENCES rbac_roles ON DELETE CASCADE,
    permission text COLLATE "C" NOT NULL REFERENCES rbac_permissions,
    PRIMARY KEY (role, permission)
);

CREATE TABLE rbac_groups (
    name        text COLLATE "C" PRIMARY KEY,
    description text NOT NULL
);

CREATE TABLE rbac_group_members (
    group_name  text COLLATE "C" NOT NULL REFERENCES rbac_groups ON DELETE CASCADE,
    operator_id uuid NOT NULL REFERENCES queue_operators ON DELETE CASCADE,
    PRIMARY KEY (group_name, operator_id)
);
CREATE INDEX rbac_group_members_operator ON rbac_group_members (operator_id);

-- A grant with a customer is ticket-scoped: it covers nobody else, and expires.
CREATE TABLE rbac_grants (
    id          uuid PRIMARY KEY,
    role        text COLLATE "C" NOT NULL REFERENCES rbac_roles,
    operator_id uuid REFERENCES queue_operators ON DELETE CASCADE,
    group_name  text COLLATE "C" REFERENCES rbac_groups ON DELETE CASCADE,
    service     text,
    customer_id uuid REFERENCES queue_customers ON DELETE CASCADE,
    ticket      text NOT NULL DEFAULT '',
    created_at  timestamptz NOT NULL DEFAULT now(),
    expires_at  timestamptz,
    CHECK (num_nonnulls(operator_id, group_name, service) = 1),
    CHECK (customer_id IS NULL OR (expires_at IS NOT NULL AND ticket <> ''))
);
CREATE UNIQUE INDEX rbac_grants_standing
    ON rbac_grants (role, coalesce(operator_id::text, ''), coalesce(group_name, ''), coalesce(service, '')) WHERE expires_at IS NULL;
CREATE INDEX rbac_grants_operator ON rbac_grants (operator_id);
CREATE INDEX rbac_grants_customer ON rbac_grants (customer_id);

-- admin holds every permission that exists, whenever it was added.
CREATE VIEW rbac_role_contents AS
SELECT role, permission FROM rbac_role_permissions
UNION
SELECT 'admin', name FROM rbac_permissions;

-- Who holds each grant, with groups resolved to their members.
CREATE VIEW rbac_holdings AS
SELECT g.id AS grant_id, g.role, coalesce(g.operator_id, m.operator_id) AS operator_id, g.service, g.customer_id, g.ticket, g.expires_at
FROM rbac_grants g LEFT JOIN rbac_group_members m ON m.group_name = g.group_name;

INSERT INTO rbac_permissions (name, description, built_in) VALUES
    ('customers.read', 'Find customers, and see their profile, roles and sessions', true),
    ('customers.roles', 'Give and take a customer''s roles', true),
    ('customers.sessions', 'End a customer''s sessions', true),
    ('customers.suspend', 'Suspend a customer, and lift a suspension', true),
    ('customers.export', 'Export all that is held on a customer', true),
    ('customers.erase', 'Erase a customer', true),
    ('operators.read', 'See the operators', true),
    ('operators.manage', 'Invite, disable, export and erase operators', true),
    ('rbac.read', 'See groups, roles, permissions and grants', true),
    ('rbac.manage', 'Change groups, roles, permissions and grants', true),
    ('audit.read', 'Search the audit trail', true),
    ('audit.export', 'Export the audit trail', true),
    ('audit.verify', 'Verify the audit chain', true),
    ('breaches.read', 'See breaches and their clocks', true),
    ('breaches.manage', 'Record and update breaches', true),
    ('billing.read', 'See parked billing events', true),
    ('billing.replay', 'Replay a parked billing event', true);
INSERT INTO rbac_roles (name, description, built_in) VALUES
    ('admin', 'Every permission, present and future', true),
    ('support', 'Looks at customers, and changes nothing', true),
    ('auditor', 'Reads the audit trail, breaches and who may do what', true);
INSERT INTO rbac_role_permissions (role, permission)
SELECT 'support', 'customers.read'
UNION ALL
SELECT 'auditor', unnest(ARRAY['audit.read', 'audit.export', 'audit.verify', 'breaches.read', 'operators.read', 'rbac.read']);

-- Operators are few and these changes rare, so any change has every node read
-- every operator's rights again, once per transaction.
-- +goose StatementBegin
CREATE FUNCTION queue_rbac_changed() RETURNS trigger
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    IF current_setting('queue.rbac_published', true) IS DISTINCT FROM 'yes' THEN
        PERFORM set_config('queue.rbac_published', 'yes', true);
        PERFORM pg_advisory_xact_lock(hashtext('queue_changes'));
        PERFORM queue_publish('changed', id, NULL) FROM queue_operators WHERE disabled_at IS NULL;
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd

CREATE CONSTRAINT TRIGGER queue_changed AFTER INSERT OR UPDATE OR DELETE ON rbac_grants
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_rbac_changed();
CREATE CONSTRAINT TRIGGER queue_changed AFTER INSERT OR UPDATE OR DELETE ON rbac_group_members
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_rbac_changed();
CREATE CONSTRAINT TRIGGER queue_changed AFTER INSERT OR UPDATE OR DELETE ON rbac_role_permissions
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_rbac_changed();
CREATE CONSTRAINT TRIGGER queue_changed AFTER INSERT OR UPDATE OR DELETE ON rbac_permissions
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION queue_rbac_changed();

-- The operators' search for customers. It repeats these expressions exactly.
CREATE INDEX queue_customers_by_email ON queue_customers ((email COLLATE "C"), id);
CREATE INDEX queue_customers_by_domain ON queue_customers ((split_part(email, '@', 2) COLLATE "C"), id);
CREATE INDEX queue_customers_by_name ON queue_customers ((lower(display_name) COLLATE "C"), id);
CREATE INDEX queue_customers_by_last_name ON queue_customers ((lower(regexp_replace(display_name, '^.* ', '')) COLLATE "C"), id);
CREATE INDEX queue_customers_by_age ON queue_customers (created_at, id);
