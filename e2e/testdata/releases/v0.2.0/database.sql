SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA queue_jobs;
CREATE TYPE queue_jobs.river_job_state AS ENUM (
    'available',
    'cancelled',
    'completed',
    'discarded',
    'pending',
    'retryable',
    'running',
    'scheduled'
);
CREATE FUNCTION public.queue_billing_publish() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('queue_changes'));
    UPDATE queue_billing_mirror SET revision = nextval('queue_billing_revisions') WHERE key = NEW.key;
    RETURN NULL;
END $$;
CREATE FUNCTION public.queue_billing_unexpired(data jsonb, at timestamp with time zone) RETURNS jsonb
    LANGUAGE sql STABLE
    AS $$
    SELECT CASE WHEN data ->> 'hosted_invoice_url' <> '' AND at >= coalesce(
                    (data ->> 'hosted_invoice_url_expires_at')::timestamptz, (data ->> 'created')::timestamptz + interval '720 hours')
           THEN data || '{"hosted_invoice_url": ""}' ELSE data END
$$;
CREATE FUNCTION public.queue_breach_recorded() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
BEGIN
    INSERT INTO queue_breaches (event_id, action, actor, detected_at) VALUES (NEW.id, NEW.action, NEW.actor, NEW.at)
    ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;
CREATE FUNCTION public.queue_clear_canonical_email() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    NEW.canonical_email := NULL;
    RETURN NEW;
END $$;
CREATE FUNCTION public.queue_credential_action(kind text, verb text) RETURNS text
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT 'customer.' || CASE kind WHEN 'oauth' THEN 'oauth_grant' ELSE kind END || '.' || verb
$$;
CREATE FUNCTION public.queue_customer_moved() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
BEGIN
    UPDATE queue_customers SET moved_at = NEW.created_at WHERE id = NEW.customer_id AND imported_at IS NOT NULL AND moved_at IS NULL;
    RETURN NULL;
END $$;
CREATE FUNCTION public.queue_end_claim() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
BEGIN
    DELETE FROM queue_claims WHERE customer_id = NEW.id;
    RETURN NULL;
END $$;
CREATE FUNCTION public.queue_end_credentials() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
BEGIN
    WITH ended AS (
        UPDATE queue_credentials SET revoked_at = now()
        WHERE customer_id = (to_jsonb(NEW) ->> TG_ARGV[1])::uuid AND revoked_at IS NULL AND coalesce(expires_at > now(), true)
        RETURNING id, kind, customer_id
    )
    INSERT INTO customer_audit_events (action, dimension, customer_id, actor, metadata)
    SELECT queue_credential_action(kind, 'revoked'), 'system_automated', customer_id::text, 'system',
           jsonb_build_object('credential_id', id, 'reason', TG_ARGV[0])
    FROM ended;
    RETURN NULL;
END $$;
CREATE FUNCTION public.queue_publish(kind text, subject_id uuid, session_id uuid) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('queue_changes'));
    INSERT INTO queue_changes (kind, subject_id, session_id) VALUES (kind, subject_id, session_id);
    PERFORM pg_notify('queue_changes', '');
END $$;
CREATE FUNCTION public.queue_rbac_changed() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
BEGIN
    IF current_setting('queue.rbac_published', true) IS DISTINCT FROM 'yes' THEN
        PERFORM set_config('queue.rbac_published', 'yes', true);
        PERFORM pg_advisory_xact_lock(hashtext('queue_changes'));
        PERFORM queue_publish('changed', id, NULL) FROM queue_operators WHERE disabled_at IS NULL;
    END IF;
    RETURN NULL;
END $$;
CREATE FUNCTION public.queue_session_changed() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
BEGIN
    PERFORM queue_publish(
        CASE WHEN TG_OP = 'DELETE' OR NEW.revoked_at IS NOT NULL THEN 'ended' ELSE 'changed' END,
        coalesce(OLD.customer_id, OLD.operator_id), OLD.id);
    RETURN NULL;
END $$;
CREATE FUNCTION public.queue_session_generation() RETURNS integer
    LANGUAGE sql STABLE
    SET search_path TO '$user', 'public'
    AS $$
    SELECT generation FROM queue_switches WHERE name = 'revoke_all'
$$;
CREATE FUNCTION public.queue_subject_changed() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
BEGIN
    IF current_setting('queue.importing', true) = 'yes' THEN
        RETURN NULL;
    END IF;
    PERFORM queue_publish(TG_ARGV[0], subject, NULL)
    FROM (SELECT (to_jsonb(OLD) ->> TG_ARGV[1])::uuid UNION SELECT (to_jsonb(NEW) ->> TG_ARGV[1])::uuid) AS s (subject)
    WHERE subject IS NOT NULL;
    RETURN NULL;
