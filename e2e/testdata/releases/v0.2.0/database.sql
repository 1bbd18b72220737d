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
INSERT INTO public.customer_audit_events VALUES (1, '2026-12-24 20:24:35.815421+00', 'customer.registered', 'customer_self', '404a56d5-596c-488f-8a15-4e160990b1f0', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (2, '2026-12-24 20:24:35.815421+00', 'customer.role.granted', 'system_automated', '404a56d5-596c-488f-8a15-4e160990b1f0', 'system', '{"role": "antlers-user", "source": "default"}');
INSERT INTO public.customer_audit_events VALUES (3, '2026-12-24 20:24:35.815421+00', 'customer.passkey.added', 'customer_self', '404a56d5-596c-488f-8a15-4e160990b1f0', 'customer', '{"passkey_id": "5b35ff55-38ff-429f-9650-8ca29e17d613"}');
INSERT INTO public.customer_audit_events VALUES (4, '2026-12-24 20:24:35.815421+00', 'session.issued', 'customer_self', '404a56d5-596c-488f-8a15-4e160990b1f0', 'customer', '{"scope": "enrolment", "session_id": "01a2a9ba-1afa-7bab-900d-80b0a4bea780"}');
INSERT INTO public.customer_audit_events VALUES (5, '2026-12-24 20:24:35.893249+00', 'customer.passkey.added', 'customer_self', '404a56d5-596c-488f-8a15-4e160990b1f0', 'customer', '{"passkey_id": "9fe22d22-b0e9-4cae-ab57-f2b236bc5be7"}');
INSERT INTO public.customer_audit_events VALUES (6, '2026-12-24 20:24:35.908835+00', 'email.verified', 'customer_self', '404a56d5-596c-488f-8a15-4e160990b1f0', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (7, '2026-12-24 20:24:35.937692+00', 'customer.backup_codes.generated', 'customer_self', '404a56d5-596c-488f-8a15-4e160990b1f0', 'customer', '{"batch_id": "15ccedc0-f30d-4e1f-9bf8-488a149f60b4"}');
INSERT INTO public.customer_audit_events VALUES (8, '2026-12-24 20:24:35.942231+00', 'customer.backup_codes.confirmed', 'customer_self', '404a56d5-596c-488f-8a15-4e160990b1f0', 'customer', '{"batch_id": "15ccedc0-f30d-4e1f-9bf8-488a149f60b4"}');
INSERT INTO public.customer_audit_events VALUES (9, '2026-12-24 20:24:35.942231+00', 'session.revoked', 'customer_self', '404a56d5-596c-488f-8a15-4e160990b1f0', 'customer', '{"reason": "enrolled", "session_id": "01a2a9ba-1afa-7bab-900d-80b0a4bea780"}');
INSERT INTO public.customer_audit_events VALUES (10, '2026-12-24 20:24:35.942231+00', 'customer.enrolled', 'customer_self', '404a56d5-596c-488f-8a15-4e160990b1f0', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (11, '2026-12-24 20:24:35.942231+00', 'session.issued', 'customer_self', '404a56d5-596c-488f-8a15-4e160990b1f0', 'customer', '{"scope": "full", "session_id": "01a2a9ba-1b6f-7b35-8ddc-03dce2bda4e6"}');
INSERT INTO public.customer_audit_events VALUES (12, '2026-12-24 20:24:36.477666+00', 'session.all_revoked', 'system_automated', NULL, 'system', '{"sessions": "1"}');
INSERT INTO public.customer_audit_events VALUES (13, '2026-12-24 20:24:36.477666+00', 'session.revoked', 'system_automated', '404a56d5-596c-488f-8a15-4e160990b1f0', 'system', '{"reason": "revoke_all", "session_id": "01a2a9ba-1b6f-7b35-8ddc-03dce2bda4e6"}');
INSERT INTO public.customer_audit_events VALUES (14, '2026-12-24 20:24:36.647435+00', 'customer.registered', 'customer_self', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (15, '2026-12-24 20:24:36.647435+00', 'customer.role.granted', 'system_automated', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'system', '{"role": "antlers-user", "source": "default"}');
INSERT INTO public.customer_audit_events VALUES (16, '2026-12-24 20:24:36.647435+00', 'customer.passkey.added', 'customer_self', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'customer', '{"passkey_id": "8fa7a8f4-75e6-4af6-8a9b-bc805c0cc260"}');
INSERT INTO public.customer_audit_events VALUES (17, '2026-12-24 20:24:36.647435+00', 'session.issued', 'customer_self', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'customer', '{"scope": "enrolment", "session_id": "01a2a9ba-1e2a-7648-9b66-09313c6be73c"}');
INSERT INTO public.customer_audit_events VALUES (18, '2026-12-24 20:24:36.685567+00', 'customer.passkey.added', 'customer_self', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'customer', '{"passkey_id": "1faea1c1-59c4-48f7-8640-0e899b4479fb"}');
INSERT INTO public.customer_audit_events VALUES (19, '2026-12-24 20:24:36.695418+00', 'email.verified', 'customer_self', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (20, '2026-12-24 20:24:36.709979+00', 'customer.backup_codes.generated', 'customer_self', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'customer', '{"batch_id": "c2759ef8-f9cd-4b7c-99e9-bd8ebefbbac8"}');
INSERT INTO public.customer_audit_events VALUES (21, '2026-12-24 20:24:36.716117+00', 'customer.backup_codes.confirmed', 'customer_self', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'customer', '{"batch_id": "c2759ef8-f9cd-4b7c-99e9-bd8ebefbbac8"}');
INSERT INTO public.customer_audit_events VALUES (22, '2026-12-24 20:24:36.716117+00', 'session.revoked', 'customer_self', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'customer', '{"reason": "enrolled", "session_id": "01a2a9ba-1e2a-7648-9b66-09313c6be73c"}');
INSERT INTO public.customer_audit_events VALUES (23, '2026-12-24 20:24:36.716117+00', 'customer.enrolled', 'customer_self', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (24, '2026-12-24 20:24:36.716117+00', 'session.issued', 'customer_self', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'customer', '{"scope": "full", "session_id": "01a2a9ba-1e73-7b58-a656-57c83af01a4f"}');
INSERT INTO public.customer_audit_events VALUES (25, '2026-12-24 20:24:36.74373+00', 'customer.registered', 'customer_self', '57737bf3-196a-4eff-8be4-5d92641ada88', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (26, '2026-12-24 20:24:36.74373+00', 'customer.role.granted', 'system_automated', '57737bf3-196a-4eff-8be4-5d92641ada88', 'system', '{"role": "antlers-user", "source": "default"}');
INSERT INTO public.customer_audit_events VALUES (27, '2026-12-24 20:24:36.74373+00', 'customer.passkey.added', 'customer_self', '57737bf3-196a-4eff-8be4-5d92641ada88', 'customer', '{"passkey_id": "698d3223-3d8d-44bf-ba67-e7014159fe9d"}');
INSERT INTO public.customer_audit_events VALUES (28, '2026-12-24 20:24:36.74373+00', 'session.issued', 'customer_self', '57737bf3-196a-4eff-8be4-5d92641ada88', 'customer', '{"scope": "enrolment", "session_id": "01a2a9ba-1e89-741e-9ea9-e504b22c25ca"}');
INSERT INTO public.customer_audit_events VALUES (29, '2026-12-24 20:24:37.045157+00', 'rbac.grant.created', 'system_automated', NULL, 'system', '{"role": "admin", "grant_id": "01a2a9ba-1fcb-7edf-a852-ce2387278119", "operator_id": "01a2a9ba-1fc3-7364-98e8-d2b23141cccb"}');
INSERT INTO public.customer_audit_events VALUES (30, '2026-12-24 20:24:37.045157+00', 'operator.invited', 'system_automated', NULL, 'system', '{"operator_id": "01a2a9ba-1fc3-7364-98e8-d2b23141cccb"}');
INSERT INTO public.customer_audit_events VALUES (31, '2026-12-24 20:24:37.112865+00', 'operator.enrolled', 'operator_interaction', NULL, 'operator:01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '{"passkey_id": "5ec889dc-42f5-4e11-ba57-2b8d9689b8c6", "operator_id": "01a2a9ba-1fc3-7364-98e8-d2b23141cccb"}');
INSERT INTO public.customer_audit_events VALUES (32, '2026-12-24 20:24:37.112865+00', 'session.issued', 'operator_interaction', NULL, 'operator:01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '{"scope": "full", "session_id": "01a2a9ba-2003-76b7-b94d-1704e27d770a"}');
INSERT INTO public.customer_audit_events VALUES (33, '2026-12-24 20:24:37.138608+00', 'customer.role.granted', 'operator_interaction', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'operator:01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '{"role": "antlers-founders", "source": "operator"}');
INSERT INTO public.customer_audit_events VALUES (34, '2026-12-24 20:24:37.151433+00', 'operator.invited', 'operator_interaction', NULL, 'operator:01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '{"operator_id": "01a2a9ba-2027-7e1c-829c-cf5df624fc7c"}');
INSERT INTO public.customer_audit_events VALUES (35, '2026-12-24 20:24:37.167129+00', 'rbac.group.created', 'operator_interaction', NULL, 'operator:01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '{"group": "staff"}');
INSERT INTO public.customer_audit_events VALUES (36, '2026-12-24 20:24:37.178807+00', 'rbac.group.member_added', 'operator_interaction', NULL, 'operator:01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '{"group": "staff", "operator_id": "01a2a9ba-1fc3-7364-98e8-d2b23141cccb"}');
INSERT INTO public.customer_audit_events VALUES (37, '2026-12-24 20:24:37.193166+00', 'breach.reported', 'operator_interaction', NULL, 'operator:01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '{"summary": "A laptop was lost"}');
INSERT INTO public.customer_audit_events VALUES (38, '2026-12-24 20:24:37.63838+00', 'rbac.grant.created', 'system_automated', NULL, 'system', '{"role": "support", "service": "app", "grant_id": "01a2a9ba-220a-7f2c-adfb-2c1eaff489bd"}');
INSERT INTO public.customer_audit_events VALUES (39, '2026-12-24 20:24:37.682997+00', 'customer.paper_cycle.recorded', 'system_automated', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'service:app', '{}');
INSERT INTO public.customer_audit_events VALUES (40, '2026-12-24 20:24:37.691427+00', 'order.placed', 'customer_self', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'service:app', '{}');
INSERT INTO public.customer_audit_events VALUES (41, '2026-12-24 20:24:37.715218+00', 'billing.customer.linked', 'system_automated', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'system', '{"source": "metadata", "event_id": "evt_JSREHFJ6B7JL3PYSDMWTSQXBD6"}');
INSERT INTO public.customer_audit_events VALUES (42, '2026-12-24 20:24:37.715218+00', 'billing.subscription.changed', 'system_automated', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'system', '{"status": "active", "event_id": "evt_JSREHFJ6B7JL3PYSDMWTSQXBD6"}');
INSERT INTO public.customer_audit_events VALUES (43, '2026-12-24 20:24:37.715218+00', 'customer.role.granted', 'system_automated', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'system', '{"role": "antlers-pro", "source": "billing", "event_id": "evt_JSREHFJ6B7JL3PYSDMWTSQXBD6"}');
INSERT INTO public.customer_audit_events VALUES (44, '2026-12-24 20:24:37.800739+00', 'customer.registered', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (45, '2026-12-24 20:24:37.800739+00', 'customer.role.granted', 'system_automated', 'f8c31953-45a6-427b-830b-3a327f994e02', 'system', '{"role": "antlers-user", "source": "default"}');
INSERT INTO public.customer_audit_events VALUES (46, '2026-12-24 20:24:37.800739+00', 'customer.passkey.added', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"passkey_id": "0a47aa98-bba0-4d46-b9ce-59c501bcbc71"}');
INSERT INTO public.customer_audit_events VALUES (47, '2026-12-24 20:24:37.800739+00', 'session.issued', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"scope": "enrolment", "session_id": "01a2a9ba-22aa-7791-9831-21ac55e8cd6a"}');
INSERT INTO public.customer_audit_events VALUES (48, '2026-12-24 20:24:37.826083+00', 'customer.passkey.added', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"passkey_id": "c6421c26-82fc-4326-a9d8-7bbee20bd4bb"}');
INSERT INTO public.customer_audit_events VALUES (49, '2026-12-24 20:24:37.841106+00', 'email.verified', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (50, '2026-12-24 20:24:37.85459+00', 'customer.backup_codes.generated', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"batch_id": "b864e9d5-cbcd-4b18-b815-690fde4d8228"}');
INSERT INTO public.customer_audit_events VALUES (51, '2026-12-24 20:24:37.868918+00', 'customer.backup_codes.confirmed', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"batch_id": "b864e9d5-cbcd-4b18-b815-690fde4d8228"}');
INSERT INTO public.customer_audit_events VALUES (52, '2026-12-24 20:24:37.868918+00', 'session.revoked', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"reason": "enrolled", "session_id": "01a2a9ba-22aa-7791-9831-21ac55e8cd6a"}');
INSERT INTO public.customer_audit_events VALUES (53, '2026-12-24 20:24:37.868918+00', 'customer.enrolled', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (54, '2026-12-24 20:24:37.868918+00', 'session.issued', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"scope": "full", "session_id": "01a2a9ba-22f0-760d-afc8-3acc80103717"}');
INSERT INTO public.customer_audit_events VALUES (55, '2026-12-24 20:24:37.912038+00', 'session.stepped_up', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"passkey_id": "0a47aa98-bba0-4d46-b9ce-59c501bcbc71", "session_id": "01a2a9ba-22f0-760d-afc8-3acc80103717"}');
INSERT INTO public.customer_audit_events VALUES (56, '2026-12-24 20:24:37.923559+00', 'customer.updated', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"changed": "language"}');
INSERT INTO public.customer_audit_events VALUES (57, '2026-12-24 20:24:37.962722+00', 'customer.passkey.added', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"passkey_id": "3110a496-831c-4b8a-b71f-19552743aec6"}');
INSERT INTO public.customer_audit_events VALUES (58, '2026-12-24 20:24:37.991875+00', 'customer.passkey.revoked', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"passkey_id": "3110a496-831c-4b8a-b71f-19552743aec6"}');
INSERT INTO public.customer_audit_events VALUES (59, '2026-12-24 20:24:38.055519+00', 'session.issued', 'operator_interaction', NULL, 'operator:01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '{"scope": "full", "session_id": "01a2a9ba-23af-7009-b96e-8523e5e57a3d"}');
INSERT INTO public.customer_audit_events VALUES (61, '2026-12-24 20:24:38.112067+00', 'operator.passkey.revoked', 'operator_interaction', NULL, 'operator:01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '{"passkey_id": "778cffc4-6fbb-4521-8b60-dca6eae21f91", "operator_id": "01a2a9ba-1fc3-7364-98e8-d2b23141cccb"}');
INSERT INTO public.customer_audit_events VALUES (62, '2026-12-24 20:24:38.12624+00', 'customer.api_key.created', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"session_id": "01a2a9ba-22f0-760d-afc8-3acc80103717", "credential_id": "01a2a9ba-23f0-72a4-a0b7-a5d218895f50"}');
INSERT INTO public.customer_audit_events VALUES (63, '2026-12-24 20:24:38.137577+00', 'customer.api_key.created', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"session_id": "01a2a9ba-22f0-760d-afc8-3acc80103717", "credential_id": "01a2a9ba-23fd-790b-8d44-d82bb9a4753d"}');
INSERT INTO public.customer_audit_events VALUES (64, '2026-12-24 20:24:38.14826+00', 'customer.api_key.revoked', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"reason": "revoked", "credential_id": "01a2a9ba-23fd-790b-8d44-d82bb9a4753d"}');
INSERT INTO public.customer_audit_events VALUES (65, '2026-12-24 20:24:38.16786+00', 'customer.oauth_grant.created', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"client_id": "qc_WEG6Y3HNQVXTDCBK3HR2LK2TEK", "session_id": "01a2a9ba-22f0-760d-afc8-3acc80103717", "credential_id": "01a2a9ba-241a-7c3b-a972-6e4887e68e31"}');
INSERT INTO public.customer_audit_events VALUES (66, '2026-12-24 20:24:38.211397+00', 'customer.oauth_grant.created', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"client_id": "qc_WEG6Y3HNQVXTDCBK3HR2LK2TEK", "session_id": "01a2a9ba-22f0-760d-afc8-3acc80103717", "credential_id": "01a2a9ba-2444-7c51-b728-032665296184"}');
INSERT INTO public.customer_audit_events VALUES (67, '2026-12-24 20:24:38.231355+00', 'customer.oauth_grant.created', 'customer_self', 'f8c31953-45a6-427b-830b-3a327f994e02', 'customer', '{"client_id": "tv", "session_id": "01a2a9ba-22f0-760d-afc8-3acc80103717", "credential_id": "01a2a9ba-245a-7f0e-8331-5eb0904705f1"}');
INSERT INTO public.customer_audit_events VALUES (103, '2026-12-24 20:24:43.306012+00', 'billing.customer.linked', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{"source": "checkout"}');
INSERT INTO public.customer_audit_events VALUES (104, '2026-12-24 20:24:43.339049+00', 'billing.checkout.started', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{"price": "price_pro"}');
INSERT INTO public.customer_audit_events VALUES (60, '2026-12-24 20:24:38.089437+00', 'operator.passkey.added', 'operator_interaction', NULL, 'operator:01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '{"passkey_id": "778cffc4-6fbb-4521-8b60-dca6eae21f91", "operator_id": "01a2a9ba-1fc3-7364-98e8-d2b23141cccb"}');
INSERT INTO public.customer_audit_events VALUES (68, '2026-12-24 20:24:38.54552+00', 'customer.imported', 'system_automated', '01a2a9ba-2596-7c19-b1c3-d12a2cd7a4ce', 'system', '{"run": "ca4ebfea-4dc0-49e0-8fde-7d2bdc9e2a5d", "roles": "antlers-user", "passkeys": "1"}');
INSERT INTO public.customer_audit_events VALUES (69, '2026-12-24 20:24:38.54552+00', 'customer.imported', 'system_automated', 'fb3deee9-322e-4ad5-9363-bee15614bdec', 'system', '{"run": "ca4ebfea-4dc0-49e0-8fde-7d2bdc9e2a5d", "roles": "antlers-user", "passkeys": "1"}');
INSERT INTO public.customer_audit_events VALUES (70, '2026-12-24 20:24:38.54552+00', 'customer.imported', 'system_automated', '01a2a9ba-2596-7c47-9a8b-abb2a08c5e27', 'system', '{"run": "ca4ebfea-4dc0-49e0-8fde-7d2bdc9e2a5d", "roles": "antlers-user", "passkeys": "0"}');
INSERT INTO public.customer_audit_events VALUES (72, '2026-12-24 20:24:38.597954+00', 'session.issued', 'customer_self', '01a2a9ba-2596-7c19-b1c3-d12a2cd7a4ce', 'customer', '{"scope": "full", "session_id": "01a2a9ba-25ec-7bb6-aabd-6a52ddcb766b"}');
INSERT INTO public.customer_audit_events VALUES (73, '2026-12-24 20:24:38.670598+00', 'customer.claim.issued', 'system_automated', '01a2a9ba-2596-7c47-9a8b-abb2a08c5e27', 'service:app', '{}');
INSERT INTO public.customer_audit_events VALUES (74, '2026-12-24 20:24:39.052118+00', 'customer.invited', 'system_automated', NULL, 'system', '{"invitation_id": "01a2a9ba-278c-744d-b593-8319ddb070dd"}');
INSERT INTO public.customer_audit_events VALUES (75, '2026-12-24 20:24:39.112499+00', 'operator.searched', 'operator_interaction', NULL, 'operator:01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '{"results": "1"}');
INSERT INTO public.customer_audit_events VALUES (71, '2026-12-24 20:24:38.54552+00', 'customer.imported', 'system_automated', 'dsr_pseudonym_61fdf6511110d37e6916f2b8b1ce134a', 'system', '{"run": "ca4ebfea-4dc0-49e0-8fde-7d2bdc9e2a5d", "roles": "antlers-user", "passkeys": "0", "stripe_customers": "1"}');
INSERT INTO public.customer_audit_events VALUES (76, '2026-12-24 20:24:39.119661+00', 'customer.erased', 'operator_interaction', 'dsr_pseudonym_61fdf6511110d37e6916f2b8b1ce134a', 'operator:01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '{}');
INSERT INTO public.customer_audit_events VALUES (105, '2026-12-24 20:24:43.363045+00', 'billing.customer.linked', 'system_automated', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'system', '{"source": "metadata", "event_id": "evt_VBEOS22POHTW73VSXBZ64R3A4H"}');
INSERT INTO public.customer_audit_events VALUES (106, '2026-12-24 20:24:43.363045+00', 'billing.subscription.changed', 'system_automated', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'system', '{"status": "active", "event_id": "evt_VBEOS22POHTW73VSXBZ64R3A4H"}');
INSERT INTO public.customer_audit_events VALUES (107, '2026-12-24 20:24:43.363045+00', 'customer.role.granted', 'system_automated', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'system', '{"role": "antlers-pro", "source": "billing", "event_id": "evt_VBEOS22POHTW73VSXBZ64R3A4H"}');
INSERT INTO public.customer_audit_events VALUES (108, '2026-12-24 20:24:43.459952+00', 'billing.customer.linked', 'customer_self', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'customer', '{"source": "checkout"}');
INSERT INTO public.customer_audit_events VALUES (109, '2026-12-24 20:24:43.476495+00', 'billing.checkout.started', 'customer_self', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'customer', '{"price": "price_pro"}');
INSERT INTO public.customer_audit_events VALUES (77, '2026-12-24 20:24:39.220828+00', 'billing.customer.linked', 'system_automated', 'fb3deee9-322e-4ad5-9363-bee15614bdec', 'system', '{"source": "metadata", "event_id": "evt_ZJPVETIXSD3DNVOFIBMBOODKR3"}');
INSERT INTO public.customer_audit_events VALUES (78, '2026-12-24 20:24:39.220828+00', 'billing.subscription.changed', 'system_automated', 'fb3deee9-322e-4ad5-9363-bee15614bdec', 'system', '{"status": "active", "event_id": "evt_ZJPVETIXSD3DNVOFIBMBOODKR3"}');
INSERT INTO public.customer_audit_events VALUES (79, '2026-12-24 20:24:39.220828+00', 'customer.role.granted', 'system_automated', 'fb3deee9-322e-4ad5-9363-bee15614bdec', 'system', '{"role": "antlers-pro", "source": "billing", "event_id": "evt_ZJPVETIXSD3DNVOFIBMBOODKR3"}');
INSERT INTO public.customer_audit_events VALUES (81, '2026-12-24 20:24:42.289746+00', 'customer.registered', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (82, '2026-12-24 20:24:42.289746+00', 'customer.role.granted', 'system_automated', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'system', '{"role": "antlers-user", "source": "default"}');
INSERT INTO public.customer_audit_events VALUES (83, '2026-12-24 20:24:42.289746+00', 'customer.passkey.added', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{"passkey_id": "c079e02d-fb79-4777-9b31-e66083b8d1d1"}');
INSERT INTO public.customer_audit_events VALUES (84, '2026-12-24 20:24:42.289746+00', 'session.issued', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{"scope": "enrolment", "session_id": "01a2a9ba-3438-77b3-a77d-698d5f6e068d"}');
INSERT INTO public.customer_audit_events VALUES (92, '2026-12-24 20:24:42.430359+00', 'customer.registered', 'customer_self', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (93, '2026-12-24 20:24:42.430359+00', 'customer.role.granted', 'system_automated', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'system', '{"role": "antlers-user", "source": "default"}');
INSERT INTO public.customer_audit_events VALUES (94, '2026-12-24 20:24:42.430359+00', 'customer.passkey.added', 'customer_self', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'customer', '{"passkey_id": "54fa819d-ef33-4dec-b2e2-a85dac04fc80"}');
INSERT INTO public.customer_audit_events VALUES (95, '2026-12-24 20:24:42.430359+00', 'session.issued', 'customer_self', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'customer', '{"scope": "enrolment", "session_id": "01a2a9ba-34c0-79c5-a9d6-991d6d25ba82"}');
INSERT INTO public.customer_audit_events VALUES (97, '2026-12-24 20:24:42.474502+00', 'email.verified', 'customer_self', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (98, '2026-12-24 20:24:42.504132+00', 'customer.backup_codes.generated', 'customer_self', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'customer', '{"batch_id": "45105206-4cdb-4bc5-beda-d132d0cf4419"}');
INSERT INTO public.customer_audit_events VALUES (99, '2026-12-24 20:24:42.528914+00', 'customer.backup_codes.confirmed', 'customer_self', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'customer', '{"batch_id": "45105206-4cdb-4bc5-beda-d132d0cf4419"}');
INSERT INTO public.customer_audit_events VALUES (100, '2026-12-24 20:24:42.528914+00', 'session.revoked', 'customer_self', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'customer', '{"reason": "enrolled", "session_id": "01a2a9ba-34c0-79c5-a9d6-991d6d25ba82"}');
INSERT INTO public.customer_audit_events VALUES (101, '2026-12-24 20:24:42.528914+00', 'customer.enrolled', 'customer_self', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (102, '2026-12-24 20:24:42.528914+00', 'session.issued', 'customer_self', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'customer', '{"scope": "full", "session_id": "01a2a9ba-352e-7a20-af5a-d80c6ea2be54"}');
INSERT INTO public.customer_audit_events VALUES (80, '2026-12-24 20:24:42.164344+00', 'customer.purged', 'system_automated', 'dsr_pseudonym_61fdf6511110d37e6916f2b8b1ce134a', 'system', '{"cause": "erasure"}');
INSERT INTO public.customer_audit_events VALUES (85, '2026-12-24 20:24:42.332597+00', 'customer.passkey.added', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{"passkey_id": "01398513-ff00-4101-a753-4a3cf49224ac"}');
INSERT INTO public.customer_audit_events VALUES (86, '2026-12-24 20:24:42.347603+00', 'email.verified', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (87, '2026-12-24 20:24:42.374259+00', 'customer.backup_codes.generated', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{"batch_id": "c5547f82-f252-449a-aacf-db4640897fd9"}');
INSERT INTO public.customer_audit_events VALUES (88, '2026-12-24 20:24:42.385036+00', 'customer.backup_codes.confirmed', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{"batch_id": "c5547f82-f252-449a-aacf-db4640897fd9"}');
INSERT INTO public.customer_audit_events VALUES (89, '2026-12-24 20:24:42.385036+00', 'session.revoked', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{"reason": "enrolled", "session_id": "01a2a9ba-3438-77b3-a77d-698d5f6e068d"}');
INSERT INTO public.customer_audit_events VALUES (90, '2026-12-24 20:24:42.385036+00', 'customer.enrolled', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{}');
INSERT INTO public.customer_audit_events VALUES (91, '2026-12-24 20:24:42.385036+00', 'session.issued', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{"scope": "full", "session_id": "01a2a9ba-349f-7d34-9753-141e6d407a97"}');
INSERT INTO public.customer_audit_events VALUES (96, '2026-12-24 20:24:42.467439+00', 'customer.passkey.added', 'customer_self', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'customer', '{"passkey_id": "7ac55d8c-408f-483d-8d62-b3a93b2b958d"}');
INSERT INTO public.customer_audit_events VALUES (110, '2026-12-24 20:24:43.498617+00', 'billing.customer.linked', 'system_automated', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'system', '{"source": "metadata", "event_id": "evt_ZFYM5NDYKGDXMII6ZQKQLV3ZUQ"}');
INSERT INTO public.customer_audit_events VALUES (111, '2026-12-24 20:24:43.498617+00', 'billing.subscription.changed', 'system_automated', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'system', '{"status": "active", "event_id": "evt_ZFYM5NDYKGDXMII6ZQKQLV3ZUQ"}');
INSERT INTO public.customer_audit_events VALUES (112, '2026-12-24 20:24:43.498617+00', 'customer.role.granted', 'system_automated', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 'system', '{"role": "antlers-pro", "source": "billing", "event_id": "evt_ZFYM5NDYKGDXMII6ZQKQLV3ZUQ"}');
INSERT INTO public.customer_audit_events VALUES (113, '2026-12-24 20:24:43.583762+00', 'session.revoked', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{"reason": "erasure", "session_id": "01a2a9ba-349f-7d34-9753-141e6d407a97"}');
INSERT INTO public.customer_audit_events VALUES (114, '2026-12-24 20:24:43.583762+00', 'customer.erased', 'customer_self', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 'customer', '{"subscriptions_to_cancel": "1"}');
INSERT INTO public.customer_audit_events VALUES (115, '2026-12-24 20:24:45.573658+00', 'customer.imported', 'system_automated', '01a2a9ba-4108-75f1-a820-2e5ee2a07609', 'system', '{"run": "59ac3f89-ed5a-4cec-9a03-5f4d6d1bf323", "roles": "antlers-pro,antlers-user", "passkeys": "1", "stripe_customers": "1"}');
INSERT INTO public.queue_audit_head VALUES (true, 0, '\x00', 115, '\x55ba863288448bc20614cc9f4680f5c549d9daf36da341472b1fea2694e53739', 115, '70cec893f3c92985', '\x4885ec3ca9b04b9999c04985499fdda63690c2a73234e0453ecbd1daa91cd970');
INSERT INTO public.queue_audit_idempotency VALUES ('\xcada349fa231f54506d142f4669b3edfbe41dd1a7d3a81f22394a0f53e79dccc', '\x65401c07075f4e7952e2076c0c8779949857cef357de3f7287d8fe66aacc77d3', 40, '2026-12-24 20:24:37.695177+00');
INSERT INTO public.queue_audit_links VALUES (1, 1, 1798143876, '70cec893f3c92985', '\x6885d1cb3583aaa5fb084a1865832f72d0bd043753008ae7a2c3587a92d2c2fb', '\xa491e3e0088cc51a930696be2bcb09115d8cf1fe601eb8b8cec1022b838418fb', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (2, 2, 1798143876, '70cec893f3c92985', '\x8409a259d64de7bca8a13e3f5558216f7a3926ef5f81abc267a083760fed823b', '\xec69001e1c4bb5c84e794d4ec6a7720fcadd4cbf1037024c13899b0b54fe3170', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (3, 3, 1798143876, '70cec893f3c92985', '\x94eb4dd2fa3a1e28e79df21b808277cf790fe297f726b7461d28ea079dd762b5', '\xd22a4bc3fe9068b97202ec25e7ab280bf0296eb491a3999f721699bd6965b5ce', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (4, 4, 1798143876, '70cec893f3c92985', '\x5d9be4ace57706b6c4cac9df2541a1f11101ea3f904edc3adf723b05653f9954', '\xc2690c297e643cb258b6478e23cd12b7289c2e265ce277e6f27d3c9328dd2374', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (5, 5, 1798143876, '70cec893f3c92985', '\x38b9c54833e607f82fb1e76dc5703c01408e37c04ee7930b91f7efa3c9ccf0d9', '\x9489855c2d71e5b106cd5c2b50d81456aef5380eed23540c040d9f720bb6ee3d', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (6, 6, 1798143876, '70cec893f3c92985', '\x179476db3875033410ecc033d774b7e5ab3415f31728e17ca0e70c665d841241', '\xc2c3b449519aeeaf2d5e859531f458a4f06ec324bbf671b424a7eb65040ab60e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (7, 7, 1798143876, '70cec893f3c92985', '\xa5fbd6a7b6b655dc4e4547380d85ec13fc1f4f83d733fad3073fabe5e1ed84b4', '\xbf272070cdaef5b61e7cab0a62414d4873381cfc3c9a3ee8cd58afd5c3b48201', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (8, 8, 1798143876, '70cec893f3c92985', '\xcff741bad191a126e7224b82b720bdfa723adee374b8bab88dc3ef83053faf0b', '\x79926c1dea8c7740d12408c94c506fcb30134f9eabc8a7a18937d3fce934569e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (9, 9, 1798143876, '70cec893f3c92985', '\x5c2e92df077bae6880b90d8fa18862258d8e947b20753b457570828d9d91bb98', '\x0b2cefe3ac7f37963561c75975c845275c562f3e18fad91fa752220a47010699', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (10, 10, 1798143876, '70cec893f3c92985', '\x13fa31446f2c84332365e118a15c9044f7752beee7d1d54872d317560d0af9eb', '\x382612364c243e4e7576cc7180d569753d0e857fb0be1044ab0206877f680a9e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (11, 11, 1798143876, '70cec893f3c92985', '\x4e594e3efb2219b59e425aa38fbabd5c3f0a0d6c7cda9876baf60f9d8e18ca62', '\x80ae30da10ae8ffff4fafacca3144ebbd03acf0bea174e9d221ec00de52556df', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (12, 12, 1798143876, '70cec893f3c92985', '\x67d559af66a870ce62486b635a0c3ce4feeeba1f1cc7111e5f73ef80f7daae89', '\xab2f00fa4229056efeba976ac3a8a7f8941cf3e27ebcd8c5bff24573bde52070', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (13, 13, 1798143876, '70cec893f3c92985', '\x9ebca12f48b48ef350eb0acc0756414e279084867f81e8387d325bf2a0280000', '\x1922d2e6f68335c537f95079ae0e40434078d19f38712f56ac71fa6dc4e420db', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (14, 14, 1798143877, '70cec893f3c92985', '\xf19576837a94c246c711bb7ebd627a195c98522f5ad78d177ee1e2185c3465e3', '\x731fd98a6766eccb4a3909060cd75e0f9d8ca5b43e82d5c15ee2ab794e194f6a', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (15, 15, 1798143877, '70cec893f3c92985', '\x81aae64a419fe09d3ebe78b4354adaffd4c60f5db5e7c13c3982d9f36541f4b9', '\xb3fbba75676d8936e0c5e7b76b46dbbbbcec58fb8157c2ff2357c69522051b95', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (16, 16, 1798143877, '70cec893f3c92985', '\xda419deff6afbe15ae95df40105ca80b5dbd8b75a8548cb2d2cd93da4678cbd6', '\x8cb8c071af19ec0ba8f4be8f8850f6f88b399ba1d8c0d87328d7f3eb0ded7d7f', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (17, 17, 1798143877, '70cec893f3c92985', '\x6b97a87774cc37d86cf02ac10d70104597ca4654b852c52d26960c5f2aed754a', '\xe8bbc943e52ac34daaa2eb4c76e7c5b4d7e81bdab3c1d7738eb9957dd543d33f', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (18, 18, 1798143877, '70cec893f3c92985', '\xafe0cd8e36a9af97793c02516b41efaa78dc4f0395cc8e7542c6d9092000b5d1', '\xf39bdac059ba2c47fc714d4158c1b289f76a94992b45b584861ea4142e19f4f2', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (19, 19, 1798143877, '70cec893f3c92985', '\x3149dabdad3da894b6dd3c03939950ea3d84e862b741f45b4cbfc11a8dbdb937', '\x6e9d2af56af05a2cdd5b0a80a2fa9af992760319a229665108287f63d792b8e4', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (20, 20, 1798143877, '70cec893f3c92985', '\x1937b9614abc4531994049b44e879a5f05f1dc52da7914066c8aff0341d5a8b2', '\xefdbf4cb6a33d533290fa148bffcb97860a1b2c2723ef06d24b16f273bb01b1d', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (21, 21, 1798143877, '70cec893f3c92985', '\xdb31aa5e220b764054282e4248b4b52d3aef942ec98b8ff6ce5bb440bd4ccaa8', '\x31fd59df31cbbbf544d9571e6c05461d4488757125e47442210599f245ece9a5', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (22, 22, 1798143877, '70cec893f3c92985', '\x966ee275f99346e1bd8ce154a31c4684110007d75934d830f00d01508b35b0aa', '\x476935732495796d9b0f93b6b5538f1053ddd6649b0a539758df0157e5cefbdc', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (23, 23, 1798143877, '70cec893f3c92985', '\xecc0d2ecf72d613bc5b8010bd43b875141ff082600dcfef38acf1b3caeaf7823', '\x710d5905667cd3613b9e0ec8802354e5abaebe24cba81394008d2a6153ea5133', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (24, 24, 1798143877, '70cec893f3c92985', '\xc75f0c110b28fde3dfa18ee00024b4fb7dd04dab3688d08acc21fc88748144a8', '\xf5eea1ed995f0fdf1255803da624881af4126342c22f172633c1bd95bc41c9ca', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (25, 25, 1798143877, '70cec893f3c92985', '\xccc1d21ad21855921e728712668879452610bb286f4246ca8067bc36a14f2dc8', '\x21746493975d3315791e3cc0c625f0ae1df49859c3eeab49e8a0d5fafdda483e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (26, 26, 1798143877, '70cec893f3c92985', '\x85bb354ff36223973efb18ea18fcdf9e560ccdb9ef9acb912139448cdd0230c4', '\x8a297844c2bfad03bee6f63cb41ce3a07ab3f095b2466de85247988be398a55e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (27, 27, 1798143877, '70cec893f3c92985', '\xe21bebe2fd665fefcf7a9863c2b38e1a2eb051415fa0d3a2f83e5c2751aabddd', '\xee725cc810beed7230de3cb1cf29746c7cc109e463d62d6139438331747d2d42', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (28, 28, 1798143877, '70cec893f3c92985', '\x15a7c3b8c3606e38b4252218d1c3d5708772b9199f5d1702dcefb278436cbfb3', '\xe8877004254f7ffe3bdeadb0bce6287bc8b642517c2c6899f2c8236261f3d22c', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (29, 29, 1798143877, '70cec893f3c92985', '\x41de6a9c5ab9c0c0552c1b531df044efad5b98965883a114de39c99c93e24423', '\x5a33a3dd9f361bee6536c374db7a013116218151d2d98bb20ca5d3bebc3db9f1', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (30, 30, 1798143877, '70cec893f3c92985', '\x70936645334934621e9f5232567c543752e07767328d0ba59390779f67dddf0f', '\x90c76245a8c949f8311e7e249aec975826bcd96e11276c39c147aaef9e0316a9', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (31, 31, 1798143877, '70cec893f3c92985', '\x9f2d71081d41b7c1f36a1404102a62b4cbaf5be4c7f03cc831bd40890f58f625', '\x0a57eb3ad222355a0655b574c375d1da1a55fe955f3cc3d9327369f678cc299e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (32, 32, 1798143877, '70cec893f3c92985', '\x26cafc320ffb1695f4e4391aa4d53063b1ce99b95f7f1b4086c29055f69c4a09', '\x59b4d9912b28a322120e5391a07a5e52e3b8cefb00b75d184b873b817995519e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (33, 33, 1798143877, '70cec893f3c92985', '\xa05b82e962d777cec2208d0a2ba38e25c1d0f3841dacd09f4f3d6c70dd23a192', '\xe4afaa13184dfd516fd66bc97a70721f8f941e0156e9316331288df562b2c00d', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (34, 34, 1798143877, '70cec893f3c92985', '\x6e24822ad98c9cfc48135cba53039c79c6773215d1c8ce243abfbb9ae571915f', '\xc2f5d6a25ec2f895930ad459ee8777a36600f4428bf65ca8d55a2676b04f04f4', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (35, 35, 1798143877, '70cec893f3c92985', '\xb43d1cbea313e19860d08d53b4703d36f96d8bb6477bad7ca0260a3b285f5f42', '\xd98bd88fec0e43a28fe12881b4c5cfcc08e2bad63d02bf563760ed93dee7730d', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (36, 36, 1798143877, '70cec893f3c92985', '\x91fa345a6bca27abac7cc554a06563e71970239faec8be5dfe4d11e7af26bf55', '\xedc797bddbe55835914c3885fb271cfdab2c215fc433384fe985f9c764dacd3b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (37, 37, 1798143877, '70cec893f3c92985', '\x799980c9f515215276056a952ff9b6a698de8e957cdcd7bbbaf2ed1026cd420d', '\xde9b5e39aad8f9e1b5025e0b29bc5c1ef4b0a155dbd6d7d008e14b6aded47b7d', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (38, 38, 1798143878, '70cec893f3c92985', '\x2e98acd2fa8685460446ed00376e87deead95abb5cc64b902b4bed16341f0181', '\x8aee317510c4e030aec11c288da7eb8a96dfab9818402f5e6d6d61ebcebffbd4', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (39, 39, 1798143878, '70cec893f3c92985', '\x95d77c527f2d72ecbe87abceff72cc085c666967ababddbf420b95756a9636b1', '\xda4f42acb36e94ceacb537d0d5cf428941234b07305ad7414d1332ff039d5ef9', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (40, 40, 1798143878, '70cec893f3c92985', '\xf5efe60f3d3702f3c3fd21abc2709b1db5095695ea076440b7d00387c421324f', '\x2fb46d42350ff9b06706310509e063d0b3c31243a2eb8785230750c5959e7b69', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (41, 41, 1798143878, '70cec893f3c92985', '\x1d4093d7c0f3614d9d3f5db8a5c52a53e570f74d8b32043b8b86c82bfe73fff5', '\xe5ef1d25419b0157e54d9aa223ddf9eebb36a38fbaa6a594c7af29f390910133', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (42, 42, 1798143878, '70cec893f3c92985', '\xa1d85e329772ae00d702a2b9692838856c32a1588b49469b6cbd1452319bf370', '\x94dd55e6cd2486f0ff961f81b74c52cadd35a75e0f2d7fdd8f1fd93ab9a108e0', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (43, 43, 1798143878, '70cec893f3c92985', '\x48ed4f7d365f5b3fd9c99b1c8f63d9a8721fcbe9bc49c726f1a9d34c29d277f0', '\x047b65822dfdbcbc85a8648c9bc295e347023b218dcdfb6dbc3af5f817eabe76', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (44, 44, 1798143878, '70cec893f3c92985', '\x4f01baa20fb211f80a02e018672f0302c669e59ad052452626e83ac3512b98b7', '\x439cb5ece18a390b406203f304e27c892665cc6b6b8e7388c3f2ee660b989088', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (45, 45, 1798143878, '70cec893f3c92985', '\x381263a69935ddc6670fa6a4e096cd3c69e133f37805a11527bd30777ad076a5', '\x87fd876e0ed62875740d50071f0671621bd7743e59286e8ed0355e3c52922510', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (46, 46, 1798143878, '70cec893f3c92985', '\xf2c3e8f7b3897e7955bf7f0b84c80003ff0861858585326fc1096d40554e4327', '\x818c58028d49a64db63339b3d024cac44b08eb981694871f03116e60611c6db6', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (47, 47, 1798143878, '70cec893f3c92985', '\x346c360bdaae1ab66637202a319a131f7e9a83b369c9556d7ea2e77a8a0370ac', '\xac2383c8982a6a372ec5e002ff9392e4eac5ab4826d05d883617fce0c5c64db0', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (48, 48, 1798143878, '70cec893f3c92985', '\x9275c1a2f905be400c9e2698e1561a2fa668d7250af0d8e1d05012402b232d2f', '\x2afd2eb93f7c07413cf9fdff061290dcd501ff099232ca4705067929c47058cf', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (49, 49, 1798143878, '70cec893f3c92985', '\xbfc2b589ec4711db5ffde132915e5f552182c4e28ec6c02b5b6622d9bc7ce556', '\x99ce259076ee1d0758488111e4fa46d77376678f7fd5e4c9367e59e39d8e82b3', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (50, 50, 1798143878, '70cec893f3c92985', '\x7c7f8c4e47f91afd3fe41243f90d3ebf7aed33ba798eaab466dc40bc8881b490', '\xfbb0735cedc7e0ff22510d13902c3cef35cb5f1f59f39b4ad0fc765c0a811976', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (51, 51, 1798143878, '70cec893f3c92985', '\xe7b1cce15b7d962d24b6942b33abca10271c7dce6f1f1cb9c94f03ce5c4e332a', '\xa129e67cb22ce622152e32dcc510d50a107944e5ab5dd5e8c4bfe49622f3e79a', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (52, 52, 1798143878, '70cec893f3c92985', '\x7843f393482bc802f0a543124d398202a02c6e26f940ab7a224fb28992acb3bc', '\x3512347c16aa1167f2fd76c3e8baa80390b8e9793f0775463a82b81a7eca3545', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (53, 53, 1798143878, '70cec893f3c92985', '\xc17154fbff4a1d8908ebf55a44a25142589a5419d38c04aeab130d54d9602387', '\x54d725a9fe2d725b5c4f49fc716d29019ee4b870b8b67144a287a82b0c7611d0', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (54, 54, 1798143878, '70cec893f3c92985', '\x8ec316021195aae62c99620483d668facd94894580d53d66d208fe21b809c266', '\xcd66dd7cac21f881ecf4edccfa628dc9f95574a4afbcae138fb801d629404747', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (55, 55, 1798143878, '70cec893f3c92985', '\xa6321ff19e00ddbcdb22304b9e7893848cc37290af9b8e8be19c87d49a196ba2', '\x124468dfcab6b25fd5bc1e3a074b0f25c16e50b5ccbf18e9d9850d512985ea22', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (56, 56, 1798143878, '70cec893f3c92985', '\xc7c335d25ef881f5f16fc5156eefc7f3a3e431c27a363b02aeec2e5cdf0ad246', '\x41e8dd22817a16b9a2a78b6df5e10dbcd62c585770c8018a241c3b660929a13b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (57, 57, 1798143878, '70cec893f3c92985', '\xa4e4be6c3b30ac81107ff119943ecad0f7b08dab0d68e305f61a8811b395ffd0', '\xbd9bd5ea8990e7929451bc6ebe401a656ccb45113b5ba34a3f12737324d02ca0', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (58, 58, 1798143878, '70cec893f3c92985', '\x82021f60ccefd3c15111c7ce60d7661e808bf21ff4d64da7e3a97f14e096327b', '\x01a480193684d7d79ecb55b902ecc79fc41e195c5418cbe97e41d4a266d728ac', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (59, 59, 1798143878, '70cec893f3c92985', '\x83a46f3e341ea830b06854b974c2cf96d9332c825f1722ac81686df3565cc482', '\x260693d52f4097757218257d11f15c3f9fb29828cc5e8cec517743339b5f0dfb', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (60, 60, 1798143878, '70cec893f3c92985', '\x50137a3f4a73a543ab98d9f1149f1602b04c13c1394b4b9a3170153160ae8deb', '\x0eeb0cdcec4d33441c3093f89e7b4eaba36e607bfb5abe5e4379bd1e9bbc8a69', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (61, 61, 1798143878, '70cec893f3c92985', '\x641efbcc46d1e2d34feb91fbab78681217a487cf0756bb43f0af29f528f6c78a', '\x4a29f3e492207dd332911a90ec7e0eaef28e8df7e41deb32e02a18632f235b84', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (62, 62, 1798143878, '70cec893f3c92985', '\xebf1d976d6369f1aa97da0bf048126a7a4532622878257f6845db4084aa321f9', '\xa340e9347f33d1c292a48820da665cc534b04758532fdd6e6a668f02ee6e2c16', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (63, 63, 1798143878, '70cec893f3c92985', '\x03bbb7739b49f3568c3df2363ea66342c63144a420b20caa18590f1e533286be', '\x0ac6176c7f59a36f94a9c4d10733b4001989eaf2dfc2d80786579c41ec681dcd', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (64, 64, 1798143878, '70cec893f3c92985', '\xfbfa0df880d299a30a334c9902b8800dc5b12bf64bcbbd4e42fbf4316b7c0977', '\x9925b4fb97f84a8b678c718e823e66ee599913a12d0d593d25197cd6b181b4bf', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (65, 65, 1798143878, '70cec893f3c92985', '\x5649fabf21a2a38f4bd54642fb758708c05333f76b8ec2ec750049bdd565af62', '\x25767fde1298d6bac03194a9ac9dd2f1eec2a0488824b323ea96fe7aed16a23d', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (66, 66, 1798143878, '70cec893f3c92985', '\xc3413d847dadeafe31ed5f590ec03c2bd8936d637e8e6d2a510e14ec50f15f91', '\x68ad637bcdc50860b30000cfcf0a45ebd79f6cb40ee624960d63b023a8de032b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (67, 67, 1798143878, '70cec893f3c92985', '\x7d868a22467cab56f425aec084a9f121e3757c1f96d867f72aaf9b1495173689', '\x37a86084e74c6316e881da6408fc63d904c42c3c4d0ee3bff40001a513b79d79', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (68, 68, 1798143878, '70cec893f3c92985', '\xda4effc7903a93c107a78923c18cfc7b3d69ca1d4286b1733a40085420ca5642', '\xc0294bac1aec90a2efdd7234332b4e49ced47c3273feb9777d7c1c6a6cf2827b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (69, 69, 1798143878, '70cec893f3c92985', '\x87ec2df6ca0aaabd7307bd5a4b11ab25924347a0868aa80e2cc82db9c2534305', '\x7a7887f318ad8e20b3950087713424ba90fc32c5706e816cc4953af08625fd3e', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (70, 70, 1798143878, '70cec893f3c92985', '\xc7308e4c2382444c82d3f4ed188fe87794092b6fb93e01df31827ddd028e12d8', '\xfe00e5352cc2bd3a71fabaa48c992ada64efbe41a0a80a59a57f1674777c211b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (71, 71, 1798143878, '70cec893f3c92985', '\xc65408c1a0ab82e8ab5e027c6dd0526a950a9b026565f91a79536729323957ab', '\x5f016ed200602190d6db92b96cc26c961041cc443152b9210324fc87f4a9e51d', '70cec893f3c92985', '\xeeb35ce3ac170b2404131043920c020770ef6b9dfad231e834ce60d8dd72e3f1');
INSERT INTO public.queue_audit_links VALUES (80, 80, 1798143882, '70cec893f3c92985', '\xe8dfbbda01bdf55a956a798ee0a609e9de7c0cd167876d58913a99a2a22290ce', '\x8b9a719b0c75b698971b6593c6d142e06136ef761d96a0d3f165ccc3691037ac', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (81, 81, 1798143882, '70cec893f3c92985', '\xc57571e7ffd45140809abbd3ed84ad6fcf60931e6d936d453e6eccd43941a1ae', '\xf2a947adf5bdac9741d179ec58a94398d57a431af3a23de8e268c2f56efa28d5', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (82, 82, 1798143882, '70cec893f3c92985', '\x294673756a7370c81eaa84071d7e6a83e5b3cb821b28724272f68b809fea1e0e', '\xad09ef7f5f38d694659b5cf2f98d26af4190f6cc9b8f494416ade68e90ee2571', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (83, 83, 1798143882, '70cec893f3c92985', '\x0f4a322a93a240ac31e91368564226d1dd3bf249bfbc24200510147725732ca5', '\x2b9ea4b377a629bb9f09dc44f726a29e6f2c9d9f9056d5e1b566172238bbee5a', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (84, 84, 1798143882, '70cec893f3c92985', '\xed899d2692a5d72bcabf1f8da1798b94c95dec7029648680b21f0b5006255b60', '\xa8942a5df703c6206faab494ef895e75deba46d229d20830d3f2f1269307c5a9', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (85, 85, 1798143882, '70cec893f3c92985', '\x78ad854d0ed1f5c35b7ce3c9233f9b7bb8328d993ed2ae36ee572679699b65c7', '\xf563cadeed150ae6f54835dc7870a64bace43353e3b492c8a255f19a10aecf69', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (86, 86, 1798143882, '70cec893f3c92985', '\x65587711cf4de8c6e76e798d0b740fcfd8766b5ec64e84491292958754fed953', '\xd551c16cf4cd186b9c2cd50967761760eead45173b01593b44ef67a3d737a753', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (87, 87, 1798143882, '70cec893f3c92985', '\xbbd9af8d0a36ab9e550edfe127df664400b87d0d78dd0300dd9fdafe1f4d6b03', '\xc7d4dc5dab36c2342080b04825d134f668d95451bb65f33f8b85d9fb338080f3', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (88, 88, 1798143882, '70cec893f3c92985', '\x60f9f724a82a73138b5d9d9089844558bdb08ac48240afcf3d755db724b3aa57', '\x1245e25a1e89c24a8e492720ce18409ef74fe90303de46327b10d503c00375a0', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (89, 89, 1798143882, '70cec893f3c92985', '\x955a751b0cf6c051b60517af925ff081b84b65581c20e9c0a897ca6550f689e2', '\x18902af8cbcdd4211a30a4e39a03bad4f676f337d75b5b1cd200211193916af3', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (90, 90, 1798143882, '70cec893f3c92985', '\x68ba3323214d874d9fc07a9af7c1501a90ad9e1cf05070d65ecafd09cb25d3ab', '\xeb9b1c3cdd35f83ade6f6f5bfeb2e26619cd1c81b1e8d54367224990a3821593', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (91, 91, 1798143882, '70cec893f3c92985', '\x99fe9c258a185defc5d06b3bba32b32f3913343e8d97283eb08fc2bb686caafc', '\x2b86a114521d0fb567ca6c30f4a38b3a90b0e2520bdf1167002c66b36f219e8d', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (92, 92, 1798143882, '70cec893f3c92985', '\x67e8a6bbd6cee27fa66d4ea836d51312911e7016710aa9d8d41cb0c7c2af077e', '\x481a86a32870c3538408360dc2b4e6c3fe9a2d7b825c5bc0f2b9c3bd39914566', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (93, 93, 1798143882, '70cec893f3c92985', '\x2aed6500f255f89b8821b6143a6ab2fd7b5f12c4b70a52db3449695a2158c0c6', '\x6bd82f7deadafda7896770c0dbb4d268dd0d5c4b4810c91b653138a94dbc726d', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (94, 94, 1798143882, '70cec893f3c92985', '\x826c935592d5aadf80c7cfc7d32a6c9dce05c02f939eaf021f0c1f4e1206aeac', '\x5c31a07ffb497fe44becc3f994819f631c12ad79ec1aa033013ae09db5ff1ee7', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (95, 95, 1798143882, '70cec893f3c92985', '\x2bf7459d504b1586f49e0dcfa255d2724ebcb8206498c4646284c7e35e40f636', '\x6c2e97112043cf9e479e959f6ec65b20590ec761e80337cfb25fa94445759799', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (96, 96, 1798143882, '70cec893f3c92985', '\x9f961192c1bac45ed77c3a4f0d5f87895eff5da31c7198685d702e0815251de4', '\xe42706e57866c8822437f924d4c6c685334cf5eccb4fdd4dc5b26c83ac22348b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (97, 97, 1798143882, '70cec893f3c92985', '\x2c9a600584ef4b9a727f2d87b38ae1fafe45f413af6d807d4c616a888c6eae4b', '\x674850efe4a53f2b0c57fd61038f436e47acf5e5ddcbf4ea5914e201bbbee54c', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (98, 98, 1798143882, '70cec893f3c92985', '\xcd233b2e321240d47eeb829cc4ce095791a48b12c5233b1f28e02234ce609037', '\xc0fff5fa03b18b3fe9e35db847d78e6820bf30e4991cc7c6e463fea205207c72', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (99, 99, 1798143882, '70cec893f3c92985', '\xe93e2e2442ad26c1e191f7013fe2cd7cc0cc921d4c82b6383d4d0179ab2ea06c', '\xa462f6bbd7e8efa7333e2d1ed587e9b0034cdc1d254d44ea8987936a17275d76', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (100, 100, 1798143882, '70cec893f3c92985', '\x6a476eb2dc6c4de532fdc46ecb32e938ca9e1abdda4f978ddb7f9970ffcfaed3', '\xbbc47762bd5ad98d73820421bf74ba800a8f1a2823544c3d40505d8629dd08be', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (101, 101, 1798143882, '70cec893f3c92985', '\x4a952cd320f212479277e24ed7c3f231ccc8ecccff017d4c13f6514deb99cdec', '\xc1ed27defd945fe02204a4af20f66412aa4afc2ecdf9c978f526d99d56e93668', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (102, 102, 1798143882, '70cec893f3c92985', '\xc1849b658781168d29242123beb99eeba26939e5eaafd97015e02bb9dc1f72e0', '\x80d3a7ba3dc17adc5593711f1cd85ef8f9206d0dd0ac3666f6d63d99fb8a8777', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (72, 72, 1798143879, '70cec893f3c92985', '\x2313caeb6b49137437688a2fad93120f11ea10626404c90a0c6131b77219995d', '\x6e4235de1eafe81648f3a77b7b201d9d745fccb295f8bee3fa7187532518fab2', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (73, 73, 1798143879, '70cec893f3c92985', '\xf6c07ae64bf4d201ce1ae16e22ab77b593b14186a59f4068335044976e419d58', '\x192bfc87758faf238a4af62c20f01850285cf6d4d9b748a22fc5cfc926addbe7', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (74, 74, 1798143879, '70cec893f3c92985', '\x0dcb2ce31d590cdd07a64e65150970108e0bafe8e9d6f2f7e564e78523381183', '\x4656cd299d34a9971f4dfe4e6b7a44546e9d61a8dc9a3ade2b496d5f911921f9', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (75, 75, 1798143879, '70cec893f3c92985', '\x8c3cbb4f4592f76fcaa585e7248bea97f374e12e8792ff6707265202ee3affc6', '\xe88dfc1c8cb17e751a13c2b3ea75ce00da917004552e4b59898c86a113eb3d6b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (77, 77, 1798143879, '70cec893f3c92985', '\x1a449f2970f3dd561a12e5bfedab2f93d2b6d2132240ea93fe5519654b50f907', '\x220f5b13a038e5ec4f6db674837c7141cbe0ee39bfaaed879e94c810f7060d7b', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (78, 78, 1798143879, '70cec893f3c92985', '\x552063937b41dcbdadc129e2c14997c6d5b534c429a9d901aa0dd54f0e9e0a00', '\xc5e3e3b8c2c5d2321c4e7d275b6e5c756730ac69dde1f383a055fbabe87c486d', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (79, 79, 1798143879, '70cec893f3c92985', '\x82ea398327b6957fb4ba792c5170d88f6f5427316fb0bad77ee78b9b23ba1551', '\x369dc1e0e4c081f4ea764e881506c98d5551760bf98550a100cea9dab76c0096', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (76, 76, 1798143879, '70cec893f3c92985', '\x7c326f7c59fb1132cb7ea3e77e6bbdab146b8fd4a7b3f0fc04b62c43d3d1cf70', '\x28add1463103cbe802dc2732be41c0736ad29035f778cc13c731d412bd06dad1', '70cec893f3c92985', '\x08354c993db371aae332c250b5330c872de64c5640decc3d1ebb14aed255da96');
INSERT INTO public.queue_audit_links VALUES (103, 103, 1798143883, '70cec893f3c92985', '\x5d98b4ebfc4003620f47fa5e09f808ec8a04e5d10b3faeb840788ff1b67b09b1', '\x0930be6e41d4440dcf6b2bc82357bb99fd7f7201deea5fe94759a199e97a9b47', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (104, 104, 1798143883, '70cec893f3c92985', '\xd9171a1b88ad7b276e58389123b1e1fab842ceef9a268fe33980881629f9f98d', '\x948fc3ff7a5b628475e3d8756288ef8d29f40066fecf99d08085640c5f335f31', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (105, 105, 1798143883, '70cec893f3c92985', '\x288bcc3f1840dd6cab845a6b6968901957f0a7094f19f0ac157cfd43cf4bacbd', '\x124bd3f85e098f6b112959d60218f03947a4bd4abd9f19be0e48de7922b55452', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (106, 106, 1798143883, '70cec893f3c92985', '\x0911c0bb6f3819954b260b86530e239331d8125d2c02b4b89145721b129a217c', '\x3dac05b453252692714d6476db0e8daf14a91cd15f8681ebd2f68d7661b3b10a', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (107, 107, 1798143883, '70cec893f3c92985', '\x8eaac4fd67963efbe8004a24493a15770adc8f7b1ff0b9bb90ffb5822fd19db5', '\x6e7ff0e8261e1c1b46feb6065e3577e3301a4375d6a8ea19ea9168a4ab919fd2', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (108, 108, 1798143883, '70cec893f3c92985', '\x1af1bbf670837553550590c7dca39d9b83af1d2a5b1402598fb927de2ed4d7d1', '\xa0d943501e1aed8664f08ab4606e3dac61e96251f5bd52ecf8e6fb69c795b863', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (109, 109, 1798143883, '70cec893f3c92985', '\x120a49c38b3546a50804c7e8a2ce00b074eebb61bad55604995d069e514d3190', '\x20505cfb9fd5147ecc9378174e31a8ac48b5b41058130428668f66f9f8dbf8e7', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (110, 110, 1798143883, '70cec893f3c92985', '\x79ce85d3e6203b53635bc216ab3e0d36c72137ea84cd989230899fb44349ccc3', '\x1b750e4bc3944219a72edba7b7dc3e424d1572b20131d4983ec54113cb0e94d5', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (111, 111, 1798143883, '70cec893f3c92985', '\x83a3ff19a653001d2fd20239e946bc9a124e3f076eaf8325e803da5fef455ef0', '\x442217ae6d212747e09cf462d06c9268a564d519f4313cd61b5ad9bde04d39a7', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (112, 112, 1798143883, '70cec893f3c92985', '\x1d41613e6823924bf05e5b68a6f225084fc42d84c8aeb5bc9e7c0ef0657d96b3', '\xbbc38967fc88db08a84b3e2f5d5705e13769d371bec78268dfd056215d3f2fdb', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (113, 113, 1798143883, '70cec893f3c92985', '\x2dd14a7ce3a9065311b3efb8e1a7c775c7093d8937b64b844ddccf073f8cc1eb', '\xb367517b334baca7d6ebcbc90d85f7d4f8c25f227f866806fa2bbfe1335cbae6', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (114, 114, 1798143883, '70cec893f3c92985', '\x220c5d0c75c5c8758461baf5351c74841de8d108a0776fdc8c5d38c063866e4d', '\xe128e090d88811175eb7e602f94c67fc3b4a83fc0e98aff197af4e066bf731cc', NULL, NULL);
INSERT INTO public.queue_audit_links VALUES (115, 115, 1798143885, '70cec893f3c92985', '\x64f522ef25d382b7c1a7c7822b33f7586df4d813ac2d6a3de8054295e6deda4f', '\x55ba863288448bc20614cc9f4680f5c549d9daf36da341472b1fea2694e53739', NULL, NULL);
INSERT INTO public.queue_backup_codes VALUES ('404a56d5-596c-488f-8a15-4e160990b1f0', '\x28f2e1b7cc0e8c4e38188a48ec6a9cab3c15bb26ebabd19ff381d1fe9282f318', '70cec893f3c92985', '15ccedc0-f30d-4e1f-9bf8-488a149f60b4', '2026-12-24 20:24:35.937538+00', '2026-12-24 20:24:35.94554+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('404a56d5-596c-488f-8a15-4e160990b1f0', '\x44340c703b5ec551081b4d6d2385ed26165fd3788acd8f2a29eeac59abbc41d3', '70cec893f3c92985', '15ccedc0-f30d-4e1f-9bf8-488a149f60b4', '2026-12-24 20:24:35.937538+00', '2026-12-24 20:24:35.94554+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('404a56d5-596c-488f-8a15-4e160990b1f0', '\x672d144b277c5c85565c3c4e54fdbaa2eca37659fccddb9aa51428617b977da0', '70cec893f3c92985', '15ccedc0-f30d-4e1f-9bf8-488a149f60b4', '2026-12-24 20:24:35.937538+00', '2026-12-24 20:24:35.94554+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('404a56d5-596c-488f-8a15-4e160990b1f0', '\xb211d10bf75189dca52069a5709b4d76d361c52c4e022df5e215d021fa0bc344', '70cec893f3c92985', '15ccedc0-f30d-4e1f-9bf8-488a149f60b4', '2026-12-24 20:24:35.937538+00', '2026-12-24 20:24:35.94554+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('404a56d5-596c-488f-8a15-4e160990b1f0', '\x37e5f133db00a355137a4097f1f685898d18846669c126382ee012c0e7e8971d', '70cec893f3c92985', '15ccedc0-f30d-4e1f-9bf8-488a149f60b4', '2026-12-24 20:24:35.937538+00', '2026-12-24 20:24:35.94554+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('404a56d5-596c-488f-8a15-4e160990b1f0', '\xa5c3d7defbf85d2a9e35020219f6face73e8d2d4686d3fe711e845eb6fc90643', '70cec893f3c92985', '15ccedc0-f30d-4e1f-9bf8-488a149f60b4', '2026-12-24 20:24:35.937538+00', '2026-12-24 20:24:35.94554+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('404a56d5-596c-488f-8a15-4e160990b1f0', '\xa51e6003ffcb2a7ac8543c22b0360184efab84b365bb8c86654f8764f4991987', '70cec893f3c92985', '15ccedc0-f30d-4e1f-9bf8-488a149f60b4', '2026-12-24 20:24:35.937538+00', '2026-12-24 20:24:35.94554+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('404a56d5-596c-488f-8a15-4e160990b1f0', '\x86e7f18852697ab528ccd6fe40a34de64ae727e711b415560e1e8323b5df5d5e', '70cec893f3c92985', '15ccedc0-f30d-4e1f-9bf8-488a149f60b4', '2026-12-24 20:24:35.937538+00', '2026-12-24 20:24:35.94554+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('404a56d5-596c-488f-8a15-4e160990b1f0', '\xeeb2db3eaf3ea800f2fcc3222855a83d1899ccf5477e0ad79ecd13563ccfbe80', '70cec893f3c92985', '15ccedc0-f30d-4e1f-9bf8-488a149f60b4', '2026-12-24 20:24:35.937538+00', '2026-12-24 20:24:35.94554+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('404a56d5-596c-488f-8a15-4e160990b1f0', '\x1bdce0be34a9f6d9a049a64afa901a237e679a8e345c3600b32cb6b1771c499f', '70cec893f3c92985', '15ccedc0-f30d-4e1f-9bf8-488a149f60b4', '2026-12-24 20:24:35.937538+00', '2026-12-24 20:24:35.94554+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', '\x22dad91919ffdd6b9a0ed303a55e1c037f50fcce87d9e9a8ae8a6ff58acceb80', '70cec893f3c92985', 'c2759ef8-f9cd-4b7c-99e9-bd8ebefbbac8', '2026-12-24 20:24:36.709853+00', '2026-12-24 20:24:36.71696+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', '\x099928c6e14f3b240574ee93c06b488ffccb616ee115f55d0c45de9ba80d9ee8', '70cec893f3c92985', 'c2759ef8-f9cd-4b7c-99e9-bd8ebefbbac8', '2026-12-24 20:24:36.709853+00', '2026-12-24 20:24:36.71696+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', '\x66c9ecac4c15c06dda413136cbf3ab33f7658be34e017ec0be15c1d9c792d436', '70cec893f3c92985', 'c2759ef8-f9cd-4b7c-99e9-bd8ebefbbac8', '2026-12-24 20:24:36.709853+00', '2026-12-24 20:24:36.71696+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', '\x06bea304d77a4ee56af69145694b14394329f90376fa90514800fb53afb90e0f', '70cec893f3c92985', 'c2759ef8-f9cd-4b7c-99e9-bd8ebefbbac8', '2026-12-24 20:24:36.709853+00', '2026-12-24 20:24:36.71696+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', '\xc0598c7193840e6e44814bfdcaadedf1eddc8d05ed4aef95966cb88861a245b6', '70cec893f3c92985', 'c2759ef8-f9cd-4b7c-99e9-bd8ebefbbac8', '2026-12-24 20:24:36.709853+00', '2026-12-24 20:24:36.71696+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', '\x31a383118528de3b0310f16f887da58f70d9633f75e1596fb86b728268538618', '70cec893f3c92985', 'c2759ef8-f9cd-4b7c-99e9-bd8ebefbbac8', '2026-12-24 20:24:36.709853+00', '2026-12-24 20:24:36.71696+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', '\x11c17f69de959ae30685537faa45e1fa69ecbfe69430979588b7164bc25c8f8e', '70cec893f3c92985', 'c2759ef8-f9cd-4b7c-99e9-bd8ebefbbac8', '2026-12-24 20:24:36.709853+00', '2026-12-24 20:24:36.71696+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', '\x043dbf32e3059327612e31a968df9ab29eea7bafb1cb646e361da43eac899d3e', '70cec893f3c92985', 'c2759ef8-f9cd-4b7c-99e9-bd8ebefbbac8', '2026-12-24 20:24:36.709853+00', '2026-12-24 20:24:36.71696+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', '\x47b60f91f614700c631a81dc017b9202f8cc58b67c2b5fb084eb7860545a10d6', '70cec893f3c92985', 'c2759ef8-f9cd-4b7c-99e9-bd8ebefbbac8', '2026-12-24 20:24:36.709853+00', '2026-12-24 20:24:36.71696+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', '\xbbb16c67067909ce4537a93ed786bdfd080e8599bf70bfb6b1fd0bf29c20d1f8', '70cec893f3c92985', 'c2759ef8-f9cd-4b7c-99e9-bd8ebefbbac8', '2026-12-24 20:24:36.709853+00', '2026-12-24 20:24:36.71696+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('f8c31953-45a6-427b-830b-3a327f994e02', '\xa5f3dc3c42d54198908bceac0a57048f9d27e065027f4978325f7fec60281f59', '70cec893f3c92985', 'b864e9d5-cbcd-4b18-b815-690fde4d8228', '2026-12-24 20:24:37.853206+00', '2026-12-24 20:24:37.869841+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('f8c31953-45a6-427b-830b-3a327f994e02', '\x8c790ae847efbdf18bb008bff27f276db70d024f12ebc9821bfc931403bc0cd8', '70cec893f3c92985', 'b864e9d5-cbcd-4b18-b815-690fde4d8228', '2026-12-24 20:24:37.853206+00', '2026-12-24 20:24:37.869841+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('f8c31953-45a6-427b-830b-3a327f994e02', '\xe4ad72e2aaa4813150b2b67a8b95253df791b66669ccc763ddb825297e9c3b99', '70cec893f3c92985', 'b864e9d5-cbcd-4b18-b815-690fde4d8228', '2026-12-24 20:24:37.853206+00', '2026-12-24 20:24:37.869841+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('f8c31953-45a6-427b-830b-3a327f994e02', '\x53fbc54eda3c5df865eee08f1be4a2d331101814920f6a1c0cea0aaef4d6b93e', '70cec893f3c92985', 'b864e9d5-cbcd-4b18-b815-690fde4d8228', '2026-12-24 20:24:37.853206+00', '2026-12-24 20:24:37.869841+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('f8c31953-45a6-427b-830b-3a327f994e02', '\x9be313d4e747f0bdfd11e99f111108e1a086b1fcc5231359083171e4ad8ac78c', '70cec893f3c92985', 'b864e9d5-cbcd-4b18-b815-690fde4d8228', '2026-12-24 20:24:37.853206+00', '2026-12-24 20:24:37.869841+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('f8c31953-45a6-427b-830b-3a327f994e02', '\x751f1649f81a2585016f10fe8d5d8ae050065b590f162d98b551d779731cfd48', '70cec893f3c92985', 'b864e9d5-cbcd-4b18-b815-690fde4d8228', '2026-12-24 20:24:37.853206+00', '2026-12-24 20:24:37.869841+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('f8c31953-45a6-427b-830b-3a327f994e02', '\xac724e546783ccbd024aa59178c4c45568c1713be1f19137a1f97081df8326cd', '70cec893f3c92985', 'b864e9d5-cbcd-4b18-b815-690fde4d8228', '2026-12-24 20:24:37.853206+00', '2026-12-24 20:24:37.869841+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('f8c31953-45a6-427b-830b-3a327f994e02', '\x8935753ee2b723b0e84b906beec4d9aea13d57333b84ccb75161875818a21c2a', '70cec893f3c92985', 'b864e9d5-cbcd-4b18-b815-690fde4d8228', '2026-12-24 20:24:37.853206+00', '2026-12-24 20:24:37.869841+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('f8c31953-45a6-427b-830b-3a327f994e02', '\xd7cd89fca2149d83f24daffb6d7860a3cd7c223c81d2ebece6a4ff3322c6a391', '70cec893f3c92985', 'b864e9d5-cbcd-4b18-b815-690fde4d8228', '2026-12-24 20:24:37.853206+00', '2026-12-24 20:24:37.869841+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('f8c31953-45a6-427b-830b-3a327f994e02', '\x8ac8c321e82e3e1ba816b901fb30f5c69243a573e39c7a4618e58ab3d5e2bfe0', '70cec893f3c92985', 'b864e9d5-cbcd-4b18-b815-690fde4d8228', '2026-12-24 20:24:37.853206+00', '2026-12-24 20:24:37.869841+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', '\x87cfa0e11ab9d3216fb32dff6142fc09cd4dd037f2a564320e8f29264b269f8e', '70cec893f3c92985', '45105206-4cdb-4bc5-beda-d132d0cf4419', '2026-12-24 20:24:42.50291+00', '2026-12-24 20:24:42.53086+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', '\xe41dd18f588a8775118efa965caaf52b81ea745f0eaaf30a001f85ac390e2806', '70cec893f3c92985', '45105206-4cdb-4bc5-beda-d132d0cf4419', '2026-12-24 20:24:42.50291+00', '2026-12-24 20:24:42.53086+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', '\x2e7bea429f9c3124796e482c98ace596b702c6d4fdc0b8cf1185d55346d5fd41', '70cec893f3c92985', '45105206-4cdb-4bc5-beda-d132d0cf4419', '2026-12-24 20:24:42.50291+00', '2026-12-24 20:24:42.53086+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', '\x413b01aa1e042151862a1ba753e4d200a06e5bbb37a1dd01e007d76689e2c2ab', '70cec893f3c92985', '45105206-4cdb-4bc5-beda-d132d0cf4419', '2026-12-24 20:24:42.50291+00', '2026-12-24 20:24:42.53086+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', '\xc72f4a4c2efb3c85adf36f2d1f423506f87cf8b79e81ce3eeca96c62863f6570', '70cec893f3c92985', '45105206-4cdb-4bc5-beda-d132d0cf4419', '2026-12-24 20:24:42.50291+00', '2026-12-24 20:24:42.53086+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', '\xab5e6334af029f609b915d168642bb7d3a65724fb49e4896d1cbd67e60c1a2d9', '70cec893f3c92985', '45105206-4cdb-4bc5-beda-d132d0cf4419', '2026-12-24 20:24:42.50291+00', '2026-12-24 20:24:42.53086+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', '\xf6023c6acddda728feed82a962f0ddaa1b582935b254cd488c2b90ba4b3732ee', '70cec893f3c92985', '45105206-4cdb-4bc5-beda-d132d0cf4419', '2026-12-24 20:24:42.50291+00', '2026-12-24 20:24:42.53086+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', '\x441df275ed6c98962450f85c50fb4acddcf5e532d66e58e3e5b1645a0f3590c4', '70cec893f3c92985', '45105206-4cdb-4bc5-beda-d132d0cf4419', '2026-12-24 20:24:42.50291+00', '2026-12-24 20:24:42.53086+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', '\x756d992bd52753696df0d765ea5b04d4708d675320e896c3d1a3ad80482d5ff9', '70cec893f3c92985', '45105206-4cdb-4bc5-beda-d132d0cf4419', '2026-12-24 20:24:42.50291+00', '2026-12-24 20:24:42.53086+00', NULL);
INSERT INTO public.queue_backup_codes VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', '\x15918e1ce8ea260569e15595c38471882766c9409aa870494c156457c24e33e4', '70cec893f3c92985', '45105206-4cdb-4bc5-beda-d132d0cf4419', '2026-12-24 20:24:42.50291+00', '2026-12-24 20:24:42.53086+00', NULL);
INSERT INTO public.queue_billing_cancellations OVERRIDING SYSTEM VALUE VALUES (2, 'cus_C3DD4KR3NXK4BD4WIMTSRVU6OU', '{}', 'cs_test_PSJXXPRPH3TC7TB6YJGJACHXJO');
INSERT INTO public.queue_billing_cancellations OVERRIDING SYSTEM VALUE VALUES (3, 'cus_leaver', '{sub_leaver}', 'cs_test_PSJXXPRPH3TC7TB6YJGJACHXJO');
INSERT INTO public.queue_billing_checkouts VALUES ('20b5d93d-b4a6-454e-919d-12da5bfe7045', 'cs_test_PSJXXPRPH3TC7TB6YJGJACHXJO', '\x1084b04f0c5daee41468db810c006fef5e89553fad0810504ec2e4a39820dc40', 1);
INSERT INTO public.queue_billing_checkouts VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', 'cs_test_CO3ANO6KIEL4TJQ6ZZXHXNPSWH', '\x6cffa263a4556b627547d2591f460a57b8afb8cb326f87a76428cbfe49a9a714', 2);
INSERT INTO public.queue_billing_erased VALUES ('\xf9e94b4697f17a7de748dd92079c889797804bf80dbb55fc40412bf10ba2208d', true);
INSERT INTO public.queue_billing_erased VALUES ('\x13c505af80bb160f25d2336ce9c1bdfd956e0d99b300affa7c5c9e11f93dc2c4', false);
INSERT INTO public.queue_billing_events OVERRIDING SYSTEM VALUE VALUES ('evt_JSREHFJ6B7JL3PYSDMWTSQXBD6', 1, 'customer.subscription.updated', 'applied', '2026-12-24 20:24:37.6968+00', '\x7b2263726561746564223a313738303030303030302c2264617461223a7b226f626a656374223a7b22637573746f6d6572223a226375735f31222c226964223a227375625f31222c226974656d73223a7b2264617461223a5b7b2263757272656e745f706572696f645f656e64223a343037303930383830302c2263757272656e745f706572696f645f7374617274223a313738303030303030302c226964223a2273695f70726963655f70726f222c227072696365223a7b226964223a2270726963655f70726f227d7d5d7d2c226d65746164617461223a7b22637573746f6d65725f6964223a2262636633366630632d303361382d346336642d386337362d663361663938313236626362227d2c226f626a656374223a22737562736372697074696f6e222c22737461747573223a22616374697665227d7d2c226964223a226576745f4a53524548464a3642374a4c33505953444d5754535158424436222c226c6976656d6f6465223a66616c73652c226f626a656374223a226576656e74222c2274797065223a22637573746f6d65722e737562736372697074696f6e2e75706461746564227d', 'cus_1', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 1, NULL, '');
INSERT INTO public.queue_billing_events OVERRIDING SYSTEM VALUE VALUES ('evt_ZJPVETIXSD3DNVOFIBMBOODKR3', 2, 'customer.subscription.updated', 'applied', '2026-12-24 20:24:39.19314+00', '\x7b2263726561746564223a313738303030303030302c2264617461223a7b226f626a656374223a7b22637573746f6d6572223a226375735f6c6170736564222c226964223a227375625f6c6170736564222c226974656d73223a7b2264617461223a5b7b2263757272656e745f706572696f645f656e64223a313739383133363637392c2263757272656e745f706572696f645f7374617274223a313738303030303030302c226964223a2273695f70726963655f70726f222c227072696365223a7b226964223a2270726963655f70726f227d7d5d7d2c226d65746164617461223a7b22637573746f6d65725f6964223a2266623364656565392d333232652d346164352d393336332d626565313536313462646563227d2c226f626a656374223a22737562736372697074696f6e222c22737461747573223a22616374697665227d7d2c226964223a226576745f5a4a505645544958534433444e564f4649424d424f4f444b5233222c226c6976656d6f6465223a66616c73652c226f626a656374223a226576656e74222c2274797065223a22637573746f6d65722e737562736372697074696f6e2e75706461746564227d', 'cus_lapsed', 'fb3deee9-322e-4ad5-9363-bee15614bdec', 1, NULL, '');
INSERT INTO public.queue_billing_events OVERRIDING SYSTEM VALUE VALUES ('evt_VBEOS22POHTW73VSXBZ64R3A4H', 3, 'customer.subscription.created', 'applied', '2026-12-24 20:24:43.346087+00', '\x7b2263726561746564223a313738303030303030302c2264617461223a7b226f626a656374223a7b22637573746f6d6572223a226375735f6c6561766572222c226964223a227375625f6c6561766572222c226974656d73223a7b2264617461223a5b7b2263757272656e745f706572696f645f656e64223a343037303930383830302c2263757272656e745f706572696f645f7374617274223a313738303030303030302c226964223a2273695f70726963655f70726f222c227072696365223a7b226964223a2270726963655f70726f227d7d5d7d2c226d65746164617461223a7b22637573746f6d65725f6964223a2232306235643933642d623461362d343534652d393139642d313264613562666537303435227d2c226f626a656374223a22737562736372697074696f6e222c22737461747573223a22616374697665227d7d2c226964223a226576745f5642454f533232504f4854573733565358425a36345233413448222c226c6976656d6f6465223a66616c73652c226f626a656374223a226576656e74222c2274797065223a22637573746f6d65722e737562736372697074696f6e2e63726561746564227d', 'cus_leaver', '20b5d93d-b4a6-454e-919d-12da5bfe7045', 1, NULL, '');
INSERT INTO public.queue_billing_events OVERRIDING SYSTEM VALUE VALUES ('evt_ZFYM5NDYKGDXMII6ZQKQLV3ZUQ', 4, 'customer.subscription.created', 'applied', '2026-12-24 20:24:43.480921+00', '\x7b2263726561746564223a313738303030303030302c2264617461223a7b226f626a656374223a7b22637573746f6d6572223a226375735f7061796572222c226964223a227375625f7061796572222c226974656d73223a7b2264617461223a5b7b2263757272656e745f706572696f645f656e64223a343037303930383830302c2263757272656e745f706572696f645f7374617274223a313738303030303030302c226964223a2273695f70726963655f70726f222c227072696365223a7b226964223a2270726963655f70726f227d7d5d7d2c226d65746164617461223a7b22637573746f6d65725f6964223a2262366163346130622d353633642d343364612d613132372d363033336539363361323163227d2c226f626a656374223a22737562736372697074696f6e222c22737461747573223a22616374697665227d7d2c226964223a226576745f5a46594d354e44594b4744584d4949365a514b514c56335a5551222c226c6976656d6f6465223a66616c73652c226f626a656374223a226576656e74222c2274797065223a22637573746f6d65722e737562736372697074696f6e2e63726561746564227d', 'cus_payer', 'b6ac4a0b-563d-43da-a127-6033e963a21c', 1, NULL, '');
INSERT INTO public.queue_billing_links VALUES ('cus_1', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', true, 'metadata', '2026-05-28 20:26:40+00', 'evt_JSREHFJ6B7JL3PYSDMWTSQXBD6', NULL, NULL, '{}');
INSERT INTO public.queue_billing_links VALUES ('cus_lapsed', 'fb3deee9-322e-4ad5-9363-bee15614bdec', true, 'metadata', '2026-05-28 20:26:40+00', 'evt_ZJPVETIXSD3DNVOFIBMBOODKR3', NULL, NULL, '{}');
INSERT INTO public.queue_billing_links VALUES ('cus_C3DD4KR3NXK4BD4WIMTSRVU6OU', '20b5d93d-b4a6-454e-919d-12da5bfe7045', true, 'checkout', '2026-12-24 20:24:43.31414+00', '', NULL, NULL, '{}');
INSERT INTO public.queue_billing_links VALUES ('cus_leaver', '20b5d93d-b4a6-454e-919d-12da5bfe7045', true, 'metadata', '2026-05-28 20:26:40+00', 'evt_VBEOS22POHTW73VSXBZ64R3A4H', NULL, NULL, '{}');
INSERT INTO public.queue_billing_links VALUES ('cus_5DULCIEGSIF22XWSVORPTYC73I', 'b6ac4a0b-563d-43da-a127-6033e963a21c', true, 'checkout', '2026-12-24 20:24:43.461269+00', '', NULL, NULL, '{}');
INSERT INTO public.queue_billing_links VALUES ('cus_payer', 'b6ac4a0b-563d-43da-a127-6033e963a21c', true, 'metadata', '2026-05-28 20:26:40+00', 'evt_ZFYM5NDYKGDXMII6ZQKQLV3ZUQ', NULL, NULL, '{}');
INSERT INTO public.queue_billing_links VALUES ('cus_imported', '01a2a9ba-4108-75f1-a820-2e5ee2a07609', true, 'api', '0001-01-01 00:00:00+00', 'import', NULL, '2026-12-24 20:24:45.579084+00', '{antlers-pro}');
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (1, 'customer', 5, 'cus_1', 'cus_1', '{"id": "cus_1", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:24:37.735881+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (2, 'subscription', 6, 'sub_1', 'cus_1', '{"id": "sub_1", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2099-01-01T00:00:00Z", "stripe_customer_id": "cus_1", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}', '[{"data": {"id": "sub_1", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2099-01-01T00:00:00Z", "stripe_customer_id": "cus_1", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}, "step": 2, "final": false, "digest": "c020832655da17f3f946e47fa53327f8", "second": 1780000000, "status": "active", "customer": "cus_1", "event_id": "evt_JSREHFJ6B7JL3PYSDMWTSQXBD6", "replaces": ""}]', '2026-12-24 20:24:37.738945+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (4, 'customer', 13, 'cus_lapsed', 'cus_lapsed', '{"id": "cus_lapsed", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:24:39.255811+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (5, 'subscription', 14, 'sub_lapsed', 'cus_lapsed', '{"id": "sub_lapsed", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2026-12-24T18:24:39Z", "stripe_customer_id": "cus_lapsed", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}', '[{"data": {"id": "sub_lapsed", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2026-12-24T18:24:39Z", "stripe_customer_id": "cus_lapsed", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}, "step": 2, "final": false, "digest": "f5430734c32c925d4bb0244982009be3", "second": 1780000000, "status": "active", "customer": "cus_lapsed", "event_id": "evt_ZJPVETIXSD3DNVOFIBMBOODKR3", "replaces": ""}]', '2026-12-24 20:24:39.273227+00', '2026-12-24 21:24:41.172466+00');
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (3, 'customer', 16, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (6, 'customer', 20, 'cus_C3DD4KR3NXK4BD4WIMTSRVU6OU', 'cus_C3DD4KR3NXK4BD4WIMTSRVU6OU', '{"id": "cus_C3DD4KR3NXK4BD4WIMTSRVU6OU", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:24:43.317197+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (7, 'customer', 25, 'cus_leaver', 'cus_leaver', '{"id": "cus_leaver", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:24:43.389181+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (8, 'subscription', 26, 'sub_leaver', 'cus_leaver', '{"id": "sub_leaver", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2099-01-01T00:00:00Z", "stripe_customer_id": "cus_leaver", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}', '[{"data": {"id": "sub_leaver", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2099-01-01T00:00:00Z", "stripe_customer_id": "cus_leaver", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}, "step": 0, "final": false, "digest": "26bd78a2941051ab737c06498e6c819e", "second": 1780000000, "status": "active", "customer": "cus_leaver", "event_id": "evt_VBEOS22POHTW73VSXBZ64R3A4H", "replaces": ""}]', '2026-12-24 20:24:43.40053+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (9, 'customer', 30, 'cus_5DULCIEGSIF22XWSVORPTYC73I', 'cus_5DULCIEGSIF22XWSVORPTYC73I', '{"id": "cus_5DULCIEGSIF22XWSVORPTYC73I", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:24:43.461969+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (10, 'customer', 35, 'cus_payer', 'cus_payer', '{"id": "cus_payer", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:24:43.50714+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (11, 'subscription', 36, 'sub_payer', 'cus_payer', '{"id": "sub_payer", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2099-01-01T00:00:00Z", "stripe_customer_id": "cus_payer", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}', '[{"data": {"id": "sub_payer", "prices": ["price_pro"], "status": "active", "created": null, "cancel_at": null, "trial_end": null, "canceled_at": null, "current_period_end": "2099-01-01T00:00:00Z", "stripe_customer_id": "cus_payer", "cancel_at_period_end": false, "current_period_start": "2026-05-28T20:26:40Z"}, "step": 0, "final": false, "digest": "65ba5daef19f4564f7c32dacbf44246d", "second": 1780000000, "status": "active", "customer": "cus_payer", "event_id": "evt_ZFYM5NDYKGDXMII6ZQKQLV3ZUQ", "replaces": ""}]', '2026-12-24 20:24:43.527947+00', NULL);
INSERT INTO public.queue_billing_mirror OVERRIDING SYSTEM VALUE VALUES (12, 'customer', 38, 'cus_imported', 'cus_imported', '{"id": "cus_imported", "name": "", "email": "", "deleted": false, "delinquent": false}', '[]', '2026-12-24 20:24:45.579084+00', NULL);
INSERT INTO public.queue_breaches VALUES (37, 'breach.reported', 'operator:01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '2026-12-24 20:24:37.193166+00', '2026-12-24 20:24:37.51863+00', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (1, '2026-12-24 20:24:35.871213+00', 'changed', '404a56d5-596c-488f-8a15-4e160990b1f0', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (2, '2026-12-24 20:24:35.926359+00', 'changed', '404a56d5-596c-488f-8a15-4e160990b1f0', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (3, '2026-12-24 20:24:35.965991+00', 'ended', '404a56d5-596c-488f-8a15-4e160990b1f0', '01a2a9ba-1afa-7bab-900d-80b0a4bea780', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (4, '2026-12-24 20:24:36.490781+00', 'changed', '00000000-0000-0000-0000-000000000000', NULL, 1);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (5, '2026-12-24 20:24:36.491118+00', 'ended', '404a56d5-596c-488f-8a15-4e160990b1f0', '01a2a9ba-1b6f-7b35-8ddc-03dce2bda4e6', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (6, '2026-12-24 20:24:36.664097+00', 'changed', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (7, '2026-12-24 20:24:36.706411+00', 'changed', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (8, '2026-12-24 20:24:36.728215+00', 'ended', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', '01a2a9ba-1e2a-7648-9b66-09313c6be73c', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (9, '2026-12-24 20:24:36.755809+00', 'changed', '57737bf3-196a-4eff-8be4-5d92641ada88', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (10, '2026-12-24 20:24:37.08605+00', 'changed', '01a2a9ba-1fc3-7364-98e8-d2b23141cccb', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (11, '2026-12-24 20:24:37.146296+00', 'changed', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (12, '2026-12-24 20:24:37.186166+00', 'changed', '01a2a9ba-1fc3-7364-98e8-d2b23141cccb', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (13, '2026-12-24 20:24:37.186278+00', 'changed', '01a2a9ba-2027-7e1c-829c-cf5df624fc7c', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (14, '2026-12-24 20:24:37.656503+00', 'changed', '01a2a9ba-1fc3-7364-98e8-d2b23141cccb', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (15, '2026-12-24 20:24:37.65675+00', 'changed', '01a2a9ba-2027-7e1c-829c-cf5df624fc7c', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (16, '2026-12-24 20:24:37.689479+00', 'changed', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (17, '2026-12-24 20:24:37.756658+00', 'changed', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (18, '2026-12-24 20:24:37.817924+00', 'changed', 'f8c31953-45a6-427b-830b-3a327f994e02', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (19, '2026-12-24 20:24:37.850658+00', 'changed', 'f8c31953-45a6-427b-830b-3a327f994e02', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (20, '2026-12-24 20:24:37.88284+00', 'ended', 'f8c31953-45a6-427b-830b-3a327f994e02', '01a2a9ba-22aa-7791-9831-21ac55e8cd6a', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (21, '2026-12-24 20:24:37.919083+00', 'changed', 'f8c31953-45a6-427b-830b-3a327f994e02', '01a2a9ba-22f0-760d-afc8-3acc80103717', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (22, '2026-12-24 20:24:37.947808+00', 'changed', 'f8c31953-45a6-427b-830b-3a327f994e02', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (23, '2026-12-24 20:24:38.150521+00', 'changed', 'f8c31953-45a6-427b-830b-3a327f994e02', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (24, '2026-12-24 20:24:38.190933+00', 'changed', 'f8c31953-45a6-427b-830b-3a327f994e02', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (25, '2026-12-24 20:24:38.203292+00', 'changed', 'f8c31953-45a6-427b-830b-3a327f994e02', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (27, '2026-12-24 20:24:39.302836+00', 'changed', 'fb3deee9-322e-4ad5-9363-bee15614bdec', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (26, '2026-12-24 20:24:39.184147+00', 'narrowed', '00000000-0000-0000-0000-000000000000', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (28, '2026-12-24 20:24:42.242687+00', 'narrowed', '00000000-0000-0000-0000-000000000000', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (29, '2026-12-24 20:24:42.318082+00', 'changed', '20b5d93d-b4a6-454e-919d-12da5bfe7045', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (30, '2026-12-24 20:24:42.367945+00', 'changed', '20b5d93d-b4a6-454e-919d-12da5bfe7045', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (31, '2026-12-24 20:24:42.405589+00', 'ended', '20b5d93d-b4a6-454e-919d-12da5bfe7045', '01a2a9ba-3438-77b3-a77d-698d5f6e068d', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (32, '2026-12-24 20:24:42.446891+00', 'changed', 'b6ac4a0b-563d-43da-a127-6033e963a21c', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (33, '2026-12-24 20:24:42.490831+00', 'changed', 'b6ac4a0b-563d-43da-a127-6033e963a21c', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (34, '2026-12-24 20:24:42.554096+00', 'ended', 'b6ac4a0b-563d-43da-a127-6033e963a21c', '01a2a9ba-34c0-79c5-a9d6-991d6d25ba82', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (35, '2026-12-24 20:24:43.42115+00', 'changed', '20b5d93d-b4a6-454e-919d-12da5bfe7045', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (36, '2026-12-24 20:24:43.549521+00', 'changed', 'b6ac4a0b-563d-43da-a127-6033e963a21c', NULL, NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (37, '2026-12-24 20:24:43.607451+00', 'ended', '20b5d93d-b4a6-454e-919d-12da5bfe7045', '01a2a9ba-349f-7d34-9753-141e6d407a97', NULL);
INSERT INTO public.queue_changes OVERRIDING SYSTEM VALUE VALUES (38, '2026-12-24 20:24:43.607878+00', 'narrowed', '20b5d93d-b4a6-454e-919d-12da5bfe7045', NULL, NULL);
INSERT INTO public.queue_claims VALUES ('01a2a9ba-2596-7c47-9a8b-abb2a08c5e27', '\xb33ab2a6e0daeac15e4579b774cb5442d32d0456c2a51510d877e6d1529dcece', 'app', '2026-12-24 20:39:38+00');
INSERT INTO public.queue_credential_salt VALUES (true, '75271ed1-3a52-48a3-bf56-38aafa408752');
INSERT INTO public.queue_credential_tokens VALUES ('01a2a9ba-23f0-72b0-9acc-18d92338f4a2', '\x26054b8468329452e15f03674c57f3d0eba6e6765baf316a9135e6e54c673c46', '01a2a9ba-23f0-72a4-a0b7-a5d218895f50', 'f8c31953-45a6-427b-830b-3a327f994e02', '', '', '2026-12-24 20:24:38.128183+00', NULL);
INSERT INTO public.queue_credential_tokens VALUES ('01a2a9ba-23fd-791b-86e0-df10161c3550', '\x573a459bbbeb57694f089070f96944b78ce7b48cb56990068e5843c17928e7d7', '01a2a9ba-23fd-790b-8d44-d82bb9a4753d', 'f8c31953-45a6-427b-830b-3a327f994e02', '', '', '2026-12-24 20:24:38.141605+00', NULL);
INSERT INTO public.queue_credential_tokens VALUES ('01a2a9ba-2425-74f7-9592-cfb4276ac458', '\x16401b4f3f29b99923d36ea5f8ab0465a160bcdd8e5ddab5be0b95cc2f4eb801', '01a2a9ba-241a-7c3b-a972-6e4887e68e31', 'f8c31953-45a6-427b-830b-3a327f994e02', 'https://files.example.com', 'openid offline_access', '2026-12-24 20:24:38.181335+00', '2026-12-24 20:39:38.17979+00');
INSERT INTO public.queue_credential_tokens VALUES ('01a2a9ba-2438-7435-8b61-30104c182daa', '\x9f53e75226b8d2a8363c6f78257ef52b997cb316c00335cdf829ae5608cd3d0f', '01a2a9ba-241a-7c3b-a972-6e4887e68e31', 'f8c31953-45a6-427b-830b-3a327f994e02', 'https://files.example.com', 'openid offline_access', '2026-12-24 20:24:38.200343+00', '2026-12-24 20:39:38.195648+00');
INSERT INTO public.queue_credentials VALUES ('01a2a9ba-23fd-790b-8d44-d82bb9a4753d', 'api_key', 'f8c31953-45a6-427b-830b-3a327f994e02', 'script', 1, '2026-12-24 20:24:38.141592+00', NULL, NULL, '2026-12-24 20:24:38.149196+00');
INSERT INTO public.queue_credentials VALUES ('01a2a9ba-241a-7c3b-a972-6e4887e68e31', 'oauth', 'f8c31953-45a6-427b-830b-3a327f994e02', 'qc_WEG6Y3HNQVXTDCBK3HR2LK2TEK', 1, '2026-12-24 20:24:38.170802+00', NULL, '2027-01-23 20:24:38.195648+00', NULL);
INSERT INTO public.queue_credentials VALUES ('01a2a9ba-2444-7c51-b728-032665296184', 'oauth', 'f8c31953-45a6-427b-830b-3a327f994e02', 'qc_WEG6Y3HNQVXTDCBK3HR2LK2TEK', 1, '2026-12-24 20:24:38.212807+00', NULL, '2026-12-24 20:29:38.212804+00', NULL);
INSERT INTO public.queue_credentials VALUES ('01a2a9ba-245a-7f0e-8331-5eb0904705f1', 'oauth', 'f8c31953-45a6-427b-830b-3a327f994e02', 'tv', 1, '2026-12-24 20:24:38.234987+00', NULL, '2026-12-24 20:29:38.234982+00', NULL);
INSERT INTO public.queue_credentials VALUES ('01a2a9ba-23f0-72a4-a0b7-a5d218895f50', 'api_key', 'f8c31953-45a6-427b-830b-3a327f994e02', 'script', 1, '2026-12-24 20:24:38.128173+00', '2026-12-24 20:24:38.152027+00', NULL, NULL);
INSERT INTO public.queue_customer_invites VALUES ('01a2a9ba-278c-744d-b593-8319ddb070dd', 'invited@example.com', '\x9f8e7bf959a2eb027e8e6799a521c8f3b5a1a0785c0f67e44407db6e467e6881', '2026-12-24 20:24:39.052295+00', '2026-12-31 20:24:39+00');
INSERT INTO public.queue_customer_roles VALUES ('404a56d5-596c-488f-8a15-4e160990b1f0', 'antlers-user', 'default', '2026-12-24 20:24:35.815421+00');
INSERT INTO public.queue_customer_roles VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'antlers-user', 'default', '2026-12-24 20:24:36.647435+00');
INSERT INTO public.queue_customer_roles VALUES ('57737bf3-196a-4eff-8be4-5d92641ada88', 'antlers-user', 'default', '2026-12-24 20:24:36.74373+00');
INSERT INTO public.queue_customer_roles VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'antlers-founders', 'operator', '2026-12-24 20:24:37.138608+00');
INSERT INTO public.queue_customer_roles VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'antlers-pro', 'billing', '2026-12-24 20:24:37.715218+00');
INSERT INTO public.queue_customer_roles VALUES ('f8c31953-45a6-427b-830b-3a327f994e02', 'antlers-user', 'default', '2026-12-24 20:24:37.800739+00');
INSERT INTO public.queue_customer_roles VALUES ('01a2a9ba-2596-7c19-b1c3-d12a2cd7a4ce', 'antlers-user', 'default', '2026-12-24 20:24:38.550783+00');
INSERT INTO public.queue_customer_roles VALUES ('fb3deee9-322e-4ad5-9363-bee15614bdec', 'antlers-user', 'default', '2026-12-24 20:24:38.550783+00');
INSERT INTO public.queue_customer_roles VALUES ('01a2a9ba-2596-7c47-9a8b-abb2a08c5e27', 'antlers-user', 'default', '2026-12-24 20:24:38.550783+00');
INSERT INTO public.queue_customer_roles VALUES ('fb3deee9-322e-4ad5-9363-bee15614bdec', 'antlers-pro', 'billing', '2026-12-24 20:24:39.220828+00');
INSERT INTO public.queue_customer_roles VALUES ('20b5d93d-b4a6-454e-919d-12da5bfe7045', 'antlers-user', 'default', '2026-12-24 20:24:42.289746+00');
INSERT INTO public.queue_customer_roles VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', 'antlers-user', 'default', '2026-12-24 20:24:42.430359+00');
INSERT INTO public.queue_customer_roles VALUES ('20b5d93d-b4a6-454e-919d-12da5bfe7045', 'antlers-pro', 'billing', '2026-12-24 20:24:43.363045+00');
INSERT INTO public.queue_customer_roles VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', 'antlers-pro', 'billing', '2026-12-24 20:24:43.498617+00');
INSERT INTO public.queue_customer_roles VALUES ('01a2a9ba-4108-75f1-a820-2e5ee2a07609', 'antlers-user', 'default', '2026-12-24 20:24:45.576379+00');
INSERT INTO public.queue_customer_roles VALUES ('01a2a9ba-4108-75f1-a820-2e5ee2a07609', 'antlers-pro', 'billing', '2026-12-24 20:24:45.573658+00');
INSERT INTO public.queue_customers VALUES ('404a56d5-596c-488f-8a15-4e160990b1f0', 'wbklvwuesj@example.com', '', 'US', '2026-12-24 20:24:35.81876+00', '2026-12-24 20:24:35.914668+00', '2026-12-24 20:24:35.947092+00', NULL, NULL, NULL, '', NULL, NULL, NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'customer@example.com', '', 'US', '2026-12-24 20:24:36.647514+00', '2026-12-24 20:24:36.698289+00', '2026-12-24 20:24:36.718134+00', NULL, NULL, NULL, '', NULL, NULL, NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('57737bf3-196a-4eff-8be4-5d92641ada88', 'unfinished@example.com', '', 'US', '2026-12-24 20:24:36.74382+00', NULL, NULL, NULL, NULL, NULL, '', NULL, NULL, NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('f8c31953-45a6-427b-830b-3a327f994e02', 'hvsfkealti@example.com', '', 'US', '2026-12-24 20:24:37.800858+00', '2026-12-24 20:24:37.845554+00', '2026-12-24 20:24:37.870989+00', NULL, NULL, NULL, 'fr', NULL, NULL, NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('fb3deee9-322e-4ad5-9363-bee15614bdec', 'restored@example.com', '', '', '2026-12-24 20:24:38.550783+00', '2026-12-24 20:24:38.550783+00', '2026-12-24 20:24:38.550783+00', NULL, NULL, NULL, '', NULL, '2026-12-24 20:24:38.550783+00', NULL, true, NULL);
INSERT INTO public.queue_customers VALUES ('01a2a9ba-2596-7c47-9a8b-abb2a08c5e27', 'claimant@example.com', '', '', '2026-12-24 20:24:38.550783+00', '2026-12-24 20:24:38.550783+00', '2026-12-24 20:24:38.550783+00', NULL, NULL, NULL, '', 'claimant', '2026-12-24 20:24:38.550783+00', NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('01a2a9ba-2596-7c19-b1c3-d12a2cd7a4ce', 'zoë@example.com', '', '', '2026-12-24 20:24:38.550783+00', '2026-12-24 20:24:38.550783+00', '2026-12-24 20:24:38.550783+00', NULL, NULL, 'zoë@example.com', '', NULL, '2026-12-24 20:24:38.550783+00', 'zoë@example.com', false, '2026-12-24 20:24:38.636772+00');
INSERT INTO public.queue_customers VALUES ('b6ac4a0b-563d-43da-a127-6033e963a21c', 'erfv3v63lt@example.com', '', 'US', '2026-12-24 20:24:42.430505+00', '2026-12-24 20:24:42.478589+00', '2026-12-24 20:24:42.532779+00', NULL, NULL, NULL, '', NULL, NULL, NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('20b5d93d-b4a6-454e-919d-12da5bfe7045', 'kq3jszo77a@example.com', '', 'US', '2026-12-24 20:24:42.289934+00', '2026-12-24 20:24:42.353846+00', '2026-12-24 20:24:42.397831+00', NULL, '2026-12-24 20:24:43.586012+00', NULL, '', NULL, NULL, NULL, false, NULL);
INSERT INTO public.queue_customers VALUES ('01a2a9ba-4108-75f1-a820-2e5ee2a07609', 'imported@example.com', '', '', '2026-12-24 20:24:45.576379+00', '2026-12-24 20:24:45.576379+00', '2026-12-24 20:24:45.576379+00', NULL, NULL, NULL, '', '0042', '2026-12-24 20:24:45.576379+00', NULL, false, NULL);
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-25', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-26', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-27', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-28', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-29', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-11-30', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-01', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-02', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-03', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-04', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-05', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-06', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-07', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-08', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-09', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-10', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-11', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-12', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-13', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-14', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-15', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-16', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'stopped_at_email', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-17', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'customer.enrolled', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'customer.erased', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'customer.registered', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'customer.suspended', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'session.issued', 0, '2026-12-24 20:24:38.819885+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'stopped_at_email', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-18', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'stopped_at_email', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-19', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'stopped_at_email', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-20', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'stopped_at_email', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-21', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'stopped_at_email', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-22', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'stopped_at_email', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-23', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'customer.enrolled', 3, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'customer.erased', 1, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'customer.registered', 4, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'customer.suspended', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'session.issued', 4, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'stopped_at_backup_codes', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'stopped_at_email', 1, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'stopped_at_second_passkey', 0, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'tier:free', 4, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_daily_counts VALUES ('2026-12-24', 'tier:pro', 2, '2026-12-24 20:24:41.130969+00');
INSERT INTO public.queue_email_verifications VALUES ('57737bf3-196a-4eff-8be4-5d92641ada88', 'unfinished@example.com', '\x0b169bee9393bfc60604e4515c6755404955a5839df57c787cb0607f545740bf', 0, '2026-12-24 20:39:36.747194+00');
INSERT INTO public.queue_erased VALUES ('\x24ecdb010cc089bc4d956661ef93dfc5c6b0bcd39814b3fae372cee46cfb0e61', 'dsr_pseudonym_61fdf6511110d37e6916f2b8b1ce134a', NULL, NULL);
INSERT INTO public.queue_erased VALUES ('\x2319db7fb890e8edf85205bae277f8e66aae01930d88d3432287027ed16e0ee9', '', '2028-12-24 20:24:42.185684+00', NULL);
INSERT INTO public.queue_erased VALUES ('\xb1c7d71bdda4f0b005fca2693606f2de770ba1fb5673351d193d5797f30c2799', '', '2028-12-24 20:24:42.185684+00', NULL);
INSERT INTO public.queue_erased VALUES ('\x7d7eaf183836bc037f0f00b5149141f6c8e39767e048e2c8bd132369c43ca223', '', NULL, '2026-12-24 20:24:39.12519+00');
INSERT INTO public.queue_erased VALUES ('\x23f6974a3938dc132dad1fef351fe9bb19cb434c807d46cc619197ebe7e834f3', '', '2028-12-24 20:24:42.241158+00', '2026-12-24 20:24:39.12519+00');
INSERT INTO public.queue_key_rotations VALUES ('LCBGJa1VdiKCGt8TnCSJIYoORPEG31CScx5ilspuSZ4', 'OPmRVCE25PtVfnELoxQ0hP_jX-YKr3VfTP1r3OmoDLk', '2026-12-24 20:24:35.675823+00');
INSERT INTO public.queue_leases VALUES ('imported subscriptions', 'e84ab2c1-4ec3-4b6c-8e16-48fccfadcddd', '2026-12-24 20:25:00.600824+00');
INSERT INTO public.queue_nodes VALUES ('3c103254-5431-4e54-a8fb-7677df4483b4', '{70cec893f3c92985}', '2026-12-24 20:24:35.675+00', '2026-12-24 20:24:45.318738+00');
INSERT INTO public.queue_oauth_clients VALUES ('qc_WEG6Y3HNQVXTDCBK3HR2LK2TEK', 'Notes', '{https://notes.example.org/cb}', '\x489f7605439717a80617e511f7a861639829afbcca859e06f854a369ff8652de', '2026-12-24 20:24:38.160623+00', '2027-03-24 20:24:38.17979+00');
INSERT INTO public.queue_oauth_devices VALUES ('\xb6a858bf624e8f24beb8f1cb74e5f917b5af4a048febc5854c53661f536bd625', '\xcaccd6b8eb72d3e24a1a1a7a9049815bbf11feb304634794de4c869b2ae25c36', 'tv', 'openid', 'https://files.example.com', NULL, '2026-12-24 20:24:38.220119+00', '2026-12-24 20:34:38.218643+00');
INSERT INTO public.queue_oauth_devices VALUES ('\xe04a34a85c8356e468ab365183e70df9cc00f27915a24fc9a17d1ae462fdefd3', '\xab6fa6278d528775e2a3bdc55067237100e6f7efb8598f4a3e8a6a802033a884', 'tv', 'openid', 'https://files.example.com', true, NULL, '2026-12-24 20:34:38.215545+00');
INSERT INTO public.queue_oauth_grants VALUES ('01a2a9ba-241a-7c3b-a972-6e4887e68e31', 'f8c31953-45a6-427b-830b-3a327f994e02', 'Notes', 'openid offline_access', 'https://files.example.com', '01a2a9ba-22f0-760d-afc8-3acc80103717', '2026-12-24 20:24:37.913385+00', '\x23eaf6ced49073859eaf7ac871b8a665af5888b3a09f72d6565dfc654c1c11e1', 'https://notes.example.org/cb', 'E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM', '', '2026-12-24 20:24:38.179349+00');
INSERT INTO public.queue_oauth_grants VALUES ('01a2a9ba-2444-7c51-b728-032665296184', 'f8c31953-45a6-427b-830b-3a327f994e02', 'Notes', 'openid offline_access', '', '01a2a9ba-22f0-760d-afc8-3acc80103717', '2026-12-24 20:24:37.913385+00', '\xa6896ed682f97be745f0fa60b180713e22f3e1d7439f574854e4099e704074e3', 'https://notes.example.org/cb', 'E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM', 'once', NULL);
INSERT INTO public.queue_oauth_grants VALUES ('01a2a9ba-245a-7f0e-8331-5eb0904705f1', 'f8c31953-45a6-427b-830b-3a327f994e02', 'tv', 'openid', 'https://files.example.com', '01a2a9ba-22f0-760d-afc8-3acc80103717', '2026-12-24 20:24:37.913385+00', '\xe04a34a85c8356e468ab365183e70df9cc00f27915a24fc9a17d1ae462fdefd3', '', '', '', NULL);
INSERT INTO public.queue_oauth_refresh_tokens VALUES ('\xdfa64621c302d8d86bb54f4a6fda520c62823b079c6b6dc190186cfcf105f313', '01a2a9ba-241a-7c3b-a972-6e4887e68e31', true, '2027-01-23 20:24:38.17979+00');
INSERT INTO public.queue_oauth_refresh_tokens VALUES ('\x6e1c2cc377cec18babdca2647c4565b07606dd50fdd81df6ecafd749467499d4', '01a2a9ba-241a-7c3b-a972-6e4887e68e31', false, '2027-01-23 20:24:38.195648+00');
INSERT INTO public.queue_operator_invites VALUES ('01a2a9ba-2027-7e1c-829c-cf5df624fc7c', '\x716733f9d0fbbe18bfc3c2bbb9add28b692c3c6aa7aee2f544618a3cce501585', '01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '2026-12-25 20:24:37+00');
INSERT INTO public.queue_operators VALUES ('01a2a9ba-1fc3-7364-98e8-d2b23141cccb', 'operator@example.com', '', '2026-12-24 20:24:37.046518+00', NULL, '2026-12-24 20:24:37.123432+00', NULL);
INSERT INTO public.queue_operators VALUES ('01a2a9ba-2027-7e1c-829c-cf5df624fc7c', 'colleague@example.com', '', '2026-12-24 20:24:37.151591+00', NULL, NULL, NULL);
INSERT INTO public.queue_paper_cycles VALUES ('bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', 'first', '2026-12-24 20:24:37.683961+00');
INSERT INTO public.queue_quotas VALUES ('\xc9e546561ed6f13ee45ce7dfae10a5c5d67d08f1f6f1ac3652967efe77e35d5f', 1, '2026-12-24 21:24:35.834794+00');
INSERT INTO public.queue_quotas VALUES ('\xc1b1e79bb7569e4bdfa3a3fd81e232f4e98f1b98fcd29491e65e5f6b05c2cdec', 1, '2026-12-24 21:24:35.834794+00');
INSERT INTO public.queue_quotas VALUES ('\x41503bfb15e2ec2124525e1cc4448e35e40d475c537ba3de791d965f67863827', 1, '2026-12-24 21:24:35.834794+00');
INSERT INTO public.queue_quotas VALUES ('\xdb9a1e16b8bb8dec8bf03ca648a7835599997d1d8aa7cf589aba6aa129f98aff', 1, '2026-12-24 21:24:36.65043+00');
INSERT INTO public.queue_quotas VALUES ('\xf78249cdde7329fd290cc81cf8ae25b5f249489806387fdb68653ea77d1efb30', 1, '2026-12-24 21:24:36.65043+00');
INSERT INTO public.queue_quotas VALUES ('\xeaed0b32dd9a17e78497c8bb34fc55deea840fe0b28f9a25050cc3a1ebb5c5e8', 1, '2026-12-24 21:24:36.65043+00');
INSERT INTO public.queue_quotas VALUES ('\x925c42c9e37c6893c0301fbc077a6af8a4c58f18e5009fc8a042efbabfc93f77', 1, '2026-12-24 21:24:36.745285+00');
INSERT INTO public.queue_quotas VALUES ('\xaa22dde02b658d7b95738a55c8ba427b993e3637e7ecfdf313c3bdf595bf147a', 1, '2026-12-24 21:24:36.745285+00');
INSERT INTO public.queue_quotas VALUES ('\x4dfdcf73915f1dc7445b0b280fa2be448d12021d3b4e9f726ada19022d21caa2', 1, '2026-12-24 21:24:36.745285+00');
INSERT INTO public.queue_quotas VALUES ('\xea6998d98d0f3d879100e1c470b4c4da936e64cd059147e13c8aec467eae6faf', 1, '2026-12-24 21:24:37.802514+00');
INSERT INTO public.queue_quotas VALUES ('\x3c27b2bee1043f22873a58a1ae08ce3e39e6e40656629ff754bcbf302b14005a', 1, '2026-12-24 21:24:37.802514+00');
INSERT INTO public.queue_quotas VALUES ('\x845238384626db70acc05e0d45169128510a33c1427be00667a6449d13800246', 1, '2026-12-24 21:24:37.802514+00');
INSERT INTO public.queue_quotas VALUES ('\x8a25e0015789542132940bb4a9ce3b573c1b62623a32bf5c6db7dd3d4484a45d', 2, '2026-12-24 21:24:38.127882+00');
INSERT INTO public.queue_quotas VALUES ('\x12b59bc0e7211c8828c718f087796686e728f7033abb85b31fdeab3cf2c651c1', 1, '2026-12-24 21:24:38.1597+00');
INSERT INTO public.queue_quotas VALUES ('\xe53bd378978c24414961df4842b1d826b331a30293148724d09434883b9ac8c7', 1, '2026-12-24 21:24:38.160302+00');
INSERT INTO public.queue_quotas VALUES ('\x2ef740919fcc657372d1bc05612a4b7908ea5aaf2f085f94eb985f35269709bb', 2, '2026-12-24 21:24:38.180982+00');
INSERT INTO public.queue_quotas VALUES ('\xdcdbb51f555db2f3d6840fbbd1c0d3058441b3d38c30d6d7fdafc0ef38d2d4f6', 2, '2026-12-24 21:24:38.215096+00');
INSERT INTO public.queue_quotas VALUES ('\xc3d84ecb0c890f62dc58744d4fb0ebb7338280041f54b33506c421e41e5cfe89', 0, '2026-12-24 21:24:38.227606+00');
INSERT INTO public.queue_quotas VALUES ('\xc6d40256edba07659b48c8a9a21ed6eb90dbcdadabba44f70ffae489673febe2', 0, '2026-12-24 21:24:38.227606+00');
INSERT INTO public.queue_quotas VALUES ('\xc2aa9eb482addbbcbfc5790d5ad8637cea2b9526b2f40797971a46e394a79db4', 3, '2026-12-24 21:24:38.168618+00');
INSERT INTO public.queue_quotas VALUES ('\x69ded9194ae6df262d4bdd677fcfb85affdfa300ca03e2896c7492364f319caa', 1, '2026-12-24 21:24:42.296561+00');
INSERT INTO public.queue_quotas VALUES ('\x9c04a7563af26dc37c28651484b9491ff45609ebce59f74b0f56ed323d7dcdfb', 1, '2026-12-24 21:24:42.296561+00');
INSERT INTO public.queue_quotas VALUES ('\xfac6080da2dae90c7b4fd085ff148b8a178c2514402d1ff9828540963ca857d7', 1, '2026-12-24 21:24:42.296561+00');
INSERT INTO public.queue_quotas VALUES ('\xc1e55b5d44720f43c2dc01ba6f0d9f487878ff0341918349ae6e778129cdf4da', 1, '2026-12-24 21:24:42.432666+00');
INSERT INTO public.queue_quotas VALUES ('\xb78324cf23e024e2f3fe8ebd4dee2fc818a2d5b9402ddee37c0dbdca14d00543', 1, '2026-12-24 21:24:42.432666+00');
INSERT INTO public.queue_quotas VALUES ('\x41b4c42930634b3295cca5d2fa8ca8be627f7debdbfc3f6b79c5760ff001a2c6', 1, '2026-12-24 21:24:42.432666+00');
INSERT INTO public.queue_quotas VALUES ('\x5f25a14aa5a82bc1575b3ce3da06e72b3a149e56159521793db3af5d462fdf58', 1, '2026-12-24 21:24:43.293001+00');
INSERT INTO public.queue_quotas VALUES ('\x3357c6f3d78edbe57f450f3debc5c143083269d5711d167eac0ea554815c101b', 2, '2026-12-24 21:24:43.270872+00');
INSERT INTO public.queue_removed_passkeys VALUES ('3110a496-831c-4b8a-b71f-19552743aec6', 'f8c31953-45a6-427b-830b-3a327f994e02', NULL, '\x706173736b6579206f66207468652072656d6f766564', '\xa40101032720062158204e51fe03183e4a1f6577c9a5cf68c4548f04954e65c60598e906a393618b17f7', '2026-12-24 20:24:37.999756+00');
INSERT INTO public.queue_removed_passkeys VALUES ('778cffc4-6fbb-4521-8b60-dca6eae21f91', NULL, '01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '\x5233515a49484154505a455345334c47414a583547505a4c3243', '\xa5010203262001215820832181c7fb92a0f87019c75b031f921e24df7a45b5f68c04264f2daf2ca98d852258203a3a731ad6c04595481b52aa5be2027262385d6ecc1d2d92775b78fedc93b92a', '2026-12-24 20:24:38.122129+00');
INSERT INTO public.queue_schema_migrations VALUES (1, 0, true, '2026-12-24 20:24:35.390926');
INSERT INTO public.queue_schema_migrations VALUES (2, 1, true, '2026-12-24 20:24:35.400996');
INSERT INTO public.queue_schema_migrations VALUES (3, 2, true, '2026-12-24 20:24:35.438738');
INSERT INTO public.queue_schema_migrations VALUES (4, 3, true, '2026-12-24 20:24:35.451009');
INSERT INTO public.queue_schema_migrations VALUES (5, 4, true, '2026-12-24 20:24:35.47081');
INSERT INTO public.queue_schema_migrations VALUES (6, 5, true, '2026-12-24 20:24:35.479164');
INSERT INTO public.queue_schema_migrations VALUES (7, 6, true, '2026-12-24 20:24:35.530085');
INSERT INTO public.queue_schema_migrations VALUES (8, 7, true, '2026-12-24 20:24:35.552557');
INSERT INTO public.queue_schema_migrations VALUES (9, 8, true, '2026-12-24 20:24:35.557928');
INSERT INTO public.queue_schema_migrations VALUES (10, 9, true, '2026-12-24 20:24:35.566947');
INSERT INTO public.queue_schema_migrations VALUES (11, 10, true, '2026-12-24 20:24:35.574745');
INSERT INTO public.queue_schema_migrations VALUES (12, 11, true, '2026-12-24 20:24:35.584827');
INSERT INTO public.queue_schema_migrations VALUES (13, 12, true, '2026-12-24 20:24:35.587713');
INSERT INTO public.queue_schema_migrations VALUES (14, 13, true, '2026-12-24 20:24:35.596495');
INSERT INTO public.queue_schema_migrations VALUES (15, 14, true, '2026-12-24 20:24:35.611619');
INSERT INTO public.queue_schema_migrations VALUES (16, 15, true, '2026-12-24 20:24:35.615692');
INSERT INTO public.queue_schema_migrations VALUES (17, 16, true, '2026-12-24 20:24:35.622098');
INSERT INTO public.queue_schema_migrations VALUES (18, 17, true, '2026-12-24 20:24:35.624937');
INSERT INTO public.queue_schema_migrations VALUES (19, 18, true, '2026-12-24 20:24:35.647289');
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-1afa-7bab-900d-80b0a4bea780', '\xc25ea1a3d960f7842652abb706923683ed3acb6a4eedb7017413aa2c3081359c', '404a56d5-596c-488f-8a15-4e160990b1f0', NULL, '5b35ff55-38ff-429f-9650-8ca29e17d613', 'enrolment', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:35.834774+00', '2026-12-24 20:24:35.834774+00', '2026-12-24 20:24:35.834774+00', '2026-12-25 08:24:35.834774+00', '2026-12-24 20:24:35.947098+00', 0, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-1b6f-7b35-8ddc-03dce2bda4e6', '\xfed45a62b6d058f708da936e8929e1572f33ed95c4301a49978b308386a3f089', '404a56d5-596c-488f-8a15-4e160990b1f0', NULL, '5b35ff55-38ff-429f-9650-8ca29e17d613', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:35.95176+00', '2026-12-24 20:24:35.95176+00', '2026-12-24 20:29:35.95176+00', '2026-12-25 08:24:35.95176+00', '2026-12-24 20:24:36.478083+00', 0, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-1e2a-7648-9b66-09313c6be73c', '\x261f77a94a63f55605ff4cf28bb685d0cc04e548684172489655edcf41acbb9b', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', NULL, '8fa7a8f4-75e6-4af6-8a9b-bc805c0cc260', 'enrolment', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:36.650417+00', '2026-12-24 20:24:36.650417+00', '2026-12-24 20:24:36.650417+00', '2026-12-25 08:24:36.650417+00', '2026-12-24 20:24:36.718137+00', 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-1e73-7b58-a656-57c83af01a4f', '\x3b80b0c97f02530af8acea11fe53b9b78bca529366e25846c09dc3e44bc7b1e1', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', NULL, '8fa7a8f4-75e6-4af6-8a9b-bc805c0cc260', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:36.72375+00', '2026-12-24 20:24:36.72375+00', '2026-12-24 20:29:36.72375+00', '2026-12-25 08:24:36.72375+00', NULL, 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-1e89-741e-9ea9-e504b22c25ca', '\x6d1ed06fee36b788fa76d01426f4ca506fe350ae71ce6e3d76e1207beff92afa', '57737bf3-196a-4eff-8be4-5d92641ada88', NULL, '698d3223-3d8d-44bf-ba67-e7014159fe9d', 'enrolment', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:36.745275+00', '2026-12-24 20:24:36.745275+00', '2026-12-24 20:24:36.745275+00', '2026-12-25 08:24:36.745275+00', NULL, 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-2003-76b7-b94d-1704e27d770a', '\x2d028887b9fedeb27203481ab0f21f903e1f05f00eb2ecc954d7f42cbe22c95e', NULL, '01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '5ec889dc-42f5-4e11-ba57-2b8d9689b8c6', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:37.123447+00', '2026-12-24 20:24:37.123447+00', '2026-12-24 20:29:37.123447+00', '2026-12-25 04:24:37.123447+00', NULL, 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-22aa-7791-9831-21ac55e8cd6a', '\x5a0ab4bde8bf66f147ed009097fd2796b6e31a0fdfcdc72b45a86be234046310', 'f8c31953-45a6-427b-830b-3a327f994e02', NULL, '0a47aa98-bba0-4d46-b9ce-59c501bcbc71', 'enrolment', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:37.802501+00', '2026-12-24 20:24:37.802501+00', '2026-12-24 20:24:37.802501+00', '2026-12-25 08:24:37.802501+00', '2026-12-24 20:24:37.870992+00', 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-22f0-760d-afc8-3acc80103717', '\x20ded7857aeff8b0067561a97177b352b786cf2f86614f32dcc2a860a266c389', 'f8c31953-45a6-427b-830b-3a327f994e02', NULL, '0a47aa98-bba0-4d46-b9ce-59c501bcbc71', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:37.872404+00', '2026-12-24 20:24:37.872404+00', '2026-12-24 20:29:37.913385+00', '2026-12-25 08:24:37.872404+00', NULL, 1, '2026-12-24 20:24:37.913385+00');
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-23af-7009-b96e-8523e5e57a3d', '\xb3b581b7eea2fa20e817829bbab99d3d2be3c259d484c1271bda3c6181466f66', NULL, '01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '5ec889dc-42f5-4e11-ba57-2b8d9689b8c6', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:38.063012+00', '2026-12-24 20:24:38.063012+00', '2026-12-24 20:29:38.063012+00', '2026-12-25 04:24:38.063012+00', NULL, 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-25ec-7bb6-aabd-6a52ddcb766b', '\x832fa533bad974f38e0950d776c811820091f6eabad8f9f5704b7dc954803295', '01a2a9ba-2596-7c19-b1c3-d12a2cd7a4ce', NULL, '01a2a9ba-2596-7c23-b3e5-e7fdef1c1af6', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:38.636772+00', '2026-12-24 20:24:38.636772+00', '2026-12-24 20:29:38.636772+00', '2026-12-25 08:24:38.636772+00', NULL, 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-3438-77b3-a77d-698d5f6e068d', '\x083ca77768d875ea96ab5354c6cdc74e5ed2b2d6f67a7804293dc8b3781d97f7', '20b5d93d-b4a6-454e-919d-12da5bfe7045', NULL, 'c079e02d-fb79-4777-9b31-e66083b8d1d1', 'enrolment', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:42.296538+00', '2026-12-24 20:24:42.296538+00', '2026-12-24 20:24:42.296538+00', '2026-12-25 08:24:42.296538+00', '2026-12-24 20:24:42.397837+00', 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-34c0-79c5-a9d6-991d6d25ba82', '\xe035d6740c8460668e53e4c353f46369a6bfd7626bf81d0d8ffa9c14e7b51487', 'b6ac4a0b-563d-43da-a127-6033e963a21c', NULL, '54fa819d-ef33-4dec-b2e2-a85dac04fc80', 'enrolment', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:42.432648+00', '2026-12-24 20:24:42.432648+00', '2026-12-24 20:24:42.432648+00', '2026-12-25 08:24:42.432648+00', '2026-12-24 20:24:42.532784+00', 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-352e-7a20-af5a-d80c6ea2be54', '\xd2d400b2d021fd35fd476228534304e19c5bbc7ded1ac878664026b55720eb50', 'b6ac4a0b-563d-43da-a127-6033e963a21c', NULL, '54fa819d-ef33-4dec-b2e2-a85dac04fc80', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:42.542673+00', '2026-12-24 20:24:42.542673+00', '2026-12-24 20:29:42.542673+00', '2026-12-25 08:24:42.542673+00', NULL, 1, NULL);
INSERT INTO public.queue_sessions VALUES ('01a2a9ba-349f-7d34-9753-141e6d407a97', '\x0c7468641a88aa1f6cf3375d080fd465bb1fe0274aeb8b926800f181df111836', '20b5d93d-b4a6-454e-919d-12da5bfe7045', NULL, 'c079e02d-fb79-4777-9b31-e66083b8d1d1', 'full', '198.51.100.0/24', 'Go-http-client/1.1', '2026-12-24 20:24:42.399874+00', '2026-12-24 20:24:42.399874+00', '2026-12-24 20:29:42.399874+00', '2026-12-25 08:24:42.399874+00', '2026-12-24 20:24:43.591207+00', 1, NULL);
INSERT INTO public.queue_switches VALUES ('revoke_all', false, 1);
INSERT INTO public.queue_webauthn_challenges VALUES ('\xef87971194e506a66b4c066ad67d3d6767fc75a6eeb45170e6f71788ab43e980', 'login', NULL, NULL, NULL, '2026-12-24 20:29:36.757613+00');
INSERT INTO public.queue_webauthn_credentials VALUES ('5b35ff55-38ff-429f-9650-8ca29e17d613', '404a56d5-596c-488f-8a15-4e160990b1f0', NULL, '\x455353574e5937584e4a49543241324b465646524a474e374855', '\xa50102032620012158205f94f9f41fd95dc2c93298874bc358d46c011b70134a7bf12174901b0559df5c225820a9389b9940c5a4d3d74973ff487c32b623f32b07b77f9b184d851b82767f43b5', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:24:35.81093+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('9fe22d22-b0e9-4cae-ab57-f2b236bc5be7', '404a56d5-596c-488f-8a15-4e160990b1f0', NULL, '\x445945495441434c494c585a55454c3255503559504743475642', '\xa5010203262001215820659de2498790281384863e0594ae229951f2990d29de37c3231bc0bbe555c458225820d04f57d8bb63c9e4cb13d2e081ba7daa585f5f654a6a08e3bb8b09ac6fe97a9f', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:24:35.893172+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('8fa7a8f4-75e6-4af6-8a9b-bc805c0cc260', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', NULL, '\x706173736b6579206f662074686520637573746f6d6572', '\xa4010103272006215820343068a952ae35562a66872f2f2d49180c31ea97689639882743e94d1898161d', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:24:36.647375+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('1faea1c1-59c4-48f7-8640-0e899b4479fb', 'bcf36f0c-03a8-4c6d-8c76-f3af98126bcb', NULL, '\x53485036594f3554544952464c364d4c46464b5634544a595632', '\xa5010203262001215820ee544a86f48e735a2ae90208f0166174741b3a9693602cb49767fd8c2698c13b225820c02e6e2430557341c79694af73404167233815fb06471580b6e0fa600ab2b6a3', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:24:36.685518+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('698d3223-3d8d-44bf-ba67-e7014159fe9d', '57737bf3-196a-4eff-8be4-5d92641ada88', NULL, '\x4c58563542454755573645514b4e4759464636514657414d4947', '\xa5010203262001215820d6a03768d8d30e798276f0d65945331b5871e5b309f7f1ab1f1682e7f434b397225820b9610efb4c988be1f5ce986ed183004d171fef3f81cc9bc34af0ee7efbfcb74b', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:24:36.743666+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('c6421c26-82fc-4326-a9d8-7bbee20bd4bb', 'f8c31953-45a6-427b-830b-3a327f994e02', NULL, '\x4145354856505833323437354b3442554e5a4b4b4a56334f494f', '\xa5010203262001215820f23e13f692efcf873596b779fba6b5be2f72bb10c0d6c604572c088feff13a68225820a453dd370bec5c259b72b78fdeaf90b32baa2d27d0328efdfcb4b701d414fa31', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:24:37.826035+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('0a47aa98-bba0-4d46-b9ce-59c501bcbc71', 'f8c31953-45a6-427b-830b-3a327f994e02', NULL, '\x57434e4936355751335933355953504850455543504f5544475a', '\xa5010203262001215820b14746184e2699d14c7fbcbdb3cd8777f15f28111b4732a949e8c59c55d441c8225820965c77158f4e966318f9d0cee1d8e842f27e3731c6fcace6d0db1782dd7b197c', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:24:37.800682+00', '2026-12-24 20:24:37.912652+00', NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('5ec889dc-42f5-4e11-ba57-2b8d9689b8c6', NULL, '01a2a9ba-1fc3-7364-98e8-d2b23141cccb', '\x706173736b6579206f6620746865206f70657261746f72', '\xa4010103272006215820ce721b929f7c89a7d9e6bf636663d820db2d23930c1f8e547652dffc549e79cc', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:24:37.112831+00', '2026-12-24 20:24:38.057017+00', NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('01a2a9ba-2596-7c3d-86bc-4b8f5c7c85e6', 'fb3deee9-322e-4ad5-9363-bee15614bdec', NULL, '\x706173736b6579206f662074686520726573746f726564', '\xa40101032720062158203bfce21248cb4535da985d46f4bbbc6477d01ddb96a68ef3bff7fb1da7f2457c', 0, '00000000-0000-0000-0000-000000000000', '{}', false, false, '', '2026-12-24 20:24:38.550783+00', NULL, NULL, false);
INSERT INTO public.queue_webauthn_credentials VALUES ('01a2a9ba-2596-7c23-b3e5-e7fdef1c1af6', '01a2a9ba-2596-7c19-b1c3-d12a2cd7a4ce', NULL, '\x706173736b6579206f6620746865206d6f766564', '\xa4010103272006215820b6e3ce6244210f2fa3fd84ef38e62bafe25c04d53ad4ba11fca4350ac48f48d5', 0, '00000000-0000-0000-0000-000000000000', '{}', false, false, '', '2026-12-24 20:24:38.550783+00', '2026-12-24 20:24:38.610058+00', '\x6d6f766564', true);
INSERT INTO public.queue_webauthn_credentials VALUES ('54fa819d-ef33-4dec-b2e2-a85dac04fc80', 'b6ac4a0b-563d-43da-a127-6033e963a21c', NULL, '\x4b44504b5834544944493554454a41355336455a4b535a34494d', '\xa50102032620012158206aa39c45d6796e0d46ab0b32644233a52127a6a265204402e02ade1b393ff02d2258203ce14f455056ce29ed9bc3d436f910d4a258b8c3f806f98699f5720c1873e4f8', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:24:42.427388+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('7ac55d8c-408f-483d-8d62-b3a93b2b958d', 'b6ac4a0b-563d-43da-a127-6033e963a21c', NULL, '\x4555455532434e4e56485a37424d493459464837574c41334f57', '\xa5010203262001215820fed3521a776495bffb9bf682bdb7c538e81f34c1d7a720bcd2e94da5d6659f152258203cc3ea1eeeca7087707d0519466d76a8887633ec9957cdc887b626cd8f905659', 0, '00000000-0000-0000-0000-000000000000', '{internal}', false, false, '', '2026-12-24 20:24:42.467364+00', NULL, NULL, true);
INSERT INTO public.queue_webauthn_credentials VALUES ('01a2a9ba-4108-75fc-9a0a-7586426a9599', '01a2a9ba-4108-75f1-a820-2e5ee2a07609', NULL, '\x706173736b6579206f662074686520696d706f72746564', '\xa40101032720062158206c1da172b3586e90425489fbf7bf8c6cc9f584883f979d602ecf580cb30fc589', 0, '00000000-0000-0000-0000-000000000000', '{}', false, false, '', '2026-12-24 20:24:45.576379+00', NULL, '\x', false);
INSERT INTO public.rbac_grants VALUES ('01a2a9ba-1fcb-7edf-a852-ce2387278119', 'admin', '01a2a9ba-1fc3-7364-98e8-d2b23141cccb', NULL, NULL, NULL, '', '2026-12-24 20:24:37.046518+00', NULL);
INSERT INTO public.rbac_grants VALUES ('01a2a9ba-220a-7f2c-adfb-2c1eaff489bd', 'support', NULL, NULL, 'app', NULL, '', '2026-12-24 20:24:37.638511+00', NULL);
INSERT INTO public.rbac_group_members VALUES ('staff', '01a2a9ba-1fc3-7364-98e8-d2b23141cccb');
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
INSERT INTO queue_jobs.river_job VALUES (7, 'scheduled', 0, 600, NULL, '2026-12-24 20:24:36.486001+00', NULL, '2026-12-24 20:25:36.483892+00', 1, '{"at": "2026-12-24T20:24:36.478083977Z", "generation": 1}', NULL, NULL, 'record_revoke_all', '{}', 'default', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (55, 'available', 0, 3, NULL, '2026-12-24 20:24:43.141797+00', NULL, '2026-12-24 20:24:43.141797+00', 1, '{}', NULL, NULL, 'purge', '{}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (56, 'available', 0, 3, NULL, '2026-12-24 20:24:43.142178+00', NULL, '2026-12-24 20:24:43.142178+00', 1, '{}', NULL, NULL, 'webhook_give_up', '{}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (57, 'available', 0, 8, NULL, '2026-12-24 20:24:43.398624+00', NULL, '2026-12-24 20:24:43.398624+00', 4, '{"customer_id": "20b5d93d-b4a6-454e-919d-12da5bfe7045"}', NULL, NULL, 'billing_close_checkout', '{}', 'outbound', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (58, 'available', 0, 600, NULL, '2026-12-24 20:24:43.418617+00', NULL, '2026-12-24 20:24:43.418617+00', 1, '{"id": "msg_L3KXPQZUHFOQCJQRKPBJHST4RD", "type": "customer.roles_changed", "sealed": "cDWx+QFrmPIxqrZZzcgYPG0GCio/KV6ow4JY+34Cc1w7hW0zpej3ZhSzYuHZFZyyLX/xQkiK1ktbZBNRg8wHj6LiPH8gSiNBgLmgOAl42fPrkkgMont8lOUhEywz8Fj4KNDyASDI0/+aF2sBRGpCOFWeDC01rwPTixUwJ1p5xMQ/qR2L6cOEl9Miu9yZc+46aE/y5RlLUd8Mm/JYrqXdbptFEIrYIjQBAjoA67xAFBPmC8pMFDK900XW50L5It+1LQQajmOID94oqZpDfWLVSvNLDi8uYUdwyqQFpENEXclhv0D1QbgFZQs+KKrvIwmIoiZf+dsbdAdYIY7jyJE=", "customer_id": "20b5d93d-b4a6-454e-919d-12da5bfe7045"}', NULL, NULL, 'webhook', '{}', 'webhook_d3e80afddcf8', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (53, 'available', 0, 3, NULL, '2026-12-24 20:24:43.11942+00', NULL, '2026-12-24 20:24:43.11942+00', 1, '{}', NULL, NULL, 'purge', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (54, 'available', 0, 3, NULL, '2026-12-24 20:24:43.141659+00', NULL, '2026-12-24 20:24:43.141659+00', 1, '{}', NULL, NULL, 'retention', '{}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (59, 'available', 0, 8, NULL, '2026-12-24 20:24:43.516241+00', NULL, '2026-12-24 20:24:43.516241+00', 4, '{"customer_id": "b6ac4a0b-563d-43da-a127-6033e963a21c"}', NULL, NULL, 'billing_close_checkout', '{}', 'outbound', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (60, 'available', 0, 600, NULL, '2026-12-24 20:24:43.542736+00', NULL, '2026-12-24 20:24:43.542736+00', 1, '{"id": "msg_WWTABXVPPOWBLUCRNOX77J4QSC", "type": "customer.roles_changed", "sealed": "ODVnnpZphrC/MTwfPuWHRUSoxE9Mmc9T274p/z1EzeSbuUSPQQK6/48Zd7k1qKf2DVlXURcykxnb6BGvRhH006OdVHn3/7LHyRg1XgSbZyflurqRYmuTo3dFVEaKYcZq2uPnMLFqohYeRBkXEUAbNkbyiK88XoN5YEhbY4UKedx6lSh+zjFGVRVNDt1xDxaFErbJbnz0rd0b/tK9LQ0dKRGma4mY3Y/6+Fz8T6HmNwinliWZUiNawNWEwD21VlKT2X3EmBTKKRDKbDtvD1+b3egStH6DAOAjEI0tEd0yZOUgdMQwcNdHN18uF6xQEFGuYUzi6jpOByzPtt/QBBk=", "customer_id": "b6ac4a0b-563d-43da-a127-6033e963a21c"}', NULL, NULL, 'webhook', '{}', 'webhook_d3e80afddcf8', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (61, 'available', 0, 600, NULL, '2026-12-24 20:24:43.588191+00', NULL, '2026-12-24 20:24:43.588191+00', 4, '{"cancellation": 2}', NULL, NULL, 'billing_cancel', '{}', 'outbound', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (62, 'available', 0, 600, NULL, '2026-12-24 20:24:43.589805+00', NULL, '2026-12-24 20:24:43.589805+00', 4, '{"cancellation": 3}', NULL, NULL, 'billing_cancel', '{}', 'outbound', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (63, 'available', 0, 600, NULL, '2026-12-24 20:24:43.603205+00', NULL, '2026-12-24 20:24:43.603205+00', 1, '{"sealed": "K7aeQwWtyBUUDB3vrL9T4n84XRsitMUvqQXUH8u2XDA2D8gyxbBD0Brp3h6PRklV/wKXDpSLbGpugTepcV4/P2hw5hCwiRYmMXTovm5qrbKa7KIzSAvA1Dn/Y4/Hiav5aRFP4BYONJ2f/ahLy/h9b1N9n0mlpnsMY6sBF+LvE2UKNizs2m6/WarovO3VwlxKcSOtCTpYdBxz2A0y99WFEWPstYPVsyum69qCRv3pH0+Hvut6o9gjeVEfi0H1PRQXYtJRiXhiZ8Ppx48scwxKEDRfQu+cMStH9dogpaOQP65zPtKKox8N42vy/qxKX0+4hi+0mhprVRMxSjLRM6rBkda/DsqIP2xQS1TzLjUEzp2GnwURFk7EIw/5CkZ6z835fefuWQ4EyeGqXRsI63kJBz79nK8zU1I5U1OGiljrvB81ontRvI7OscM39cYGWUUKLu37+ixkZu4Panlsd7bJNUtfv9orx03QwKzE/IsUmhQXkbWD3GV5i8GJ/EbzId40XOZhZHaY4jzPHbbsDRms7CrouemD8R2jqkdM6TvXHOzkAWK+73PzYVpfHgCPLyxI0+rIqWr3KwM5+rC4z8SQmH/w63OT9BQJE0cDVx7WWaI0XYhsacmZZFpGhUQ=", "customer_id": "20b5d93d-b4a6-454e-919d-12da5bfe7045"}', NULL, NULL, 'mail', '{}', 'outbound', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (64, 'available', 0, 600, NULL, '2026-12-24 20:24:43.605638+00', NULL, '2026-12-24 20:24:43.605638+00', 1, '{"id": "msg_DZQ4OXRTTSII2IC5J4JMLFV7VF", "type": "customer.erased", "sealed": "gh1steOLPFhQW6eF8ysgp8LsSJ0d9grj4Zu/0+sb0bOMzKGF4idsFZhg0QmTqvYKUMzpIs5Mxy+oIiTCJYJLgcbg2IzRCR13PFAWZnXjSuwOOiBwVe81bbPujPNhKmgH4V96fR7vGoRBalzQzNCX8kqabpHWWZpT5Mz5Jm1D7jUnTo3tarfBk/vXUX70EuAz/n/M7itYjMnL7TEHeYo="}', NULL, NULL, 'webhook', '{}', 'webhook_d3e80afddcf8', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (65, 'available', 0, 3, NULL, '2026-12-24 20:24:45.271778+00', NULL, '2026-12-24 20:24:45.271778+00', 1, '{}', NULL, NULL, 'audit_indexes', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (66, 'available', 0, 3, NULL, '2026-12-24 20:24:45.2718+00', NULL, '2026-12-24 20:24:45.2718+00', 1, '{}', NULL, NULL, 'canonical_email', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (67, 'available', 0, 3, NULL, '2026-12-24 20:24:45.271806+00', NULL, '2026-12-24 20:24:45.271806+00', 1, '{}', NULL, NULL, 'overview_count', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (68, 'available', 0, 3, NULL, '2026-12-24 20:24:45.271813+00', NULL, '2026-12-24 20:24:45.271813+00', 1, '{}', NULL, NULL, 'rbac_expiry', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (69, 'available', 0, 3, NULL, '2026-12-24 20:24:45.271818+00', NULL, '2026-12-24 20:24:45.271818+00', 1, '{}', NULL, NULL, 'billing_check_lapsed', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (70, 'available', 0, 3, NULL, '2026-12-24 20:24:45.271826+00', NULL, '2026-12-24 20:24:45.271826+00', 1, '{}', NULL, NULL, 'billing_warn_of_lapsed', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (71, 'available', 0, 3, NULL, '2026-12-24 20:24:45.271829+00', NULL, '2026-12-24 20:24:45.271829+00', 1, '{}', NULL, NULL, 'billing_reconcile', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (72, 'available', 0, 3, NULL, '2026-12-24 20:24:45.271833+00', NULL, '2026-12-24 20:24:45.271833+00', 1, '{}', NULL, NULL, 'billing_fetch_imported', '{"periodic": true}', 'upkeep', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_job VALUES (73, 'running', 1, 8, '2026-12-24 20:24:45.598972+00', '2026-12-24 20:24:45.591169+00', NULL, '2026-12-24 20:24:45.591169+00', 1, '{}', '{node}', NULL, 'billing_fetch_imported', '{}', 'default', '{}', NULL, NULL);
INSERT INTO queue_jobs.river_leader VALUES ('2026-12-24 20:24:43.163069+00', '2026-12-24 20:24:58.163069+00', 'node', 'default');
INSERT INTO queue_jobs.river_migration VALUES ('main', 1, '2026-12-24 20:24:35.316212+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 2, '2026-12-24 20:24:35.326047+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 3, '2026-12-24 20:24:35.344059+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 4, '2026-12-24 20:24:35.34598+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 5, '2026-12-24 20:24:35.355385+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 6, '2026-12-24 20:24:35.371242+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 7, '2026-12-24 20:24:35.375546+00');
INSERT INTO queue_jobs.river_migration VALUES ('main', 8, '2026-12-24 20:24:35.387912+00');
INSERT INTO queue_jobs.river_queue VALUES ('outbound', '2026-12-24 20:24:35.724564+00', '{}', NULL, '2026-12-24 20:24:43.162953+00');
INSERT INTO queue_jobs.river_queue VALUES ('upkeep', '2026-12-24 20:24:35.727458+00', '{}', NULL, '2026-12-24 20:24:43.166048+00');
INSERT INTO queue_jobs.river_queue VALUES ('webhook_d3e80afddcf8', '2026-12-24 20:24:35.73587+00', '{}', NULL, '2026-12-24 20:24:43.166738+00');
INSERT INTO queue_jobs.river_queue VALUES ('default', '2026-12-24 20:24:35.700629+00', '{}', NULL, '2026-12-24 20:24:43.167107+00');
SELECT pg_catalog.setval('public.customer_audit_events_id_seq', 115, true);
SELECT pg_catalog.setval('public.queue_billing_cancellations_id_seq', 3, true);
SELECT pg_catalog.setval('public.queue_billing_events_arrival_seq', 4, true);
SELECT pg_catalog.setval('public.queue_billing_mirror_key_seq', 12, true);
SELECT pg_catalog.setval('public.queue_billing_revisions', 38, true);
SELECT pg_catalog.setval('public.queue_changes_id_seq', 38, true);
SELECT pg_catalog.setval('public.queue_schema_migrations_id_seq', 19, true);
SELECT pg_catalog.setval('queue_jobs.river_job_id_seq', 73, true);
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