END $$;
CREATE FUNCTION queue_jobs.river_job_state_in_bitmask(bitmask bit, state queue_jobs.river_job_state) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT CASE state
        WHEN 'available' THEN get_bit(bitmask, 7)
        WHEN 'cancelled' THEN get_bit(bitmask, 6)
        WHEN 'completed' THEN get_bit(bitmask, 5)
        WHEN 'discarded' THEN get_bit(bitmask, 4)
        WHEN 'pending'   THEN get_bit(bitmask, 3)
        WHEN 'retryable' THEN get_bit(bitmask, 2)
        WHEN 'running'   THEN get_bit(bitmask, 1)
        WHEN 'scheduled' THEN get_bit(bitmask, 0)
        ELSE 0
    END = 1;
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.customer_audit_events (
    id bigint NOT NULL,
    at timestamp with time zone DEFAULT now() NOT NULL,
    action text NOT NULL,
    dimension text NOT NULL,
    customer_id text,
    actor text NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    CONSTRAINT customer_audit_events_dimension_check CHECK ((dimension = ANY (ARRAY['customer_self'::text, 'system_automated'::text, 'operator_interaction'::text])))
);
ALTER TABLE public.customer_audit_events ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.customer_audit_events_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.queue_audit_head (
    only_row boolean DEFAULT true NOT NULL,
    floor_seq bigint NOT NULL,
    floor_mac bytea NOT NULL,
    seq bigint NOT NULL,
    mac bytea NOT NULL,
    settled bigint NOT NULL,
    key_id text NOT NULL,
    signature bytea NOT NULL,
    CONSTRAINT queue_audit_head_only_row_check CHECK (only_row)
);
CREATE TABLE public.queue_audit_idempotency (
    key_hmac bytea NOT NULL,
    request_hmac bytea NOT NULL,
    event_id bigint NOT NULL,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_audit_links (
    seq bigint NOT NULL,
    event_id bigint NOT NULL,
    sealed_at bigint NOT NULL,
    key_id text NOT NULL,
    digest bytea NOT NULL,
    mac bytea NOT NULL,
    erased_key_id text,
    erased_mac bytea
);
CREATE TABLE public.queue_backup_codes (
    customer_id uuid NOT NULL,
    code_hmac bytea NOT NULL,
    key_id text NOT NULL,
    batch_id uuid NOT NULL,
    created_at timestamp with time zone NOT NULL,
    confirmed_at timestamp with time zone,
    used_at timestamp with time zone
);
CREATE TABLE public.queue_billing_cancellations (
    id bigint NOT NULL,
    stripe_customer_id text NOT NULL,
    subscription_ids text[] NOT NULL,
    session_id text NOT NULL
);
ALTER TABLE public.queue_billing_cancellations ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.queue_billing_cancellations_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.queue_billing_checkouts (
    customer_id uuid NOT NULL,
    session_id text DEFAULT ''::text NOT NULL,
    order_hash bytea,
    attempt integer DEFAULT 0 NOT NULL
);
CREATE TABLE public.queue_billing_links (
    stripe_customer_id text NOT NULL,
    customer_id uuid NOT NULL,
    active boolean NOT NULL,
    source text NOT NULL,
    claimed_at timestamp with time zone NOT NULL,
    event_id text NOT NULL,
    unlinked_at timestamp with time zone,
    fetch_after timestamp with time zone,
    imported_roles text[] DEFAULT '{}'::text[] NOT NULL,
    CONSTRAINT queue_billing_links_source_check CHECK ((source = ANY (ARRAY['api'::text, 'checkout'::text, 'metadata'::text])))
);
CREATE SEQUENCE public.queue_billing_revisions
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
CREATE TABLE public.queue_billing_mirror (
    key bigint NOT NULL,
    kind text NOT NULL,
    revision bigint DEFAULT nextval('public.queue_billing_revisions'::regclass) NOT NULL,
    stripe_id text,
    stripe_customer_id text,
    data jsonb,
    versions jsonb,
    updated_at timestamp with time zone,
    check_after timestamp with time zone,
    CONSTRAINT queue_billing_mirror_kind_check CHECK ((kind = ANY (ARRAY['customer'::text, 'subscription'::text, 'invoice'::text])))
);
CREATE VIEW public.queue_billing_entitlements AS
 SELECT l.customer_id,
    p.price
   FROM ((public.queue_billing_links l
     JOIN public.queue_billing_mirror s ON (((s.stripe_customer_id = l.stripe_customer_id) AND (s.kind = 'subscription'::text))))
     CROSS JOIN LATERAL jsonb_array_elements_text((s.data -> 'prices'::text)) p(price))
  WHERE (l.active AND ((s.data ->> 'status'::text) = ANY (ARRAY['trialing'::text, 'active'::text, 'past_due'::text])) AND (NOT (EXISTS ( SELECT
           FROM public.queue_billing_mirror c
          WHERE ((c.kind = 'customer'::text) AND (c.stripe_id = l.stripe_customer_id) AND (c.data @> '{"deleted": true}'::jsonb))))));
CREATE TABLE public.queue_billing_erased (
    id_hash bytea NOT NULL,
    cancels boolean DEFAULT false NOT NULL
);
CREATE TABLE public.queue_billing_events (
    id text NOT NULL,
    arrival bigint NOT NULL,
    type text NOT NULL,
    state text NOT NULL,
    received_at timestamp with time zone NOT NULL,
    payload bytea,
    stripe_customer_id text,
    named_customer uuid,
    attempts integer DEFAULT 0 NOT NULL,
    retry_at timestamp with time zone,
    last_error text DEFAULT ''::text NOT NULL,
    CONSTRAINT queue_billing_events_state_check CHECK ((state = ANY (ARRAY['pending'::text, 'applied'::text, 'ignored'::text, 'parked'::text, 'dismissed'::text])))
);
ALTER TABLE public.queue_billing_events ALTER COLUMN arrival ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.queue_billing_events_arrival_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
ALTER TABLE public.queue_billing_mirror ALTER COLUMN key ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.queue_billing_mirror_key_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE VIEW public.queue_billing_open_subscriptions AS
 SELECT l.customer_id,
    s.key,
    s.stripe_id,
    s.stripe_customer_id,
    s.check_after,
    (s.data ->> 'status'::text) AS status,
    LEAST(((s.data ->> 'current_period_end'::text))::timestamp with time zone, ((s.data ->> 'cancel_at'::text))::timestamp with time zone) AS period_end,
    ((s.data ->> 'status'::text) = ANY (ARRAY['trialing'::text, 'active'::text, 'past_due'::text])) AS entitles,
    (((s.data ->> 'status'::text) <> ALL (ARRAY['trialing'::text, 'active'::text])) OR (NOT COALESCE(((s.data @> '{"cancel_at_period_end": true}'::jsonb) OR (((s.data ->> 'cancel_at'::text))::timestamp with time zone <= ((s.data ->> 'current_period_end'::text))::timestamp with time zone)), false))) AS charges
   FROM (public.queue_billing_links l
     JOIN public.queue_billing_mirror s ON (((s.stripe_customer_id = l.stripe_customer_id) AND (s.kind = 'subscription'::text))))
  WHERE (l.active AND ((s.data ->> 'status'::text) <> ALL (ARRAY['canceled'::text, 'incomplete_expired'::text])) AND (NOT (EXISTS ( SELECT
           FROM public.queue_billing_mirror c
          WHERE ((c.kind = 'customer'::text) AND (c.stripe_id = l.stripe_customer_id) AND (c.data @> '{"deleted": true}'::jsonb))))));
CREATE VIEW public.queue_billing_standing_roles AS
 SELECT l.customer_id,
    r.role
   FROM (public.queue_billing_links l
     CROSS JOIN LATERAL unnest(l.imported_roles) r(role))
  WHERE ((l.fetch_after IS NOT NULL) AND l.active AND (NOT (EXISTS ( SELECT
           FROM public.queue_billing_mirror m
          WHERE ((m.stripe_customer_id = l.stripe_customer_id) AND (((m.kind = 'subscription'::text) AND ((m.data ->> 'status'::text) <> ALL (ARRAY['incomplete'::text, 'incomplete_expired'::text]))) OR ((m.kind = 'customer'::text) AND (m.data @> '{"deleted": true}'::jsonb))))))));
CREATE TABLE public.queue_breaches (
    event_id bigint NOT NULL,
    action text NOT NULL,
    actor text NOT NULL,
    detected_at timestamp with time zone NOT NULL,
    alerted_at timestamp with time zone,
    notified_at timestamp with time zone,
    notified_by text
);
CREATE TABLE public.queue_changes (
    id bigint NOT NULL,
    at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    kind text NOT NULL,
    subject_id uuid NOT NULL,
    session_id uuid,
    generation integer,
    CONSTRAINT queue_changes_kind_check CHECK ((kind = ANY (ARRAY['ended'::text, 'narrowed'::text, 'changed'::text])))
);
ALTER TABLE public.queue_changes ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.queue_changes_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.queue_claims (
    customer_id uuid NOT NULL,
    token_hash bytea NOT NULL,
    service text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_credential_salt (
    only_row boolean DEFAULT true NOT NULL,
    salt uuid NOT NULL,
    CONSTRAINT queue_credential_salt_only_row_check CHECK (only_row)
);
CREATE TABLE public.queue_credential_tokens (
    id uuid NOT NULL,
    token_hash bytea NOT NULL,
    credential_id uuid NOT NULL,
    customer_id uuid NOT NULL,
    resource text NOT NULL,
    scope text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone
);
CREATE TABLE public.queue_credentials (
    id uuid NOT NULL,
    kind text NOT NULL,
    customer_id uuid NOT NULL,
    name text NOT NULL,
    generation integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    last_used_at timestamp with time zone,
    expires_at timestamp with time zone,
    revoked_at timestamp with time zone,
    CONSTRAINT queue_credentials_kind_check CHECK ((kind = ANY (ARRAY['api_key'::text, 'oauth'::text])))
)
WITH (fillfactor='85');
CREATE TABLE public.queue_customer_invites (
    id uuid NOT NULL,
    email text NOT NULL,
    token_hash bytea NOT NULL,
    created_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_customer_roles (
    customer_id uuid NOT NULL,
    role text NOT NULL,
    source text DEFAULT 'operator'::text NOT NULL,
    granted_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT queue_customer_roles_source_check CHECK ((source = ANY (ARRAY['default'::text, 'operator'::text, 'billing'::text])))
);
CREATE TABLE public.queue_customers (
    id uuid NOT NULL,
    email text NOT NULL,
    display_name text DEFAULT ''::text NOT NULL,
    jurisdiction text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    email_verified_at timestamp with time zone,
    enrolled_at timestamp with time zone,
    suspended_at timestamp with time zone,
    erase_requested_at timestamp with time zone,
    canonical_email text,
    language text DEFAULT ''::text NOT NULL,
    external_id text,
    imported_at timestamp with time zone,
    imported_as text,
    restored boolean DEFAULT false NOT NULL,
    moved_at timestamp with time zone
);
CREATE TABLE public.queue_daily_counts (
    day date NOT NULL,
    name text NOT NULL,
    count bigint NOT NULL,
    counted_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_email_verifications (
    customer_id uuid NOT NULL,
    email text NOT NULL,
    code_hmac bytea NOT NULL,
    tries integer DEFAULT 0 NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_erased (
    name_hmac bytea NOT NULL,
    pseudonym text NOT NULL,
    expires_at timestamp with time zone,
    erased_at timestamp with time zone
);
CREATE TABLE public.queue_key_rotations (
    previous_kid text NOT NULL,
    current_kid text NOT NULL,
    began_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_leases (
    name text NOT NULL,
    holder uuid NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_nodes (
    id uuid NOT NULL,
    key_ids text[] NOT NULL,
    admitted_at timestamp with time zone,
    seen_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_oauth_clients (
    id text NOT NULL,
    name text NOT NULL,
    redirects text[] NOT NULL,
    proof_hash bytea,
    learnt_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_oauth_devices (
    code_hash bytea NOT NULL,
    user_code_hmac bytea NOT NULL,
    client_id text NOT NULL,
    scope text NOT NULL,
    resource text NOT NULL,
    allowed boolean,
    polled_at timestamp with time zone,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_oauth_grants (
    id uuid NOT NULL,
    customer_id uuid NOT NULL,
    client_name text NOT NULL,
    scope text NOT NULL,
    resource text NOT NULL,
    session_id uuid NOT NULL,
    authenticated_at timestamp with time zone NOT NULL,
    code_hash bytea NOT NULL,
    redirect_uri text NOT NULL,
    code_challenge text NOT NULL,
    nonce text NOT NULL,
    redeemed_at timestamp with time zone
);
CREATE TABLE public.queue_oauth_refresh_tokens (
    token_hash bytea NOT NULL,
    grant_id uuid NOT NULL,
    spent boolean DEFAULT false NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE VIEW public.queue_open_credentials AS
 SELECT k.id,
    k.kind,
    k.customer_id,
    k.name,
    k.created_at,
    k.last_used_at,
    k.expires_at
   FROM (public.queue_credentials k
     JOIN public.queue_customers c ON ((c.id = k.customer_id)))
  WHERE ((k.revoked_at IS NULL) AND (k.generation >= public.queue_session_generation()) AND (c.suspended_at IS NULL) AND (c.erase_requested_at IS NULL));
CREATE TABLE public.queue_operator_invites (
    operator_id uuid NOT NULL,
    token_hash bytea NOT NULL,
    invited_by uuid,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_operators (
    id uuid NOT NULL,
    email text NOT NULL,
    display_name text DEFAULT ''::text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    disabled_at timestamp with time zone,
    enrolled_at timestamp with time zone,
    erase_requested_at timestamp with time zone
);
CREATE TABLE public.queue_paper_cycles (
    customer_id uuid NOT NULL,
    cycle_id text NOT NULL,
    recorded_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_quotas (
    key_hmac bytea NOT NULL,
    used integer NOT NULL,
    resets_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_removed_passkeys (
    id uuid NOT NULL,
    customer_id uuid,
    operator_id uuid,
    credential_id bytea NOT NULL,
    public_key bytea NOT NULL,
    removed_at timestamp with time zone NOT NULL,
    CONSTRAINT queue_removed_passkeys_check CHECK ((num_nonnulls(customer_id, operator_id) = 1))
);
CREATE TABLE public.queue_schema_migrations (
    id integer NOT NULL,
    version_id bigint NOT NULL,
    is_applied boolean NOT NULL,
    tstamp timestamp without time zone DEFAULT now() NOT NULL
);
ALTER TABLE public.queue_schema_migrations ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.queue_schema_migrations_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.queue_sessions (
    id uuid NOT NULL,
    token_hash bytea NOT NULL,
    customer_id uuid,
    operator_id uuid,
    passkey_id uuid,
    scope text NOT NULL,
    ip_prefix cidr,
    user_agent text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    last_seen_at timestamp with time zone NOT NULL,
    fresh_until timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone,
    generation integer DEFAULT public.queue_session_generation() NOT NULL,
    stepped_up_at timestamp with time zone,
    CONSTRAINT queue_sessions_check CHECK ((num_nonnulls(customer_id, operator_id) = 1)),
    CONSTRAINT queue_sessions_ip_prefix_check CHECK ((masklen((ip_prefix)::inet) =
CASE family((ip_prefix)::inet)
    WHEN 4 THEN 24
    ELSE 48
END)),
    CONSTRAINT queue_sessions_scope_check CHECK ((scope = ANY (ARRAY['enrolment'::text, 'recovery'::text, 'full'::text])))
)
WITH (fillfactor='85');
CREATE TABLE public.queue_switches (
    name text NOT NULL,
    is_on boolean NOT NULL,
    generation integer DEFAULT 0 NOT NULL
);
CREATE TABLE public.queue_webauthn_challenges (
    challenge_hash bytea NOT NULL,
    purpose text NOT NULL,
    owner_id uuid,
    session_id uuid,
    details jsonb,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.queue_webauthn_credentials (
    id uuid NOT NULL,
    customer_id uuid,
    operator_id uuid,
    credential_id bytea NOT NULL,
    public_key bytea NOT NULL,
    sign_count bigint NOT NULL,
    aaguid uuid NOT NULL,
    transports text[] NOT NULL,
    backup_eligible boolean NOT NULL,
    backed_up boolean NOT NULL,
    device_label text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    last_used_at timestamp with time zone,
    user_handle bytea,
    backup_known boolean DEFAULT true NOT NULL,
    CONSTRAINT queue_webauthn_credentials_check CHECK ((num_nonnulls(customer_id, operator_id) = 1))
);
CREATE TABLE public.rbac_grants (
    id uuid NOT NULL,
    role text NOT NULL COLLATE pg_catalog."C",
    operator_id uuid,
    group_name text COLLATE pg_catalog."C",
    service text,
    customer_id uuid,
    ticket text DEFAULT ''::text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    CONSTRAINT rbac_grants_check CHECK ((num_nonnulls(operator_id, group_name, service) = 1)),
    CONSTRAINT rbac_grants_check1 CHECK (((customer_id IS NULL) OR ((expires_at IS NOT NULL) AND (ticket <> ''::text))))
);
CREATE TABLE public.rbac_group_members (
    group_name text NOT NULL COLLATE pg_catalog."C",
    operator_id uuid NOT NULL
);
CREATE TABLE public.rbac_groups (
    name text NOT NULL COLLATE pg_catalog."C",
    description text NOT NULL
);
CREATE VIEW public.rbac_holdings AS
 SELECT g.id AS grant_id,
    g.role,
    COALESCE(g.operator_id, m.operator_id) AS operator_id,
    g.service,
    g.customer_id,
    g.ticket,
    g.expires_at
   FROM (public.rbac_grants g
     LEFT JOIN public.rbac_group_members m ON ((m.group_name = g.group_name)));
CREATE TABLE public.rbac_permissions (
    name text NOT NULL COLLATE pg_catalog."C",
    description text NOT NULL,
    built_in boolean DEFAULT false NOT NULL
);
CREATE TABLE public.rbac_role_permissions (
    role text NOT NULL COLLATE pg_catalog."C",
    permission text NOT NULL COLLATE pg_catalog."C"
);
CREATE VIEW public.rbac_role_contents AS
 SELECT rbac_role_permissions.role,
    rbac_role_permissions.permission
   FROM public.rbac_role_permissions
UNION
 SELECT 'admin'::text AS role,
    rbac_permissions.name AS permission
   FROM public.rbac_permissions;
CREATE TABLE public.rbac_roles (
    name text NOT NULL COLLATE pg_catalog."C",
    description text NOT NULL,
    built_in boolean DEFAULT false NOT NULL
);
CREATE TABLE queue_jobs.river_job (
    id bigint NOT NULL,
    state queue_jobs.river_job_state DEFAULT 'available'::queue_jobs.river_job_state NOT NULL,
    attempt smallint DEFAULT 0 NOT NULL,
    max_attempts smallint DEFAULT 25 NOT NULL,
    attempted_at timestamp with time zone,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    finalized_at timestamp with time zone,
    scheduled_at timestamp with time zone DEFAULT now() NOT NULL,
    priority smallint DEFAULT 1 NOT NULL,
    args jsonb NOT NULL,
    attempted_by text[],
    errors jsonb[],
    kind text NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    queue text DEFAULT 'default'::text NOT NULL,
    tags character varying(255)[] DEFAULT '{}'::character varying[] NOT NULL,
    unique_key bytea,
    unique_states bit(8),
    CONSTRAINT finalized_or_finalized_at_null CHECK ((((finalized_at IS NULL) AND (state <> ALL (ARRAY['cancelled'::queue_jobs.river_job_state, 'completed'::queue_jobs.river_job_state, 'discarded'::queue_jobs.river_job_state]))) OR ((finalized_at IS NOT NULL) AND (state = ANY (ARRAY['cancelled'::queue_jobs.river_job_state, 'completed'::queue_jobs.river_job_state, 'discarded'::queue_jobs.river_job_state]))))),
    CONSTRAINT kind_length CHECK (((char_length(kind) > 0) AND (char_length(kind) < 128))),
    CONSTRAINT max_attempts_is_positive CHECK ((max_attempts > 0)),
    CONSTRAINT priority_in_range CHECK (((priority >= 1) AND (priority <= 4))),
    CONSTRAINT queue_length CHECK (((char_length(queue) > 0) AND (char_length(queue) < 128)))
);
CREATE SEQUENCE queue_jobs.river_job_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE queue_jobs.river_job_id_seq OWNED BY queue_jobs.river_job.id;
CREATE UNLOGGED TABLE queue_jobs.river_leader (
    elected_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    leader_id text NOT NULL,
    name text DEFAULT 'default'::text NOT NULL,
    CONSTRAINT leader_id_length CHECK (((char_length(leader_id) > 0) AND (char_length(leader_id) < 128))),
    CONSTRAINT name_length CHECK ((name = 'default'::text))
);
CREATE TABLE queue_jobs.river_migration (
    line text NOT NULL,
    version bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT line_length CHECK (((char_length(line) > 0) AND (char_length(line) < 128))),
    CONSTRAINT version_gte_1 CHECK ((version >= 1))
);
CREATE TABLE queue_jobs.river_notification (
    id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    payload text NOT NULL,
    topic text NOT NULL,
    CONSTRAINT topic_length CHECK (((length(topic) > 0) AND (length(topic) < 128)))
);
CREATE SEQUENCE queue_jobs.river_notification_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE queue_jobs.river_notification_id_seq OWNED BY queue_jobs.river_notification.id;
CREATE TABLE queue_jobs.river_queue (
    name text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    paused_at timestamp with time zone,
    updated_at timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);
ALTER TABLE ONLY queue_jobs.river_job ALTER COLUMN id SET DEFAULT nextval('queue_jobs.river_job_id_seq'::regclass);
ALTER TABLE ONLY queue_jobs.river_notification ALTER COLUMN id SET DEFAULT nextval('queue_jobs.river_notification_id_seq'::regclass);
INSERT INTO public.customer_audit_events VALUES (1, '2026-12-24 20:06:09.712979+00', 'customer.registered', 'customer_self', '7bf57d8e-535c-4796-b26d-97bef7d48444', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (2, '2026-12-24 20:06:09.712979+00', 'customer.role.granted', 'system_automated', '7bf57d8e-535c-4796-b26d-97bef7d48444', 'system', '{"role": "antlers-user", "source": "default"}');
INSERT INTO public.customer_audit_events VALUES (3, '2026-12-24 20:06:09.712979+00', 'customer.passkey.added', 'customer_self', '7bf57d8e-535c-4796-b26d-97bef7d48444', 'customer', '{"passkey_id": "7d71e8a9-dc4f-41e3-b888-4e2e9a3d3d2d"}');
INSERT INTO public.customer_audit_events VALUES (4, '2026-12-24 20:06:09.712979+00', 'session.issued', 'customer_self', '7bf57d8e-535c-4796-b26d-97bef7d48444', 'customer', '{"scope": "enrolment", "session_id": "01a2a9a9-3a41-7285-acce-87d2e75f7245"}');
INSERT INTO public.customer_audit_events VALUES (5, '2026-12-24 20:06:09.752606+00', 'customer.passkey.added', 'customer_self', '7bf57d8e-535c-4796-b26d-97bef7d48444', 'customer', '{"passkey_id": "55bb8c31-199b-441f-9a5b-e53db1d6e0e5"}');
INSERT INTO public.customer_audit_events VALUES (6, '2026-12-24 20:06:09.757638+00', 'email.verified', 'customer_self', '7bf57d8e-535c-4796-b26d-97bef7d48444', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (7, '2026-12-24 20:06:09.76582+00', 'customer.backup_codes.generated', 'customer_self', '7bf57d8e-535c-4796-b26d-97bef7d48444', 'customer', '{"batch_id": "90c55844-ab90-47d2-8e70-c2699aaabc41"}');
INSERT INTO public.customer_audit_events VALUES (8, '2026-12-24 20:06:09.770629+00', 'customer.backup_codes.confirmed', 'customer_self', '7bf57d8e-535c-4796-b26d-97bef7d48444', 'customer', '{"batch_id": "90c55844-ab90-47d2-8e70-c2699aaabc41"}');
INSERT INTO public.customer_audit_events VALUES (9, '2026-12-24 20:06:09.770629+00', 'session.revoked', 'customer_self', '7bf57d8e-535c-4796-b26d-97bef7d48444', 'customer', '{"reason": "enrolled", "session_id": "01a2a9a9-3a41-7285-acce-87d2e75f7245"}');
INSERT INTO public.customer_audit_events VALUES (10, '2026-12-24 20:06:09.770629+00', 'customer.enrolled', 'customer_self', '7bf57d8e-535c-4796-b26d-97bef7d48444', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (11, '2026-12-24 20:06:09.770629+00', 'session.issued', 'customer_self', '7bf57d8e-535c-4796-b26d-97bef7d48444', 'customer', '{"scope": "full", "session_id": "01a2a9a9-3a6f-788e-912f-fe11e9a8feec"}');
INSERT INTO public.customer_audit_events VALUES (12, '2026-12-24 20:06:10.214112+00', 'session.all_revoked', 'system_automated', NULL, 'system', '{"sessions": "1"}');
INSERT INTO public.customer_audit_events VALUES (13, '2026-12-24 20:06:10.214112+00', 'session.revoked', 'system_automated', '7bf57d8e-535c-4796-b26d-97bef7d48444', 'system', '{"reason": "revoke_all", "session_id": "01a2a9a9-3a6f-788e-912f-fe11e9a8feec"}');
INSERT INTO public.customer_audit_events VALUES (14, '2026-12-24 20:06:10.369592+00', 'customer.registered', 'customer_self', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (15, '2026-12-24 20:06:10.369592+00', 'customer.role.granted', 'system_automated', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'system', '{"role": "antlers-user", "source": "default"}');
INSERT INTO public.customer_audit_events VALUES (16, '2026-12-24 20:06:10.369592+00', 'customer.passkey.added', 'customer_self', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'customer', '{"passkey_id": "7bc3b323-1982-4d3c-9949-74a211ad3833"}');
INSERT INTO public.customer_audit_events VALUES (17, '2026-12-24 20:06:10.369592+00', 'session.issued', 'customer_self', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'customer', '{"scope": "enrolment", "session_id": "01a2a9a9-3cc7-71b9-9801-001155110855"}');
INSERT INTO public.customer_audit_events VALUES (18, '2026-12-24 20:06:10.402276+00', 'customer.passkey.added', 'customer_self', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'customer', '{"passkey_id": "21e5855d-c571-48e5-9b83-bccec451af2e"}');
INSERT INTO public.customer_audit_events VALUES (19, '2026-12-24 20:06:10.416984+00', 'email.verified', 'customer_self', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (20, '2026-12-24 20:06:10.440635+00', 'customer.backup_codes.generated', 'customer_self', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'customer', '{"batch_id": "125b1943-d000-4ecb-9ef7-44b87b5ad73a"}');
INSERT INTO public.customer_audit_events VALUES (21, '2026-12-24 20:06:10.448466+00', 'customer.backup_codes.confirmed', 'customer_self', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'customer', '{"batch_id": "125b1943-d000-4ecb-9ef7-44b87b5ad73a"}');
INSERT INTO public.customer_audit_events VALUES (22, '2026-12-24 20:06:10.448466+00', 'session.revoked', 'customer_self', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'customer', '{"reason": "enrolled", "session_id": "01a2a9a9-3cc7-71b9-9801-001155110855"}');
INSERT INTO public.customer_audit_events VALUES (23, '2026-12-24 20:06:10.448466+00', 'customer.enrolled', 'customer_self', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (24, '2026-12-24 20:06:10.448466+00', 'session.issued', 'customer_self', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'customer', '{"scope": "full", "session_id": "01a2a9a9-3d17-763a-9f9d-d26851539691"}');
INSERT INTO public.customer_audit_events VALUES (25, '2026-12-24 20:06:10.480677+00', 'customer.registered', 'customer_self', '9df09e4b-c61e-47b9-9791-fc6f193fffe7', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (26, '2026-12-24 20:06:10.480677+00', 'customer.role.granted', 'system_automated', '9df09e4b-c61e-47b9-9791-fc6f193fffe7', 'system', '{"role": "antlers-user", "source": "default"}');
INSERT INTO public.customer_audit_events VALUES (27, '2026-12-24 20:06:10.480677+00', 'customer.passkey.added', 'customer_self', '9df09e4b-c61e-47b9-9791-fc6f193fffe7', 'customer', '{"passkey_id": "a511f60e-aae2-482a-9134-4fef611d452a"}');
INSERT INTO public.customer_audit_events VALUES (28, '2026-12-24 20:06:10.480677+00', 'session.issued', 'customer_self', '9df09e4b-c61e-47b9-9791-fc6f193fffe7', 'customer', '{"scope": "enrolment", "session_id": "01a2a9a9-3d33-7c0e-b6a0-be88a468ee45"}');
INSERT INTO public.customer_audit_events VALUES (29, '2026-12-24 20:06:10.718692+00', 'rbac.grant.created', 'system_automated', NULL, 'system', '{"role": "admin", "grant_id": "01a2a9a9-3e2b-7d4f-a37a-a4b5b35aa9a0", "operator_id": "01a2a9a9-3e27-77fc-99fa-4636541821cc"}');
INSERT INTO public.customer_audit_events VALUES (30, '2026-12-24 20:06:10.718692+00', 'operator.invited', 'system_automated', NULL, 'system', '{"operator_id": "01a2a9a9-3e27-77fc-99fa-4636541821cc"}');
INSERT INTO public.customer_audit_events VALUES (31, '2026-12-24 20:06:10.757889+00', 'operator.enrolled', 'operator_interaction', NULL, 'operator:01a2a9a9-3e27-77fc-99fa-4636541821cc', '{"passkey_id": "932d195a-9060-41b8-b36e-32b1cdbf1b67", "operator_id": "01a2a9a9-3e27-77fc-99fa-4636541821cc"}');
INSERT INTO public.customer_audit_events VALUES (32, '2026-12-24 20:06:10.757889+00', 'session.issued', 'operator_interaction', NULL, 'operator:01a2a9a9-3e27-77fc-99fa-4636541821cc', '{"scope": "full", "session_id": "01a2a9a9-3e4d-7c34-99c9-691ac1bcf3c6"}');
INSERT INTO public.customer_audit_events VALUES (33, '2026-12-24 20:06:10.778625+00', 'customer.role.granted', 'operator_interaction', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'operator:01a2a9a9-3e27-77fc-99fa-4636541821cc', '{"role": "antlers-founders", "source": "operator"}');
INSERT INTO public.customer_audit_events VALUES (34, '2026-12-24 20:06:10.794281+00', 'operator.invited', 'operator_interaction', NULL, 'operator:01a2a9a9-3e27-77fc-99fa-4636541821cc', '{"operator_id": "01a2a9a9-3e6f-77d1-a1f2-dbfeaa1fb406"}');
INSERT INTO public.customer_audit_events VALUES (35, '2026-12-24 20:06:10.806181+00', 'rbac.group.created', 'operator_interaction', NULL, 'operator:01a2a9a9-3e27-77fc-99fa-4636541821cc', '{"group": "staff"}');
INSERT INTO public.customer_audit_events VALUES (36, '2026-12-24 20:06:10.811289+00', 'rbac.group.member_added', 'operator_interaction', NULL, 'operator:01a2a9a9-3e27-77fc-99fa-4636541821cc', '{"group": "staff", "operator_id": "01a2a9a9-3e27-77fc-99fa-4636541821cc"}');
INSERT INTO public.customer_audit_events VALUES (37, '2026-12-24 20:06:10.823013+00', 'breach.reported', 'operator_interaction', NULL, 'operator:01a2a9a9-3e27-77fc-99fa-4636541821cc', '{"summary": "A laptop was lost"}');
INSERT INTO public.customer_audit_events VALUES (38, '2026-12-24 20:06:11.124206+00', 'rbac.grant.created', 'system_automated', NULL, 'system', '{"role": "support", "service": "app", "grant_id": "01a2a9a9-3fb7-7b40-bdab-1a54e1de2fb0"}');
INSERT INTO public.customer_audit_events VALUES (39, '2026-12-24 20:06:11.142599+00', 'customer.paper_cycle.recorded', 'system_automated', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'service:app', '{}');
INSERT INTO public.customer_audit_events VALUES (40, '2026-12-24 20:06:11.150351+00', 'order.placed', 'customer_self', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'service:app', '{}');
INSERT INTO public.customer_audit_events VALUES (41, '2026-12-24 20:06:11.178415+00', 'billing.customer.linked', 'system_automated', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'system', '{"source": "metadata", "event_id": "evt_TDNKDTS5K7JTSO7MYZ35A7VIY2"}');
INSERT INTO public.customer_audit_events VALUES (42, '2026-12-24 20:06:11.178415+00', 'billing.subscription.changed', 'system_automated', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'system', '{"status": "active", "event_id": "evt_TDNKDTS5K7JTSO7MYZ35A7VIY2"}');
INSERT INTO public.customer_audit_events VALUES (43, '2026-12-24 20:06:11.178415+00', 'customer.role.granted', 'system_automated', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'system', '{"role": "antlers-pro", "source": "billing", "event_id": "evt_TDNKDTS5K7JTSO7MYZ35A7VIY2"}');
INSERT INTO public.customer_audit_events VALUES (44, '2026-12-24 20:06:11.211664+00', 'customer.registered', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (45, '2026-12-24 20:06:11.211664+00', 'customer.role.granted', 'system_automated', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'system', '{"role": "antlers-user", "source": "default"}');
INSERT INTO public.customer_audit_events VALUES (46, '2026-12-24 20:06:11.211664+00', 'customer.passkey.added', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"passkey_id": "91ce5d3a-54f1-4b6e-b231-bf1c92934182"}');
INSERT INTO public.customer_audit_events VALUES (47, '2026-12-24 20:06:11.211664+00', 'session.issued', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"scope": "enrolment", "session_id": "01a2a9a9-400d-71cc-91bf-0c3e8615c1e2"}');
INSERT INTO public.customer_audit_events VALUES (85, '2026-12-24 20:06:17.130589+00', 'customer.passkey.added', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{"passkey_id": "b707aff7-42d7-435d-bafa-15baf29b28e2"}');
INSERT INTO public.customer_audit_events VALUES (86, '2026-12-24 20:06:17.135871+00', 'email.verified', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (87, '2026-12-24 20:06:17.142523+00', 'customer.backup_codes.generated', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{"batch_id": "ef91cd2f-938b-4471-aef6-dad2b2f6c38c"}');
INSERT INTO public.customer_audit_events VALUES (88, '2026-12-24 20:06:17.145719+00', 'customer.backup_codes.confirmed', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{"batch_id": "ef91cd2f-938b-4471-aef6-dad2b2f6c38c"}');
INSERT INTO public.customer_audit_events VALUES (89, '2026-12-24 20:06:17.145719+00', 'session.revoked', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{"reason": "enrolled", "session_id": "01a2a9a9-571e-787d-9da2-9676f56d3a7c"}');
INSERT INTO public.customer_audit_events VALUES (90, '2026-12-24 20:06:17.145719+00', 'customer.enrolled', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (91, '2026-12-24 20:06:17.145719+00', 'session.issued', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{"scope": "full", "session_id": "01a2a9a9-573d-759a-ae4d-f263f1fe35ad"}');
INSERT INTO public.customer_audit_events VALUES (92, '2026-12-24 20:06:17.162182+00', 'customer.registered', 'customer_self', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (93, '2026-12-24 20:06:17.162182+00', 'customer.role.granted', 'system_automated', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'system', '{"role": "antlers-user", "source": "default"}');
INSERT INTO public.customer_audit_events VALUES (94, '2026-12-24 20:06:17.162182+00', 'customer.passkey.added', 'customer_self', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'customer', '{"passkey_id": "871aeeec-2761-4d33-81f4-c38d3485f45c"}');
INSERT INTO public.customer_audit_events VALUES (95, '2026-12-24 20:06:17.162182+00', 'session.issued', 'customer_self', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'customer', '{"scope": "enrolment", "session_id": "01a2a9a9-574b-7f13-ab00-91c4a91b4039"}');
INSERT INTO public.customer_audit_events VALUES (96, '2026-12-24 20:06:17.175285+00', 'customer.passkey.added', 'customer_self', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'customer', '{"passkey_id": "6b01db4a-aa7c-4ef7-97d1-cd00003308bf"}');
INSERT INTO public.customer_audit_events VALUES (97, '2026-12-24 20:06:17.182892+00', 'email.verified', 'customer_self', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (98, '2026-12-24 20:06:17.192272+00', 'customer.backup_codes.generated', 'customer_self', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'customer', '{"batch_id": "8e05853a-0d28-44dd-b40b-f1b415c3568c"}');
INSERT INTO public.customer_audit_events VALUES (99, '2026-12-24 20:06:17.195453+00', 'customer.backup_codes.confirmed', 'customer_self', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'customer', '{"batch_id": "8e05853a-0d28-44dd-b40b-f1b415c3568c"}');
INSERT INTO public.customer_audit_events VALUES (100, '2026-12-24 20:06:17.195453+00', 'session.revoked', 'customer_self', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'customer', '{"reason": "enrolled", "session_id": "01a2a9a9-574b-7f13-ab00-91c4a91b4039"}');
INSERT INTO public.customer_audit_events VALUES (101, '2026-12-24 20:06:17.195453+00', 'customer.enrolled', 'customer_self', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (102, '2026-12-24 20:06:17.195453+00', 'session.issued', 'customer_self', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'customer', '{"scope": "full", "session_id": "01a2a9a9-576f-716a-8099-f931e544842e"}');
INSERT INTO public.customer_audit_events VALUES (48, '2026-12-24 20:06:11.235803+00', 'customer.passkey.added', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"passkey_id": "55187a49-7403-4796-9b2b-4275be7a70e0"}');
INSERT INTO public.customer_audit_events VALUES (49, '2026-12-24 20:06:11.241898+00', 'email.verified', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (50, '2026-12-24 20:06:11.25063+00', 'customer.backup_codes.generated', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"batch_id": "f320cd94-ee50-41f0-8945-c05bc4b46007"}');
INSERT INTO public.customer_audit_events VALUES (51, '2026-12-24 20:06:11.255418+00', 'customer.backup_codes.confirmed', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"batch_id": "f320cd94-ee50-41f0-8945-c05bc4b46007"}');
INSERT INTO public.customer_audit_events VALUES (52, '2026-12-24 20:06:11.255418+00', 'session.revoked', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"reason": "enrolled", "session_id": "01a2a9a9-400d-71cc-91bf-0c3e8615c1e2"}');
INSERT INTO public.customer_audit_events VALUES (53, '2026-12-24 20:06:11.255418+00', 'customer.enrolled', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (54, '2026-12-24 20:06:11.255418+00', 'session.issued', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"scope": "full", "session_id": "01a2a9a9-403c-7723-b014-19b675d0a6e2"}');
INSERT INTO public.customer_audit_events VALUES (105, '2026-12-24 20:06:17.743817+00', 'billing.customer.linked', 'system_automated', '586a420a-1b42-4e68-9e53-d367167c9f34', 'system', '{"source": "metadata", "event_id": "evt_67WF3VGBSQOA7HZUJEKPNVZUUI"}');
INSERT INTO public.customer_audit_events VALUES (106, '2026-12-24 20:06:17.743817+00', 'billing.subscription.changed', 'system_automated', '586a420a-1b42-4e68-9e53-d367167c9f34', 'system', '{"status": "active", "event_id": "evt_67WF3VGBSQOA7HZUJEKPNVZUUI"}');
INSERT INTO public.customer_audit_events VALUES (107, '2026-12-24 20:06:17.743817+00', 'customer.role.granted', 'system_automated', '586a420a-1b42-4e68-9e53-d367167c9f34', 'system', '{"role": "antlers-pro", "source": "billing", "event_id": "evt_67WF3VGBSQOA7HZUJEKPNVZUUI"}');
INSERT INTO public.customer_audit_events VALUES (108, '2026-12-24 20:06:17.770062+00', 'billing.customer.linked', 'customer_self', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'customer', '{"source": "checkout"}');
INSERT INTO public.customer_audit_events VALUES (109, '2026-12-24 20:06:17.774657+00', 'billing.checkout.started', 'customer_self', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'customer', '{"price": "price_pro"}');
INSERT INTO public.customer_audit_events VALUES (55, '2026-12-24 20:06:11.278791+00', 'session.stepped_up', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"passkey_id": "91ce5d3a-54f1-4b6e-b231-bf1c92934182", "session_id": "01a2a9a9-403c-7723-b014-19b675d0a6e2"}');
INSERT INTO public.customer_audit_events VALUES (56, '2026-12-24 20:06:11.286766+00', 'customer.updated', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"changed": "language"}');
INSERT INTO public.customer_audit_events VALUES (57, '2026-12-24 20:06:11.298517+00', 'customer.passkey.added', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"passkey_id": "033a33b4-2073-49f5-b051-6af9e3bd6499"}');
INSERT INTO public.customer_audit_events VALUES (58, '2026-12-24 20:06:11.312781+00', 'customer.passkey.revoked', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"passkey_id": "033a33b4-2073-49f5-b051-6af9e3bd6499"}');
INSERT INTO public.customer_audit_events VALUES (59, '2026-12-24 20:06:11.33826+00', 'session.issued', 'operator_interaction', NULL, 'operator:01a2a9a9-3e27-77fc-99fa-4636541821cc', '{"scope": "full", "session_id": "01a2a9a9-408b-7416-80fc-f37d4051c733"}');
INSERT INTO public.customer_audit_events VALUES (60, '2026-12-24 20:06:11.347138+00', 'operator.passkey.added', 'operator_interaction', NULL, 'operator:01a2a9a9-3e27-77fc-99fa-4636541821cc', '{"passkey_id": "005a3689-4c17-4970-b90f-028b6c189a89", "operator_id": "01a2a9a9-3e27-77fc-99fa-4636541821cc"}');
INSERT INTO public.customer_audit_events VALUES (61, '2026-12-24 20:06:11.356249+00', 'operator.passkey.revoked', 'operator_interaction', NULL, 'operator:01a2a9a9-3e27-77fc-99fa-4636541821cc', '{"passkey_id": "005a3689-4c17-4970-b90f-028b6c189a89", "operator_id": "01a2a9a9-3e27-77fc-99fa-4636541821cc"}');
INSERT INTO public.customer_audit_events VALUES (62, '2026-12-24 20:06:11.36439+00', 'customer.api_key.created', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"session_id": "01a2a9a9-403c-7723-b014-19b675d0a6e2", "credential_id": "01a2a9a9-40a9-7924-8987-51d74c5405e5"}');
INSERT INTO public.customer_audit_events VALUES (63, '2026-12-24 20:06:11.380587+00', 'customer.api_key.created', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"session_id": "01a2a9a9-403c-7723-b014-19b675d0a6e2", "credential_id": "01a2a9a9-40b9-7cc0-ad08-4f783c7b829c"}');
INSERT INTO public.customer_audit_events VALUES (64, '2026-12-24 20:06:11.391716+00', 'customer.api_key.revoked', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"reason": "revoked", "credential_id": "01a2a9a9-40b9-7cc0-ad08-4f783c7b829c"}');
INSERT INTO public.customer_audit_events VALUES (65, '2026-12-24 20:06:11.417656+00', 'customer.oauth_grant.created', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"client_id": "qc_HR7OFSVFKEPAJX6X4X245OJZ5T", "session_id": "01a2a9a9-403c-7723-b014-19b675d0a6e2", "credential_id": "01a2a9a9-40da-7c76-9e02-20c88eb67220"}');
INSERT INTO public.customer_audit_events VALUES (66, '2026-12-24 20:06:11.450346+00', 'customer.oauth_grant.created', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"client_id": "qc_HR7OFSVFKEPAJX6X4X245OJZ5T", "session_id": "01a2a9a9-403c-7723-b014-19b675d0a6e2", "credential_id": "01a2a9a9-4102-7a1a-a846-b77c713513c1"}');
INSERT INTO public.customer_audit_events VALUES (67, '2026-12-24 20:06:11.472347+00', 'customer.oauth_grant.created', 'customer_self', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'customer', '{"client_id": "tv", "session_id": "01a2a9a9-403c-7723-b014-19b675d0a6e2", "credential_id": "01a2a9a9-4112-742a-ace4-01365f339f2a"}');
INSERT INTO public.customer_audit_events VALUES (68, '2026-12-24 20:06:11.751106+00', 'customer.imported', 'system_automated', '01a2a9a9-422a-78a3-8db7-68384061a0af', 'system', '{"run": "ba29621e-d9dd-4803-b8ef-d1cae673fa66", "roles": "antlers-user", "passkeys": "1"}');
INSERT INTO public.customer_audit_events VALUES (69, '2026-12-24 20:06:11.751106+00', 'customer.imported', 'system_automated', 'e5e07d91-ce1d-4115-927c-0f3b13bce1df', 'system', '{"run": "ba29621e-d9dd-4803-b8ef-d1cae673fa66", "roles": "antlers-user", "passkeys": "1"}');
INSERT INTO public.customer_audit_events VALUES (70, '2026-12-24 20:06:11.751106+00', 'customer.imported', 'system_automated', '01a2a9a9-422a-7911-bfbe-7a1d53991db7', 'system', '{"run": "ba29621e-d9dd-4803-b8ef-d1cae673fa66", "roles": "antlers-user", "passkeys": "0"}');
INSERT INTO public.customer_audit_events VALUES (72, '2026-12-24 20:06:11.80378+00', 'session.issued', 'customer_self', '01a2a9a9-422a-78a3-8db7-68384061a0af', 'customer', '{"scope": "full", "session_id": "01a2a9a9-425d-7d1e-bc98-cfe03ee9bdf8"}');
INSERT INTO public.customer_audit_events VALUES (73, '2026-12-24 20:06:11.819232+00', 'customer.claim.issued', 'system_automated', '01a2a9a9-422a-7911-bfbe-7a1d53991db7', 'service:app', '{}');
INSERT INTO public.customer_audit_events VALUES (74, '2026-12-24 20:06:12.067811+00', 'customer.invited', 'system_automated', NULL, 'system', '{"invitation_id": "01a2a9a9-4363-7dd2-8ef2-25c1670aca4a"}');
INSERT INTO public.customer_audit_events VALUES (75, '2026-12-24 20:06:12.088363+00', 'operator.searched', 'operator_interaction', NULL, 'operator:01a2a9a9-3e27-77fc-99fa-4636541821cc', '{"results": "1"}');
INSERT INTO public.customer_audit_events VALUES (77, '2026-12-24 20:06:12.117361+00', 'billing.customer.linked', 'system_automated', 'e5e07d91-ce1d-4115-927c-0f3b13bce1df', 'system', '{"source": "metadata", "event_id": "evt_UY2NYM7OTQ6QBBCVIB6ZIKDJNF"}');
INSERT INTO public.customer_audit_events VALUES (78, '2026-12-24 20:06:12.117361+00', 'billing.subscription.changed', 'system_automated', 'e5e07d91-ce1d-4115-927c-0f3b13bce1df', 'system', '{"status": "active", "event_id": "evt_UY2NYM7OTQ6QBBCVIB6ZIKDJNF"}');
INSERT INTO public.customer_audit_events VALUES (79, '2026-12-24 20:06:12.117361+00', 'customer.role.granted', 'system_automated', 'e5e07d91-ce1d-4115-927c-0f3b13bce1df', 'system', '{"role": "antlers-pro", "source": "billing", "event_id": "evt_UY2NYM7OTQ6QBBCVIB6ZIKDJNF"}');
INSERT INTO public.customer_audit_events VALUES (71, '2026-12-24 20:06:11.751106+00', 'customer.imported', 'system_automated', 'dsr_pseudonym_cdbf5983c633c54f6b4be04309710607', 'system', '{"run": "ba29621e-d9dd-4803-b8ef-d1cae673fa66", "roles": "antlers-user", "passkeys": "0", "stripe_customers": "1"}');
INSERT INTO public.customer_audit_events VALUES (76, '2026-12-24 20:06:12.091245+00', 'customer.erased', 'operator_interaction', 'dsr_pseudonym_cdbf5983c633c54f6b4be04309710607', 'operator:01a2a9a9-3e27-77fc-99fa-4636541821cc', '{}');
INSERT INTO public.customer_audit_events VALUES (80, '2026-12-24 20:06:17.025521+00', 'customer.purged', 'system_automated', 'dsr_pseudonym_cdbf5983c633c54f6b4be04309710607', 'system', '{"cause": "erasure"}');
INSERT INTO public.customer_audit_events VALUES (81, '2026-12-24 20:06:17.116465+00', 'customer.registered', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (82, '2026-12-24 20:06:17.116465+00', 'customer.role.granted', 'system_automated', '586a420a-1b42-4e68-9e53-d367167c9f34', 'system', '{"role": "antlers-user", "source": "default"}');
INSERT INTO public.customer_audit_events VALUES (83, '2026-12-24 20:06:17.116465+00', 'customer.passkey.added', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{"passkey_id": "36b53bab-60d8-4209-b491-207ae231ae75"}');
INSERT INTO public.customer_audit_events VALUES (84, '2026-12-24 20:06:17.116465+00', 'session.issued', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{"scope": "enrolment", "session_id": "01a2a9a9-571e-787d-9da2-9676f56d3a7c"}');
INSERT INTO public.customer_audit_events VALUES (103, '2026-12-24 20:06:17.726586+00', 'billing.customer.linked', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{"source": "checkout"}');
INSERT INTO public.customer_audit_events VALUES (104, '2026-12-24 20:06:17.735771+00', 'billing.checkout.started', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{"price": "price_pro"}');
INSERT INTO public.customer_audit_events VALUES (110, '2026-12-24 20:06:17.78101+00', 'billing.customer.linked', 'system_automated', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'system', '{"source": "metadata", "event_id": "evt_V7DCOQ3DI4G2FVY5RDXVEREXCF"}');
INSERT INTO public.customer_audit_events VALUES (111, '2026-12-24 20:06:17.78101+00', 'billing.subscription.changed', 'system_automated', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'system', '{"status": "active", "event_id": "evt_V7DCOQ3DI4G2FVY5RDXVEREXCF"}');
INSERT INTO public.customer_audit_events VALUES (112, '2026-12-24 20:06:17.78101+00', 'customer.role.granted', 'system_automated', '3f0cd756-c5b2-4140-8bde-e6f681984462', 'system', '{"role": "antlers-pro", "source": "billing", "event_id": "evt_V7DCOQ3DI4G2FVY5RDXVEREXCF"}');
INSERT INTO public.customer_audit_events VALUES (113, '2026-12-24 20:06:17.804198+00', 'session.revoked', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{"reason": "erasure", "session_id": "01a2a9a9-573d-759a-ae4d-f263f1fe35ad"}');
INSERT INTO public.customer_audit_events VALUES (114, '2026-12-24 20:06:17.804198+00', 'customer.erased', 'customer_self', '586a420a-1b42-4e68-9e53-d367167c9f34', 'customer', '{"subscriptions_to_cancel": "1"}');
INSERT INTO public.customer_audit_events VALUES (115, '2026-12-24 20:06:18.021089+00', 'customer.imported', 'system_automated', '01a2a9a9-5aaa-7ae1-aa26-7c75a9afb717', 'system', '{"run": "32323a59-16b3-4197-84db-507d01527fc9", "roles": "antlers-pro,antlers-user", "passkeys": "1", "stripe_customers": "1"}');
INSERT INTO public.queue_audit_head VALUES (true, 0, '\x00', 115, '\x8492619cc00ef0bae39cfad7b34dc7735c82d49b18375752c28fc94dad21b851', 115, '70cec893f3c92985', '\x4f7a36cac31cb54ce7748048f61a2576f8027da9687ae95076a6a6a78a77e418');
INSERT INTO public.queue_audit_idempotency VALUES ('\xcada349fa231f54506d142f4669b3edfbe41dd1a7d3a81f22394a0f53e79dccc', '\xfa5f1830c4de8504a2d13d8ff918b4c4910e4d6492526aa6ff8d78363bcab9ec', 40, '2026-12-24 20:06:11.153873+00');
INSERT INTO public.queue_audit_links VALUES (1, 1, 1798142770, '70cec893f3c92985', '\x8df6b97363112e3f4f6e9ca180ec8428f775d253d10f1f8f9c5382b89b80a015', '\x09bece35f32c1ed361a58e4c76374ca4c36a8dba922f8c82ee671610cef3d239', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (2, 2, 1798142770, '70cec893f3c92985', '\x5e80b5baa932a6179183651c5ef4c1c00e64f5308dc10bfc5447e23e0b4f252d', '\xeaf0fda3d20c021fd49908c1a314495aea884fc58be618c097ba8cebee0fe700', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (3, 3, 1798142770, '70cec893f3c92985', '\x3efbbcd71da022b9f4aa2674efd9f24f2d39ca05d7b3bd01289482d1598c4102', '\xa3e5621a57c96c87a5dd6ff24ead44ad6243c3d115865cf8b74b7b8b1e185f4f', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (4, 4, 1798142770, '70cec893f3c92985', '\xc662334b94f1459b5b3370aaceaa2ede233ea240d85346e963680a7c8c7f6db0', '\xcf520c563c8df6f503394b8f5e73bf72c475af59ac04abe44edf8ad623e0dafa', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (5, 5, 1798142770, '70cec893f3c92985', '\x89e65117c1ce4eee4ef562e5c08b406ac239cc9db0b5d92da60625452733b7ee', '\x2c2d996d30ea1691289f15d206eee4ceca4ecb618624377f336694e5a6f38c1e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (6, 6, 1798142770, '70cec893f3c92985', '\xceec5ef41ca070f610bc348c780944b34f4fdcbaa552ac5985b670e053f94464', '\xa40d5662943360ec12b55a8fa6aab4ee368ae78517488b7d44748ef7b8369de6', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (7, 7, 1798142770, '70cec893f3c92985', '\x3e5265ac8639b661304f48ae1a189e7cf59223b9c54fc6a2ada48db90409e9d1', '\x796377633f43612676e2bc0e413873aeaad237e8992d388e7e75f376f61195a4', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (8, 8, 1798142770, '70cec893f3c92985', '\x024a97da991c485594b04dd1e2b8ac925587f5b0bfe76632bed38434a961bfde', '\x4bed3c69d714d5ed73b4b04226b74541b95c73cc23c92bf4121a1055291cd069', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (9, 9, 1798142770, '70cec893f3c92985', '\x005fbddd6dfe7a4a00d8b867e91d90f85896e943e30d13e7ff8eb3859e3bf413', '\xc2aacc9ceb678a94c7af4ca9e156172c0773b9b75591e54963877dc45213f3a1', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (10, 10, 1798142770, '70cec893f3c92985', '\x49cd2747b7428323d64b77b23ef236ec3147ce19fa683b1a4958c36edc85b3f7', '\x74e35ccaae902a860748087bc2e11178973de05893b60c61433349cfc345e36b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (11, 11, 1798142770, '70cec893f3c92985', '\x6df1915f0427d2d652f801edfcf4224628259edc27edc10719697f2fd0b0b9d1', '\x7639a46bdfc4f5a45f8b2ef6beb1b8d946e424faf39e49d1f1ee5eb77e6e6edf', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (12, 12, 1798142770, '70cec893f3c92985', '\x67d559af66a870ce62486b635a0c3ce4feeeba1f1cc7111e5f73ef80f7daae89', '\xa34b4709ea84fe0f11fff10b9b89c4224a14c0547e3592643956464ebfcf937e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (13, 13, 1798142770, '70cec893f3c92985', '\x6a0461683c3e61e67693514759d4d2c7c4c0262c0fd489806dbb9d898212e3b9', '\x5b4bbc861d29806b476c0abb68a89eb706212085b5ece6410a31f2c401f37047', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (14, 14, 1798142770, '70cec893f3c92985', '\xd8fdd57bd60496b39120f96b478a9d4eba5b4abc95dd386e83fd62a84161bbc5', '\xfa985cf7e05d188480469785e190008fdb4fe028fff2ad10acb9ccd6fd344eac', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (15, 15, 1798142770, '70cec893f3c92985', '\x0fa07f2c4741e9f9d7353c370b88cf7144f07481530619aa8e5e02c3554762df', '\x48c3653d9e19fc23bb937ac79a7d05d046cbdf37322d453adb7f624e56369380', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (16, 16, 1798142770, '70cec893f3c92985', '\x0c91dd02115b08de3bc5a70004bef257d2093f2b57b0899d1a5d306a606a5707', '\x6725c35a9eea7bb9acef38415bcafe623998b5f1df999f1faebbf704ca630168', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (17, 17, 1798142770, '70cec893f3c92985', '\xa53f1a5d36ec30fdaebd5930ec050351115aa61b3b6b97a3a96175da0cdbcfee', '\xa1beba0de814fb98bf0b0bdd0ad3d30b51714c2bae6a88025aa824175e5e246b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (18, 18, 1798142770, '70cec893f3c92985', '\xd0165a84964d5003e3b7383ac58c8c0d999e19f85b787295d9d0ac734e95022e', '\x1936aef439e78cd02d4e1f717ae2cb59bb33dc59b1494d1d22f56ee8cd81bb93', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (19, 19, 1798142770, '70cec893f3c92985', '\xda6b2018c3c70c79b69aab8d450369b61b39837a441278114358c1b47f0f28f7', '\x9627680542e1fa26e2526177a884f00c214a6386a4eb7ca4f6638f0fa6f05fe1', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (20, 20, 1798142770, '70cec893f3c92985', '\xacda18a1af551a8be3146cc4ede2877f46f05105c0f4f31ac6b6c1e5ed178016', '\x59f3c9b9d602aa4f00d8e3a8625e1d401e47fa5d48f2664d72660df713445c3b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (21, 21, 1798142770, '70cec893f3c92985', '\xf2c230fc30c9ad76dd0d2106b120ab16678a074b4a7e9fbbf9ee8b2260310f9e', '\x4b4f0417e7f3a15fb4f9e64d1e1cdddb02bc06cd4c70f5d3250948744198f78e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (22, 22, 1798142770, '70cec893f3c92985', '\x2e9827cb0c2327f0e93ef433ddf106ee73ce3d1f2cbe4f884a79120aaa1d610f', '\x6dc35e43a8b1de55c58f52cba2d76c8ee5e6243a14a65e7b7a0488faeae85ada', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (23, 23, 1798142770, '70cec893f3c92985', '\xda4093cb22fc0c5521fa8a734388bfb0893f5ca51b587e239b52f9cff2f67c22', '\x40a394f975117d224d911a81566626afe1286411646712b8dcdc6c86f4f510e6', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (24, 24, 1798142770, '70cec893f3c92985', '\x4e8ff84a1405344f6abd4454b4a80aef472dbdde10a0b9aab109b52dfbecb833', '\xd6637fecee71d531009821c86cd4326876b4da95f7203ce3b1f558058cef9e7e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (25, 25, 1798142770, '70cec893f3c92985', '\x27c753ca548b0e24838e11f4106e7d33a8bc4e67634214571c83baff5f976442', '\x5836703668db2b50454bd7c323d22ae42153b4a20d90159a5cff19dd81e9fbc6', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (26, 26, 1798142770, '70cec893f3c92985', '\x87f035ec14f2da6cd1893eb030b9ba08343a24622b13766c7189b04267d36150', '\x809639db739acb9fa65ba9970ef6479257cc3a71d7ab0c5fa19e74b6aa1f71d3', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (27, 27, 1798142770, '70cec893f3c92985', '\xec6c4e037daae071481612ed59b36f1ba978ea722b63c0c4570e6d3c21d5cb95', '\x6bdc91970500f800df5104f10d340bcd9d4604df7f86ad9ce3f03bab009a5f9c', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (28, 28, 1798142770, '70cec893f3c92985', '\xd7eb7aa591fb19b1fc089cfe4f5ee60fa35218427f04f8fdc79e19562dc3e50b', '\x2ecd156c5ee3a5b378f4ff7b3a92be20b711ac6022b4a8bba639341c31bcc24f', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (29, 29, 1798142770, '70cec893f3c92985', '\xaf2904fecdaad13e287cbb1d6a8f14052a35fe25b2bf0f7f0ef56262ee5f1891', '\xe6a1527dfc91876a7b8566e403627ec85dd9bb624aa00a2371df8958165f05b3', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (30, 30, 1798142770, '70cec893f3c92985', '\xdf8b0b91642013227a89229e42e911ded298c307eb9e2a4fe41e93c33325208d', '\x9363934b7ca8d3038cd1bb25e43ccfe0775f76d4ee2d4193eba03841df2aa49e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (31, 31, 1798142770, '70cec893f3c92985', '\xe0c944e2ed849ec78f65e52a1d073e069f8b09d7f0edc0ee743a2e08a9b81028', '\x342a78d1b916a3a3af5a8ea5681b616c397bb18740590e8cce63d8340ce55a36', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (32, 32, 1798142770, '70cec893f3c92985', '\x9b22a3638d4bbc95dcaada4fe159d20f662aa6ab889872965f201563e62d2b2b', '\xf587b3df1d2556bc8f5123116d39c8701969ddfe18a1cc6ec94af2598dc75c7a', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (33, 33, 1798142771, '70cec893f3c92985', '\xc20d9fce0488b4df395e0b34ae21567e5c0126a71284924b538c755fc05d1435', '\x01d5fc22aa99d788054fcb2d61ef4f8637fd4be2ab0ef57a596d84e933252622', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (34, 34, 1798142771, '70cec893f3c92985', '\xe03f6de2b4f1f7e5bcf52f4ac5ec4724d9a12e0bfb9cda19a280dd1cdc11a773', '\x18483bdbd2a3ac49a9b353ebb156c05a092afac43b206734dae6a04385a3095a', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (35, 35, 1798142771, '70cec893f3c92985', '\xb43d1cbea313e19860d08d53b4703d36f96d8bb6477bad7ca0260a3b285f5f42', '\x213c44ad9c16facab8d7793508e25b85b4e6a8bb6ae3c6835a8f6298698fb1b9', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (36, 36, 1798142771, '70cec893f3c92985', '\xc15cf4f9ff71a8c44e9d322b86893c49df4ae627a7093a4838a9bfdf3af74eae', '\x02273af90794c4e5083b5a9c086a34aa21e3a2da44ea1808935e434e83c7effe', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (37, 37, 1798142771, '70cec893f3c92985', '\x799980c9f515215276056a952ff9b6a698de8e957cdcd7bbbaf2ed1026cd420d', '\x25170f086058e808bcfbac9c09ef82f6b302e50200dd928017ef308a6e416cfc', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (38, 38, 1798142771, '70cec893f3c92985', '\x0c42c4af062506b95cabb5c9c0a94ce2face19925c7a683e7d0b2397aff6ffa9', '\x7e40b70abcd6cd304c45c84feb73bbe6558c863ed4f6807f205e558f782464df', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (39, 39, 1798142771, '70cec893f3c92985', '\x0955a385b683765ac4aa36977b7c4ed42b089643fbc0b0b7b2317efffc3067e5', '\xfb591773b0ac5cc670d58399262963567d3b251542172060bc360a2cf4efb79e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (40, 40, 1798142771, '70cec893f3c92985', '\x9f88038b8a4deb4e407ba6d3431b50d9beb28bd025cab32ee05097009560291a', '\x0b433df4a46883c4638c7aceae9e46a993ab854006f1fe8cce14d19199946e46', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (41, 41, 1798142771, '70cec893f3c92985', '\x90c84f34f5f4a6c24b7a16e56d9b1eb94a82033ea1b684b620de586564eb1f20', '\x5acd453245c0947ffb3dac2e6235c23ff74a38379b0d6e24954caeebd4af57a5', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (42, 42, 1798142771, '70cec893f3c92985', '\x2331f2294b2d7477e59a978b217ec7c1ab4e2ce9052eed3b2f4e23819e0bc3d0', '\x4cb2024aaec0897c8b218aee3800db9539ff1debdb793e6c774022bedcc704b3', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (43, 43, 1798142771, '70cec893f3c92985', '\xb6d1d4ee3087c123881b2d7269fa73aeca0eafbce4f8fc31f67c4a335f12e30b', '\x166c5ece6572cd566ebf7daf7cccc48afe687a34d4103f6bbb40e4a169c29866', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (44, 44, 1798142771, '70cec893f3c92985', '\x1fd595367ca0aea342e0d55c7a50ad5ff847b3621d505202ca252f3b83f3491f', '\x36dd993cca705cc051c1c842de318c995a0fb046ca071c344d71412ea409773b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (45, 45, 1798142771, '70cec893f3c92985', '\xa3941b8dd7f883fc61d8a8c2f22e2e8496884ad876d13129505a6b16063fadc3', '\x5152ae69151b6dcaeef16959f352c1fca6531f27ee3ffb110e240b7e0fe75521', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (46, 46, 1798142771, '70cec893f3c92985', '\xd1b30cc83d82461b3bbe3acb2d7e37825e2e2695f9d4f22a165b1dbf7af944d1', '\x6b263be07d6c504761a25ad86a3fbc89b16dd22be41104154635c5c6d0662b68', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (47, 47, 1798142771, '70cec893f3c92985', '\x458e4103f40d89f3f5ff5aa529c798fd16be7a38a18f108540f851169c620f15', '\x2be6ee550051fff4bb52cacfb2cb0bd38b3dc229f3fdf912cfebb42c1e4bcae9', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (48, 48, 1798142771, '70cec893f3c92985', '\x27917df4131bed0996ec11fb63f38ef571eaf9dc8360cc135750c8ecbcde64b0', '\xbb35dd539ae0a429d3f3d9d8a1632059520186f68758a223192d95ceee56ec4e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (49, 49, 1798142771, '70cec893f3c92985', '\x6be9b0f290f51a459ab4c77475d833f8142c338751d2bf8c41e66f165cf777b7', '\x32f863451afb79bbc828a0c0c584143a9fe1a811115ff7a15fe408a7a4afe6c1', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (50, 50, 1798142771, '70cec893f3c92985', '\x70f32da843eb87d55603e13a47a2ba7e694591b7e862755e4a37416fda643c79', '\x78eabc436f4d6d66d2bb0775d3b19e8f81db5ddb96ad01efa244436c3a3f13ed', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (51, 51, 1798142771, '70cec893f3c92985', '\xa985a50b3b52cb11439989c3fc9de585c4a48d192df54541c63783795509dc1c', '\x218857ecfc35237656e5ac1c26a08565a0265cd7306381e478fc24ffb8d11f8a', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (52, 52, 1798142771, '70cec893f3c92985', '\x7e167ba5493e0de9d3b9071dbf5f557e8d962e0e7c908e96ef534b55e94e66e3', '\xe120e69d9619a821f10f4c2441cf0c7c8dfe818ecc30a95081d2010e820ae2bd', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (53, 53, 1798142771, '70cec893f3c92985', '\xd2c390d627f068b61847b235f829f0620b4b59acd9ec9cc98a1cac121ffef3c5', '\x4c0ab2a076745ddb7cc3cea2417225eb8e38aff359884f6a3f73e0d36774a60f', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (54, 54, 1798142771, '70cec893f3c92985', '\xa3e061e8875a5d100261723a3ffd1702c3f8d78fd8de821bd4567a2b683afbd5', '\xf800e4143684cf9587f5483b81771f1ebe121959981dbf3c2eecf808011397e0', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (55, 55, 1798142771, '70cec893f3c92985', '\x06130c1632614df7855c847973037e2615a3fcbdb8cb5cda27b91e087eb2186e', '\x2e6a44dc9b8e541d9c7da10c60e89f7a5bbcb03aa2cf81a83bb9294cb248e82e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (56, 56, 1798142771, '70cec893f3c92985', '\x6a8964c5bc915882c4fa764944e684d8058e6065761aabe61e59922b41e5b03a', '\x001385f9ba1bd7f58da3bd7a4d22d439e75d6a563f9796cde989c7efddadc31e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (57, 57, 1798142771, '70cec893f3c92985', '\x796dde4bc84587721cd8aff1b7d01b65c7e7cf364b7091cf99a3a043cd284dd4', '\xd391cee0681e0e98297057658af1ee0230e0d8fa5eeb66383dee9198a111db7d', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (58, 58, 1798142771, '70cec893f3c92985', '\x4f15276a8d08c8ec3d9a4238aeeef8839989558080e14f600f6e4f3561ed8464', '\x3047dff327d04f01e31b9e709f0036da79f94222fd0280a8a478322fedd29072', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (59, 59, 1798142771, '70cec893f3c92985', '\x1bdc58f92f63089f6331b4aec753480ee2fec09f9c21961e55da0933061a8f4a', '\xcd0429acf228ba9fed2394127286869df099d1c11c3bd647d60e7cd0c6e78bbc', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (60, 60, 1798142771, '70cec893f3c92985', '\xd4d6dd0aaf5f5f2b85f8cf0a029261015055ccbcd6e96f3d67949a7fcc750889', '\x99f65ba3f88daac7754ccf8de02e15b34c0faaee41e8882db717a96a0109ec3d', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (61, 61, 1798142771, '70cec893f3c92985', '\xdaa4d6093ceab73282a8dc40c89c616526429eda6d50af6225b9cc8915d4b297', '\xfd4c1b7d818cb65d5cb3e68799d4d1299440de8ef7878da6ad0ba4aaf3da0e3c', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (62, 62, 1798142771, '70cec893f3c92985', '\xef6f05f5188af4879a01739627197bac1107bd50e7af8d4d901f89e0ab9c1ee3', '\x1957af05eaf2c94806477c92e2639f107f7b4218fa650f3f486fe7ec37e35894', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (63, 63, 1798142771, '70cec893f3c92985', '\x6ae9a014f209dc8033318596e2720be71278e80b06f901443b795eb595ed1c9b', '\x8d527915596d28e9b211cc3843e4e8d1c0706813122f4c30a234dc2ffc1923a9', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (64, 64, 1798142771, '70cec893f3c92985', '\xbea73aa20f81fe43008b00e2e990ff9903570a865406d607e24500a0d74dd4bf', '\x975127425db647e6f44efa344647708a7580f071c5dbd9b2ab95895a11be9265', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (65, 65, 1798142771, '70cec893f3c92985', '\x5d4a49aaa09e7b163d7be5be42fb2f8878319e3a91c45f77054d807f55440ca3', '\x2f118b8d9f9aefff732bce31ddda4e15553c7e186f3a268e1779679fc58674f8', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (66, 66, 1798142771, '70cec893f3c92985', '\x436aa05e9250bdd211fd3703ede80529dbc2ddd681599e99f883c41be59b5b28', '\x384333058f9009cd34e00b1b4617760f2a16679dbbdb20628835e4e276bc3778', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (67, 67, 1798142771, '70cec893f3c92985', '\x560209175e931126b15fc01aa9a966a65a53c8e8901aea3aa83c8084c9308e66', '\xd2924f93d2be2a2185dbbbfc6177f781d90856b6a47a4bfd1abfa4b770a2af63', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (68, 68, 1798142771, '70cec893f3c92985', '\x56af75fd8602ade75df2078379a7dd2c0ed4026adc854364c4d599e1c928832c', '\x20cb593e21e002d372f2b3eed43d7eeb8036e801766d7524260361c2ae8b3dbc', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (69, 69, 1798142771, '70cec893f3c92985', '\xd1ec1b6db4f5eb919dcd34e25e2330538abafd54ace60b9fe38b2eccc6411859', '\xd0ddfe6981fc6b0e0e69992af67cb87d0c2cd62f9245d698153eac65068ab80c', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (70, 70, 1798142771, '70cec893f3c92985', '\x7e435b94a67350f38978f9db47dcc7405f581edfad60f89e1b4e1af09db9b66f', '\xc4f7f36d6153f274d2b3a875863e60cd08e467f91fb23c6c971d5d3ba328234b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (72, 72, 1798142771, '70cec893f3c92985', '\x8b9f84e01b477cbaba76e7c56fc5c7bd17327d4cce6018a44d5eac4e36bbc190', '\x51e8b18c304ef5f078cb2405552fce94603bf8a25bb8f19d85fbe2697de2bb0b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (73, 73, 1798142771, '70cec893f3c92985', '\xbd6f2482349acd81d5f8abedcfafd08799986e047ccc40e16181fde999631693', '\x988ff0de8eacbc236341761b3bb7d17906b46d31301cfd3b98ac6ff989984ff5', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (74, 74, 1798142772, '70cec893f3c92985', '\xaecdcf8cf6a7b5dcc4d0ef3bed94168f5cc25eab623cf5d36d27aaed25c1aeaa', '\x8a04fb2cd81123d79d5559f3ee38f48fed11e114dfb28847a6482711de7ecd27', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (75, 75, 1798142772, '70cec893f3c92985', '\x8c3cbb4f4592f76fcaa585e7248bea97f374e12e8792ff6707265202ee3affc6', '\xf38bd26b23c4b9657d2e93db240bad7248856b79107229929070adb4943d7372', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (77, 77, 1798142772, '70cec893f3c92985', '\x33948472ed0aaa554471f6790a682eead2fab27993cf61036efaea827cdbfcf2', '\x406625aaf3c98c997ad023149690c6d8ece05d4b1d4e70dc2df0a1f4ec250d76', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (78, 78, 1798142772, '70cec893f3c92985', '\x54e2c54b7bd5a0e10b135d03a2b0b1eebbb44490afe9aeb3627cd4405dbb8ce4', '\x3b52a1d8d23b8102edb46ca4f26bc84bddc8cdaacf2845f4a63dafb3fc9f607b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (79, 79, 1798142772, '70cec893f3c92985', '\x45d3f8717495606640c8229dc6d12b56f1f75cadd0c496231777ca5e6954d3cf', '\x531cb05dc424e0ea15f80e7c4d2013a150ef9d0fa5f73c58ea7c24d02094e03d', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (71, 71, 1798142771, '70cec893f3c92985', '\xa9b0fd91827bcbe6767c4ff11fc937729a878f3ca873b8391cc27c04c3c6113f', '\x1b57ef94b972c603e0b6efbfe81589472864da8a8821774ca9444a0ba050e2d9', '70cec893f3c92985', '\x91269608c048da941d345faa6750bcd70591f49d81d8f6f5351b4f6eebf291c7');
INSERT INTO public.queue_audit_links VALUES (76, 76, 1798142772, '70cec893f3c92985', '\x7217b71dde55c6f1ad008e83cee6eb816828d49d251785799867b258a9de9a97', '\x3548515e126291a6000a20098c303a50a771f23fc0e03e3028b719617b9fb33a', '70cec893f3c92985', '\x56f5d8165e513f7651c992949746ef8dca4c33b9589aed560f33a11a5d611859');
INSERT INTO public.queue_audit_links VALUES (80, 80, 1798142777, '70cec893f3c92985', '\xb407548b5a3534d87380c8580cf5756461a288829cf28bf99194fb44f78ebd5d', '\x7124c3e5df99c8fc74a254d7eb9821bc332e005db7fd4d270e2c4d983ff25e0c', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (81, 81, 1798142777, '70cec893f3c92985', '\x29ed35c6cdd9287d3bf2925e09a27ebc5f8c625f9cf4e1f323caed1fd813aa43', '\x6ff05cad975882d5d521eef6587db8bed80a31af7e8f5775808ff47b6aeac184', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (82, 82, 1798142777, '70cec893f3c92985', '\x6de18a29a3c3bee55e63379cd06c359d06eb386db101ab0d248bf2997eb543ec', '\xb20fb65032af7d5db7b110d4d25c0a5fc03fa764b9154e0eb45cd12aec1fbf21', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (83, 83, 1798142777, '70cec893f3c92985', '\x0a8db687eb8d6740f86469600e5bce9d5682dc571adcc0ddc9d6ccce6f074d79', '\xd8dd20b1ac560f2ad380199a1bd681ec0f17bbeb8a040b4106da9e52ca441997', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (84, 84, 1798142777, '70cec893f3c92985', '\x7b0ae098eb42a3a2f052760f9b44184ddc51eaf1da485d036af15d46daf23eca', '\x5cd03d9cffeef4eece48f1b910a5f05b4aa5f4a9e28c7f51868c89269bee5c25', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (85, 85, 1798142777, '70cec893f3c92985', '\x474315e649b117d087b554cab4b958cccfebac25d67f0d4b0999c1aa880fdbae', '\x9a4015c311bf8122f5b41d418a482757f75b7c2830d77ca1cf11bfc2a9280b25', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (86, 86, 1798142777, '70cec893f3c92985', '\x67f66871484f28d53202b4f1c167a90f385e09d92429afb8642d8959a8fee59a', '\x65df0fa382f70f3b5633c8d9bf558663861713c33a29e9d7fc15775f71e6c9a7', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (87, 87, 1798142777, '70cec893f3c92985', '\x2433da04c33712aa3198b34775fb2f00d4eb92455026b49bca3884a480630cf3', '\x3d1129793cdab1b6e1d3f0b4baa184d05919deb8ffba44dcadf4099f3591e986', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (88, 88, 1798142777, '70cec893f3c92985', '\x321b8fb266296df11b05ae6f8bc54f918fbe8edc52f31582af23dc2f448a2756', '\xe4913354d61e1e64814a0a0ad861a7a9c85e703b0cd507e8848388432046d728', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (89, 89, 1798142777, '70cec893f3c92985', '\x38e2f1b30a9fe5323b120897ac8873753b74f4030307e34c7c6e3b56dec035e6', '\xa78e25884ce3a723fbefa822bd213b577f50b74d4db15a99aca28c244614149c', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (90, 90, 1798142777, '70cec893f3c92985', '\xca71cf2cc4d3b016ec92c0ea78f3562813c51b2632715c3e8beaaa270545585e', '\x2a0fbca790f5c2b6eb4c457ae39a90a87030b478dc9e0ae2746300aff475ad81', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (91, 91, 1798142777, '70cec893f3c92985', '\x5efbee7491417021d02bceccd3eb68c5624559319470269657e00c9953555975', '\x80299da9a51a37ab6452b150c4b111ff437d83772290ba77b2667d84ac2f87d2', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (92, 92, 1798142777, '70cec893f3c92985', '\x854414e891e3f653204b392d6c93e63a6ee4eb3b569e693c816742cf1ed69722', '\xe49a7fe9e71feb06aae41c04921c549354b325f6c75c881d088bcf47aedf678c', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (93, 93, 1798142777, '70cec893f3c92985', '\x1851a9b4af19e0491277346992967598e9a88a8f2119aa0f9232a71511543e02', '\xd224e0e4e2803690b4cc5f430ecbd5dc54f088327bce6b82608adece5c3aea82', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (94, 94, 1798142777, '70cec893f3c92985', '\xda3f7606c48ce6f208de8159c566e67f01a4bf8a581b7df332ca87a0f1af7e11', '\xb645285fb89a4572ca9fbbd3b608c6e4469a312b17b73cd0fa77162436f9cf4a', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (95, 95, 1798142777, '70cec893f3c92985', '\x853284baf183835aab6d316c71b8d72c0a829647f8d013fd3d8ab6fce65be0cf', '\xa2269bdab4436db8c74e92445fdb002e93cd074099926fb85ab6228e8f8c93e5', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (96, 96, 1798142777, '70cec893f3c92985', '\x0e09bf532652c5d301fb8715d3336dad71f43857ca5f847366391c145f4fcfd9', '\x1238488eed42bf134f13624c7b54087d6f52501b581a775de065bdf0aabd00aa', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (97, 97, 1798142777, '70cec893f3c92985', '\x401f9101a9db0a3cf39e9df4f905c2e1e6e0baa12cb431da938bd556b777335c', '\xdc1ee5904d700693ea4c309057cf39aafb1e58d277b4c6074955732d09b1277f', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (98, 98, 1798142777, '70cec893f3c92985', '\x8b40002a3943943244fa38e20c24b2120472b57674a38b5b912a4ef17509665f', '\x286d99bf6d3a50c64136f5dc1bdfa092a9c9efe0fc08ba4aae109b40a9da6c00', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (99, 99, 1798142777, '70cec893f3c92985', '\x1ce2d9378ea951c89b6d50a1d98909366159f3a01f5ac19dc4337f8f653fd4fa', '\x1980d08fc66a78bb039ee866d58c234869504118622b4b228101995304127893', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (100, 100, 1798142777, '70cec893f3c92985', '\x851f48ad2ab41d444fdbbc50c6f59f8aa9337801818c5fcbae22f45cdedfe575', '\x41a4feb951b2674cda980f24f65323e3261c2280a9078c1197958a3f708ef46a', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (101, 101, 1798142777, '70cec893f3c92985', '\xdb07389751875e0dd407273b839183d7f4f73e2f42ed8e127e5e39bb1f9583c6', '\x1b63183366d19be04c95300c91c6a3ef0002bf1d39cb1864cf38ea4599befec6', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (102, 102, 1798142777, '70cec893f3c92985', '\x80a17dcd878fa39b01ccd848471dfef90200dc9e7a60c666b20a7dca30964840', '\x9c3c7d04aa37bc27c8bb0a6abacbc106b56014d7bde0ba29452098f56721971a', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (103, 103, 1798142778, '70cec893f3c92985', '\x3a8f666f2ff64cb848ae83f840e177246a743917427cd9f24f0e87e2c6078d6c', '\x6658c984617dd6b4974a60be704d2d51929d1214af51b0a14914a58668fbbd5d', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (104, 104, 1798142778, '70cec893f3c92985', '\x826178da0b3548f967f755fa44041fc15307051cac9b418526a27b8d292fb8db', '\x084e70752ffa9ec82c2ed415771167a54e8a5441dd7cad3364656d9f679a9de8', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (105, 105, 1798142778, '70cec893f3c92985', '\xca088cc6cccf4ad32f3654cfe9cddbe30b127ca061897187c5886aec7481bf0c', '\x4a886e5dfb7843bb4e81ebeb9473e8c0fcd1ec8044f17be2662ad5b00c4e4d86', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (106, 106, 1798142778, '70cec893f3c92985', '\x35cc129e885aa7b6dc555781d3c3f908748d4cd53499de3116269867bb1917c7', '\x8b8500fdef3fb26d11bf4214cd31c2844d384111434b77c98447dfd3324f52d7', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (107, 107, 1798142778, '70cec893f3c92985', '\xaa28de89fa989a5bb8914a4b0a53d7c54775a2aa2173ea0e2a05049f101cd88c', '\x107457af130277621807f283d572d8e5c10aa68e4fa6f25c6aab66fbce962581', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (108, 108, 1798142778, '70cec893f3c92985', '\x4007a6bf0e9f930639753b1fcc5e75c953cc02f04263ba4174f4322553f12309', '\x22e72ccb19fa8d294ff2911bca6ff73097b41e811993e6672746b356a65ada96', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (109, 109, 1798142778, '70cec893f3c92985', '\xaa503296adb487b6600ca1ad5827f3f552f78bdbaedb0cb6fcdd8e862a1323d9', '\x582a4b1e575b76e781cc30950c8b5755a9f9f190551ba46168d2181c0cd4fdb2', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (110, 110, 1798142778, '70cec893f3c92985', '\x19e62e870f80ae3261ddf878715af97be07333f9de42db11229aa908295a7d73', '\xd2a7a4a1346d1bbd746d59d2a64586866ab59827ef9558de6174a3fc7887895c', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (111, 111, 1798142778, '70cec893f3c92985', '\xf1da390c8aedc88aa3add4d285054b8533d445f5d54f438182e79d78c4efc24b', '\xc9d637bc02d00711eb2a7ce58f21af0dc01c8859aa20e12c4311632613411c0b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (112, 112, 1798142778, '70cec893f3c92985', '\x9d451a7b1f8bbaaddeac8da40833b55b6b25b3b4790d7de6aaa285ee1961c307', '\xf41408ea0b5328d503dccd602497595d898dd2a733b414262f76bb17898879da', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (113, 113, 1798142778, '70cec893f3c92985', '\x48aa7478ffef905cdece5a68083a4adb2e0d9b8991a5898792a9cd13adb5fba5', '\x345b2f62d8c7debdefec141df3ed80b71fc9d18dc20aaf5dc9ac197a09cabf76', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (114, 114, 1798142778, '70cec893f3c92985', '\x12f5fb99f32292054260d34a10d025c42ea6edad7c8b55b042d43bd5bb292bee', '\xe5138c532877105ecadf9c93d306a6a5b0f282027e162bfa30fd26cf40a09434', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (115, 115, 1798142778, '70cec893f3c92985', '\xecedd40ad2d35a69521d0e72d3199e06b3eeeb432841882883d415ad0fad2350', '\x8492619cc00ef0bae39cfad7b34dc7735c82d49b18375752c28fc94dad21b851', NULL, NULL);
INSERT INTO public.queue_backup_codes VALUES ('7bf57d8e-535c-4796-b26d-97bef7d48444', '\xa53c2d8f940307cada88ae25a1768a60993ef3ffff2a12069b9e0eefa1ccbe5f', '70cec893f3c92985', '90c55844-ab90-47d2-8e70-c2699aaabc41', '2026-12-24 20:06:09.765649+00', '2026-12-24 20:06:09.771445+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('7bf57d8e-535c-4796-b26d-97bef7d48444', '\xeb91344c4b38a5a1f61750d1f6631d0d7db6ec53c60f1e91f6f2e2aa24688a30', '70cec893f3c92985', '90c55844-ab90-47d2-8e70-c2699aaabc41', '2026-12-24 20:06:09.765649+00', '2026-12-24 20:06:09.771445+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('7bf57d8e-535c-4796-b26d-97bef7d48444', '\xe2d961e64f9874e2dfc0cfea769b6cef490eba39b0a76da0f84eaaa0ac5a3381', '70cec893f3c92985', '90c55844-ab90-47d2-8e70-c2699aaabc41', '2026-12-24 20:06:09.765649+00', '2026-12-24 20:06:09.771445+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('7bf57d8e-535c-4796-b26d-97bef7d48444', '\x2b103c3e0dbfe29dc2fb9080479a630bc9866ec1a3ca1e60f5b4f7decfd74cad', '70cec893f3c92985', '90c55844-ab90-47d2-8e70-c2699aaabc41', '2026-12-24 20:06:09.765649+00', '2026-12-24 20:06:09.771445+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('7bf57d8e-535c-4796-b26d-97bef7d48444', '\x3616691b6bc5f83f507d910b2c22567d55b5ccd52b390c84b62bf0afd7117632', '70cec893f3c92985', '90c55844-ab90-47d2-8e70-c2699aaabc41', '2026-12-24 20:06:09.765649+00', '2026-12-24 20:06:09.771445+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('7bf57d8e-535c-4796-b26d-97bef7d48444', '\x23b9cf97752d903388e680430a0531d46d1823eabc177e1093b264456ead4b0c', '70cec893f3c92985', '90c55844-ab90-47d2-8e70-c2699aaabc41', '2026-12-24 20:06:09.765649+00', '2026-12-24 20:06:09.771445+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('7bf57d8e-535c-4796-b26d-97bef7d48444', '\xb7a8be37f25ae16cadd15308bc6813ba3b873317c4568732c3d023b73852bb39', '70cec893f3c92985', '90c55844-ab90-47d2-8e70-c2699aaabc41', '2026-12-24 20:06:09.765649+00', '2026-12-24 20:06:09.771445+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('7bf57d8e-535c-4796-b26d-97bef7d48444', '\x6719a41f0aaada2c22b8d05f4c29184083f15a4248cae911f2c12e23e134b2cc', '70cec893f3c92985', '90c55844-ab90-47d2-8e70-c2699aaabc41', '2026-12-24 20:06:09.765649+00', '2026-12-24 20:06:09.771445+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('7bf57d8e-535c-4796-b26d-97bef7d48444', '\x08821f71364edc8efa0ae30da0345093ca19df00683128197a904e263f8def93', '70cec893f3c92985', '90c55844-ab90-47d2-8e70-c2699aaabc41', '2026-12-24 20:06:09.765649+00', '2026-12-24 20:06:09.771445+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('7bf57d8e-535c-4796-b26d-97bef7d48444', '\xae644d6237b6d73a82ebb9f542e531da8978eb7b201e9bcd494b04bb3dca5088', '70cec893f3c92985', '90c55844-ab90-47d2-8e70-c2699aaabc41', '2026-12-24 20:06:09.765649+00', '2026-12-24 20:06:09.771445+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', '\x9bdba349f818ed79d4b2cb102a061fedd4296365d707572f90a9452e3172de26', '70cec893f3c92985', '125b1943-d000-4ecb-9ef7-44b87b5ad73a', '2026-12-24 20:06:10.440444+00', '2026-12-24 20:06:10.449969+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', '\x14ba3f3b45562810724a8738716b10994c548f35baaceddd3d119fa5e6835c2f', '70cec893f3c92985', '125b1943-d000-4ecb-9ef7-44b87b5ad73a', '2026-12-24 20:06:10.440444+00', '2026-12-24 20:06:10.449969+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', '\x763d396c571abbe57dfb8213f5f681fcfb343f1db1cef04a683746715cc9f4a6', '70cec893f3c92985', '125b1943-d000-4ecb-9ef7-44b87b5ad73a', '2026-12-24 20:06:10.440444+00', '2026-12-24 20:06:10.449969+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', '\x0674f1d7460845fe277783bc0d54fe0e1650d35939b28503def2337bb5f8348c', '70cec893f3c92985', '125b1943-d000-4ecb-9ef7-44b87b5ad73a', '2026-12-24 20:06:10.440444+00', '2026-12-24 20:06:10.449969+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', '\xd1e32e11a673acdae7b6999005722c885c9bb5e6351e720c1b5a57130f8397ec', '70cec893f3c92985', '125b1943-d000-4ecb-9ef7-44b87b5ad73a', '2026-12-24 20:06:10.440444+00', '2026-12-24 20:06:10.449969+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', '\xaef82e9e61b3d99468cb3eb3c710f781829942c274f8f0e2eb847fa4c134b703', '70cec893f3c92985', '125b1943-d000-4ecb-9ef7-44b87b5ad73a', '2026-12-24 20:06:10.440444+00', '2026-12-24 20:06:10.449969+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', '\xd4c9fb437cd4fbf79ee3f429378cf0b5f7d6e072c0b82e1d9b010717bc369c93', '70cec893f3c92985', '125b1943-d000-4ecb-9ef7-44b87b5ad73a', '2026-12-24 20:06:10.440444+00', '2026-12-24 20:06:10.449969+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', '\x91b8f1511f3b283f5a667cdcc56b4c175b883815c3bd6ae4af32841fa8a0a944', '70cec893f3c92985', '125b1943-d000-4ecb-9ef7-44b87b5ad73a', '2026-12-24 20:06:10.440444+00', '2026-12-24 20:06:10.449969+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', '\x27e25d69a59c5279761427836c6fc3bd66596332305bc107a4a198c4f73d04bc', '70cec893f3c92985', '125b1943-d000-4ecb-9ef7-44b87b5ad73a', '2026-12-24 20:06:10.440444+00', '2026-12-24 20:06:10.449969+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', '\x36eabb6f05aad78fbce99b71a65bd9b97bf8f01cd44a437bc861aaea0393c513', '70cec893f3c92985', '125b1943-d000-4ecb-9ef7-44b87b5ad73a', '2026-12-24 20:06:10.440444+00', '2026-12-24 20:06:10.449969+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('ae5d70fe-cd25-44c6-a049-c400ede15540', '\x8fd048c30aa78010165546000aa6faf2f24c48bb2d44720fa2290e7216b8de7a', '70cec893f3c92985', 'f320cd94-ee50-41f0-8945-c05bc4b46007', '2026-12-24 20:06:11.250234+00', '2026-12-24 20:06:11.256895+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('ae5d70fe-cd25-44c6-a049-c400ede15540', '\xe4a697fe5e0724a4a7820a765c0dce0a39f6cbf4ab0b4979a0df850c51fdbd84', '70cec893f3c92985', 'f320cd94-ee50-41f0-8945-c05bc4b46007', '2026-12-24 20:06:11.250234+00', '2026-12-24 20:06:11.256895+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('ae5d70fe-cd25-44c6-a049-c400ede15540', '\xb804c2b1e546170592310a9349ef4ec006b2b9198a16d892e2f6e54dbbc579d2', '70cec893f3c92985', 'f320cd94-ee50-41f0-8945-c05bc4b46007', '2026-12-24 20:06:11.250234+00', '2026-12-24 20:06:11.256895+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('ae5d70fe-cd25-44c6-a049-c400ede15540', '\x4f16713488aed1c41f23a7e474061a7b97d5b59e6a48324c0e1942905be63a36', '70cec893f3c92985', 'f320cd94-ee50-41f0-8945-c05bc4b46007', '2026-12-24 20:06:11.250234+00', '2026-12-24 20:06:11.256895+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('ae5d70fe-cd25-44c6-a049-c400ede15540', '\x61487e8e740b21157b69072a5026d36d436e84a7dc2ab2314b677b6a823a8447', '70cec893f3c92985', 'f320cd94-ee50-41f0-8945-c05bc4b46007', '2026-12-24 20:06:11.250234+00', '2026-12-24 20:06:11.256895+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('ae5d70fe-cd25-44c6-a049-c400ede15540', '\x8031ce50cbcf3bb938e698f42446e65b3517ca11d79a69805b85164af222b414', '70cec893f3c92985', 'f320cd94-ee50-41f0-8945-c05bc4b46007', '2026-12-24 20:06:11.250234+00', '2026-12-24 20:06:11.256895+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('ae5d70fe-cd25-44c6-a049-c400ede15540', '\xd4e969c252ea65476ca4d312cb397bf73c2452c6f53a3e434226a8cf4c1c2dde', '70cec893f3c92985', 'f320cd94-ee50-41f0-8945-c05bc4b46007', '2026-12-24 20:06:11.250234+00', '2026-12-24 20:06:11.256895+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('ae5d70fe-cd25-44c6-a049-c400ede15540', '\xf036bc75a6dab83df340fa8f5fee9d2c8120e280a7a3b2a5db25430c60b88bfd', '70cec893f3c92985', 'f320cd94-ee50-41f0-8945-c05bc4b46007', '2026-12-24 20:06:11.250234+00', '2026-12-24 20:06:11.256895+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('ae5d70fe-cd25-44c6-a049-c400ede15540', '\x304490934a6d5c20c0adf748b9ef4b460b275574c6e29a925bb2c3ddc80a064b', '70cec893f3c92985', 'f320cd94-ee50-41f0-8945-c05bc4b46007', '2026-12-24 20:06:11.250234+00', '2026-12-24 20:06:11.256895+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('ae5d70fe-cd25-44c6-a049-c400ede15540', '\xed956ba6787770041c5c3d92a4ae4a256ccc857d4847903cca0aee4f08fe96f8', '70cec893f3c92985', 'f320cd94-ee50-41f0-8945-c05bc4b46007', '2026-12-24 20:06:11.250234+00', '2026-12-24 20:06:11.256895+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', '\xddf2435328137e4efe28554156b115290952a344b4f6f27e86bee77f78b82c8c', '70cec893f3c92985', '8e05853a-0d28-44dd-b40b-f1b415c3568c', '2026-12-24 20:06:17.192182+00', '2026-12-24 20:06:17.196258+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', '\x817c0c942f7762c79508d0d1b76e81091e1fc7de06b0235eaaf80701623d4495', '70cec893f3c92985', '8e05853a-0d28-44dd-b40b-f1b415c3568c', '2026-12-24 20:06:17.192182+00', '2026-12-24 20:06:17.196258+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', '\x452a878a2a7fe6ab4960c879a20ce50ce8d3c925cab2398ddd89b422cf57738b', '70cec893f3c92985', '8e05853a-0d28-44dd-b40b-f1b415c3568c', '2026-12-24 20:06:17.192182+00', '2026-12-24 20:06:17.196258+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', '\x0668af2fc002f8b8f555e13172567a47388bb7ef146d59b747f28a4b028b537d', '70cec893f3c92985', '8e05853a-0d28-44dd-b40b-f1b415c3568c', '2026-12-24 20:06:17.192182+00', '2026-12-24 20:06:17.196258+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', '\x06e3522556fd00f8f0b5531430ca27af096ae2bd1a5560d4aba3b2a8ae3a08cc', '70cec893f3c92985', '8e05853a-0d28-44dd-b40b-f1b415c3568c', '2026-12-24 20:06:17.192182+00', '2026-12-24 20:06:17.196258+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', '\xccdbfba980037d057e46be3a7629dcba2bc30e48742277c9fd11fa98fc4bc565', '70cec893f3c92985', '8e05853a-0d28-44dd-b40b-f1b415c3568c', '2026-12-24 20:06:17.192182+00', '2026-12-24 20:06:17.196258+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', '\xe44f9a594edc9b86f469537e03ed688914967557f68bf786ba74d0b28e75acee', '70cec893f3c92985', '8e05853a-0d28-44dd-b40b-f1b415c3568c', '2026-12-24 20:06:17.192182+00', '2026-12-24 20:06:17.196258+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', '\xcd769950842ef26ae9b79c6f3765b84c53635cd5fda06d49548c3b6d73d9f8d9', '70cec893f3c92985', '8e05853a-0d28-44dd-b40b-f1b415c3568c', '2026-12-24 20:06:17.192182+00', '2026-12-24 20:06:17.196258+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', '\x2410fb83a1808465f866378a553fa05a74bcae7c5f2e4b51a6fb39ed013069fe', '70cec893f3c92985', '8e05853a-0d28-44dd-b40b-f1b415c3568c', '2026-12-24 20:06:17.192182+00', '2026-12-24 20:06:17.196258+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', '\xea0e8ac439ba07a3c96020a4c65df6e740e0a7b00f9776015e2bac0205be5605', '70cec893f3c92985', '8e05853a-0d28-44dd-b40b-f1b415c3568c', '2026-12-24 20:06:17.192182+00', '2026-12-24 20:06:17.196258+00', NULL);
INSERT INTO public.queue_billing_cancellations OVERRIDING SYSTEM VALUE VALUES (2, 'cus_TH25IHIJUBAA3BMFQROM7THMYB', '{}', 'cs_test_S34Q5WCJCYOT3DHQCC6FH43JFE');
INSERT INTO public.queue_billing_cancellations OVERRIDING SYSTEM VALUE VALUES (3, 'cus_leaver', '{sub_leaver}', 'cs_test_S34Q5WCJCYOT3DHQCC6FH43JFE');
INSERT INTO public.queue_billing_checkouts VALUES ('586a420a-1b42-4e68-9e53-d367167c9f34', 'cs_test_S34Q5WCJCYOT3DHQCC6FH43JFE', '\x1bf6b85db4c6575cc6a5f514b86f43a7b697ea4321759b54e8d7f7a7d5145cdc', 1);
INSERT INTO public.queue_billing_checkouts VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', 'cs_test_BHO5F4ZLWGDAGJRHHHN3VRLAYG', '\x8c9d79a2523f68eaff6f360abd2dc1165e8dd2989de100367ee1f2f882149102', 2);
INSERT INTO public.queue_billing_erased VALUES ('\xf9e94b4697f17a7de748dd92079c889797804bf80dbb55fc40412bf10ba2208d', true);
INSERT INTO public.queue_billing_erased VALUES ('\x2dbe6a7d3e114b575f70e591aebdee971e378630fc649ea6545d0ca6e09ec6fe', false);
INSERT INTO public.queue_billing_events OVERRIDING SYSTEM VALUE VALUES ('evt_TDNKDTS5K7JTSO7MYZ35A7VIY2', 1, 'customer.subscription.updated', 'applied', '2026-12-24 20:06:11.155349+00', '\x7b2263726561746564223a313738303030303030302c2264617461223a7b226f626a656374223a7b22637573746f6d6572223a226375735f31222c226964223a227375625f31222c226974656d73223a7b2264617461223a5b7b2263757272656e745f706572696f645f656e64223a343037303930383830302c2263757272656e745f706572696f645f7374617274223a313738303030303030302c226964223a2273695f70726963655f70726f222c227072696365223a7b226964223a2270726963655f70726f227d7d5d7d2c226d65746164617461223a7b22637573746f6d65725f6964223a2234316266306234662d636131312d346431332d626333612d376264653537613239306331227d2c226f626a656374223a22737562736372697074696f6e222c22737461747573223a22616374697665227d7d2c226964223a226576745f54444e4b445453354b374a54534f374d595a3335413756495932222c226c6976656d6f6465223a66616c73652c226f626a656374223a226576656e74222c2274797065223a22637573746f6d65722e737562736372697074696f6e2e75706461746564227d', 'cus_1', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 1, NULL, '');
INSERT INTO public.queue_billing_events OVERRIDING SYSTEM VALUE VALUES ('evt_UY2NYM7OTQ6QBBCVIB6ZIKDJNF', 2, 'customer.subscription.updated', 'applied', '2026-12-24 20:06:12.11181+00', '\x7b2263726561746564223a313738303030303030302c2264617461223a7b226f626a656374223a7b22637573746f6d6572223a226375735f6c6170736564222c226964223a227375625f6c6170736564222c226974656d73223a7b2264617461223a5b7b2263757272656e745f706572696f645f656e64223a313739383133353537322c2263757272656e745f706572696f645f7374617274223a313738303030303030302c226964223a2273695f70726963655f70726f222c227072696365223a7b226964223a2270726963655f70726f227d7d5d7d2c226d65746164617461223a7b22637573746f6d65725f6964223a2265356530376439312d636531642d343131352d393237632d306633623133626365316466227d2c226f626a656374223a22737562736372697074696f6e222c22737461747573223a22616374697665227d7d2c226964223a226576745f5559324e594d374f54513651424243564942365a494b444a4e46222c226c6976656d6f6465223a66616c73652c226f626a656374223a226576656e74222c2274797065223a22637573746f6d65722e737562736372697074696f6e2e75706461746564227d', 'cus_lapsed', 'e5e07d91-ce1d-4115-927c-0f3b13bce1df', 1, NULL, '');
INSERT INTO public.queue_billing_events OVERRIDING SYSTEM VALUE VALUES ('evt_67WF3VGBSQOA7HZUJEKPNVZUUI', 3, 'customer.subscription.created', 'applied', '2026-12-24 20:06:17.739319+00', '\x7b2263726561746564223a313738303030303030302c2264617461223a7b226f626a656374223a7b22637573746f6d6572223a226375735f6c6561766572222c226964223a227375625f6c6561766572222c226974656d73223a7b2264617461223a5b7b2263757272656e745f706572696f645f656e64223a343037303930383830302c2263757272656e745f706572696f645f7374617274223a313738303030303030302c226964223a2273695f70726963655f70726f222c227072696365223a7b226964223a2270726963655f70726f227d7d5d7d2c226d65746164617461223a7b22637573746f6d65725f6964223a2235383661343230612d316234322d346536382d396535332d643336373136376339663334227d2c226f626a656374223a22737562736372697074696f6e222c22737461747573223a22616374697665227d7d2c226964223a226576745f363757463356474253514f4137485a554a454b504e565a555549222c226c6976656d6f6465223a66616c73652c226f626a656374223a226576656e74222c2274797065223a22637573746f6d65722e737562736372697074696f6e2e63726561746564227d', 'cus_leaver', '586a420a-1b42-4e68-9e53-d367167c9f34', 1, NULL, '');
INSERT INTO public.queue_billing_events OVERRIDING SYSTEM VALUE VALUES ('evt_V7DCOQ3DI4G2FVY5RDXVEREXCF', 4, 'customer.subscription.created', 'applied', '2026-12-24 20:06:17.777538+00', '\x7b2263726561746564223a313738303030303030302c2264617461223a7b226f626a656374223a7b22637573746f6d6572223a226375735f7061796572222c226964223a227375625f7061796572222c226974656d73223a7b2264617461223a5b7b2263757272656e745f706572696f645f656e64223a343037303930383830302c2263757272656e745f706572696f645f7374617274223a313738303030303030302c226964223a2273695f70726963655f70726f222c227072696365223a7b226964223a2270726963655f70726f227d7d5d7d2c226d65746164617461223a7b22637573746f6d65725f6964223a2233663063643735362d633562322d343134302d386264652d653666363831393834343632227d2c226f626a656374223a22737562736372697074696f6e222c22737461747573223a22616374697665227d7d2c226964223a226576745f563744434f513344493447324656593552445856455245584346222c226c6976656d6f6465223a66616c73652c226f626a656374223a226576656e74222c2274797065223a22637573746f6d65722e737562736372697074696f6e2e63726561746564227d', 'cus_payer', '3f0cd756-c5b2-4140-8bde-e6f681984462', 1, NULL, '');
INSERT INTO public.queue_billing_links VALUES ('cus_1', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', true, 'metadata', '2026-05-28 20:26:40+00', 'evt_TDNKDTS5K7JTSO7MYZ35A7VIY2', NULL, NULL, '{}');
INSERT INTO public.queue_billing_links VALUES ('cus_lapsed', 'e5e07d91-ce1d-4115-927c-0f3b13bce1df', true, 'metadata', '2026-05-28 20:26:40+00', 'evt_UY2NYM7OTQ6QBBCVIB6ZIKDJNF', NULL, NULL, '{}');
INSERT INTO public.queue_billing_links VALUES ('cus_TH25IHIJUBAA3BMFQROM7THMYB', '586a420a-1b42-4e68-9e53-d367167c9f34', true, 'checkout', '2026-12-24 20:06:17.728077+00', '', NULL, NULL, '{}');
INSERT INTO public.queue_billing_links VALUES ('cus_leaver', '586a420a-1b42-4e68-9e53-d367167c9f34', true, 'metadata', '2026-05-28 20:26:40+00', 'evt_67WF3VGBSQOA7HZUJEKPNVZUUI', NULL, NULL, '{}');
INSERT INTO public.queue_billing_links VALUES ('cus_ZHOF2STDTGFS4PSJSFSF63SKSI', '3f0cd756-c5b2-4140-8bde-e6f681984462', true, 'checkout', '2026-12-24 20:06:17.770973+00', '', NULL, NULL, '{}');
INSERT INTO public.queue_billing_links VALUES ('cus_payer', '3f0cd756-c5b2-4140-8bde-e6f681984462', true, 'metadata', '2026-05-28 20:26:40+00', 'evt_V7DCOQ3DI4G2FVY5RDXVEREXCF', NULL, NULL, '{}');
INSERT INTO public.queue_billing_links VALUES ('cus_imported', '01a2a9a9-5aaa-7ae1-aa26-7c75a9afb717', true, 'api', '0001-01-01 00:00:00+00', 'import', NULL, '2026-12-24 20:06:18.029883+00', '{antlers-pro}');
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (1, 'customer', 5, 'cus_1', 'cus_1', '{"id": "cus_1", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:06:11.187502+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (2, 'subscription', 6, 'sub_1', 'cus_1', '{"id": "sub_1", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2099-01-01T00:00:00Z", "stripe_customer_id": "cus_1", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}', '[{"data": {"id": "sub_1", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2099-01-01T00:00:00Z", "stripe_customer_id": "cus_1", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}, "step": 2, "final": false, "digest": "c020832655da17f3f946e47fa53327f8", "second": 1780000000, "status": "active", "customer": "cus_1", "event_id": "evt_TDNKDTS5K7JTSO7MYZ35A7VIY2", "replaces": ""}]', '2026-12-24 20:06:11.189927+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (4, 'customer', 13, 'cus_lapsed', 'cus_lapsed', '{"id": "cus_lapsed", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:06:12.12098+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (5, 'subscription', 14, 'sub_lapsed', 'cus_lapsed', '{"id": "sub_lapsed", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2026-12-24T18:06:12Z", "stripe_customer_id": "cus_lapsed", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}', '[{"data": {"id": "sub_lapsed", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2026-12-24T18:06:12Z", "stripe_customer_id": "cus_lapsed", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}, "step": 2, "final": false, "digest": "9b93a1f415df626f957372aa917bca44", "second": 1780000000, "status": "active", "customer": "cus_lapsed", "event_id": "evt_UY2NYM7OTQ6QBBCVIB6ZIKDJNF", "replaces": ""}]', '2026-12-24 20:06:12.123073+00', '2026-12-24 21:06:12.185647+00');
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (3, 'customer', 16, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (6, 'customer', 20, 'cus_TH25IHIJUBAA3BMFQROM7THMYB', 'cus_TH25IHIJUBAA3BMFQROM7THMYB', '{"id": "cus_TH25IHIJUBAA3BMFQROM7THMYB", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:06:17.728916+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (7, 'customer', 25, 'cus_leaver', 'cus_leaver', '{"id": "cus_leaver", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:06:17.746433+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (8, 'subscription', 26, 'sub_leaver', 'cus_leaver', '{"id": "sub_leaver", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2099-01-01T00:00:00Z", "stripe_customer_id": "cus_leaver", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}', '[{"data": {"id": "sub_leaver", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2099-01-01T00:00:00Z", "stripe_customer_id": "cus_leaver", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}, "step": 0, "final": false, "digest": "26bd78a2941051ab737c06498e6c819e", "second": 1780000000, "status": "active", "customer": "cus_leaver", "event_id": "evt_67WF3VGBSQOA7HZUJEKPNVZUUI", "replaces": ""}]', '2026-12-24 20:06:17.749383+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (9, 'customer', 30, 'cus_ZHOF2STDTGFS4PSJSFSF63SKSI', 'cus_ZHOF2STDTGFS4PSJSFSF63SKSI', '{"id": "cus_ZHOF2STDTGFS4PSJSFSF63SKSI", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:06:17.77142+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (10, 'customer', 35, 'cus_payer', 'cus_payer', '{"id": "cus_payer", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:06:17.784106+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (11, 'subscription', 36, 'sub_payer', 'cus_payer', '{"id": "sub_payer", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2099-01-01T00:00:00Z", "stripe_customer_id": "cus_payer", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}', '[{"data": {"id": "sub_payer", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2099-01-01T00:00:00Z", "stripe_customer_id": "cus_payer", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}, "step": 0, "final": false, "digest": "65ba5daef19f4564f7c32dacbf44246d", "second": 1780000000, "status": "active", "customer": "cus_payer", "event_id": "evt_V7DCOQ3DI4G2FVY5RDXVEREXCF", "replaces": ""}]', '2026-12-24 20:06:17.787081+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (12, 'customer', 38, 'cus_imported', 'cus_imported', '{"id": "cus_imported", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:06:18.029883+00', NULL);
INSERT INTO public.queue_breaches VALUES (37, 'breach.reported', 'operator:01a2a9a9-3e27-77fc-99fa-4636541821cc', '2026-12-24 20:06:10.823013+00', '2026-12-24 20:06:11.239313+00', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (1, '2026-12-24 20:06:09.741878+00', 'changed', '7bf57d8e-535c-4796-b26d-97bef7d48444', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (2, '2026-12-24 20:06:09.7628+00', 'changed', '7bf57d8e-535c-4796-b26d-97bef7d48444', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (3, '2026-12-24 20:06:09.7791+00', 'ended', '7bf57d8e-535c-4796-b26d-97bef7d48444', '01a2a9a9-3a41-7285-acce-87d2e75f7245', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (4, '2026-12-24 20:06:10.222149+00', 'changed', '00000000-0000-0000-0000-000000000000', NULL, 1);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (5, '2026-12-24 20:06:10.222431+00', 'ended', '7bf57d8e-535c-4796-b26d-97bef7d48444', '01a2a9a9-3a6f-788e-912f-fe11e9a8feec', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (6, '2026-12-24 20:06:10.383963+00', 'changed', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (7, '2026-12-24 20:06:10.432118+00', 'changed', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (8, '2026-12-24 20:06:10.465875+00', 'ended', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', '01a2a9a9-3cc7-71b9-9801-001155110855', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (9, '2026-12-24 20:06:10.492958+00', 'changed', '9df09e4b-c61e-47b9-9791-fc6f193fffe7', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (10, '2026-12-24 20:06:10.739118+00', 'changed', '01a2a9a9-3e27-77fc-99fa-4636541821cc', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (11, '2026-12-24 20:06:10.788214+00', 'changed', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (12, '2026-12-24 20:06:10.818414+00', 'changed', '01a2a9a9-3e27-77fc-99fa-4636541821cc', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (13, '2026-12-24 20:06:10.81863+00', 'changed', '01a2a9a9-3e6f-77d1-a1f2-dbfeaa1fb406', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (14, '2026-12-24 20:06:11.131937+00', 'changed', '01a2a9a9-3e27-77fc-99fa-4636541821cc', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (15, '2026-12-24 20:06:11.132264+00', 'changed', '01a2a9a9-3e6f-77d1-a1f2-dbfeaa1fb406', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (16, '2026-12-24 20:06:11.147241+00', 'changed', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (17, '2026-12-24 20:06:11.200306+00', 'changed', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (18, '2026-12-24 20:06:11.223755+00', 'changed', 'ae5d70fe-cd25-44c6-a049-c400ede15540', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (19, '2026-12-24 20:06:11.248275+00', 'changed', 'ae5d70fe-cd25-44c6-a049-c400ede15540', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (20, '2026-12-24 20:06:11.26622+00', 'ended', 'ae5d70fe-cd25-44c6-a049-c400ede15540', '01a2a9a9-400d-71cc-91bf-0c3e8615c1e2', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (21, '2026-12-24 20:06:11.284429+00', 'changed', 'ae5d70fe-cd25-44c6-a049-c400ede15540', '01a2a9a9-403c-7723-b014-19b675d0a6e2', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (22, '2026-12-24 20:06:11.293266+00', 'changed', 'ae5d70fe-cd25-44c6-a049-c400ede15540', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (23, '2026-12-24 20:06:11.395438+00', 'changed', 'ae5d70fe-cd25-44c6-a049-c400ede15540', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (24, '2026-12-24 20:06:11.428781+00', 'changed', 'ae5d70fe-cd25-44c6-a049-c400ede15540', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (25, '2026-12-24 20:06:11.445135+00', 'changed', 'ae5d70fe-cd25-44c6-a049-c400ede15540', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (27, '2026-12-24 20:06:12.131944+00', 'changed', 'e5e07d91-ce1d-4115-927c-0f3b13bce1df', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (26, '2026-12-24 20:06:12.105558+00', 'narrowed', '00000000-0000-0000-0000-000000000000', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (28, '2026-12-24 20:06:17.054289+00', 'narrowed', '00000000-0000-0000-0000-000000000000', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (29, '2026-12-24 20:06:17.124968+00', 'changed', '586a420a-1b42-4e68-9e53-d367167c9f34', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (30, '2026-12-24 20:06:17.140168+00', 'changed', '586a420a-1b42-4e68-9e53-d367167c9f34', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (31, '2026-12-24 20:06:17.152966+00', 'ended', '586a420a-1b42-4e68-9e53-d367167c9f34', '01a2a9a9-571e-787d-9da2-9676f56d3a7c', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (32, '2026-12-24 20:06:17.168556+00', 'changed', '3f0cd756-c5b2-4140-8bde-e6f681984462', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (33, '2026-12-24 20:06:17.18985+00', 'changed', '3f0cd756-c5b2-4140-8bde-e6f681984462', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (34, '2026-12-24 20:06:17.202238+00', 'ended', '3f0cd756-c5b2-4140-8bde-e6f681984462', '01a2a9a9-574b-7f13-ab00-91c4a91b4039', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (35, '2026-12-24 20:06:17.754996+00', 'changed', '586a420a-1b42-4e68-9e53-d367167c9f34', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (36, '2026-12-24 20:06:17.794516+00', 'changed', '3f0cd756-c5b2-4140-8bde-e6f681984462', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (37, '2026-12-24 20:06:17.819091+00', 'ended', '586a420a-1b42-4e68-9e53-d367167c9f34', '01a2a9a9-573d-759a-ae4d-f263f1fe35ad', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (38, '2026-12-24 20:06:17.819582+00', 'narrowed', '586a420a-1b42-4e68-9e53-d367167c9f34', NULL, NULL);
INSERT INTO public.queue_claims VALUES ('01a2a9a9-422a-7911-bfbe-7a1d53991db7', '\x69507bfbd955b2ad38ea232355387fe10dfb041e7cb6419c38845b89f1a7e1e9', 'app', '2026-12-24 20:21:11+00');
INSERT INTO public.queue_credential_salt VALUES (true, 'eef0720c-be66-4ff2-a4b3-5e175e6916e8');
INSERT INTO public.queue_credential_tokens VALUES ('01a2a9a9-40a9-792d-b37a-50ea9a477c80', '\x5090bfacc1f8e052491d85c69ef127c030d84b6c1a07b34c094482e9282ef257', '01a2a9a9-40a9-7924-8987-51d74c5405e5', 'ae5d70fe-cd25-44c6-a049-c400ede15540', '', '', '2026-12-24 20:06:11.369609+00', NULL);
INSERT INTO public.queue_credential_tokens VALUES ('01a2a9a9-40b9-7ccc-adbf-c7cb810d2575', '\xc68aeb99686e0469900788388347d4bc8e81327f2d493738c79b7e8ad9c5c2b8', '01a2a9a9-40b9-7cc0-ad08-4f783c7b829c', 'ae5d70fe-cd25-44c6-a049-c400ede15540', '', '', '2026-12-24 20:06:11.385845+00', NULL);
INSERT INTO public.queue_credential_tokens VALUES ('01a2a9a9-40e1-79af-9fa8-69985c413b7e', '\xd9221476c79d777fef3514a4320142f5d177965788aea7c78b228b82a79656aa', '01a2a9a9-40da-7c76-9e02-20c88eb67220', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'https://files.example.com', 'openid offline_access', '2026-12-24 20:06:11.425641+00', '2026-12-24 20:21:11.423309+00');
INSERT INTO public.queue_credential_tokens VALUES ('01a2a9a9-40ec-7c68-9462-0b34ba32cb88', '\xe5974ce2deab46fa557e3f0924ac46de32e9dee96fe9ecb1d8b91b4e7673e76c', '01a2a9a9-40da-7c76-9e02-20c88eb67220', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'https://files.example.com', 'openid offline_access', '2026-12-24 20:06:11.436825+00', '2026-12-24 20:21:11.433639+00');
INSERT INTO public.queue_credentials VALUES ('01a2a9a9-40b9-7cc0-ad08-4f783c7b829c', 'api_key', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'script', 1, '2026-12-24 20:06:11.385836+00', NULL, NULL, '2026-12-24 20:06:11.392526+00');
INSERT INTO public.queue_credentials VALUES ('01a2a9a9-40da-7c76-9e02-20c88eb67220', 'oauth', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'qc_HR7OFSVFKEPAJX6X4X245OJZ5T', 1, '2026-12-24 20:06:11.418817+00', NULL, '2027-01-23 20:06:11.433639+00', NULL);
INSERT INTO public.queue_credentials VALUES ('01a2a9a9-4102-7a1a-a846-b77c713513c1', 'oauth', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'qc_HR7OFSVFKEPAJX6X4X245OJZ5T', 1, '2026-12-24 20:06:11.458662+00', NULL, '2026-12-24 20:11:11.458656+00', NULL);
INSERT INTO public.queue_credentials VALUES ('01a2a9a9-4112-742a-ace4-01365f339f2a', 'oauth', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'tv', 1, '2026-12-24 20:06:11.474273+00', NULL, '2026-12-24 20:11:11.474268+00', NULL);
INSERT INTO public.queue_credentials VALUES ('01a2a9a9-40a9-7924-8987-51d74c5405e5', 'api_key', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'script', 1, '2026-12-24 20:06:11.369599+00', '2026-12-24 20:06:11.398666+00', NULL, NULL);
INSERT INTO public.queue_customer_invites VALUES ('01a2a9a9-4363-7dd2-8ef2-25c1670aca4a', 'invited@example.com', '\xcb6dcc309531f431fa1a3902e64e0da395fbc377d7e49ddc073f5ebb4f3de53e', '2026-12-24 20:06:12.067918+00', '2026-12-31 20:06:12+00');
INSERT INTO public.queue_customer_roles VALUES ('7bf57d8e-535c-4796-b26d-97bef7d48444', 'antlers-user', 'default', '2026-12-24 20:06:09.712979+00');
INSERT INTO public.queue_customer_roles VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'antlers-user', 'default', '2026-12-24 20:06:10.369592+00');
INSERT INTO public.queue_customer_roles VALUES ('9df09e4b-c61e-47b9-9791-fc6f193fffe7', 'antlers-user', 'default', '2026-12-24 20:06:10.480677+00');
INSERT INTO public.queue_customer_roles VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'antlers-founders', 'operator', '2026-12-24 20:06:10.778625+00');
INSERT INTO public.queue_customer_roles VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'antlers-pro', 'billing', '2026-12-24 20:06:11.178415+00');
INSERT INTO public.queue_customer_roles VALUES ('ae5d70fe-cd25-44c6-a049-c400ede15540', 'antlers-user', 'default', '2026-12-24 20:06:11.211664+00');
INSERT INTO public.queue_customer_roles VALUES ('01a2a9a9-422a-78a3-8db7-68384061a0af', 'antlers-user', 'default', '2026-12-24 20:06:11.754506+00');
INSERT INTO public.queue_customer_roles VALUES ('e5e07d91-ce1d-4115-927c-0f3b13bce1df', 'antlers-user', 'default', '2026-12-24 20:06:11.754506+00');
INSERT INTO public.queue_customer_roles VALUES ('01a2a9a9-422a-7911-bfbe-7a1d53991db7', 'antlers-user', 'default', '2026-12-24 20:06:11.754506+00');
INSERT INTO public.queue_customer_roles VALUES ('e5e07d91-ce1d-4115-927c-0f3b13bce1df', 'antlers-pro', 'billing', '2026-12-24 20:06:12.117361+00');
INSERT INTO public.queue_customer_roles VALUES ('586a420a-1b42-4e68-9e53-d367167c9f34', 'antlers-user', 'default', '2026-12-24 20:06:17.116465+00');
INSERT INTO public.queue_customer_roles VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', 'antlers-user', 'default', '2026-12-24 20:06:17.162182+00');
INSERT INTO public.queue_customer_roles VALUES ('586a420a-1b42-4e68-9e53-d367167c9f34', 'antlers-pro', 'billing', '2026-12-24 20:06:17.743817+00');
INSERT INTO public.queue_customer_roles VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', 'antlers-pro', 'billing', '2026-12-24 20:06:17.78101+00');
INSERT INTO public.queue_customer_roles VALUES ('01a2a9a9-5aaa-7ae1-aa26-7c75a9afb717', 'antlers-user', 'default', '2026-12-24 20:06:18.026702+00');
INSERT INTO public.queue_customer_roles VALUES ('01a2a9a9-5aaa-7ae1-aa26-7c75a9afb717', 'antlers-pro', 'billing', '2026-12-24 20:06:18.021089+00');
INSERT INTO public.queue_customers VALUES ('7bf57d8e-535c-4796-b26d-97bef7d48444', '24by76fyz5@example.com', '', 'US', '2026-12-24 20:06:09.713099+00', '2026-12-24 20:06:09.760017+00', '2026-12-24 20:06:09.772867+00', NULL, NULL, NULL, '', NULL, NULL, NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'customer@example.com', '', 'US', '2026-12-24 20:06:10.36973+00', '2026-12-24 20:06:10.424023+00', '2026-12-24 20:06:10.451624+00', NULL, NULL, NULL, '', NULL, NULL, NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('9df09e4b-c61e-47b9-9791-fc6f193fffe7', 'unfinished@example.com', '', 'US', '2026-12-24 20:06:10.480766+00', NULL, NULL, NULL, NULL, NULL, '', NULL, NULL, NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('ae5d70fe-cd25-44c6-a049-c400ede15540', 'ydr6pxsua3@example.com', '', 'US', '2026-12-24 20:06:11.211786+00', '2026-12-24 20:06:11.243833+00', '2026-12-24 20:06:11.258905+00', NULL, NULL, NULL, 'fr', NULL, NULL, NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('e5e07d91-ce1d-4115-927c-0f3b13bce1df', 'restored@example.com', '', '', '2026-12-24 20:06:11.754506+00', '2026-12-24 20:06:11.754506+00', '2026-12-24 20:06:11.754506+00', NULL, NULL, NULL, '', NULL, '2026-12-24 20:06:11.754506+00', NULL, true, NULL);
INSERT INTO public.queue_customers VALUES ('01a2a9a9-422a-7911-bfbe-7a1d53991db7', 'claimant@example.com', '', '', '2026-12-24 20:06:11.754506+00', '2026-12-24 20:06:11.754506+00', '2026-12-24 20:06:11.754506+00', NULL, NULL, NULL, '', 'claimant', '2026-12-24 20:06:11.754506+00', NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('01a2a9a9-422a-78a3-8db7-68384061a0af', 'zoë@example.com', '', '', '2026-12-24 20:06:11.754506+00', '2026-12-24 20:06:11.754506+00', '2026-12-24 20:06:11.754506+00', NULL, NULL, 'zoë@example.com', '', NULL, '2026-12-24 20:06:11.754506+00', 'zoë@example.com', false, '2026-12-24 20:06:11.805865+00');
INSERT INTO public.queue_customers VALUES ('3f0cd756-c5b2-4140-8bde-e6f681984462', '4ub53ops4t@example.com', '', 'US', '2026-12-24 20:06:17.162271+00', '2026-12-24 20:06:17.187639+00', '2026-12-24 20:06:17.197408+00', NULL, NULL, NULL, '', NULL, NULL, NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('586a420a-1b42-4e68-9e53-d367167c9f34', 'du7rqz6iau@example.com', '', 'US', '2026-12-24 20:06:17.116576+00', '2026-12-24 20:06:17.138009+00', '2026-12-24 20:06:17.147757+00', NULL, '2026-12-24 20:06:17.805536+00', NULL, '', NULL, NULL, NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('01a2a9a9-5aaa-7ae1-aa26-7c75a9afb717', 'imported@example.com', '', '', '2026-12-24 20:06:18.026702+00', '2026-12-24 20:06:18.026702+00', '2026-12-24 20:06:18.026702+00', NULL, NULL, NULL, '', '0042', '2026-12-24 20:06:18.026702+00', NULL, false, NULL);
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'stopped_at_email', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'customer.enrolled', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'customer.erased', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'customer.registered', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'customer.suspended', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'session.issued', 0, '2026-12-24 20:06:10.121922+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'stopped_at_email', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'stopped_at_email', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'stopped_at_email', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'stopped_at_email', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'stopped_at_email', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'stopped_at_email', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'customer.enrolled', 3, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'customer.erased', 1, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'customer.registered', 4, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'customer.suspended', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'session.issued', 4, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'stopped_at_backup_codes', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'stopped_at_email', 1, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'stopped_at_second_passkey', 0, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'tier:free', 4, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'tier:pro', 2, '2026-12-24 20:06:16.01905+00');
INSERT INTO public.queue_email_verifications VALUES ('9df09e4b-c61e-47b9-9791-fc6f193fffe7', 'unfinished@example.com', '\xd1858063fecbe538e37c3f9753960d97e1aa5fe6d5010ee921bdac84027baa98', 0, '2026-12-24 20:21:10.487765+00');
INSERT INTO public.queue_erased VALUES ('\xf79f85ac332e7e023674655381fc67af1522e25419439eb8f5564c07c3bae8a0', 'dsr_pseudonym_cdbf5983c633c54f6b4be04309710607', NULL, NULL);
INSERT INTO public.queue_erased VALUES ('\x2319db7fb890e8edf85205bae277f8e66aae01930d88d3432287027ed16e0ee9', '', '2028-12-24 20:06:17.035095+00', NULL);
INSERT INTO public.queue_erased VALUES ('\xb1c7d71bdda4f0b005fca2693606f2de770ba1fb5673351d193d5797f30c2799', '', '2028-12-24 20:06:17.035095+00', NULL);
INSERT INTO public.queue_erased VALUES ('\x7d7eaf183836bc037f0f00b5149141f6c8e39767e048e2c8bd132369c43ca223', '', NULL, '2026-12-24 20:06:12.092811+00');
INSERT INTO public.queue_erased VALUES ('\x23f6974a3938dc132dad1fef351fe9bb19cb434c807d46cc619197ebe7e834f3', '', '2028-12-24 20:06:17.050938+00', '2026-12-24 20:06:12.092811+00');
INSERT INTO public.queue_key_rotations VALUES ('-UQUd8NbqpWaBCS6dV2Q_MjAZ5qd1gxgdwLgajDAvwM', '29S0ftfwt_mbthP0yJcjDOKzGcIG4aazmB2CfbUHNDs', '2026-12-24 20:06:09.619945+00');
INSERT INTO public.queue_leases VALUES ('imported subscriptions', '3082e08d-4f25-45a9-be2f-d7180e126e3d', '2026-12-24 20:06:33.047996+00');
INSERT INTO public.queue_nodes VALUES ('684b8ad8-c573-470a-a833-3f528783922a', '{70cec893f3c92985}', '2026-12-24 20:06:09.619273+00', '2026-12-24 20:06:17.580418+00');
INSERT INTO public.queue_oauth_clients VALUES ('qc_HR7OFSVFKEPAJX6X4X245OJZ5T', 'Notes', '{https://notes.example.org/cb}', '\xef7425e28ba68ac38fdb7dae16c4d87729ce6a977e8ff20271d311fc83ce0306', '2026-12-24 20:06:11.413901+00', '2027-03-24 20:06:11.423309+00');
INSERT INTO public.queue_oauth_devices VALUES ('\xa22a291917fb346875c60537b9abddcb2e9ed26c02395fb774285468f58acbc1', '\x4687f96b04c615e2aeb91a0f2296c324bde24b7692424a249ae5fd985b942da8', 'tv', 'openid', 'https://files.example.com', NULL, '2026-12-24 20:06:11.468167+00', '2026-12-24 20:16:11.466887+00');
INSERT INTO public.queue_oauth_devices VALUES ('\xbd13c7d011750ca11b73c19e804bed214200c8eebb48ff3c32c5e923488c0701', '\xab59d8038e2210fa301834be1ba0de1efd5121ed813bc9e5a3bfee8fd7d1b628', 'tv', 'openid', 'https://files.example.com', true, NULL, '2026-12-24 20:16:11.461714+00');
INSERT INTO public.queue_oauth_grants VALUES ('01a2a9a9-40da-7c76-9e02-20c88eb67220', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'Notes', 'openid offline_access', 'https://files.example.com', '01a2a9a9-403c-7723-b014-19b675d0a6e2', '2026-12-24 20:06:11.279638+00', '\x214585f348c68a38436a4ed460e5ab2b9976ab5f19e70a04ece0d1129ed094e8', 'https://notes.example.org/cb', 'E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM', '', '2026-12-24 20:06:11.423012+00');
INSERT INTO public.queue_oauth_grants VALUES ('01a2a9a9-4102-7a1a-a846-b77c713513c1', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'Notes', 'openid offline_access', '', '01a2a9a9-403c-7723-b014-19b675d0a6e2', '2026-12-24 20:06:11.279638+00', '\x534fad22516c5d8c907829657c3a4ba0f6045f6206fd2fe95a527f6fd8efb77c', 'https://notes.example.org/cb', 'E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM', 'once', NULL);
INSERT INTO public.queue_oauth_grants VALUES ('01a2a9a9-4112-742a-ace4-01365f339f2a', 'ae5d70fe-cd25-44c6-a049-c400ede15540', 'tv', 'openid', 'https://files.example.com', '01a2a9a9-403c-7723-b014-19b675d0a6e2', '2026-12-24 20:06:11.279638+00', '\xbd13c7d011750ca11b73c19e804bed214200c8eebb48ff3c32c5e923488c0701', '', '', '', NULL);
INSERT INTO public.queue_oauth_refresh_tokens VALUES ('\x6fbfc811fa68a1d196d1c635b1382b9d384a9d0f22b8b10561c95e2600791528', '01a2a9a9-40da-7c76-9e02-20c88eb67220', true, '2027-01-23 20:06:11.423309+00');
INSERT INTO public.queue_oauth_refresh_tokens VALUES ('\x9ac7237e98b9df01c9d2be72904770bf0e7ded4b012dbe469baffb056c4b2c87', '01a2a9a9-40da-7c76-9e02-20c88eb67220', false, '2027-01-23 20:06:11.433639+00');
INSERT INTO public.queue_operator_invites VALUES ('01a2a9a9-3e6f-77d1-a1f2-dbfeaa1fb406', '\xa1f5e63f41ad11859998b81ffc9c5477def6e2ff4cce0519d9a4837a311f8f6a', '01a2a9a9-3e27-77fc-99fa-4636541821cc', '2026-12-25 20:06:10+00');
INSERT INTO public.queue_operators VALUES ('01a2a9a9-3e27-77fc-99fa-4636541821cc', 'operator@example.com', '', '2026-12-24 20:06:10.718788+00', NULL, '2026-12-24 20:06:10.765789+00', NULL);
INSERT INTO public.queue_operators VALUES ('01a2a9a9-3e6f-77d1-a1f2-dbfeaa1fb406', 'colleague@example.com', '', '2026-12-24 20:06:10.794381+00', NULL, NULL, NULL);
INSERT INTO public.queue_paper_cycles VALUES ('41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', 'first', '2026-12-24 20:06:11.144453+00');
INSERT INTO public.queue_quotas VALUES ('\x2a09b3f86beb5e3ebe7f030f1821bc54c8e0d1e514365d3bff6a2ba11ae4be15', 1, '2026-12-24 21:06:09.729185+00');
INSERT INTO public.queue_quotas VALUES ('\xdd90fe6b117f2cbbfb3b31262bd8621c2c8bf882dbb05f20545652d22b6d38d0', 1, '2026-12-24 21:06:09.729185+00');
INSERT INTO public.queue_quotas VALUES ('\x7dc98a3c254dedb0c11649f6f729b98d762b9627c9703d596681ee743863fec1', 1, '2026-12-24 21:06:09.729185+00');
INSERT INTO public.queue_quotas VALUES ('\x9e401e64e4003750e2d2fb36ddd19dbd4cb93c2be9992c8b879a29196009c482', 1, '2026-12-24 21:06:10.375145+00');
INSERT INTO public.queue_quotas VALUES ('\xf78249cdde7329fd290cc81cf8ae25b5f249489806387fdb68653ea77d1efb30', 1, '2026-12-24 21:06:10.375145+00');
INSERT INTO public.queue_quotas VALUES ('\xeaed0b32dd9a17e78497c8bb34fc55deea840fe0b28f9a25050cc3a1ebb5c5e8', 1, '2026-12-24 21:06:10.375145+00');
INSERT INTO public.queue_quotas VALUES ('\x07ddb764e00915975077d71d1c5570b3b3a5ba80cbe13306a13b839c3c05ec38', 1, '2026-12-24 21:06:10.483806+00');
INSERT INTO public.queue_quotas VALUES ('\xaa22dde02b658d7b95738a55c8ba427b993e3637e7ecfdf313c3bdf595bf147a', 1, '2026-12-24 21:06:10.483806+00');
INSERT INTO public.queue_quotas VALUES ('\x4dfdcf73915f1dc7445b0b280fa2be448d12021d3b4e9f726ada19022d21caa2', 1, '2026-12-24 21:06:10.483806+00');
INSERT INTO public.queue_quotas VALUES ('\x8c1e6b3bd70181feac10741750371a4d670cc9db6917e03c00be62e03eadb440', 1, '2026-12-24 21:06:11.213133+00');
INSERT INTO public.queue_quotas VALUES ('\x779b8c481edadcd391813201e2cb30fd2d01a4bb66d183cb2d72b1fffcebe384', 1, '2026-12-24 21:06:11.213133+00');
INSERT INTO public.queue_quotas VALUES ('\x1e75d4ba9cfaba01025453efaff3ce0554689f2cf4ab658d631e5f19d411f712', 1, '2026-12-24 21:06:11.213133+00');
INSERT INTO public.queue_quotas VALUES ('\xb8011f42b3efe1c23ecc9ce8ac190b1e42692a891d56ae97987840af6381e149', 2, '2026-12-24 21:06:11.368762+00');
INSERT INTO public.queue_quotas VALUES ('\x12b59bc0e7211c8828c718f087796686e728f7033abb85b31fdeab3cf2c651c1', 1, '2026-12-24 21:06:11.412598+00');
INSERT INTO public.queue_quotas VALUES ('\xe53bd378978c24414961df4842b1d826b331a30293148724d09434883b9ac8c7', 1, '2026-12-24 21:06:11.413501+00');
INSERT INTO public.queue_quotas VALUES ('\x4a2a3592230a9f18fec08d1f934f80f513c8123f5f8328a08c46f53fb5a77581', 2, '2026-12-24 21:06:11.425362+00');
INSERT INTO public.queue_quotas VALUES ('\xdcdbb51f555db2f3d6840fbbd1c0d3058441b3d38c30d6d7fdafc0ef38d2d4f6', 2, '2026-12-24 21:06:11.461292+00');
INSERT INTO public.queue_quotas VALUES ('\x5955c7f7dd461e92ba19dd2422fc95e793514b5f326c19824c385ba33ce0d1b3', 0, '2026-12-24 21:06:11.47044+00');
INSERT INTO public.queue_quotas VALUES ('\xc6d40256edba07659b48c8a9a21ed6eb90dbcdadabba44f70ffae489673febe2', 0, '2026-12-24 21:06:11.47044+00');
INSERT INTO public.queue_quotas VALUES ('\x5c0ca349bf448774f93bc1b470990112f176b8899a47e984b7137bc22c68341d', 3, '2026-12-24 21:06:11.418259+00');
INSERT INTO public.queue_quotas VALUES ('\x69956317be70c86edc93e5b35c31d92ffd2d435d2f765e468fffe2ce13f7f532', 1, '2026-12-24 21:06:17.118577+00');
INSERT INTO public.queue_quotas VALUES ('\x4792cfb0074558adec48a61572da4b871fb7883b1f5f9e76b4b47dbdffe9b6e7', 1, '2026-12-24 21:06:17.118577+00');
INSERT INTO public.queue_quotas VALUES ('\x6abd044b43a1d3aea3061d1e4c07c3b466551ba2bbbfdfd92fc3f97d82b7c068', 1, '2026-12-24 21:06:17.118577+00');
INSERT INTO public.queue_quotas VALUES ('\x22c2cce9bbe111ab6dff8cde9c39b57bb5a4a017e45946918b9876b6e6cf3463', 1, '2026-12-24 21:06:17.164011+00');
INSERT INTO public.queue_quotas VALUES ('\x61de0890cc16096a50eca28a6d9bed738a78daab04ec1c311f2a5cec30f16ce3', 1, '2026-12-24 21:06:17.164011+00');
INSERT INTO public.queue_quotas VALUES ('\x67106633d3c20e580681558ef0993e8f4a5b724e71c7c7ea1e795505ef0e4c7f', 1, '2026-12-24 21:06:17.164011+00');
INSERT INTO public.queue_quotas VALUES ('\xb60ea9ed81d3d305e48965591b43dcc5147ab62a634de71d84b2b5228a8c91ab', 1, '2026-12-24 21:06:17.723913+00');
INSERT INTO public.queue_quotas VALUES ('\xc4c57e68984b42d23246c9847681bb04300a421acc9e536247f70b34442b4a76', 2, '2026-12-24 21:06:17.716292+00');
INSERT INTO public.queue_removed_passkeys VALUES ('033a33b4-2073-49f5-b051-6af9e3bd6499', 'ae5d70fe-cd25-44c6-a049-c400ede15540', NULL, '\x706173736b6579206f66207468652072656d6f766564', '\xa40101032720062158204e51fe03183e4a1f6577c9a5cf68c4548f04954e65c60598e906a393618b17f7', '2026-12-24 20:06:11.314456+00');
INSERT INTO public.queue_removed_passkeys VALUES ('005a3689-4c17-4970-b90f-028b6c189a89', NULL, '01a2a9a9-3e27-77fc-99fa-4636541821cc', '\x3646503352534f46324d41465232553443534b4a474d564e4c46', '\xa501020326200121582058452f932850b34b659665063d78129b9bd29ebc148dabd43837a1dbd7343aa7225820358f6eb12736b49594066e5af26dabaf1fc326a72d4f6b8adeba152a44903e86', '2026-12-24 20:06:11.359168+00');
INSERT INTO public.queue_schema_migrations VALUES (1, 0, true, '2026-12-24 20:06:09.38071');
INSERT INTO public.queue_schema_migrations VALUES (2, 1, true, '2026-12-24 20:06:09.389479');
INSERT INTO public.queue_schema_migrations VALUES (3, 2, true, '2026-12-24 20:06:09.432256');
INSERT INTO public.queue_schema_migrations VALUES (4, 3, true, '2026-12-24 20:06:09.444836');
INSERT INTO public.queue_schema_migrations VALUES (5, 4, true, '2026-12-24 20:06:09.469039');
INSERT INTO public.queue_schema_migrations VALUES (6, 5, true, '2026-12-24 20:06:09.474422');
INSERT INTO public.queue_schema_migrations VALUES (7, 6, true, '2026-12-24 20:06:09.508276');
INSERT INTO public.queue_schema_migrations VALUES (8, 7, true, '2026-12-24 20:06:09.52536');
INSERT INTO public.queue_schema_migrations VALUES (9, 8, true, '2026-12-24 20:06:09.530162');
INSERT INTO public.queue_schema_migrations VALUES (10, 9, true, '2026-12-24 20:06:09.537772');
INSERT INTO public.queue_schema_migrations VALUES (11, 10, true, '2026-12-24 20:06:09.54281');
INSERT INTO public.queue_schema_migrations VALUES (12, 11, true, '2026-12-24 20:06:09.547619');
INSERT INTO public.queue_schema_migrations VALUES (13, 12, true, '2026-12-24 20:06:09.55004');
INSERT INTO public.queue_schema_migrations VALUES (14, 13, true, '2026-12-24 20:06:09.557332');
INSERT INTO public.queue_schema_migrations VALUES (15, 14, true, '2026-12-24 20:06:09.565706');
INSERT INTO public.queue_schema_migrations VALUES (16, 15, true, '2026-12-24 20:06:09.569344');
INSERT INTO public.queue_schema_migrations VALUES (17, 16, true, '2026-12-24 20:06:09.575672');
INSERT INTO public.queue_schema_migrations VALUES (18, 17, true, '2026-12-24 20:06:09.578067');
INSERT INTO public.queue_schema_migrations VALUES (19, 18, true, '2026-12-24 20:06:09.595869');
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-3a41-7285-acce-87d2e75f7245', '\x246ccfd8bd93f50e66c72cd5035e52d6854b80b9ddc1be02afdcdb21d6ec3f9b', '7bf57d8e-535c-4796-b26d-97bef7d48444', NULL, '7d71e8a9-dc4f-41e3-b888-4e2e9a3d3d2d', 'enrolment', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:09.72917+00', '2026-12-24 20:06:09.72917+00', '2026-12-24 20:06:09.72917+00', '2026-12-25 08:06:09.72917+00', '2026-12-24 20:06:09.772871+00', 0, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-3a6f-788e-912f-fe11e9a8feec', '\x5ad537029ab45575c862da655dcc26ee5d8dfb2e4fec556f82883f8574afa75c', '7bf57d8e-535c-4796-b26d-97bef7d48444', NULL, '7d71e8a9-dc4f-41e3-b888-4e2e9a3d3d2d', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:09.775567+00', '2026-12-24 20:06:09.775567+00', '2026-12-24 20:11:09.775567+00', '2026-12-25 08:06:09.775567+00', '2026-12-24 20:06:10.215076+00', 0, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-3cc7-71b9-9801-001155110855', '\x8d921d4dbc09957aee9a92e5c8d33c3659f6b1beec7072ad621dfa6c6da22403', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', NULL, '7bc3b323-1982-4d3c-9949-74a211ad3833', 'enrolment', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:10.375117+00', '2026-12-24 20:06:10.375117+00', '2026-12-24 20:06:10.375117+00', '2026-12-25 08:06:10.375117+00', '2026-12-24 20:06:10.451628+00', 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-3d17-763a-9f9d-d26851539691', '\x68454321f0f459c83e9d942c0bba367c6d450cac6b51ceff58ea6c885a2e1d8a', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', NULL, '7bc3b323-1982-4d3c-9949-74a211ad3833', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:10.455413+00', '2026-12-24 20:06:10.455413+00', '2026-12-24 20:11:10.455413+00', '2026-12-25 08:06:10.455413+00', NULL, 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-3d33-7c0e-b6a0-be88a468ee45', '\x23b5eb3b2e4ce7ecbb159556edc5b012a2a63ad88f44db104e23865b594ba705', '9df09e4b-c61e-47b9-9791-fc6f193fffe7', NULL, 'a511f60e-aae2-482a-9134-4fef611d452a', 'enrolment', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:10.483794+00', '2026-12-24 20:06:10.483794+00', '2026-12-24 20:06:10.483794+00', '2026-12-25 08:06:10.483794+00', NULL, 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-3e4d-7c34-99c9-691ac1bcf3c6', '\x7e8220bfd105ceb6f37285eca6703e0deccd7d674bf7267e534a9a952ba569de', NULL, '01a2a9a9-3e27-77fc-99fa-4636541821cc', '932d195a-9060-41b8-b36e-32b1cdbf1b67', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:10.765806+00', '2026-12-24 20:06:10.765806+00', '2026-12-24 20:11:10.765806+00', '2026-12-25 04:06:10.765806+00', NULL, 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-400d-71cc-91bf-0c3e8615c1e2', '\x4de1608d0fa5d0a739ca4765989ba50b4d04717a8b109022d46e0d90e3664db8', 'ae5d70fe-cd25-44c6-a049-c400ede15540', NULL, '91ce5d3a-54f1-4b6e-b231-bf1c92934182', 'enrolment', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:11.213122+00', '2026-12-24 20:06:11.213122+00', '2026-12-24 20:06:11.213122+00', '2026-12-25 08:06:11.213122+00', '2026-12-24 20:06:11.258909+00', 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-403c-7723-b014-19b675d0a6e2', '\xf58d4c5a94e1e65d8553063ddd36d6663ab0d328a13110074ddfdee333d9415b', 'ae5d70fe-cd25-44c6-a049-c400ede15540', NULL, '91ce5d3a-54f1-4b6e-b231-bf1c92934182', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:11.260474+00', '2026-12-24 20:06:11.260474+00', '2026-12-24 20:11:11.279638+00', '2026-12-25 08:06:11.260474+00', NULL, 1, '2026-12-24 20:06:11.279638+00');
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-408b-7416-80fc-f37d4051c733', '\xac633677123d6b8ea2fb3621cc4eda798f531d06d252bd080a0bef0111f2b163', NULL, '01a2a9a9-3e27-77fc-99fa-4636541821cc', '932d195a-9060-41b8-b36e-32b1cdbf1b67', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:11.33927+00', '2026-12-24 20:06:11.33927+00', '2026-12-24 20:11:11.33927+00', '2026-12-25 04:06:11.33927+00', NULL, 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-425d-7d1e-bc98-cfe03ee9bdf8', '\x4eb2998f30bc00d727e372b49a1c2962261d3b0a1277e7af42f54f10a1827ed5', '01a2a9a9-422a-78a3-8db7-68384061a0af', NULL, '01a2a9a9-422a-78af-8adb-4d724bf4e8a7', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:11.805865+00', '2026-12-24 20:06:11.805865+00', '2026-12-24 20:11:11.805865+00', '2026-12-25 08:06:11.805865+00', NULL, 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-571e-787d-9da2-9676f56d3a7c', '\x541fd07ddfaaea4d946cc8b4501df42b5b3bcf8da841fedfc80e94597f3146f7', '586a420a-1b42-4e68-9e53-d367167c9f34', NULL, '36b53bab-60d8-4209-b491-207ae231ae75', 'enrolment', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:17.118562+00', '2026-12-24 20:06:17.118562+00', '2026-12-24 20:06:17.118562+00', '2026-12-25 08:06:17.118562+00', '2026-12-24 20:06:17.14776+00', 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-574b-7f13-ab00-91c4a91b4039', '\xc6e1c193dca00e2c25f979279ffdaf5cbc8f870e2fe8dc3dda2118afa8cdc5a7', '3f0cd756-c5b2-4140-8bde-e6f681984462', NULL, '871aeeec-2761-4d33-81f4-c38d3485f45c', 'enrolment', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:17.163992+00', '2026-12-24 20:06:17.163992+00', '2026-12-24 20:06:17.163992+00', '2026-12-25 08:06:17.163992+00', '2026-12-24 20:06:17.197414+00', 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-576f-716a-8099-f931e544842e', '\x2f64edbb8c1b57346939c86cf5d0c981556f30857dabca1ac0ba9aa4505430f4', '3f0cd756-c5b2-4140-8bde-e6f681984462', NULL, '871aeeec-2761-4d33-81f4-c38d3485f45c', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:17.199098+00', '2026-12-24 20:06:17.199098+00', '2026-12-24 20:11:17.199098+00', '2026-12-25 08:06:17.199098+00', NULL, 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9a9-573d-759a-ae4d-f263f1fe35ad', '\x0c3b4fdf12dd78f7073c565a4273d1af753c2ff6093d80315d9cec2e597c4bdb', '586a420a-1b42-4e68-9e53-d367167c9f34', NULL, '36b53bab-60d8-4209-b491-207ae231ae75', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:06:17.149372+00', '2026-12-24 20:06:17.149372+00', '2026-12-24 20:11:17.149372+00', '2026-12-25 08:06:17.149372+00', '2026-12-24 20:06:17.809184+00', 1, NULL);
INSERT INTO public.queue_switches VALUES ('revoke_all', false, 1);
INSERT INTO public.queue_webauthn_challenges VALUES ('\x9f6f796130779eec24878e9a544c562d0417534dc3e857d0db693380d7c69ba2', 'login', NULL, NULL, NULL, '2026-12-24 20:11:10.494935+00');
INSERT INTO public.queue_webauthn_credentials VALUES ('7d71e8a9-dc4f-41e3-b888-4e2e9a3d3d2d', '7bf57d8e-535c-4796-b26d-97bef7d48444', NULL, '\x565646435a4e4658494548364235353236434e4237413654584e', '\xa5010203262001215820bc3c2ef6bba02ad218513746502a896c9c17928e0fc0c637af67beaf1fbbd9c122582048f568170b3f8941359ed936f980a720c0205a9379d3028c270318f7d242740f', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:06:09.712876+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('55bb8c31-199b-441f-9a5b-e53db1d6e0e5', '7bf57d8e-535c-4796-b26d-97bef7d48444', NULL, '\x43424a59454b4658555641584a5253324841335647425a425659', '\xa50102032620012158200055e074848d0567d8258b947152a966f27f8225b5c84809a46c264de5b860cc2258204330b8beef5fe0d65c845f5d418fd9df1e7f88e2a19a9dfe0a411048f8a0097a', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:06:09.752331+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('7bc3b323-1982-4d3c-9949-74a211ad3833', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', NULL, '\x706173736b6579206f662074686520637573746f6d6572', '\xa4010103272006215820343068a952ae35562a66872f2f2d49180c31ea97689639882743e94d1898161d', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:06:10.369501+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('21e5855d-c571-48e5-9b83-bccec451af2e', '41bf0b4f-ca11-4d13-bc3a-7bde57a290c1', NULL, '\x4a58574152414245455349344a593655325546584f3653505232', '\xa5010203262001215820f76ac8edaa9608930b71fd5712547622bf6132a6c2d6c1e48df13d39644bcdeb2258206c5f448dbdd00f291b195fcf8ac7f475d6772bfd45ccd3d3d0183a2b61abbef2', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:06:10.399945+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('a511f60e-aae2-482a-9134-4fef611d452a', '9df09e4b-c61e-47b9-9791-fc6f193fffe7', NULL, '\x43574148363453504c4e355546564a504f335a484a4453564f58', '\xa5010203262001215820903d2c410b6335cfc5dc678b7c810521c9d0798e055a46135cf7c5916f59aa15225820dd2f29e9a91397762d0c3a36d409f74165d61ba9fdf6542122b277ee4668f20f', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:06:10.480634+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('55187a49-7403-4796-9b2b-4275be7a70e0', 'ae5d70fe-cd25-44c6-a049-c400ede15540', NULL, '\x5749584b474532514c4e4c54354835423454474c44375a4a5a54', '\xa501020326200121582006e35a5d7b82b04c47490d3460a78f76ba089aa8d64e6112fd0725dc406c8b902258209bb49cb0b98bd51959bf35d41bfe2f1c906984331ca2a02577aeabf5bd061246', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:06:11.235774+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('91ce5d3a-54f1-4b6e-b231-bf1c92934182', 'ae5d70fe-cd25-44c6-a049-c400ede15540', NULL, '\x334445505144514c4556445a414244515355565a334b4e533732', '\xa5010203262001215820de1d31971416fd11a397d73d420be079cfa9e8294b3893c82ba34ee88c781e812258203a582430136a338f9de3d3730e98dfdce68a1593b94eab5615569e1cfb86dd38', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:06:11.211559+00', '2026-12-24 20:06:11.279124+00', NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('932d195a-9060-41b8-b36e-32b1cdbf1b67', NULL, '01a2a9a9-3e27-77fc-99fa-4636541821cc', '\x706173736b6579206f6620746865206f70657261746f72', '\xa4010103272006215820ce721b929f7c89a7d9e6bf636663d820db2d23930c1f8e547652dffc549e79cc', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:06:10.757738+00', '2026-12-24 20:06:11.338726+00', NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('01a2a9a9-422a-7909-8641-8163314cf0fc', 'e5e07d91-ce1d-4115-927c-0f3b13bce1df', NULL, '\x706173736b6579206f662074686520726573746f726564', '\xa40101032720062158203bfce21248cb4535da985d46f4bbbc6477d01ddb96a68ef3bff7fb1da7f2457c', 0, '00000000-0000-0000-0000-000000000000', '{}', false, false, '', '2026-12-24 20:06:11.754506+00', NULL, NULL, false);
INSERT INTO public.queue_webauthn_credentials VALUES ('01a2a9a9-422a-78af-8adb-4d724bf4e8a7', '01a2a9a9-422a-78a3-8db7-68384061a0af', NULL, '\x706173736b6579206f6620746865206d6f766564', '\xa4010103272006215820b6e3ce6244210f2fa3fd84ef38e62bafe25c04d53ad4ba11fca4350ac48f48d5', 0, '00000000-0000-0000-0000-000000000000', '{}', false, false, '', '2026-12-24 20:06:11.754506+00', '2026-12-24 20:06:11.804226+00', '\x6d6f766564', true);
INSERT INTO public.queue_webauthn_credentials VALUES ('871aeeec-2761-4d33-81f4-c38d3485f45c', '3f0cd756-c5b2-4140-8bde-e6f681984462', NULL, '\x37374e5932583533424f4e43454f565544525952434750475657', '\xa50102032620012158201062f4aa15fa3410db2581062369a9e1f75722abfb71cda1c152ac3fc050e0a8225820708ad9aeb12fc05a5bb9a2bf45527819bb50f2f8d29b28d649593349e5c86730', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:06:17.162124+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('6b01db4a-aa7c-4ef7-97d1-cd00003308bf', '3f0cd756-c5b2-4140-8bde-e6f681984462', NULL, '\x543235364e48415237454b363647345432565a4934424c4b5137', '\xa50102032620012158209419b599d0d9bc1f8c09998e92e493f58a59a684ee534278607dcbf16e47c79a225820c95ffdf188b68e063589afdfdc53c9d07c0518a08c0fe4865e8036cf9b45e941', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:06:17.175242+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('01a2a9a9-5aaa-7aee-b689-af20a71aee42', '01a2a9a9-5aaa-7ae1-aa26-7c75a9afb717', NULL, '\x706173736b6579206f662074686520696d706f72746564', '\xa40101032720062158206c1da172b3586e90425489fbf7bf8c6cc9f584883f979d602ecf580cb30fc589', 0, '00000000-0000-0000-0000-000000000000', '{}', false, false, '', '2026-12-24 20:06:18.026702+00', NULL, '\x', false);
INSERT INTO public.rbac_grants VALUES ('01a2a9a9-3e2b-7d4f-a37a-a4b5b35aa9a0', 'admin', '01a2a9a9-3e27-77fc-99fa-4636541821cc', NULL, NULL, NULL, '', '2026-12-24 20:06:10.718788+00', NULL);
INSERT INTO public.rbac_grants VALUES ('01a2a9a9-3fb7-7b40-bdab-1a54e1de2fb0', 'support', NULL, NULL, 'app', NULL, '', '2026-12-24 20:06:11.124293+00', NULL);
INSERT INTO public.rbac_group_members VALUES ('staff', '01a2a9a9-3e27-77fc-99fa-4636541821cc');
INSERT INTO public.rbac_groups VALUES ('staff', '');
INSERT INTO public.rbac_permissions VALUES ('customers.read', 'Find customers, and see their profile, roles and sessions', true);
INSERT INTO public.rbac_permissions VALUES ('customers.roles', 'Give and take a customer''s roles', true);
INSERT INTO public.rbac_permissions VALUES ('customers.sessions', 'End a customer''s sessions', true);
INSERT INTO public.rbac_permissions VALUES ('customers.suspend', 'Suspend a customer, and lift a suspension', true);
INSERT INTO public.rbac_permissions VALUES ('customers.export', 'Export all that is held on a customer', true);
INSERT INTO public.rbac_permissions VALUES ('customers.erase', 'Erase a customer', true);
INSERT INTO public.rbac_permissions VALUES ('operators.read', 'See the operators', true);
INSERT INTO public.rbac_permissions VALUES ('operators.manage', 'Invite, disable, export and erase operators', true);
INSERT INTO public.rbac_permissions VALUES ('rbac.read', 'See groups, roles, permissions and grants', true);
INSERT INTO public.rbac_permissions VALUES ('rbac.manage', 'Change groups, roles, permissions and grants', true);
INSERT INTO public.rbac_permissions VALUES ('audit.read', 'Search the audit trail', true);
INSERT INTO public.rbac_permissions VALUES ('audit.export', 'Export the audit trail', true);
INSERT INTO public.rbac_permissions VALUES ('audit.verify', 'Verify the audit chain', true);
INSERT INTO public.rbac_permissions VALUES ('breaches.read', 'See breaches and their clocks', true);
INSERT INTO public.rbac_permissions VALUES ('breaches.manage', 'Record and update breaches', true);
INSERT INTO public.rbac_permissions VALUES ('billing.read', 'See parked billing events', true);
INSERT INTO public.rbac_permissions VALUES ('billing.replay', 'Replay a parked billing event', true);
INSERT INTO public.rbac_permissions VALUES ('customers.invite', 'Invite people to sign up, and see and withdraw invitations', true);
INSERT INTO public.rbac_permissions VALUES ('webhook_events.read', 'See the webhook endpoints, and the events that did not reach them', true);
INSERT INTO public.rbac_permissions VALUES ('webhook_events.replay', 'Replay or dismiss those events, and send a test event', true);
INSERT INTO public.rbac_role_permissions VALUES ('support', 'customers.read');
INSERT INTO public.rbac_role_permissions VALUES ('auditor', 'audit.read');
INSERT INTO public.rbac_role_permissions VALUES ('auditor', 'audit.export');
INSERT INTO public.rbac_role_permissions VALUES ('auditor', 'audit.verify');
INSERT INTO public.rbac_role_permissions VALUES ('auditor', 'breaches.read');
INSERT INTO public.rbac_role_permissions VALUES ('auditor', 'operators.read');
INSERT INTO public.rbac_role_permissions VALUES ('auditor', 'rbac.read');
INSERT INTO public.rbac_roles VALUES ('admin', 'Every permission, present and future', true);
INSERT INTO public.rbac_roles VALUES ('support', 'Looks at customers, and changes nothing', true);
INSERT INTO public.rbac_roles VALUES ('auditor', 'Reads the audit trail, breaches and who may do what', true);
INSERT INTO queue_jobs.river_job VALUES (15, 'scheduled', 0, 600, NULL, '2026-12-24 20:06:10.220607+00', NULL, '2026-12-24 20:07:10.218298+00', 1, '{"at": "2026-12-24T20:06:10.215076317Z", "generation": 1}', NULL, NULL, 'record_revoke_all', '{}', 'default', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (64, 'available', 0, 3, NULL, '2026-12-24 20:06:17.676374+00', NULL, '2026-12-24 20:06:17.676374+00', 1, '{}', NULL, NULL, 'audit_indexes', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (65, 'available', 0, 3, NULL, '2026-12-24 20:06:17.676398+00', NULL, '2026-12-24 20:06:17.676398+00', 1, '{}', NULL, NULL, 'canonical_email', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (66, 'available', 0, 3, NULL, '2026-12-24 20:06:17.676407+00', NULL, '2026-12-24 20:06:17.676407+00', 1, '{}', NULL, NULL, 'overview_count', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (67, 'available', 0, 3, NULL, '2026-12-24 20:06:17.676414+00', NULL, '2026-12-24 20:06:17.676414+00', 1, '{}', NULL, NULL, 'rbac_expiry', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (68, 'available', 0, 3, NULL, '2026-12-24 20:06:17.676424+00', NULL, '2026-12-24 20:06:17.676424+00', 1, '{}', NULL, NULL, 'billing_check_lapsed', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (62, 'available', 0, 3, NULL, '2026-12-24 20:06:17.585179+00', NULL, '2026-12-24 20:06:17.585179+00', 1, '{}', NULL, NULL, 'purge', '{}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (72, 'available', 0, 8, NULL, '2026-12-24 20:06:17.748053+00', NULL, '2026-12-24 20:06:17.748053+00', 4, '{"customer_id": "586a420a-1b42-4e68-9e53-d367167c9f34"}', NULL, NULL, 'billing_close_checkout', '{}', 'outbound', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (73, 'available', 0, 600, NULL, '2026-12-24 20:06:17.753215+00', NULL, '2026-12-24 20:06:17.753215+00', 1, '{"id": "msg_WYHAXWTDWY4FAZQ2X4SOCITVWY", "type": "customer.roles_changed", "sealed": "tS9jzXTydr/0vlOCXXZvis6cCfZsV2QFaakm5ghLuGD2GV5L4tpexvkLlyDZsL03fmfCf2Db8K493FvTsZv1W/ibNDnIUsZV/xC6Ih/OrQHUdUI/IHKXu+F53f1hDYK2lqwxlt042Qh6nfo+KOMs4m0D4gAYEgEfIhfnUYg48x6PjtRObRtNbA04mNiICE//YFgpTTYagOhUUaO+8DXLNYh74QCnY3KK+FiqXnyoT69f/4uSSxdwgQVdlVD8G7T7hwhvsEYpTK/ei96HLCdrGP0315rrKx51WayrEVsLAFDw8jTZBBqAzGoeVlswgoi78+gfb9XbIEfzq2werbo=", "customer_id": "586a420a-1b42-4e68-9e53-d367167c9f34"}', NULL, NULL, 'webhook', '{}', 'webhook_d3e80afddcf8', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (63, 'available', 0, 3, NULL, '2026-12-24 20:06:17.585246+00', NULL, '2026-12-24 20:06:17.585246+00', 1, '{}', NULL, NULL, 'retention', '{}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (61, 'available', 0, 3, NULL, '2026-12-24 20:06:17.588437+00', NULL, '2026-12-24 20:06:17.588437+00', 1, '{}', NULL, NULL, 'webhook_give_up', '{}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (69, 'available', 0, 3, NULL, '2026-12-24 20:06:17.676434+00', NULL, '2026-12-24 20:06:17.676434+00', 1, '{}', NULL, NULL, 'billing_warn_of_lapsed', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (70, 'available', 0, 3, NULL, '2026-12-24 20:06:17.676439+00', NULL, '2026-12-24 20:06:17.676439+00', 1, '{}', NULL, NULL, 'billing_reconcile', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (71, 'available', 0, 3, NULL, '2026-12-24 20:06:17.676443+00', NULL, '2026-12-24 20:06:17.676443+00', 1, '{}', NULL, NULL, 'billing_fetch_imported', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (74, 'available', 0, 8, NULL, '2026-12-24 20:06:17.785657+00', NULL, '2026-12-24 20:06:17.785657+00', 4, '{"customer_id": "3f0cd756-c5b2-4140-8bde-e6f681984462"}', NULL, NULL, 'billing_close_checkout', '{}', 'outbound', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (75, 'available', 0, 600, NULL, '2026-12-24 20:06:17.791312+00', NULL, '2026-12-24 20:06:17.791312+00', 1, '{"id": "msg_3HIATUSLFGQ7CGMD7WHVLNV5PC", "type": "customer.roles_changed", "sealed": "nlGQHaTTfCgbz98P8W2q2kgqYJzrug8rQ5AKgYx2kufbcfLDRpp6QYBzSFTrReE0VzIdZY9+E+C3nle533ouibewHLPBA6+kMfKbNL8ntmcXy/NvDMG7LaX+1EBiNuFX0qP5FWMsN8n3VpE2WV818onGiV/3PHpfHFBCCdTpSe5vTOpwDBi5TFtY7kQOO/VQpiC3jfLeWX0V8YVet+tiE+HT/2mzBBpIPBmaUqONgjmdYU26VNsBDgkgSjJE3TjfaiKoQaKtC7jYG1QBrYZO8h1qfvM8GQzteUXdBul7pneGcz4OuRcbj5gTLCDb4ZbZSEF/TJAXaFSAUP3DkEw=", "customer_id": "3f0cd756-c5b2-4140-8bde-e6f681984462"}', NULL, NULL, 'webhook', '{}', 'webhook_d3e80afddcf8', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (76, 'available', 0, 600, NULL, '2026-12-24 20:06:17.807083+00', NULL, '2026-12-24 20:06:17.807083+00', 4, '{"cancellation": 2}', NULL, NULL, 'billing_cancel', '{}', 'outbound', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (77, 'available', 0, 600, NULL, '2026-12-24 20:06:17.808431+00', NULL, '2026-12-24 20:06:17.808431+00', 4, '{"cancellation": 3}', NULL, NULL, 'billing_cancel', '{}', 'outbound', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (78, 'available', 0, 600, NULL, '2026-12-24 20:06:17.815658+00', NULL, '2026-12-24 20:06:17.815658+00', 1, '{"sealed": "cnih89QB2eHxO+/Ys1ABnM7QIHed+GQdjiRMVp9t0U7y5SHMmzdQ5TFt2EaTE5S4WshvVmvpcFe6cjns1itfPrB8pKA0dSwsr80S6cznw/QwrQ+2jvxznEzenDmyCWqYmT5cO/zHllcqeesnY+ZOKYYEtQcXCg1KpxpubJLkKxekrMyIiQkxvaF+VUkhhYoOGGHrcm9RqlH+PPctZPdl57tzPNOU01FFGWEKgPLZzdJAKRXH0Mmg/5MOhoduGNhKaCe5/3oZN7HhZm+VH7VHhav6S0nvBswO/jr+fO62we3P+c07pl5ZIPbunGgydFWspbjFJfCJYwgKtMEN08m1ELkFFuAyXAeUUdxhm97SeXSeg7ji4RsyibiQWvrxw70ArZSxc6x7JfSwD0HawDomZIpLGrWU28cOJrcyWZkAzJL1ggK5LIOwkh7C5kZyV3s0eRUvVSyh4qRa4Gt4O5cKnL1HxwOQnMt43x3R7Lqx+ei/J9QsN7tyRCf22yabZ6XSg5wzjw5Vm5YYGUJf4lz2MvLzIXkr5g5Zmy0ygG5c0j1EJkJXgXJQLH/xcxiLkyQcpLv5JJaUUcmBgzcfXr57r9gsbVB9TBmESEl2LgrLi8MOwa9Pi78CgJ/n2Lc=", "customer_id": "586a420a-1b42-4e68-9e53-d367167c9f34"}', NULL, NULL, 'mail', '{}', 'outbound', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (79, 'available', 0, 600, NULL, '2026-12-24 20:06:17.817644+00', NULL, '2026-12-24 20:06:17.817644+00', 1, '{"id": "msg_P3HUJCX2LPPFMYSFB3ECHQXWIK", "type": "customer.erased", "sealed": "NcNBlxjzI4Elh6JK+Cfynsg/oWmQ0oXFMV5lf3DwTRJ6Q1hNEtqHHQ1+/TkvIeR4pdFByQLF6l84JeG6EXvDNwTiTpwcQHu0h1e4zo1Fljz0ngHmCxRgK1b8HfiOGel7kWDwI03g2omZwWucDPwI4gHXu+y5tfDA8LDmtxMyPVyjl6N6st2gN7le/1SAAEU1C3/SfeWCXQ7i0MSFuys="}', NULL, NULL, 'webhook', '{}', 'webhook_d3e80afddcf8', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (80, 'running', 1, 8, '2026-12-24 20:06:18.045539+00', '2026-12-24 20:06:18.04085+00', NULL, '2026-12-24 20:06:18.04085+00', 1, '{}', '{node}', NULL, 'billing_fetch_imported', '{}', 'default', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_leader VALUES ('2026-12-24 20:06:17.593005+00', '2026-12-24 20:06:32.593005+00', 'node', 'default');
INSERT INTO queue_jobs.river_migration VALUES ('main', 1, '2026-12-24 20:06:09.313203+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 2, '2026-12-24 20:06:09.319716+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 3, '2026-12-24 20:06:09.336179+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 4, '2026-12-24 20:06:09.342802+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 5, '2026-12-24 20:06:09.347854+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 6, '2026-12-24 20:06:09.362618+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 7, '2026-12-24 20:06:09.365062+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 8, '2026-12-24 20:06:09.374876+00');
INSERT INTO queue_jobs.river_queue VALUES ('default', '2026-12-24 20:06:09.686767+00', '{}', NULL, '2026-12-24 20:06:17.592874+00');
INSERT INTO queue_jobs.river_queue VALUES ('outbound', '2026-12-24 20:06:09.644638+00', '{}', NULL, '2026-12-24 20:06:17.593783+00');
INSERT INTO queue_jobs.river_queue VALUES ('upkeep', '2026-12-24 20:06:09.68208+00', '{}', NULL, '2026-12-24 20:06:17.595087+00');
INSERT INTO queue_jobs.river_queue VALUES ('webhook_d3e80afddcf8', '2026-12-24 20:06:09.686238+00', '{}', NULL, '2026-12-24 20:06:17.595514+00');
SELECT pg_catalog.setval('public.customer_audit_events_id_seq', 115, true);
SELECT pg_catalog.setval('public.queue_billing_cancellations_id_seq', 3, true);
SELECT pg_catalog.setval('public.queue_billing_events_arrival_seq', 4, true);
SELECT pg_catalog.setval('public.queue_billing_mirror_key_seq', 12, true);
SELECT pg_catalog.setval('public.queue_billing_revisions', 38, true);
SELECT pg_catalog.setval('public.queue_changes_id_seq', 38, true);
SELECT pg_catalog.setval('public.queue_schema_migrations_id_seq', 19, true);
SELECT pg_catalog.setval('queue_jobs.river_job_id_seq', 80, true);
SELECT pg_catalog.setval('queue_jobs.river_notification_id_seq', 1, false);
ALTER TABLE ONLY public.customer_audit_events
    ADD CONSTRAINT customer_audit_events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_audit_head
    ADD CONSTRAINT queue_audit_head_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.queue_audit_idempotency
    ADD CONSTRAINT queue_audit_idempotency_pkey PRIMARY KEY (key_hmac);
ALTER TABLE ONLY public.queue_audit_links
    ADD CONSTRAINT queue_audit_links_event_id_key UNIQUE (event_id);
ALTER TABLE ONLY public.queue_audit_links
    ADD CONSTRAINT queue_audit_links_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.queue_backup_codes
    ADD CONSTRAINT queue_backup_codes_pkey PRIMARY KEY (customer_id, code_hmac);
ALTER TABLE ONLY public.queue_billing_cancellations
    ADD CONSTRAINT queue_billing_cancellations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_billing_checkouts
    ADD CONSTRAINT queue_billing_checkouts_pkey PRIMARY KEY (customer_id);
ALTER TABLE ONLY public.queue_billing_erased
    ADD CONSTRAINT queue_billing_erased_pkey PRIMARY KEY (id_hash);
ALTER TABLE ONLY public.queue_billing_events
    ADD CONSTRAINT queue_billing_events_arrival_key UNIQUE (arrival);
ALTER TABLE ONLY public.queue_billing_events
    ADD CONSTRAINT queue_billing_events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_billing_links
    ADD CONSTRAINT queue_billing_links_pkey PRIMARY KEY (stripe_customer_id);
ALTER TABLE ONLY public.queue_billing_mirror
    ADD CONSTRAINT queue_billing_mirror_kind_stripe_id_key UNIQUE (kind, stripe_id);
ALTER TABLE ONLY public.queue_billing_mirror
    ADD CONSTRAINT queue_billing_mirror_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.queue_billing_mirror
    ADD CONSTRAINT queue_billing_mirror_revision_key UNIQUE (revision);
ALTER TABLE ONLY public.queue_breaches
    ADD CONSTRAINT queue_breaches_pkey PRIMARY KEY (event_id);
ALTER TABLE ONLY public.queue_changes
    ADD CONSTRAINT queue_changes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_claims
    ADD CONSTRAINT queue_claims_pkey PRIMARY KEY (customer_id);
ALTER TABLE ONLY public.queue_claims
    ADD CONSTRAINT queue_claims_token_hash_key UNIQUE (token_hash);
ALTER TABLE ONLY public.queue_credential_salt
    ADD CONSTRAINT queue_credential_salt_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.queue_credential_tokens
    ADD CONSTRAINT queue_credential_tokens_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_credential_tokens
    ADD CONSTRAINT queue_credential_tokens_token_hash_key UNIQUE (token_hash);
ALTER TABLE ONLY public.queue_credentials
    ADD CONSTRAINT queue_credentials_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_customer_invites
    ADD CONSTRAINT queue_customer_invites_email_key UNIQUE (email);
ALTER TABLE ONLY public.queue_customer_invites
    ADD CONSTRAINT queue_customer_invites_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_customer_invites
    ADD CONSTRAINT queue_customer_invites_token_hash_key UNIQUE (token_hash);
ALTER TABLE ONLY public.queue_customer_roles
    ADD CONSTRAINT queue_customer_roles_pkey PRIMARY KEY (customer_id, role, source);
ALTER TABLE ONLY public.queue_customers
    ADD CONSTRAINT queue_customers_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_daily_counts
    ADD CONSTRAINT queue_daily_counts_pkey PRIMARY KEY (day, name);
ALTER TABLE ONLY public.queue_email_verifications
    ADD CONSTRAINT queue_email_verifications_pkey PRIMARY KEY (customer_id);
ALTER TABLE ONLY public.queue_erased
    ADD CONSTRAINT queue_erased_pkey PRIMARY KEY (name_hmac);
ALTER TABLE ONLY public.queue_key_rotations
    ADD CONSTRAINT queue_key_rotations_pkey PRIMARY KEY (previous_kid, current_kid);
ALTER TABLE ONLY public.queue_leases
    ADD CONSTRAINT queue_leases_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.queue_nodes
    ADD CONSTRAINT queue_nodes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_oauth_clients
    ADD CONSTRAINT queue_oauth_clients_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_oauth_devices
    ADD CONSTRAINT queue_oauth_devices_pkey PRIMARY KEY (code_hash);
ALTER TABLE ONLY public.queue_oauth_devices
    ADD CONSTRAINT queue_oauth_devices_user_code_hmac_key UNIQUE (user_code_hmac);
ALTER TABLE ONLY public.queue_oauth_grants
    ADD CONSTRAINT queue_oauth_grants_code_hash_key UNIQUE (code_hash);
ALTER TABLE ONLY public.queue_oauth_grants
    ADD CONSTRAINT queue_oauth_grants_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_oauth_refresh_tokens
    ADD CONSTRAINT queue_oauth_refresh_tokens_pkey PRIMARY KEY (token_hash);
ALTER TABLE ONLY public.queue_operator_invites
    ADD CONSTRAINT queue_operator_invites_pkey PRIMARY KEY (operator_id);
ALTER TABLE ONLY public.queue_operator_invites
    ADD CONSTRAINT queue_operator_invites_token_hash_key UNIQUE (token_hash);
ALTER TABLE ONLY public.queue_operators
    ADD CONSTRAINT queue_operators_email_key UNIQUE (email);
ALTER TABLE ONLY public.queue_operators
    ADD CONSTRAINT queue_operators_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_paper_cycles
    ADD CONSTRAINT queue_paper_cycles_pkey PRIMARY KEY (customer_id, cycle_id);
ALTER TABLE ONLY public.queue_quotas
    ADD CONSTRAINT queue_quotas_pkey PRIMARY KEY (key_hmac);
ALTER TABLE ONLY public.queue_removed_passkeys
    ADD CONSTRAINT queue_removed_passkeys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_schema_migrations
    ADD CONSTRAINT queue_schema_migrations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_sessions
    ADD CONSTRAINT queue_sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.queue_sessions
    ADD CONSTRAINT queue_sessions_token_hash_key UNIQUE (token_hash);
ALTER TABLE ONLY public.queue_switches
    ADD CONSTRAINT queue_switches_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.queue_webauthn_challenges
    ADD CONSTRAINT queue_webauthn_challenges_pkey PRIMARY KEY (challenge_hash);
ALTER TABLE ONLY public.queue_webauthn_credentials
    ADD CONSTRAINT queue_webauthn_credentials_credential_id_key UNIQUE (credential_id);
ALTER TABLE ONLY public.queue_webauthn_credentials
    ADD CONSTRAINT queue_webauthn_credentials_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.rbac_grants
    ADD CONSTRAINT rbac_grants_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.rbac_group_members
    ADD CONSTRAINT rbac_group_members_pkey PRIMARY KEY (group_name, operator_id);
ALTER TABLE ONLY public.rbac_groups
    ADD CONSTRAINT rbac_groups_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.rbac_permissions
    ADD CONSTRAINT rbac_permissions_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.rbac_role_permissions
    ADD CONSTRAINT rbac_role_permissions_pkey PRIMARY KEY (role, permission);
ALTER TABLE ONLY public.rbac_roles
    ADD CONSTRAINT rbac_roles_pkey PRIMARY KEY (name);
ALTER TABLE ONLY queue_jobs.river_job
    ADD CONSTRAINT river_job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY queue_jobs.river_leader
    ADD CONSTRAINT river_leader_pkey PRIMARY KEY (name);
ALTER TABLE ONLY queue_jobs.river_migration
    ADD CONSTRAINT river_migration_pkey1 PRIMARY KEY (line, version);
ALTER TABLE ONLY queue_jobs.river_notification
    ADD CONSTRAINT river_notification_pkey PRIMARY KEY (id);
ALTER TABLE ONLY queue_jobs.river_queue
    ADD CONSTRAINT river_queue_pkey PRIMARY KEY (name);
CREATE INDEX customer_audit_events_action ON public.customer_audit_events USING btree (action text_pattern_ops, id);
CREATE INDEX customer_audit_events_actor ON public.customer_audit_events USING btree (actor, id);
CREATE INDEX customer_audit_events_at ON public.customer_audit_events USING btree (at, id);
CREATE INDEX customer_audit_events_customer ON public.customer_audit_events USING btree (customer_id, id);
CREATE INDEX customer_audit_events_dimension ON public.customer_audit_events USING btree (dimension, id);
CREATE INDEX queue_audit_idempotency_age ON public.queue_audit_idempotency USING btree (created_at);
CREATE INDEX queue_billing_events_named ON public.queue_billing_events USING btree (named_customer) WHERE (named_customer IS NOT NULL);
CREATE INDEX queue_billing_events_open ON public.queue_billing_events USING btree (state, arrival) WHERE (state = ANY (ARRAY['pending'::text, 'parked'::text]));
CREATE INDEX queue_billing_events_payloads ON public.queue_billing_events USING btree (received_at) WHERE (payload IS NOT NULL);
CREATE INDEX queue_billing_events_received ON public.queue_billing_events USING btree (received_at);
CREATE INDEX queue_billing_events_stripe_customer ON public.queue_billing_events USING btree (stripe_customer_id) WHERE (stripe_customer_id IS NOT NULL);
CREATE INDEX queue_billing_links_customer ON public.queue_billing_links USING btree (customer_id);
CREATE INDEX queue_billing_links_to_fetch ON public.queue_billing_links USING btree (fetch_after) WHERE ((fetch_after IS NOT NULL) AND active);
CREATE INDEX queue_billing_mirror_customer ON public.queue_billing_mirror USING btree (stripe_customer_id, kind, key);
CREATE INDEX queue_breaches_to_alert ON public.queue_breaches USING btree (event_id) WHERE (alerted_at IS NULL);
CREATE INDEX queue_changes_at ON public.queue_changes USING btree (at);
CREATE INDEX queue_changes_subject ON public.queue_changes USING btree (subject_id);
CREATE INDEX queue_credential_tokens_credential ON public.queue_credential_tokens USING btree (credential_id);
CREATE INDEX queue_credential_tokens_customer ON public.queue_credential_tokens USING btree (customer_id);
CREATE INDEX queue_credential_tokens_expiry ON public.queue_credential_tokens USING btree (expires_at) WHERE (expires_at IS NOT NULL);
CREATE INDEX queue_credentials_customer ON public.queue_credentials USING btree (customer_id);
CREATE INDEX queue_credentials_expiry ON public.queue_credentials USING btree (expires_at) WHERE (expires_at IS NOT NULL);
CREATE INDEX queue_credentials_revoked ON public.queue_credentials USING btree (revoked_at) WHERE (revoked_at IS NOT NULL);
CREATE INDEX queue_customer_invites_expiry ON public.queue_customer_invites USING btree (expires_at);
CREATE INDEX queue_customers_by_age ON public.queue_customers USING btree (created_at, id);
CREATE INDEX queue_customers_by_canonical_email ON public.queue_customers USING btree (canonical_email COLLATE "C", id) WHERE (email ~ '[^ -~]'::text);
CREATE INDEX queue_customers_by_domain ON public.queue_customers USING btree (split_part(email, '@'::text, 2) COLLATE "C", id);
CREATE INDEX queue_customers_by_email ON public.queue_customers USING btree (email COLLATE "C", id);
CREATE INDEX queue_customers_by_last_name ON public.queue_customers USING btree (lower(regexp_replace(display_name, '^.* '::text, ''::text)) COLLATE "C", id);
CREATE INDEX queue_customers_by_name ON public.queue_customers USING btree (lower(display_name) COLLATE "C", id);
CREATE INDEX queue_customers_erasing ON public.queue_customers USING btree (erase_requested_at) WHERE (erase_requested_at IS NOT NULL);
CREATE UNIQUE INDEX queue_customers_external_id ON public.queue_customers USING btree (external_id) WHERE (external_id IS NOT NULL);
CREATE UNIQUE INDEX queue_customers_imported_as ON public.queue_customers USING btree (imported_as) WHERE (imported_as IS NOT NULL);
CREATE INDEX queue_customers_unfinished ON public.queue_customers USING btree (created_at) WHERE (enrolled_at IS NULL);
CREATE UNIQUE INDEX queue_customers_verified_email ON public.queue_customers USING btree (email) WHERE ((email_verified_at IS NOT NULL) AND (erase_requested_at IS NULL));
CREATE INDEX queue_erased_expiry ON public.queue_erased USING btree (expires_at) WHERE (expires_at IS NOT NULL);
CREATE INDEX queue_oauth_clients_expiry ON public.queue_oauth_clients USING btree (expires_at);
CREATE INDEX queue_oauth_devices_expiry ON public.queue_oauth_devices USING btree (expires_at);
CREATE INDEX queue_oauth_grants_customer ON public.queue_oauth_grants USING btree (customer_id);
CREATE INDEX queue_oauth_refresh_tokens_expiry ON public.queue_oauth_refresh_tokens USING btree (expires_at);
CREATE INDEX queue_oauth_refresh_tokens_grant ON public.queue_oauth_refresh_tokens USING btree (grant_id);
CREATE INDEX queue_removed_passkeys_age ON public.queue_removed_passkeys USING btree (removed_at);
CREATE INDEX queue_removed_passkeys_credential ON public.queue_removed_passkeys USING btree (credential_id);
CREATE INDEX queue_removed_passkeys_customer ON public.queue_removed_passkeys USING btree (customer_id);
CREATE INDEX queue_removed_passkeys_operator ON public.queue_removed_passkeys USING btree (operator_id) WHERE (operator_id IS NOT NULL);
CREATE INDEX queue_sessions_customer ON public.queue_sessions USING btree (customer_id);
CREATE INDEX queue_sessions_expiry ON public.queue_sessions USING btree (expires_at);
CREATE INDEX queue_sessions_operator ON public.queue_sessions USING btree (operator_id) WHERE (operator_id IS NOT NULL);
CREATE INDEX queue_webauthn_challenges_expiry ON public.queue_webauthn_challenges USING btree (expires_at);
CREATE INDEX queue_webauthn_credentials_customer ON public.queue_webauthn_credentials USING btree (customer_id);
CREATE INDEX queue_webauthn_credentials_operator ON public.queue_webauthn_credentials USING btree (operator_id) WHERE (operator_id IS NOT NULL);
CREATE INDEX rbac_grants_customer ON public.rbac_grants USING btree (customer_id);
CREATE INDEX rbac_grants_operator ON public.rbac_grants USING btree (operator_id);
CREATE UNIQUE INDEX rbac_grants_standing ON public.rbac_grants USING btree (role, COALESCE((operator_id)::text, ''::text), COALESCE(group_name, ''::text), COALESCE(service, ''::text)) WHERE (expires_at IS NULL);
CREATE INDEX rbac_group_members_operator ON public.rbac_group_members USING btree (operator_id);
CREATE INDEX river_job_args_index ON queue_jobs.river_job USING gin (args);
CREATE INDEX river_job_kind ON queue_jobs.river_job USING btree (kind);
CREATE INDEX river_job_metadata_index ON queue_jobs.river_job USING gin (metadata);
CREATE INDEX river_job_prioritized_fetching_index ON queue_jobs.river_job USING btree (state, queue, priority, scheduled_at, id);
CREATE INDEX river_job_state_and_finalized_at_index ON queue_jobs.river_job USING btree (state, finalized_at) WHERE (finalized_at IS NOT NULL);
CREATE UNIQUE INDEX river_job_unique_idx ON queue_jobs.river_job USING btree (unique_key) WHERE ((unique_key IS NOT NULL) AND (unique_states IS NOT NULL) AND queue_jobs.river_job_state_in_bitmask(unique_states, state));
CREATE INDEX river_notification_created_at_idx ON queue_jobs.river_notification USING btree (created_at);
CREATE INDEX river_notification_topic_id_idx ON queue_jobs.river_notification USING btree (topic, id);
CREATE CONSTRAINT TRIGGER queue_added AFTER INSERT ON public.queue_billing_mirror DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_billing_publish();
CREATE TRIGGER queue_breach AFTER INSERT ON public.customer_audit_events FOR EACH ROW WHEN ((new.action ~~* 'breach.%'::text)) EXECUTE FUNCTION public.queue_breach_recorded();
CREATE CONSTRAINT TRIGGER queue_changed AFTER UPDATE OF revision ON public.queue_billing_mirror DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN (((old.revision <> new.revision) AND (pg_trigger_depth() = 0))) EXECUTE FUNCTION public.queue_billing_publish();
CREATE CONSTRAINT TRIGGER queue_changed AFTER UPDATE OF expires_at, revoked_at ON public.queue_credentials DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_subject_changed('changed', 'customer_id');
CREATE CONSTRAINT TRIGGER queue_changed AFTER INSERT ON public.queue_customer_roles DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_subject_changed('changed', 'customer_id');
CREATE CONSTRAINT TRIGGER queue_changed AFTER UPDATE OF email ON public.queue_customers DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_subject_changed('changed', 'id');
CREATE CONSTRAINT TRIGGER queue_changed AFTER INSERT OR DELETE ON public.queue_paper_cycles DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_subject_changed('changed', 'customer_id');
CREATE CONSTRAINT TRIGGER queue_changed AFTER UPDATE OF token_hash, scope, fresh_until, expires_at, revoked_at ON public.queue_sessions DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_session_changed();
CREATE CONSTRAINT TRIGGER queue_changed AFTER INSERT OR DELETE OR UPDATE ON public.rbac_grants DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_rbac_changed();
CREATE CONSTRAINT TRIGGER queue_changed AFTER INSERT OR DELETE OR UPDATE ON public.rbac_group_members DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_rbac_changed();
CREATE CONSTRAINT TRIGGER queue_changed AFTER INSERT OR DELETE OR UPDATE ON public.rbac_permissions DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_rbac_changed();
CREATE CONSTRAINT TRIGGER queue_changed AFTER INSERT OR DELETE OR UPDATE ON public.rbac_role_permissions DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_rbac_changed();
CREATE TRIGGER queue_clear_canonical_email BEFORE UPDATE OF email ON public.queue_customers FOR EACH ROW WHEN ((new.email <> old.email)) EXECUTE FUNCTION public.queue_clear_canonical_email();
CREATE CONSTRAINT TRIGGER queue_deleted AFTER DELETE ON public.queue_credential_tokens DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN ((old.expires_at > now())) EXECUTE FUNCTION public.queue_subject_changed('changed', 'customer_id');
CREATE CONSTRAINT TRIGGER queue_deleted AFTER DELETE ON public.queue_credentials DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN (((old.revoked_at IS NULL) AND COALESCE((old.expires_at > now()), true))) EXECUTE FUNCTION public.queue_subject_changed('changed', 'customer_id');
CREATE CONSTRAINT TRIGGER queue_deleted AFTER DELETE ON public.queue_sessions DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN (((old.revoked_at IS NULL) AND (old.expires_at > now()))) EXECUTE FUNCTION public.queue_session_changed();
CREATE TRIGGER queue_end_claim AFTER UPDATE OF suspended_at, erase_requested_at, moved_at, restored, external_id ON public.queue_customers FOR EACH ROW WHEN (((new.imported_at IS NOT NULL) AND (((((new.suspended_at IS DISTINCT FROM old.suspended_at) OR (new.erase_requested_at IS DISTINCT FROM old.erase_requested_at)) OR (new.moved_at IS DISTINCT FROM old.moved_at)) OR (new.restored IS DISTINCT FROM old.restored)) OR (new.external_id IS DISTINCT FROM old.external_id)))) EXECUTE FUNCTION public.queue_end_claim();
CREATE CONSTRAINT TRIGGER queue_language_changed AFTER UPDATE OF language ON public.queue_customers DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_subject_changed('changed', 'id');
CREATE TRIGGER queue_moved AFTER INSERT ON public.queue_sessions FOR EACH ROW WHEN ((new.customer_id IS NOT NULL)) EXECUTE FUNCTION public.queue_customer_moved();
CREATE CONSTRAINT TRIGGER queue_named AFTER UPDATE OF external_id ON public.queue_customers DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_subject_changed('changed', 'id');
CREATE CONSTRAINT TRIGGER queue_narrowed AFTER DELETE OR UPDATE ON public.queue_customer_roles DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_subject_changed('narrowed', 'customer_id');
CREATE CONSTRAINT TRIGGER queue_narrowed AFTER UPDATE OF suspended_at, erase_requested_at ON public.queue_customers DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_subject_changed('narrowed', 'id');
CREATE CONSTRAINT TRIGGER queue_narrowed AFTER UPDATE OF email, disabled_at ON public.queue_operators DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.queue_subject_changed('narrowed', 'id');
CREATE TRIGGER queue_recovering AFTER INSERT ON public.queue_sessions FOR EACH ROW WHEN ((new.scope = 'recovery'::text)) EXECUTE FUNCTION public.queue_end_credentials('recovery', 'customer_id');
CREATE CONSTRAINT TRIGGER queue_renamed AFTER UPDATE OF display_name ON public.queue_customers DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN ((old.display_name <> new.display_name)) EXECUTE FUNCTION public.queue_subject_changed('changed', 'id');
CREATE CONSTRAINT TRIGGER queue_renamed AFTER UPDATE OF display_name ON public.queue_operators DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN ((old.display_name <> new.display_name)) EXECUTE FUNCTION public.queue_subject_changed('changed', 'id');
CREATE TRIGGER queue_unsuspended AFTER UPDATE OF suspended_at ON public.queue_customers FOR EACH ROW WHEN (((old.suspended_at IS NOT NULL) AND (new.suspended_at IS NULL))) EXECUTE FUNCTION public.queue_end_credentials('suspended', 'id');
ALTER TABLE ONLY public.queue_backup_codes
    ADD CONSTRAINT queue_backup_codes_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.queue_customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_billing_checkouts
    ADD CONSTRAINT queue_billing_checkouts_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.queue_customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_billing_links
    ADD CONSTRAINT queue_billing_links_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.queue_customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_claims
    ADD CONSTRAINT queue_claims_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.queue_customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_credential_tokens
    ADD CONSTRAINT queue_credential_tokens_credential_id_fkey FOREIGN KEY (credential_id) REFERENCES public.queue_credentials(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_credentials
    ADD CONSTRAINT queue_credentials_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.queue_customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_customer_roles
    ADD CONSTRAINT queue_customer_roles_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.queue_customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_email_verifications
    ADD CONSTRAINT queue_email_verifications_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.queue_customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_oauth_grants
    ADD CONSTRAINT queue_oauth_grants_id_fkey FOREIGN KEY (id) REFERENCES public.queue_credentials(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_oauth_refresh_tokens
    ADD CONSTRAINT queue_oauth_refresh_tokens_grant_id_fkey FOREIGN KEY (grant_id) REFERENCES public.queue_oauth_grants(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_operator_invites
    ADD CONSTRAINT queue_operator_invites_invited_by_fkey FOREIGN KEY (invited_by) REFERENCES public.queue_operators(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_operator_invites
    ADD CONSTRAINT queue_operator_invites_operator_id_fkey FOREIGN KEY (operator_id) REFERENCES public.queue_operators(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_paper_cycles
    ADD CONSTRAINT queue_paper_cycles_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.queue_customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_removed_passkeys
    ADD CONSTRAINT queue_removed_passkeys_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.queue_customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_removed_passkeys
    ADD CONSTRAINT queue_removed_passkeys_operator_id_fkey FOREIGN KEY (operator_id) REFERENCES public.queue_operators(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_sessions
    ADD CONSTRAINT queue_sessions_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.queue_customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_sessions
    ADD CONSTRAINT queue_sessions_operator_id_fkey FOREIGN KEY (operator_id) REFERENCES public.queue_operators(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_webauthn_credentials
    ADD CONSTRAINT queue_webauthn_credentials_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.queue_customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.queue_webauthn_credentials
    ADD CONSTRAINT queue_webauthn_credentials_operator_id_fkey FOREIGN KEY (operator_id) REFERENCES public.queue_operators(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rbac_grants
    ADD CONSTRAINT rbac_grants_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.queue_customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rbac_grants
    ADD CONSTRAINT rbac_grants_group_name_fkey FOREIGN KEY (group_name) REFERENCES public.rbac_groups(name) ON DELETE CASCADE;
ALTER TABLE ONLY public.rbac_grants
    ADD CONSTRAINT rbac_grants_operator_id_fkey FOREIGN KEY (operator_id) REFERENCES public.queue_operators(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rbac_grants
    ADD CONSTRAINT rbac_grants_role_fkey FOREIGN KEY (role) REFERENCES public.rbac_roles(name);
ALTER TABLE ONLY public.rbac_group_members
    ADD CONSTRAINT rbac_group_members_group_name_fkey FOREIGN KEY (group_name) REFERENCES public.rbac_groups(name) ON DELETE CASCADE;
ALTER TABLE ONLY public.rbac_group_members
    ADD CONSTRAINT rbac_group_members_operator_id_fkey FOREIGN KEY (operator_id) REFERENCES public.queue_operators(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rbac_role_permissions
    ADD CONSTRAINT rbac_role_permissions_permission_fkey FOREIGN KEY (permission) REFERENCES public.rbac_permissions(name);
ALTER TABLE ONLY public.rbac_role_permissions
    ADD CONSTRAINT rbac_role_permissions_role_fkey FOREIGN KEY (role) REFERENCES public.rbac_roles(name) ON DELETE CASCADE;
