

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

CREATE SCHEMA rollbook;

CREATE FUNCTION rollbook.refuse_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $_$
DECLARE
  held text;
BEGIN
  EXECUTE format('SELECT held FROM %I.tenants WHERE run::text = $1', TG_TABLE_SCHEMA)
    INTO held USING current_setting('rollbook.tenant_run', true);
  IF (held = 'removing' AND TG_OP = 'DELETE') OR (held = 'adopting' AND TG_TABLE_NAME = 'event_tags') THEN
    RETURN NULL;
  END IF;
  RAISE EXCEPTION 'The event log is append-only: % on % is refused', TG_OP, TG_TABLE_NAME
    USING ERRCODE = 'restrict_violation', HINT = 'Append an event that corrects the earlier one.';
END $_$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE rollbook.accounts_v1 (
    account_id text NOT NULL COLLATE pg_catalog."C",
    username text NOT NULL,
    username_hash text NOT NULL,
    roles jsonb NOT NULL,
    student_id text,
    disabled boolean NOT NULL
);

CREATE TABLE rollbook.application (
    only_row boolean DEFAULT true NOT NULL,
    name text NOT NULL,
    CONSTRAINT application_only_row_check CHECK (only_row)
);

CREATE TABLE rollbook.arrivals (
    last bigint NOT NULL,
    first bigint NOT NULL,
    arrived_at timestamp with time zone NOT NULL
);

CREATE TABLE rollbook.checkpoints (
    id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    version integer NOT NULL,
    kind text NOT NULL,
    phase text NOT NULL,
    halted text,
    "position" bigint NOT NULL,
    start_after bigint NOT NULL,
    tables text[] NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    retry_at timestamp with time zone,
    failed_position bigint,
    error text,
    skipped bigint[] DEFAULT '{}'::bigint[] NOT NULL,
    lease_token uuid,
    lease_until timestamp with time zone,
    personal jsonb DEFAULT '[]'::jsonb NOT NULL,
    deaths integer DEFAULT 0 NOT NULL,
    suspect_position bigint
)
WITH (fillfactor='20');

CREATE TABLE rollbook.course_details_v1 (
    course_id text NOT NULL COLLATE pg_catalog."C",
    credits double precision,
    meetings jsonb NOT NULL,
    section_of text,
    requires text,
    instructors jsonb NOT NULL,
    waitlist_limit integer
);

CREATE TABLE rollbook.course_seats_v1 (
    course_id text NOT NULL COLLATE pg_catalog."C",
    capacity integer NOT NULL,
    taken integer NOT NULL,
    offered integer NOT NULL,
    waiting integer NOT NULL
);

CREATE TABLE rollbook.courses_v1 (
    course_id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL,
    search_name text NOT NULL,
    capacity integer NOT NULL,
    term text,
    opens_at text,
    closes_at text,
    ended text
);

CREATE TABLE rollbook.credentials (
    account_id text NOT NULL,
    password_hash text NOT NULL
);

CREATE TABLE rollbook.daily_enrolment_v1 (
    course_id text NOT NULL COLLATE pg_catalog."C",
    day text NOT NULL COLLATE pg_catalog."C",
    subscribed integer NOT NULL,
    unsubscribed integer NOT NULL
);

CREATE TABLE rollbook.event_tags (
    "position" bigint NOT NULL,
    tag text NOT NULL COLLATE pg_catalog."C",
    type text NOT NULL COLLATE pg_catalog."C"
);

CREATE TABLE rollbook.events (
    "position" bigint NOT NULL,
    id uuid NOT NULL,
    recorded_at timestamp with time zone NOT NULL,
    occurred_at timestamp with time zone,
    version integer NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    tags text[] NOT NULL,
    data json NOT NULL,
    metadata jsonb NOT NULL
);

CREATE TABLE rollbook.idempotency_keys (
    caller text NOT NULL COLLATE pg_catalog."C",
    key text NOT NULL COLLATE pg_catalog."C",
    request_hash text NOT NULL,
    reply json NOT NULL,
    stored_at timestamp with time zone NOT NULL
);

CREATE TABLE rollbook.imports (
    import_id integer NOT NULL,
    lane text NOT NULL,
    kind text NOT NULL,
    file_name text,
    actor text NOT NULL,
    status text NOT NULL,
    started_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    "position" bigint,
    report text,
    details text
);

CREATE SEQUENCE rollbook.imports_import_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE rollbook.imports_import_id_seq OWNED BY rollbook.imports.import_id;

CREATE TABLE rollbook.inbox (
    source text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    received_at timestamp with time zone NOT NULL
);

CREATE TABLE rollbook.lane_refusals (
    lane text NOT NULL COLLATE pg_catalog."C",
    sequence integer NOT NULL,
    line integer,
    code text NOT NULL,
    message text NOT NULL
);

CREATE TABLE rollbook.lanes (
    name text NOT NULL COLLATE pg_catalog."C",
    cursor integer DEFAULT 0 NOT NULL,
    finished boolean DEFAULT false NOT NULL
);

CREATE TABLE rollbook.late_tags (
    type text NOT NULL COLLATE pg_catalog."C",
    tag text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    complete boolean NOT NULL
);

CREATE TABLE rollbook.login_attempts (
    key text NOT NULL,
    attempts integer NOT NULL,
    resets_at timestamp with time zone NOT NULL,
    username_key text
);

CREATE TABLE rollbook.one_time_secrets (
    secret_hash text NOT NULL,
    purpose text NOT NULL,
    student_id text,
    account_id text,
    "position" double precision NOT NULL,
    expires_at timestamp with time zone NOT NULL
);

CREATE TABLE rollbook.parked_events (
    consumer text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    ordering_key text NOT NULL COLLATE pg_catalog."C",
    attempts integer NOT NULL,
    retry_at timestamp with time zone,
    error text
);

CREATE TABLE rollbook.replays (
    projector text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL,
    token uuid NOT NULL,
    status text NOT NULL,
    started_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    report json NOT NULL
);

CREATE TABLE rollbook.secrets (
    name text NOT NULL,
    value bytea NOT NULL
);

CREATE TABLE rollbook.service_migrations (
    id integer NOT NULL,
    "timestamp" bigint NOT NULL,
    name character varying NOT NULL
);

CREATE SEQUENCE rollbook.service_migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE rollbook.service_migrations_id_seq OWNED BY rollbook.service_migrations.id;

CREATE TABLE rollbook.sessions (
    session_id text NOT NULL,
    token_hash text NOT NULL,
    account_id text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);

CREATE TABLE rollbook.snapshots (
    name text NOT NULL COLLATE pg_catalog."C",
    key text NOT NULL COLLATE pg_catalog."C",
    epoch integer NOT NULL,
    "position" bigint NOT NULL,
    events bigint NOT NULL,
    state text NOT NULL,
    checksum text NOT NULL
);

CREATE TABLE rollbook.store (
    only_row boolean DEFAULT true NOT NULL,
    epoch integer NOT NULL,
    CONSTRAINT store_only_row_check CHECK (only_row)
);

CREATE TABLE rollbook.store_migrations (
    id integer NOT NULL,
    "timestamp" bigint NOT NULL,
    name character varying NOT NULL
);

CREATE SEQUENCE rollbook.store_migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE rollbook.store_migrations_id_seq OWNED BY rollbook.store_migrations.id;

CREATE TABLE rollbook.stored_commands (
    id uuid NOT NULL,
    sequence bigint NOT NULL,
    key text COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    version integer NOT NULL,
    payload json NOT NULL,
    context json NOT NULL,
    status text DEFAULT 'scheduled'::text NOT NULL,
    due_at timestamp with time zone NOT NULL,
    ended_at timestamp with time zone,
    held_until timestamp with time zone,
    lease_token uuid,
    offered boolean DEFAULT false NOT NULL,
    reply json,
    attempts integer DEFAULT 0 NOT NULL,
    code text,
    error text,
    deaths integer DEFAULT 0 NOT NULL
)
WITH (fillfactor='50');

ALTER TABLE rollbook.stored_commands ALTER COLUMN sequence ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME rollbook.stored_commands_sequence_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE rollbook.students_v1 (
    student_id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL,
    search_name text NOT NULL,
    email text,
    status text NOT NULL,
    revision text NOT NULL
);

CREATE TABLE rollbook.subject_keys (
    subject text NOT NULL COLLATE pg_catalog."C",
    key bytea,
    wrapped_by text,
    erased_at timestamp with time zone,
    CONSTRAINT subject_keys_check CHECK (((key IS NULL) = (erased_at IS NOT NULL)))
);

CREATE TABLE rollbook.subscriptions_v1 (
    course_id text NOT NULL COLLATE pg_catalog."C",
    student_id text NOT NULL COLLATE pg_catalog."C"
);

CREATE TABLE rollbook.tenant_handovers (
    consumer text NOT NULL COLLATE pg_catalog."C",
    tenant text NOT NULL COLLATE pg_catalog."C",
    handled bigint NOT NULL,
    through bigint NOT NULL
);

CREATE TABLE rollbook.tenants (
    name text NOT NULL COLLATE pg_catalog."C",
    adopted boolean DEFAULT false NOT NULL,
    frozen boolean DEFAULT false NOT NULL,
    held text,
    run uuid,
    imported bigint DEFAULT 0 NOT NULL,
    import_hash text,
    CONSTRAINT tenants_held_check CHECK ((held = ANY (ARRAY['exported'::text, 'importing'::text, 'removing'::text, 'adopting'::text])))
);

CREATE TABLE rollbook.terms_v1 (
    term_id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL,
    time_zone text NOT NULL,
    opens_at text,
    add_until text,
    drop_until text,
    withdraw_until text,
    ends_at text,
    max_credits double precision
);

CREATE TABLE rollbook.waitlist_places_v1 (
    student_id text NOT NULL COLLATE pg_catalog."C",
    course_id text NOT NULL COLLATE pg_catalog."C",
    joined_at bigint NOT NULL,
    expires_at timestamp with time zone
);

ALTER TABLE ONLY rollbook.imports ALTER COLUMN import_id SET DEFAULT nextval('rollbook.imports_import_id_seq'::regclass);

ALTER TABLE ONLY rollbook.service_migrations ALTER COLUMN id SET DEFAULT nextval('rollbook.service_migrations_id_seq'::regclass);

ALTER TABLE ONLY rollbook.store_migrations ALTER COLUMN id SET DEFAULT nextval('rollbook.store_migrations_id_seq'::regclass);

INSERT INTO rollbook.accounts_v1 VALUES
	('01a2aef4-27ed-7485-8b29-eb97e47a7de1', 'one', 'fsb2nqQQJTH6-Szt8O-OOw', '["registrar", "student"]', 's1', false),
	('01a2aef4-3324-7896-b3c5-b6bfe924014c', 'staff', 'HCu_j9H4pdINizI5Gwc4ow', '["registrar"]', NULL, false),
	('01a2aef4-360a-7854-a385-7f391b636dd9', 'four', 'a8ii7OtkXLkHNtk0RtfnlQ', '["student"]', 's4', false),
	('01a2aef4-29fb-7b62-9861-b16bf9cfa7fc', 'erased', '', '["student"]', 's6', true);

INSERT INTO rollbook.application VALUES
	(true, 'rollbook');

INSERT INTO rollbook.checkpoints VALUES
	('students@1', 'students', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"students_v1\""}', 0, NULL, NULL, NULL, '{}', 'cab66519-883a-4561-b896-6b726757c5e4', '2026-12-25 20:46:04.820082+00', '[{"kind": "student", "table": "\"rollbook\".\"students_v1\"", "idColumn": "student_id", "fallbacks": {"name": "Erased student", "email": null, "search_name": "erased student"}, "transformed": false}]', 0, NULL),
	('daily-enrolment@1', 'daily-enrolment', 1, 'background-projector', 'active', NULL, 79, 0, '{"\"rollbook\".\"daily_enrolment_v1\""}', 0, NULL, NULL, NULL, '{}', 'cab66519-883a-4561-b896-6b726757c5e4', '2026-12-25 20:46:11.2014+00', '[]', 0, NULL),
	('courses@1', 'courses', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"courses_v1\""}', 0, NULL, NULL, NULL, '{}', 'cab66519-883a-4561-b896-6b726757c5e4', '2026-12-25 20:46:04.827294+00', '[]', 0, NULL),
	('terms@1', 'terms', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"terms_v1\"","\"rollbook\".\"course_details_v1\""}', 0, NULL, NULL, NULL, '{}', 'cab66519-883a-4561-b896-6b726757c5e4', '2026-12-25 20:46:04.844234+00', '[]', 0, NULL),
	('subscriptions@1', 'subscriptions', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"subscriptions_v1\""}', 0, NULL, NULL, NULL, '{}', 'cab66519-883a-4561-b896-6b726757c5e4', '2026-12-25 20:46:04.857843+00', '[]', 0, NULL),
	('course-seats@1', 'course-seats', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"course_seats_v1\""}', 0, NULL, NULL, NULL, '{}', 'cab66519-883a-4561-b896-6b726757c5e4', '2026-12-25 20:46:04.862184+00', '[]', 0, NULL),
	('waitlists@1', 'waitlists', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"waitlist_places_v1\""}', 0, NULL, NULL, NULL, '{}', 'cab66519-883a-4561-b896-6b726757c5e4', '2026-12-25 20:46:04.874869+00', '[]', 0, NULL),
	('welcome', 'welcome', 1, 'saga', 'active', NULL, 79, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]', 0, NULL),
	('mail', 'mail', 1, 'handler', 'active', NULL, 79, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]', 0, NULL),
	('enrolment-windows', 'enrolment-windows', 1, 'saga', 'active', NULL, 79, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]', 0, NULL),
	('releases', 'releases', 1, 'saga', 'active', NULL, 79, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]', 0, NULL),
	('seat-offers', 'seat-offers', 1, 'saga', 'active', NULL, 79, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]', 0, NULL),
	('accounts@1', 'accounts', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"accounts_v1\""}', 0, NULL, NULL, NULL, '{}', 'cab66519-883a-4561-b896-6b726757c5e4', '2026-12-25 20:46:04.888384+00', '[{"kind": "account", "table": "\"rollbook\".\"accounts_v1\"", "idColumn": "account_id", "fallbacks": {"username": "erased", "username_hash": ""}, "transformed": false}]', 0, NULL),
	('account-mail', 'account-mail', 1, 'handler', 'active', NULL, 79, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]', 0, NULL);

INSERT INTO rollbook.course_details_v1 VALUES
	('physics', 3, '[{"end": "10:00", "days": ["mon"], "start": "09:00"}]', NULL, NULL, '[]', NULL),
	('poetry', 3, '[{"end": "11:00", "days": ["mon"], "start": "10:00"}]', NULL, NULL, '[]', NULL),
	('pottery', 0.5, '[{"end": "10:00", "days": ["mon"], "start": "09:30"}]', NULL, NULL, '[]', NULL);

INSERT INTO rollbook.course_seats_v1 VALUES
	('art', 5, 0, 0, 0),
	('pottery', 5, 0, 0, 0),
	('poetry', 5, 1, 0, 0),
	('physics', 5, 2, 0, 0),
	('chess', 5, 0, 0, 0),
	('latin', 5, 1, 0, 0),
	('maths', 2, 1, 1, 1);

INSERT INTO rollbook.courses_v1 VALUES
	('art', 'art', 'art', 5, NULL, '2029-12-31T13:00:00.000Z', '2030-02-01T00:00:00.000Z', NULL),
	('maths', 'Mathematics', 'mathematics', 2, 'spring', NULL, NULL, NULL),
	('chess', 'chess', 'chess', 5, NULL, NULL, NULL, 'cancelled'),
	('physics', 'physics', 'physics', 5, 'fall', NULL, NULL, NULL),
	('poetry', 'poetry', 'poetry', 5, 'fall', NULL, NULL, NULL),
	('pottery', 'pottery', 'pottery', 5, 'fall', NULL, NULL, NULL),
	('latin', 'latin', 'latin', 5, NULL, NULL, '2029-12-31T13:00:00.000Z', 'closed');

INSERT INTO rollbook.credentials VALUES
	('01a2aef4-27ed-7485-8b29-eb97e47a7de1', '$scrypt$ln=15,r=8,p=3$ZI91PadgjY9cgJf0Prv5dQ$L1GIH62LQsMHRGY5Hu8ECjQVzacMDsSmXatWkKcklxM'),
	('01a2aef4-360a-7854-a385-7f391b636dd9', '$scrypt$ln=15,r=8,p=3$TGQrqaS8M2aQmQaxgYbL8A$duR4S1yz5nP4YLFrLGspoGcUHACrbfdV8Pwr4+HGH4s');

INSERT INTO rollbook.daily_enrolment_v1 VALUES
	('maths', '2029-12-31', 2, 1),
	('physics', '2029-12-31', 2, 0),
	('poetry', '2029-12-31', 1, 0),
	('chess', '2029-12-31', 1, 1),
	('latin', '2029-12-31', 2, 1);

INSERT INTO rollbook.event_tags VALUES
	(1, 'student:s1', 'student.registered'),
	(1, 'email:I9--XnqSyAdV4LnOsA_yxQ', 'student.registered'),
	(2, 'student:s2', 'student.registered'),
	(2, 'email:cIF8zmrVXtfvr5ITEbrfEQ', 'student.registered'),
	(3, 'student:s3', 'student.registered'),
	(3, 'email:iOn0wZX7HWZg_Yb0DwpWsg', 'student.registered'),
	(4, 'student:s4', 'student.registered'),
	(4, 'email:otg06rrtkoMkT1EnwEe3gQ', 'student.registered'),
	(5, 'student:s5', 'student.registered'),
	(5, 'email:4JId8g7pDf6542l741WrnQ', 'student.registered'),
	(6, 'student:s6', 'student.registered'),
	(6, 'email:ShCrX0yoCWyMd2hf2N4xkA', 'student.registered'),
	(7, 'student:s1', 'student.renamed'),
	(8, 'student:s1', 'student.email-changed'),
	(8, 'email:CcfdX9FoMY0qRLozgAYYWg', 'student.email-changed'),
	(8, 'email:I9--XnqSyAdV4LnOsA_yxQ', 'student.email-changed'),
	(9, 'course:maths', 'course.defined'),
	(10, 'course:art', 'course.defined'),
	(11, 'course:latin', 'course.defined'),
	(12, 'course:chess', 'course.defined'),
	(13, 'course:maths', 'course.renamed'),
	(14, 'course:maths', 'course.capacity-changed'),
	(15, 'student:s1', 'student.subscribed'),
	(15, 'course:maths', 'student.subscribed'),
	(16, 'student:s2', 'student.subscribed'),
	(16, 'course:maths', 'student.subscribed'),
	(17, 'student:s5', 'student.subscribed'),
	(17, 'course:latin', 'student.subscribed'),
	(18, 'student:s6', 'student.subscribed'),
	(18, 'course:latin', 'student.subscribed'),
	(19, 'student:s1', 'student.subscribed'),
	(19, 'course:chess', 'student.subscribed'),
	(20, 'student:s3', 'waitlist.joined'),
	(20, 'course:maths', 'waitlist.joined'),
	(21, 'student:s4', 'waitlist.joined'),
	(21, 'course:maths', 'waitlist.joined'),
	(22, 'student:s5', 'waitlist.joined'),
	(22, 'course:maths', 'waitlist.joined'),
	(23, 'student:s5', 'waitlist.left'),
	(23, 'course:maths', 'waitlist.left'),
	(24, 'student:s2', 'student.unsubscribed'),
	(24, 'course:maths', 'student.unsubscribed'),
	(25, 'course:chess', 'course.cancelled'),
	(26, 'account:01a2aef4-27ed-7485-8b29-eb97e47a7de1', 'account.created'),
	(26, 'username:fsb2nqQQJTH6-Szt8O-OOw', 'account.created'),
	(26, 'owner:s1', 'account.created'),
	(27, 'account:01a2aef4-29fb-7b62-9861-b16bf9cfa7fc', 'account.created'),
	(27, 'username:VnOVypZ0HJV5hzw_PJDUXg', 'account.created'),
	(27, 'owner:s6', 'account.created'),
	(28, 'account:01a2aef4-27ed-7485-8b29-eb97e47a7de1', 'account.roles-changed'),
	(29, 'account:01a2aef4-27ed-7485-8b29-eb97e47a7de1', 'account.disabled'),
	(30, 'account:01a2aef4-27ed-7485-8b29-eb97e47a7de1', 'account.login-denied'),
	(31, 'account:01a2aef4-27ed-7485-8b29-eb97e47a7de1', 'account.enabled'),
	(32, 'account:01a2aef4-27ed-7485-8b29-eb97e47a7de1', 'account.password-changed'),
	(33, 'account:01a2aef4-27ed-7485-8b29-eb97e47a7de1', 'account.password-rehashed'),
	(34, 'account:01a2aef4-27ed-7485-8b29-eb97e47a7de1', 'account.logged-in'),
	(35, 'account:01a2aef4-27ed-7485-8b29-eb97e47a7de1', 'account.logged-out'),
	(36, 'term:fall', 'term.defined'),
	(37, 'term:fall', 'term.changed'),
	(38, 'term:fall', 'term.allowance-set'),
	(38, 'student:s2', 'term.allowance-set'),
	(39, 'course:physics', 'course.defined'),
	(40, 'course:physics', 'course.changed'),
	(41, 'course:poetry', 'course.defined'),
	(42, 'course:poetry', 'course.changed'),
	(43, 'course:pottery', 'course.defined'),
	(44, 'course:pottery', 'course.changed'),
	(45, 'course:pottery', 'course.changed'),
	(46, 'student:s1', 'student.rules-waived'),
	(46, 'course:physics', 'student.rules-waived'),
	(46, 'course:poetry', 'student.rules-waived'),
	(47, 'student:s1', 'student.subscribed'),
	(47, 'course:physics', 'student.subscribed'),
	(48, 'student:s1', 'student.subscribed'),
	(48, 'course:poetry', 'student.subscribed'),
	(49, 'student:s2', 'student.subscribed'),
	(49, 'course:physics', 'student.subscribed'),
	(50, 'student:s3', 'student.hold-placed'),
	(51, 'student:s3', 'student.hold-placed'),
	(52, 'student:s3', 'student.hold-lifted'),
	(53, 'student:s7', 'student.registered'),
	(54, 'student:s7', 'student.withdrawn'),
	(55, 'student:s7', 'student.reinstated'),
	(56, 'account:01a2aef4-3324-7896-b3c5-b6bfe924014c', 'account.created'),
	(56, 'username:HCu_j9H4pdINizI5Gwc4ow', 'account.created'),
	(57, 'account:01a2aef4-3324-7896-b3c5-b6bfe924014c', 'account.linked'),
	(57, 'subject:pKJB7joe2ltR3RiwTHEvEw', 'account.linked'),
	(58, 'account:01a2aef4-3324-7896-b3c5-b6bfe924014c', 'account.unlinked'),
	(58, 'subject:pKJB7joe2ltR3RiwTHEvEw', 'account.unlinked'),
	(59, 'account:01a2aef4-3324-7896-b3c5-b6bfe924014c', 'account.linked'),
	(59, 'subject:XSJaBJKxWWMRLNRE6D8Vvg', 'account.linked'),
	(60, 'student:s2', 'account.invited'),
	(60, 'owner:s2', 'account.invited'),
	(61, 'student:s3', 'account.invited'),
	(61, 'owner:s3', 'account.invited'),
	(62, 'student:s3', 'account.invitation-revoked'),
	(62, 'owner:s3', 'account.invitation-revoked'),
	(63, 'account:01a2aef4-360a-7854-a385-7f391b636dd9', 'account.created'),
	(63, 'username:a8ii7OtkXLkHNtk0RtfnlQ', 'account.created'),
	(63, 'owner:s4', 'account.created'),
	(64, 'account:01a2aef4-360a-7854-a385-7f391b636dd9', 'account.reset-requested'),
	(64, 'owner:s4', 'account.reset-requested'),
	(65, 'student:s8', 'student.registered'),
	(66, 'student:s6', 'student.withdrawn'),
	(67, 'student:s6', 'student.erased'),
	(67, 'email:ShCrX0yoCWyMd2hf2N4xkA', 'student.erased'),
	(68, 'account:01a2aef4-29fb-7b62-9861-b16bf9cfa7fc', 'account.disabled'),
	(69, 'account:01a2aef4-29fb-7b62-9861-b16bf9cfa7fc', 'account.erased'),
	(69, 'username:VnOVypZ0HJV5hzw_PJDUXg', 'account.erased'),
	(70, 'course:art', 'course.enrolment-opened'),
	(71, 'course:latin', 'course.enrolment-closed'),
	(72, 'student:s1', 'student.welcomed'),
	(73, 'student:s2', 'student.welcomed'),
	(74, 'student:s3', 'student.welcomed'),
	(75, 'student:s4', 'student.welcomed'),
	(76, 'student:s5', 'student.welcomed'),
	(77, 'student:s1', 'student.unsubscribed'),
	(77, 'course:chess', 'student.unsubscribed'),
	(78, 'student:s6', 'student.unsubscribed'),
	(78, 'course:latin', 'student.unsubscribed'),
	(79, 'student:s3', 'waitlist.seat-offered'),
	(79, 'course:maths', 'waitlist.seat-offered'),
	(80, 'student:s5', 'student.withdrawn');

INSERT INTO rollbook.events VALUES
	(1, '01a2aef4-226e-78ed-a418-91faf8f58d59', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s1,email:I9--XnqSyAdV4LnOsA_yxQ}', '{"studentId":"s1","name":{"$personal":{"subject":"student:s1","cipher":"03lJWCDbsZXcTc3OW9zPhgxiL3i_7ld0dEdztbKfAPb8c1Cuy5G6Bw","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s1","cipher":"Q6RrpjwkczLqrqIWF7Sd_BM6j4vPLhVCj_xvG4RPd4x_vZIQl04hVkEgjWY","fallback":null}},"mailboxHash":"I9--XnqSyAdV4LnOsA_yxQ"}', '{"actor": "admin-token", "command": "register-student", "causationId": "8f73c841-51c5-4898-80ba-7789ba12868e", "correlationId": "8f73c841-51c5-4898-80ba-7789ba12868e"}'),
	(2, '01a2aef4-22c4-76ad-a7ac-3ddfc5762a26', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s2,email:cIF8zmrVXtfvr5ITEbrfEQ}', '{"studentId":"s2","name":{"$personal":{"subject":"student:s2","cipher":"6i7npzxeZpMnexHCVCBIwLA5ar1puyg1933jD2mHV_B3X-l9uX6O3g","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s2","cipher":"IKqqGgFFAOLXIjhhxqKMwyZ03JFdMMClFci_UwRbttyuk-701J3LA4KrGaw","fallback":null}},"mailboxHash":"cIF8zmrVXtfvr5ITEbrfEQ"}', '{"actor": "admin-token", "command": "register-student", "causationId": "531263d6-2384-4290-bab0-2db22e72b46e", "correlationId": "531263d6-2384-4290-bab0-2db22e72b46e"}'),
	(3, '01a2aef4-2315-7cb6-b20b-52a7692e7695', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s3,email:iOn0wZX7HWZg_Yb0DwpWsg}', '{"studentId":"s3","name":{"$personal":{"subject":"student:s3","cipher":"fPIAS8RqIeLVYf27l87SamjHiy16JvIEN30_VEQ6ZhyaoX1KfakA-g","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s3","cipher":"x00MRmowfIGUtu9qypLkUnJQag1TZqwPNJv-CfHmpXnT_6gzj5Ff-UOlJCY","fallback":null}},"mailboxHash":"iOn0wZX7HWZg_Yb0DwpWsg"}', '{"actor": "admin-token", "command": "register-student", "causationId": "94fa2070-390d-47c7-bb63-5a894fa61c01", "correlationId": "94fa2070-390d-47c7-bb63-5a894fa61c01"}'),
	(4, '01a2aef4-2352-793f-a19d-d5729cd2b133', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s4,email:otg06rrtkoMkT1EnwEe3gQ}', '{"studentId":"s4","name":{"$personal":{"subject":"student:s4","cipher":"rarPZso51JocLozvqJlREqkQGGQZVifAyGx_N3a6hso8gqkCrmbnng","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s4","cipher":"WAOpw8Hy6ejqfIWhEcSht0KEkXpiUbLesCXNuq3hd7QspBm0hF0b-qegvPQ","fallback":null}},"mailboxHash":"otg06rrtkoMkT1EnwEe3gQ"}', '{"actor": "admin-token", "command": "register-student", "causationId": "775e3341-96a7-4300-a1d5-07f27766aba7", "correlationId": "775e3341-96a7-4300-a1d5-07f27766aba7"}'),
	(5, '01a2aef4-237e-76ba-83c3-ccf7c7cddc73', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s5,email:4JId8g7pDf6542l741WrnQ}', '{"studentId":"s5","name":{"$personal":{"subject":"student:s5","cipher":"e7yYb6z2eAx9BlJJ6_ESNf75DIPgWt-uLZ4pVfQrjniiWzpDExos4w","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s5","cipher":"BNno5UGkjKVulLyaeBUb7_AYS8FONau4YtwXrlCQZsOkM3EYMkMj6CM13d0","fallback":null}},"mailboxHash":"4JId8g7pDf6542l741WrnQ"}', '{"actor": "admin-token", "command": "register-student", "causationId": "cd0ee38e-2558-47cc-a014-eb8d6925621f", "correlationId": "cd0ee38e-2558-47cc-a014-eb8d6925621f"}'),
	(6, '01a2aef4-23b6-72a5-bd82-4385f55a9183', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s6,email:ShCrX0yoCWyMd2hf2N4xkA}', '{"studentId":"s6","name":{"$personal":{"subject":"student:s6","cipher":"l6XK4FL_9rB9F0JquxRkSQ9H_iCxXPjoGosofwYkPXhTMxYXtg3IRg","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s6","cipher":"tYSwXjV7It67E_mrSwF9xe4PQt5TCi3nwIbQUtWMbTShk54qItFNYdAOfmU","fallback":null}},"mailboxHash":"ShCrX0yoCWyMd2hf2N4xkA"}', '{"actor": "admin-token", "command": "register-student", "causationId": "5ec9d1a8-c195-422d-8564-b4a6de89b9af", "correlationId": "5ec9d1a8-c195-422d-8564-b4a6de89b9af"}'),
	(7, '01a2aef4-23fa-795e-b509-35a1be227e8f', '2029-12-31 12:00:00+00', NULL, 1, 'student.renamed', '{student:s1}', '{"studentId":"s1","name":{"$personal":{"subject":"student:s1","cipher":"9njiRUNC5cAfApFv3ypTWtge97SMqi0hHPNSCDSy9jyXKE7OermEeQG4aA","fallback":"Erased student"}}}', '{"actor": "admin-token", "command": "change-student", "causationId": "8a6d43c9-4892-4651-a780-cfaede9350e6", "correlationId": "8a6d43c9-4892-4651-a780-cfaede9350e6"}'),
	(8, '01a2aef4-23fa-75a7-b4ff-8b6490bb2703', '2029-12-31 12:00:00+00', NULL, 1, 'student.email-changed', '{student:s1,email:CcfdX9FoMY0qRLozgAYYWg,email:I9--XnqSyAdV4LnOsA_yxQ}', '{"studentId":"s1","email":{"$personal":{"subject":"student:s1","cipher":"zXyScczKxQc6h_lq7df6D-FBD7CcfMRGMfmwwWbJXfZSoDn71wXzKgh94HMA","fallback":null}},"mailboxHash":"CcfdX9FoMY0qRLozgAYYWg","formerMailboxHash":"I9--XnqSyAdV4LnOsA_yxQ"}', '{"actor": "admin-token", "command": "change-student", "causationId": "8a6d43c9-4892-4651-a780-cfaede9350e6", "correlationId": "8a6d43c9-4892-4651-a780-cfaede9350e6"}'),
	(9, '01a2aef4-2418-70ba-9f52-b1bb16e78136', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:maths}', '{"courseId":"maths","name":"maths","capacity":1,"term":"spring","opensAt":null,"closesAt":null}', '{"actor": "admin-token", "command": "define-course", "causationId": "c3b9be50-44ce-4fd2-965f-7c114338abe1", "correlationId": "c3b9be50-44ce-4fd2-965f-7c114338abe1"}'),
	(10, '01a2aef4-2435-75bf-bc83-2c7471a0d4d5', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:art}', '{"courseId":"art","name":"art","capacity":5,"term":null,"opensAt":"2029-12-31T13:00:00.000Z","closesAt":"2030-02-01T00:00:00.000Z"}', '{"actor": "admin-token", "command": "define-course", "causationId": "f0999768-3ffa-4af4-9b92-41bb733d4cd4", "correlationId": "f0999768-3ffa-4af4-9b92-41bb733d4cd4"}'),
	(11, '01a2aef4-2476-700f-b237-c7018cec2119', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:latin}', '{"courseId":"latin","name":"latin","capacity":5,"term":null,"opensAt":null,"closesAt":"2029-12-31T13:00:00.000Z"}', '{"actor": "admin-token", "command": "define-course", "causationId": "b51f2ec3-1dd2-40f1-bba2-b626f5e12fb8", "correlationId": "b51f2ec3-1dd2-40f1-bba2-b626f5e12fb8"}'),
	(12, '01a2aef4-2484-76ab-b6e7-181825466b55', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:chess}', '{"courseId":"chess","name":"chess","capacity":5,"term":null,"opensAt":null,"closesAt":null}', '{"actor": "admin-token", "command": "define-course", "causationId": "73f5374f-69ec-4138-b7c7-ec0ea9143905", "correlationId": "73f5374f-69ec-4138-b7c7-ec0ea9143905"}'),
	(13, '01a2aef4-249b-7976-b7cf-03e5d2fa1e9b', '2029-12-31 12:00:00+00', NULL, 1, 'course.renamed', '{course:maths}', '{"courseId":"maths","name":"Mathematics"}', '{"actor": "admin-token", "command": "rename-course", "causationId": "7447da4e-a8de-4d06-8096-11630e8c81d4", "correlationId": "7447da4e-a8de-4d06-8096-11630e8c81d4"}'),
	(14, '01a2aef4-24bf-7f18-8090-642e5c8858fc', '2029-12-31 12:00:00+00', NULL, 1, 'course.capacity-changed', '{course:maths}', '{"courseId":"maths","capacity":2,"formerCapacity":1}', '{"actor": "admin-token", "command": "change-course-capacity", "causationId": "5d474a27-dc13-4eb0-ab75-b7d4f5955f7f", "correlationId": "5d474a27-dc13-4eb0-ab75-b7d4f5955f7f"}'),
	(15, '01a2aef4-24d7-74fd-9c7a-6ec2b86954d4', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s1,course:maths}', '{"studentId":"s1","courseId":"maths","term":"spring"}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "e10e716f-f671-4a56-ab29-df1585781ad7", "correlationId": "e10e716f-f671-4a56-ab29-df1585781ad7"}'),
	(16, '01a2aef4-24ea-7a28-8729-ab7fca1b95e1', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s2,course:maths}', '{"studentId":"s2","courseId":"maths","term":"spring"}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "af88bbb9-052d-4522-9bd9-20bf656e1a85", "correlationId": "af88bbb9-052d-4522-9bd9-20bf656e1a85"}'),
	(17, '01a2aef4-24f7-7efd-8d75-3c898e9734fb', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s5,course:latin}', '{"studentId":"s5","courseId":"latin","term":null}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "f564c93f-d4df-49fc-b9f4-6d28160c4f38", "correlationId": "f564c93f-d4df-49fc-b9f4-6d28160c4f38"}'),
	(18, '01a2aef4-2503-7ad6-b198-e29aa28f4189', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s6,course:latin}', '{"studentId":"s6","courseId":"latin","term":null}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "98fb5c27-7ee0-4c9b-a726-ea96654391a9", "correlationId": "98fb5c27-7ee0-4c9b-a726-ea96654391a9"}'),
	(19, '01a2aef4-251c-72d2-8acd-05dc45e7a0f4', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s1,course:chess}', '{"studentId":"s1","courseId":"chess","term":null}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "51255a7f-e06e-42bb-9241-a2f35b377eb0", "correlationId": "51255a7f-e06e-42bb-9241-a2f35b377eb0"}'),
	(20, '01a2aef4-2538-741e-88fa-10a8e669277e', '2029-12-31 12:00:00+00', NULL, 1, 'waitlist.joined', '{student:s3,course:maths}', '{"studentId":"s3","courseId":"maths"}', '{"actor": "admin-token", "command": "join-waitlist", "causationId": "b6cc279a-a413-44e8-a9bd-52bccb0dc0a1", "correlationId": "b6cc279a-a413-44e8-a9bd-52bccb0dc0a1"}'),
	(25, '01a2aef4-25b0-7713-a044-c1f9e598a303', '2029-12-31 12:00:00+00', NULL, 1, 'course.cancelled', '{course:chess}', '{"courseId":"chess"}', '{"actor": "admin-token", "command": "cancel-course", "causationId": "b3aa4991-d2fa-48cf-ac1c-a57f9ca6ea83", "correlationId": "b3aa4991-d2fa-48cf-ac1c-a57f9ca6ea83"}'),
	(26, '01a2aef4-2807-7a1b-be64-4a8b45ac4f85', '2029-12-31 12:00:00+00', NULL, 1, 'account.created', '{account:01a2aef4-27ed-7485-8b29-eb97e47a7de1,username:fsb2nqQQJTH6-Szt8O-OOw,owner:s1}', '{"accountId":"01a2aef4-27ed-7485-8b29-eb97e47a7de1","username":{"$personal":{"subject":"account:01a2aef4-27ed-7485-8b29-eb97e47a7de1","cipher":"etHHC0uSOjd6gxPH1OiatSYtadphZlo5yUutt_dWwVf9","fallback":"erased"}},"usernameHash":"fsb2nqQQJTH6-Szt8O-OOw","roles":["student"],"studentId":"s1"}', '{"actor": "admin-token", "command": "create-account", "causationId": "841ce089-83b4-452e-87fb-39414f69a9a7", "correlationId": "841ce089-83b4-452e-87fb-39414f69a9a7"}'),
	(27, '01a2aef4-2a18-715e-b4a4-a9d650b6ea5f', '2029-12-31 12:00:00+00', NULL, 1, 'account.created', '{account:01a2aef4-29fb-7b62-9861-b16bf9cfa7fc,username:VnOVypZ0HJV5hzw_PJDUXg,owner:s6}', '{"accountId":"01a2aef4-29fb-7b62-9861-b16bf9cfa7fc","username":{"$personal":{"subject":"account:01a2aef4-29fb-7b62-9861-b16bf9cfa7fc","cipher":"y9_u66wtT_b0Vxodgisuc3CEGSwVWQ4PYkrC6_dRp0OW","fallback":"erased"}},"usernameHash":"VnOVypZ0HJV5hzw_PJDUXg","roles":["student"],"studentId":"s6"}', '{"actor": "admin-token", "command": "create-account", "causationId": "9e3773f3-a4fc-422a-a638-b356b683db72", "correlationId": "9e3773f3-a4fc-422a-a638-b356b683db72"}'),
	(28, '01a2aef4-2a4c-7151-89ce-8c9f175fe3e5', '2029-12-31 12:00:00+00', NULL, 1, 'account.roles-changed', '{account:01a2aef4-27ed-7485-8b29-eb97e47a7de1}', '{"accountId":"01a2aef4-27ed-7485-8b29-eb97e47a7de1","roles":["registrar","student"]}', '{"actor": "admin-token", "command": "change-account-roles", "causationId": "a6ddcaa6-2bd0-4582-9306-a2793d729d66", "correlationId": "a6ddcaa6-2bd0-4582-9306-a2793d729d66"}'),
	(29, '01a2aef4-2a7e-761b-afd8-af6b11a92a42', '2029-12-31 12:00:00+00', NULL, 1, 'account.disabled', '{account:01a2aef4-27ed-7485-8b29-eb97e47a7de1}', '{"accountId":"01a2aef4-27ed-7485-8b29-eb97e47a7de1"}', '{"actor": "admin-token", "command": "disable-account", "causationId": "50e4fac1-ddf0-4729-810f-577996f4dfb0", "correlationId": "50e4fac1-ddf0-4729-810f-577996f4dfb0"}'),
	(37, '01a2aef4-3251-7716-b24f-55aea90d8660', '2029-12-31 12:00:00+00', NULL, 1, 'term.changed', '{term:fall}', '{"termId":"fall","changes":{"name":"Fall 2030"},"former":{"name":"Fall"}}', '{"actor": "admin-token", "command": "change-term", "causationId": "72c83e9a-8973-450d-b628-f8d378da7d27", "correlationId": "72c83e9a-8973-450d-b628-f8d378da7d27"}'),
	(41, '01a2aef4-3295-7966-b1e9-720c74b0121f', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:poetry}', '{"courseId":"poetry","name":"poetry","capacity":5,"term":"fall","opensAt":null,"closesAt":null}', '{"actor": "admin-token", "command": "define-course", "causationId": "2df1a4ef-f5f9-45f2-80e7-60def59e20d5", "correlationId": "2df1a4ef-f5f9-45f2-80e7-60def59e20d5"}'),
	(42, '01a2aef4-3295-7dcf-911f-4388da902cbf', '2029-12-31 12:00:00+00', NULL, 1, 'course.changed', '{course:poetry}', '{"courseId":"poetry","changes":{"credits":3,"meetings":[{"days":["mon"],"start":"10:00","end":"11:00"}]},"former":{}}', '{"actor": "admin-token", "command": "define-course", "causationId": "2df1a4ef-f5f9-45f2-80e7-60def59e20d5", "correlationId": "2df1a4ef-f5f9-45f2-80e7-60def59e20d5"}'),
	(43, '01a2aef4-32a5-7ecb-a090-b659cf01a488', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:pottery}', '{"courseId":"pottery","name":"pottery","capacity":5,"term":"fall","opensAt":null,"closesAt":null}', '{"actor": "admin-token", "command": "define-course", "causationId": "ad3de404-d8f0-4a77-861f-4bc7a0654c5c", "correlationId": "ad3de404-d8f0-4a77-861f-4bc7a0654c5c"}'),
	(44, '01a2aef4-32a5-7528-b352-e38c472de54b', '2029-12-31 12:00:00+00', NULL, 1, 'course.changed', '{course:pottery}', '{"courseId":"pottery","changes":{"credits":3,"meetings":[{"days":["mon"],"start":"09:30","end":"10:00"}]},"former":{}}', '{"actor": "admin-token", "command": "define-course", "causationId": "ad3de404-d8f0-4a77-861f-4bc7a0654c5c", "correlationId": "ad3de404-d8f0-4a77-861f-4bc7a0654c5c"}'),
	(45, '01a2aef4-32ba-7de4-80b4-12bc11a27481', '2029-12-31 12:00:00+00', NULL, 1, 'course.changed', '{course:pottery}', '{"courseId":"pottery","changes":{"credits":0.5},"former":{"credits":3}}', '{"actor": "admin-token", "command": "change-course", "causationId": "2aad7e4e-a37c-42c2-abbf-8a740efe6536", "correlationId": "2aad7e4e-a37c-42c2-abbf-8a740efe6536"}'),
	(46, '01a2aef4-32c9-7cd3-8d60-d8f282923569', '2029-12-31 12:00:00+00', NULL, 1, 'student.rules-waived', '{student:s1,course:physics,course:poetry}', '{"studentId":"s1","courseIds":["physics","poetry"],"rules":["credit_limit"],"reason":{"$personal":{"subject":"student:s1","cipher":"VJ0auoSbj-SAqg5aprgDGi8iDoCDPWZZsyn522JFBg8gbwgcfbpScao","fallback":"Erased"}},"waivedBy":"admin-token"}', '{"actor": "admin-token", "command": "register-courses", "causationId": "34f47b01-89ff-4aed-8cf3-dffe6a91184c", "correlationId": "34f47b01-89ff-4aed-8cf3-dffe6a91184c"}'),
	(47, '01a2aef4-32c9-7833-a584-c375721fe8b9', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s1,course:physics}', '{"studentId":"s1","courseId":"physics","term":"fall"}', '{"actor": "admin-token", "command": "register-courses", "causationId": "34f47b01-89ff-4aed-8cf3-dffe6a91184c", "correlationId": "34f47b01-89ff-4aed-8cf3-dffe6a91184c"}'),
	(48, '01a2aef4-32c9-75e5-b045-967bc5305a3f', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s1,course:poetry}', '{"studentId":"s1","courseId":"poetry","term":"fall"}', '{"actor": "admin-token", "command": "register-courses", "causationId": "34f47b01-89ff-4aed-8cf3-dffe6a91184c", "correlationId": "34f47b01-89ff-4aed-8cf3-dffe6a91184c"}'),
	(21, '01a2aef4-2553-71d2-9954-e97cd964e977', '2029-12-31 12:00:00+00', NULL, 1, 'waitlist.joined', '{student:s4,course:maths}', '{"studentId":"s4","courseId":"maths"}', '{"actor": "admin-token", "command": "join-waitlist", "causationId": "401b281c-57c6-48a0-a945-3a1bb668c013", "correlationId": "401b281c-57c6-48a0-a945-3a1bb668c013"}'),
	(22, '01a2aef4-2568-7304-98e7-e6c865f8e539', '2029-12-31 12:00:00+00', NULL, 1, 'waitlist.joined', '{student:s5,course:maths}', '{"studentId":"s5","courseId":"maths"}', '{"actor": "admin-token", "command": "join-waitlist", "causationId": "ce51d33e-b20f-4bfe-9b59-26671da50b74", "correlationId": "ce51d33e-b20f-4bfe-9b59-26671da50b74"}'),
	(23, '01a2aef4-257f-7b2e-bec1-a6be65727cfc', '2029-12-31 12:00:00+00', NULL, 1, 'waitlist.left', '{student:s5,course:maths}', '{"studentId":"s5","courseId":"maths","status":"waiting","reason":"left"}', '{"actor": "admin-token", "command": "leave-waitlist", "causationId": "9b9d621c-13c8-43ea-adb5-af541bb22490", "correlationId": "9b9d621c-13c8-43ea-adb5-af541bb22490"}'),
	(24, '01a2aef4-2597-73ed-b991-4cce4a2b07ce', '2029-12-31 12:00:00+00', NULL, 1, 'student.unsubscribed', '{student:s2,course:maths}', '{"studentId":"s2","courseId":"maths","reason":"dropped","waiting":2}', '{"actor": "admin-token", "command": "unsubscribe-student", "causationId": "d145d2d3-e102-45df-a034-46a9e3d7f93a", "correlationId": "d145d2d3-e102-45df-a034-46a9e3d7f93a"}'),
	(30, '01a2aef4-2ca9-7076-8971-d1690b89df79', '2029-12-31 12:00:00+00', NULL, 1, 'account.login-denied', '{account:01a2aef4-27ed-7485-8b29-eb97e47a7de1}', '{"accountId":"01a2aef4-27ed-7485-8b29-eb97e47a7de1","reason":"disabled"}', '{"actor": "anonymous", "command": "log-in", "causationId": "be1e8bd0-80ed-47d3-8947-075821543b0f", "correlationId": "be1e8bd0-80ed-47d3-8947-075821543b0f"}'),
	(31, '01a2aef4-2cbd-749d-8204-647da00fc96a', '2029-12-31 12:00:00+00', NULL, 1, 'account.enabled', '{account:01a2aef4-27ed-7485-8b29-eb97e47a7de1}', '{"accountId":"01a2aef4-27ed-7485-8b29-eb97e47a7de1"}', '{"actor": "admin-token", "command": "enable-account", "causationId": "54d2c8f4-ea43-42b1-b75c-bbeb5813b8e7", "correlationId": "54d2c8f4-ea43-42b1-b75c-bbeb5813b8e7"}'),
	(32, '01a2aef4-2f17-7932-a131-e3828ba12ca5', '2029-12-31 12:00:00+00', NULL, 1, 'account.password-changed', '{account:01a2aef4-27ed-7485-8b29-eb97e47a7de1}', '{"accountId":"01a2aef4-27ed-7485-8b29-eb97e47a7de1"}', '{"actor": "admin-token", "command": "reset-password", "causationId": "4ecd6774-df18-4629-a93f-48086ac229d1", "correlationId": "4ecd6774-df18-4629-a93f-48086ac229d1"}'),
	(33, '01a2aef4-31b5-77df-90bf-0feac2217710', '2029-12-31 12:00:00+00', NULL, 1, 'account.password-rehashed', '{account:01a2aef4-27ed-7485-8b29-eb97e47a7de1}', '{"accountId":"01a2aef4-27ed-7485-8b29-eb97e47a7de1"}', '{"actor": "account:01a2aef4-27ed-7485-8b29-eb97e47a7de1", "command": "log-in", "causationId": "5777a0e8-8036-4395-98e1-f6359a100f41", "correlationId": "5777a0e8-8036-4395-98e1-f6359a100f41"}'),
	(34, '01a2aef4-31cc-7c1b-a4bc-ede6b2279290', '2029-12-31 12:00:00+00', NULL, 1, 'account.logged-in', '{account:01a2aef4-27ed-7485-8b29-eb97e47a7de1}', '{"accountId":"01a2aef4-27ed-7485-8b29-eb97e47a7de1","sessionId":"01a2aef4-31b5-73f1-99f4-12cb706e3c64","expiresAt":"2030-01-01T00:00:00.000Z"}', '{"actor": "account:01a2aef4-27ed-7485-8b29-eb97e47a7de1", "command": "log-in", "causationId": "5777a0e8-8036-4395-98e1-f6359a100f41", "correlationId": "5777a0e8-8036-4395-98e1-f6359a100f41"}'),
	(35, '01a2aef4-3209-77ef-a6d9-0511bcc11735', '2029-12-31 12:00:00+00', NULL, 1, 'account.logged-out', '{account:01a2aef4-27ed-7485-8b29-eb97e47a7de1}', '{"accountId":"01a2aef4-27ed-7485-8b29-eb97e47a7de1","sessionId":"01a2aef4-31b5-73f1-99f4-12cb706e3c64"}', '{"actor": "account:01a2aef4-27ed-7485-8b29-eb97e47a7de1", "command": "log-out", "causationId": "5c5deebf-9483-4f50-9e63-5bd7d4775289", "correlationId": "5c5deebf-9483-4f50-9e63-5bd7d4775289"}'),
	(36, '01a2aef4-3239-75f4-92a8-154a4c3190fc', '2029-12-31 12:00:00+00', NULL, 1, 'term.defined', '{term:fall}', '{"termId":"fall","fields":{"name":"Fall","timeZone":"America/New_York","opensAt":null,"addUntil":"2030-01-21T05:00:00.000Z","dropUntil":null,"withdrawUntil":null,"endsAt":"2030-06-02T04:00:00.000Z","maxCredits":4}}', '{"actor": "admin-token", "command": "define-term", "causationId": "a8ae1e86-29d7-4957-af9b-869e0044be17", "correlationId": "a8ae1e86-29d7-4957-af9b-869e0044be17"}'),
	(38, '01a2aef4-3264-787e-b216-a45f0e478218', '2029-12-31 12:00:00+00', NULL, 1, 'term.allowance-set', '{term:fall,student:s2}', '{"termId":"fall","studentId":"s2","opensAt":null,"maxCredits":6,"formerOpensAt":null}', '{"actor": "admin-token", "command": "set-allowance", "causationId": "8cff700b-a892-411c-b7cc-8547cbae020b", "correlationId": "8cff700b-a892-411c-b7cc-8547cbae020b"}'),
	(39, '01a2aef4-327a-7770-9b83-2606da32d4ab', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:physics}', '{"courseId":"physics","name":"physics","capacity":5,"term":"fall","opensAt":null,"closesAt":null}', '{"actor": "admin-token", "command": "define-course", "causationId": "5468eddb-bbc2-4380-b397-68c384feb585", "correlationId": "5468eddb-bbc2-4380-b397-68c384feb585"}'),
	(40, '01a2aef4-327a-7cc3-9000-33b3ede9f9b0', '2029-12-31 12:00:00+00', NULL, 1, 'course.changed', '{course:physics}', '{"courseId":"physics","changes":{"credits":3,"meetings":[{"days":["mon"],"start":"09:00","end":"10:00"}]},"former":{}}', '{"actor": "admin-token", "command": "define-course", "causationId": "5468eddb-bbc2-4380-b397-68c384feb585", "correlationId": "5468eddb-bbc2-4380-b397-68c384feb585"}'),
	(49, '01a2aef4-32d2-726c-9637-42e17881dc65', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s2,course:physics}', '{"studentId":"s2","courseId":"physics","term":"fall"}', '{"actor": "admin-token", "command": "register-courses", "causationId": "cdfb976b-a2fd-44d4-8f81-964229ee316f", "correlationId": "cdfb976b-a2fd-44d4-8f81-964229ee316f"}'),
	(50, '01a2aef4-32da-7efa-96fa-adafc8cd7cd3', '2029-12-31 12:00:00+00', NULL, 1, 'student.hold-placed', '{student:s3}', '{"studentId":"s3","holdId":"fees","reason":{"$personal":{"subject":"student:s3","cipher":"XkGsoQEYxC9ij0Re9Yf6VtAgf7bktRl8059WuNBpQ_8UhADaN3qLShk","fallback":"Erased"}}}', '{"actor": "admin-token", "command": "place-hold", "causationId": "72269a92-d301-4ff4-a6fc-cf4d5e44a2f6", "correlationId": "72269a92-d301-4ff4-a6fc-cf4d5e44a2f6"}'),
	(51, '01a2aef4-32e2-74b9-bc58-8467bffc4666', '2029-12-31 12:00:00+00', NULL, 1, 'student.hold-placed', '{student:s3}', '{"studentId":"s3","holdId":"books","reason":{"$personal":{"subject":"student:s3","cipher":"-Yiq3xGcWttoRn-SAMkrsNjNAMZt1OxpgOh7B5gyLhBve-Pk1hcv4LZYJg","fallback":"Erased"}}}', '{"actor": "admin-token", "command": "place-hold", "causationId": "c05d64b3-36d3-4344-abd0-f6594c461987", "correlationId": "c05d64b3-36d3-4344-abd0-f6594c461987"}'),
	(52, '01a2aef4-32e9-7711-a2e5-a2c18ec07fd9', '2029-12-31 12:00:00+00', NULL, 1, 'student.hold-lifted', '{student:s3}', '{"studentId":"s3","holdId":"books"}', '{"actor": "admin-token", "command": "lift-hold", "causationId": "0ce03ea9-e651-41e7-94c3-5365588f5036", "correlationId": "0ce03ea9-e651-41e7-94c3-5365588f5036"}'),
	(53, '01a2aef4-32fc-762e-8148-a4b43b7c4ed5', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s7}', '{"studentId":"s7","name":{"$personal":{"subject":"student:s7","cipher":"8k4ocOZYGb32U-p6_k-8_lKtj9JjdaRjf2H82qBHttBVXH7qPIBsVg","fallback":"Erased student"}},"email":null,"mailboxHash":null}', '{"actor": "admin-token", "command": "register-student", "causationId": "0bc68792-5c7e-420e-863d-b1b3be24e709", "correlationId": "0bc68792-5c7e-420e-863d-b1b3be24e709"}'),
	(54, '01a2aef4-330b-79da-9c44-088397f1ce48', '2029-12-31 12:00:00+00', NULL, 1, 'student.withdrawn', '{student:s7}', '{"studentId":"s7"}', '{"actor": "admin-token", "command": "withdraw-student", "causationId": "dcb31c1a-e87d-4773-803a-3bb8e9bbd171", "correlationId": "dcb31c1a-e87d-4773-803a-3bb8e9bbd171"}'),
	(55, '01a2aef4-3318-7304-82e4-6edbeba01141', '2029-12-31 12:00:00+00', NULL, 1, 'student.reinstated', '{student:s7}', '{"studentId":"s7"}', '{"actor": "admin-token", "command": "reinstate-student", "causationId": "1d1192e9-1528-4f79-9235-8ebd0edc91b2", "correlationId": "1d1192e9-1528-4f79-9235-8ebd0edc91b2"}'),
	(56, '01a2aef4-3330-705e-8a5f-4c42474253dd', '2029-12-31 12:00:00+00', NULL, 1, 'account.created', '{account:01a2aef4-3324-7896-b3c5-b6bfe924014c,username:HCu_j9H4pdINizI5Gwc4ow}', '{"accountId":"01a2aef4-3324-7896-b3c5-b6bfe924014c","username":{"$personal":{"subject":"account:01a2aef4-3324-7896-b3c5-b6bfe924014c","cipher":"zzDyXDtMPdOnrTRAvtT4q2V5fHeI8ayu9hYV1EndWhzNnMs","fallback":"erased"}},"usernameHash":"HCu_j9H4pdINizI5Gwc4ow","roles":["registrar"],"studentId":null}', '{"actor": "admin-token", "command": "create-account", "causationId": "a53fd397-c60b-4db5-a2a5-d3dbbb6ea6cb", "correlationId": "a53fd397-c60b-4db5-a2a5-d3dbbb6ea6cb"}'),
	(57, '01a2aef4-3330-779e-abf2-60b7bfa31935', '2029-12-31 12:00:00+00', NULL, 1, 'account.linked', '{account:01a2aef4-3324-7896-b3c5-b6bfe924014c,subject:pKJB7joe2ltR3RiwTHEvEw}', '{"accountId":"01a2aef4-3324-7896-b3c5-b6bfe924014c","issuer":"http://127.0.0.1:3001/","subjectHash":"pKJB7joe2ltR3RiwTHEvEw"}', '{"actor": "admin-token", "command": "create-account", "causationId": "a53fd397-c60b-4db5-a2a5-d3dbbb6ea6cb", "correlationId": "a53fd397-c60b-4db5-a2a5-d3dbbb6ea6cb"}'),
	(58, '01a2aef4-3355-7ca9-bea4-77ef1367bbdb', '2029-12-31 12:00:00+00', NULL, 1, 'account.unlinked', '{account:01a2aef4-3324-7896-b3c5-b6bfe924014c,subject:pKJB7joe2ltR3RiwTHEvEw}', '{"accountId":"01a2aef4-3324-7896-b3c5-b6bfe924014c","subjectHash":"pKJB7joe2ltR3RiwTHEvEw"}', '{"actor": "admin-token", "command": "link-account", "causationId": "a4ff3fb6-6ce1-43a0-96a8-e92753bde874", "correlationId": "a4ff3fb6-6ce1-43a0-96a8-e92753bde874"}'),
	(59, '01a2aef4-3355-76d5-b464-55b648bebcd0', '2029-12-31 12:00:00+00', NULL, 1, 'account.linked', '{account:01a2aef4-3324-7896-b3c5-b6bfe924014c,subject:XSJaBJKxWWMRLNRE6D8Vvg}', '{"accountId":"01a2aef4-3324-7896-b3c5-b6bfe924014c","issuer":"http://127.0.0.1:3001/","subjectHash":"XSJaBJKxWWMRLNRE6D8Vvg"}', '{"actor": "admin-token", "command": "link-account", "causationId": "a4ff3fb6-6ce1-43a0-96a8-e92753bde874", "correlationId": "a4ff3fb6-6ce1-43a0-96a8-e92753bde874"}'),
	(60, '01a2aef4-3364-7ba0-bab3-1f6f14ad7f2e', '2029-12-31 12:00:00+00', NULL, 1, 'account.invited', '{student:s2,owner:s2}', '{"studentId":"s2"}', '{"actor": "admin-token", "command": "invite-student", "causationId": "cebdefd4-401d-4a46-9661-5f6bfa0d92e9", "correlationId": "cebdefd4-401d-4a46-9661-5f6bfa0d92e9"}'),
	(61, '01a2aef4-3370-7a54-8ef1-3646c7734c5e', '2029-12-31 12:00:00+00', NULL, 1, 'account.invited', '{student:s3,owner:s3}', '{"studentId":"s3"}', '{"actor": "admin-token", "command": "invite-student", "causationId": "8150febc-cc28-4faf-b485-50f823de3806", "correlationId": "8150febc-cc28-4faf-b485-50f823de3806"}'),
	(62, '01a2aef4-3380-7881-9138-443df53d3d18', '2029-12-31 12:00:00+00', NULL, 1, 'account.invitation-revoked', '{student:s3,owner:s3}', '{"studentId":"s3"}', '{"actor": "admin-token", "command": "disable-student-login", "causationId": "7b87aec9-d082-4365-97a0-09be35d24862", "correlationId": "7b87aec9-d082-4365-97a0-09be35d24862"}'),
	(63, '01a2aef4-3646-717f-bbf2-41975c0e5d7f', '2029-12-31 12:00:00+00', NULL, 1, 'account.created', '{account:01a2aef4-360a-7854-a385-7f391b636dd9,username:a8ii7OtkXLkHNtk0RtfnlQ,owner:s4}', '{"accountId":"01a2aef4-360a-7854-a385-7f391b636dd9","username":{"$personal":{"subject":"account:01a2aef4-360a-7854-a385-7f391b636dd9","cipher":"fBqatU0y-CX3NPe10zIluwxuzir-7_LxH8nTXcFUIwG2GQ","fallback":"erased"}},"usernameHash":"a8ii7OtkXLkHNtk0RtfnlQ","roles":["student"],"studentId":"s4"}', '{"actor": "admin-token", "command": "create-account", "causationId": "14f68575-36ae-4636-a390-410b89674e2c", "correlationId": "14f68575-36ae-4636-a390-410b89674e2c"}'),
	(66, '01a2aef4-36ed-7ab3-8c21-f099d8c8fde6', '2029-12-31 12:00:00+00', NULL, 1, 'student.withdrawn', '{student:s6}', '{"studentId":"s6"}', '{"actor": "admin-token", "command": "erase-student", "causationId": "378e2e69-b965-4bf8-9d19-4f7dec64af2d", "correlationId": "378e2e69-b965-4bf8-9d19-4f7dec64af2d"}'),
	(67, '01a2aef4-36ed-7590-b417-811edeefbdd8', '2029-12-31 12:00:00+00', NULL, 1, 'student.erased', '{student:s6,email:ShCrX0yoCWyMd2hf2N4xkA}', '{"studentId":"s6","formerMailboxHash":"ShCrX0yoCWyMd2hf2N4xkA"}', '{"actor": "admin-token", "command": "erase-student", "causationId": "378e2e69-b965-4bf8-9d19-4f7dec64af2d", "correlationId": "378e2e69-b965-4bf8-9d19-4f7dec64af2d"}'),
	(68, '01a2aef4-3701-7382-88b1-a6a8ad7efae9', '2029-12-31 12:00:00+00', NULL, 1, 'account.disabled', '{account:01a2aef4-29fb-7b62-9861-b16bf9cfa7fc}', '{"accountId":"01a2aef4-29fb-7b62-9861-b16bf9cfa7fc"}', '{"actor": "admin-token", "causationId": "01a2aef4-36ed-7590-b417-811edeefbdd8", "correlationId": "378e2e69-b965-4bf8-9d19-4f7dec64af2d"}'),
	(69, '01a2aef4-3701-752a-967f-49354e5784a9', '2029-12-31 12:00:00+00', NULL, 1, 'account.erased', '{account:01a2aef4-29fb-7b62-9861-b16bf9cfa7fc,username:VnOVypZ0HJV5hzw_PJDUXg}', '{"accountId":"01a2aef4-29fb-7b62-9861-b16bf9cfa7fc","usernameHash":"VnOVypZ0HJV5hzw_PJDUXg"}', '{"actor": "admin-token", "causationId": "01a2aef4-36ed-7590-b417-811edeefbdd8", "correlationId": "378e2e69-b965-4bf8-9d19-4f7dec64af2d"}'),
	(64, '01a2aef4-367b-746f-8edf-710ab9361640', '2029-12-31 12:00:00+00', NULL, 1, 'account.reset-requested', '{account:01a2aef4-360a-7854-a385-7f391b636dd9,owner:s4}', '{"accountId":"01a2aef4-360a-7854-a385-7f391b636dd9","studentId":"s4"}', '{"actor": "admin-token", "command": "reset-student-login", "causationId": "579ebdd4-cc0b-453f-ad61-286914d0a40a", "correlationId": "579ebdd4-cc0b-453f-ad61-286914d0a40a"}'),
	(65, '01a2aef4-36c5-7152-91f1-103db8f21d21', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s8}', '{"studentId":"s8","name":{"$personal":{"subject":"student:s8","cipher":"8IxP2nDbYDgNkHli2B9tkcl4lzIKx8VAMY9WtW6Iph_V14ef145PsQ","fallback":"Erased student"}},"email":null,"mailboxHash":null}', '{"actor": "admin-token", "source": "import", "command": "register-student", "causationId": "a37c34c6-ec4f-49d1-966f-8b532292eb17", "correlationId": "a37c34c6-ec4f-49d1-966f-8b532292eb17"}'),
	(70, '01a2aef4-39da-7682-bc34-3f5ece208895', '2029-12-31 14:00:00+00', NULL, 1, 'course.enrolment-opened', '{course:art}', '{"courseId":"art"}', '{"actor": "system", "command": "open-enrolment", "causationId": "01a2aef4-2435-75bf-bc83-2c7471a0d4d5", "correlationId": "f0999768-3ffa-4af4-9b92-41bb733d4cd4"}'),
	(71, '01a2aef4-39db-7395-8964-71d2ca5cbeb3', '2029-12-31 14:00:00+00', NULL, 1, 'course.enrolment-closed', '{course:latin}', '{"courseId":"latin"}', '{"actor": "system", "command": "close-enrolment", "causationId": "01a2aef4-2476-700f-b237-c7018cec2119", "correlationId": "b51f2ec3-1dd2-40f1-bba2-b626f5e12fb8"}'),
	(72, '01a2aef4-39db-7957-b58c-6b648d52f8b2', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s1}', '{"studentId":"s1"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2aef4-226e-78ed-a418-91faf8f58d59", "correlationId": "8f73c841-51c5-4898-80ba-7789ba12868e"}'),
	(73, '01a2aef4-39db-759d-b6d8-4aa6cfa72d73', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s2}', '{"studentId":"s2"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2aef4-22c4-76ad-a7ac-3ddfc5762a26", "correlationId": "531263d6-2384-4290-bab0-2db22e72b46e"}'),
	(74, '01a2aef4-39db-7231-8bf8-4cb69da6c3d6', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s3}', '{"studentId":"s3"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2aef4-2315-7cb6-b20b-52a7692e7695", "correlationId": "94fa2070-390d-47c7-bb63-5a894fa61c01"}'),
	(75, '01a2aef4-39db-7094-8641-224286373c1a', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s4}', '{"studentId":"s4"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2aef4-2352-793f-a19d-d5729cd2b133", "correlationId": "775e3341-96a7-4300-a1d5-07f27766aba7"}'),
	(76, '01a2aef4-39db-7e5a-af29-eb591a46b074', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s5}', '{"studentId":"s5"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2aef4-237e-76ba-83c3-ccf7c7cddc73", "correlationId": "cd0ee38e-2558-47cc-a014-eb8d6925621f"}'),
	(77, '01a2aef4-39ea-7752-8b98-3b81044e6b69', '2029-12-31 14:00:00+00', NULL, 1, 'student.unsubscribed', '{student:s1,course:chess}', '{"studentId":"s1","courseId":"chess","reason":"course_cancelled","waiting":0}', '{"actor": "admin-token", "command": "release-place", "causationId": "01a2aef4-25b0-7713-a044-c1f9e598a303", "correlationId": "b3aa4991-d2fa-48cf-ac1c-a57f9ca6ea83"}'),
	(78, '01a2aef4-39ea-70f7-9e19-2df10b912d8b', '2029-12-31 14:00:00+00', NULL, 1, 'student.unsubscribed', '{student:s6,course:latin}', '{"studentId":"s6","courseId":"latin","reason":"student_withdrawn","waiting":0}', '{"actor": "admin-token", "command": "release-place", "causationId": "01a2aef4-36ed-7ab3-8c21-f099d8c8fde6", "correlationId": "378e2e69-b965-4bf8-9d19-4f7dec64af2d"}'),
	(79, '01a2aef4-39f8-7006-9286-3b9446e66f56', '2029-12-31 14:00:00+00', NULL, 1, 'waitlist.seat-offered', '{student:s3,course:maths}', '{"studentId":"s3","courseId":"maths","expiresAt":"2030-01-02T14:00:00.000Z"}', '{"actor": "system", "command": "offer-seats", "causationId": "01a2aef4-24bf-7f18-8090-642e5c8858fc", "correlationId": "5d474a27-dc13-4eb0-ab75-b7d4f5955f7f"}'),
	(80, '01a2aef4-3bc2-750a-a744-b9ba5bea9ca6', '2029-12-31 14:00:00+00', NULL, 1, 'student.withdrawn', '{student:s5}', '{"studentId":"s5"}', '{"actor": "admin-token", "command": "withdraw-student", "causationId": "9b20829b-590a-453b-aa52-33b5392e3b84", "correlationId": "9b20829b-590a-453b-aa52-33b5392e3b84"}');

INSERT INTO rollbook.idempotency_keys VALUES
	('admin-token', 'register-s1', '', '{"subjects":["student:s1"],"cipher":"gsvfFzwnkz42p1CWkb7QL2LcNPQndtwQDYyY9Tydu0ajgyi_1-9XuHCp69YCjghJgiwXSssHftxsOiEtU2XX-5pkGNEL1m5rDfsCK7X1KK3b5gbCyAoBHJ-weFEhJN0VsKcfwBj08sEepbWxQTb8jDXxKl0KgYKHrKFLzB7CwyyIJ_FWSLjUTFZpnxJoHb3ghLYFz28Yz7BE2klmqKerBooI826uMMHDvs-ojLBBtIe84bbmKCoj2QHFStKtMAE"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s2', '', '{"subjects":["student:s2"],"cipher":"R-xfgVCPOXeen4WVl0zD4dFApqTPMFV2MUWoBkN3nykQiocElJBdf-zd2ia8SfVm8Aq9_6cH2vGFiMSkk3T1GdlfsakShyiuOSKKEyNSsDTPm4IZ1aOxTP1MdbRq5eCzMJT3KoDkacAS45ldAX1bRmVqK_GJDJtPuTuYZAbF6oZAc3_7yKqo2c_mgsLuHSe-4q5Qo1b5OwPaMwhNyq3EZUEBmkDLzhvdpTVCgIuPD_UXbHSk_4yUWoQ7U7Yi8K4"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s3', '', '{"subjects":["student:s3"],"cipher":"anElbsYIy279ql1ni5_T0lOjITFbW-IQCHhPX3JCZd899Xy_cMorMGkwqV6M7rUxJ1KPB5uVJjvOPRr00m4SupTjLpTm7Qdvwikks5m--HX07UcEz7ChIglll4cL15T48vFyKZXLOqjD-SoHXpzVsomNdv2q1xxu7Ut_WM9iRDf7TBdy8p08JzrZlVbYb-AxBw0p1SCNLzkMokWku3cQg0AQXW9w4895nnp1YxOw1VoGaMHqPv0jbeWLm8BZR0I"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s4', '', '{"subjects":["student:s4"],"cipher":"u31Ku4guyqzNsI4u21GUEikW17Nltv0H7YSFXJwAiwNhS-Ug6bkWqGY9k5syAigY0Wd3kZUTZMXOanYj0cMl8qGAeAQS-3CL2V0EhY-rCF5Nkz0KTUzvQVOYqVRWSjUZpVIOLfqrVivPHpwohd52ry4MSlJew098Wi51wR8HxWZzKKS9KlZ1Ke4Xur2hjHn1_pqZZTRYF6EJb7rKC5uiK5b70FOOkKv5zjpbw6LGReUi0jWHSX8ZUfRhGhtZBKM"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s5', '', '{"subjects":["student:s5"],"cipher":"Xtety544oEzxJpLEw4b-uAxJbEhzJShb9kpI0a8e7ZgPji-iDv6zgMWfwHJZRj9aPkriwUXrEWfFkfDhqL93yW-ImmF9Qq5BFPKd-kIA53n8nRKBgNg1SUL6YdHR8Hnpg12rORYEema3kR3lxCUe62S2uVLRzdf1B0xmYgxtE8ucPA8K8-DjJeV2TQ_rFhJ5QZ-yekZ_XnaTKXqCaIrqDsFDwThjBRqzj7jOgCyJ3oWccgHbDa8x4P1C5xEIUrY"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s6', '', '{"subjects":["student:s6"],"cipher":"y4geXl9NvFvzippcXFcIXZiekRwFo30aJ0dZbzzPs_XkKLPUIp_wnEcpWOjAIxSJn6lMvwH1w9QAw8BOqRTUC9Ktwxfk67F0kHXQixJUcFJjA5DAX_ucbWK_CijxAVjBLkBtua0_zeeY30ku--nopnQVGXnEpVyCM8CRF_J2tQYCnMoiVUn7eRwr3PdkuOTnzVaDfLLbvMHLhq5spioTYrmH2pFjbNRK43YvRvAoNwiBC4w3a_HuDQ8gsXamI9s"}', '2029-12-31 12:00:00+00');

INSERT INTO rollbook.imports VALUES
	(1, 'import:students:add:ad61a124a840cecc33cb4f9e2282219bca0f98e3ccaa9cf97eacf0465813785a', 'students', NULL, 'admin-token', 'finished', '2029-12-31 12:00:00+00', '2029-12-31 12:00:00+00', 65, '{"rows":1,"skipped":0,"warnings":[],"applied":1,"refused":0,"reasons":{},"resumedAfter":0,"alreadyImported":false,"dryRun":false,"encoding":"utf-8","delimiter":",","format":null,"ignoredColumns":[],"preview":[],"importId":1}', NULL);

INSERT INTO rollbook.lanes VALUES
	('import:students:add:ad61a124a840cecc33cb4f9e2282219bca0f98e3ccaa9cf97eacf0465813785a', 1, true);

INSERT INTO rollbook.login_attempts VALUES
	('dhi5EdKnv1Aswn3exaojhA', 0, '2029-12-31 12:15:00+00', 'YQck_o4Z6KrO40Gy900GeQ'),
	('BZd8v1MMb39TQOa8O4UWaw', 1, '2029-12-31 12:15:00+00', NULL),
	('YQck_o4Z6KrO40Gy900GeQ', 0, '2029-12-31 12:15:00+00', 'YQck_o4Z6KrO40Gy900GeQ');

INSERT INTO rollbook.one_time_secrets VALUES
	('bKSHtPov3hCmNKQom_S_fqVxakDAmaD8PaU6_IkLFTc', 'invitation', 's2', NULL, 69, '2030-01-07 14:00:00+00'),
	('QkJ1BEVPUiBFO35RvI-Xb_TuWNIoTWnMpgFPAXqvhnc', 'reset', 's4', '01a2aef4-360a-7854-a385-7f391b636dd9', 69, '2029-12-31 15:00:00+00');

INSERT INTO rollbook.secrets VALUES
	('identity-hashes', '\x0c8d48c11cfa83f33c2b972138304fcd5a0d97a41bd238efdc9c7280676ee9e3'),
	('oidc-logins', '\x60d45bcfeeae32c2c5d8c796f52bc24a8127c95e5266c36c2a467404ee5e8e17'),
	('student-hashes', '\x4feca25e8b336519bb470cfd96f4fcc5ff9502313bfd1d602c6b3ed7891b2243');

INSERT INTO rollbook.service_migrations VALUES
	(1, 1798156800000, 'CreateSecrets1798156800000'),
	(2, 1798156800001, 'CreateIdentityTables1798156800001'),
	(3, 1798156800010, 'CreateOneTimeSecrets1798156800010'),
	(4, 1798156800020, 'CreateImports1798156800020');

INSERT INTO rollbook.store VALUES
	(true, 2);

INSERT INTO rollbook.store_migrations VALUES
	(1, 1798000000001, 'CreateLog1798000000001'),
	(2, 1798000000002, 'CreateCheckpoints1798000000002'),
	(3, 1798000000003, 'CreateStoredCommands1798000000003'),
	(4, 1798000000004, 'CreateSnapshotsAndLateTags1798000000004'),
	(5, 1798000000005, 'CreateSubjectKeys1798000000005'),
	(6, 1798000000006, 'CreateReplays1798000000006'),
	(7, 1798000000007, 'CreateApplication1798000000007'),
	(8, 1798000000020, 'CountDeaths1798000000020'),
	(9, 1798000000021, 'CreateTenants1798000000021');

INSERT INTO rollbook.stored_commands VALUES
	('01a2aef4-3809-7f04-8a3c-6c4711a48953', 12, 'enrolment-closes:art', 'close-enrolment', 1, '{"courseId":"art"}', '{"actor":"admin-token","correlationId":"f0999768-3ffa-4af4-9b92-41bb733d4cd4","causationId":"01a2aef4-2435-75bf-bc83-2c7471a0d4d5","timed":true}', 'scheduled', '2030-02-01 00:00:00+00', NULL, NULL, NULL, false, NULL, 0, NULL, NULL, 0),
	('01a2aef4-3782-7f1d-9ad7-3c9bf95b59a5', 6, NULL, 'send-welcome-mail', 1, '{"studentId":"s6"}', '{"actor":"admin-token","correlationId":"5ec9d1a8-c195-422d-8564-b4a6de89b9af","causationId":"01a2aef4-23b6-72a5-bd82-4385f55a9183"}', 'refused', '2029-12-31 14:00:00+00', '2029-12-31 14:00:00+00', NULL, NULL, false, NULL, 1, 'student_withdrawn', 'Student "s6" has withdrawn. A registrar can reinstate them.', 0),
	('01a2aef4-3834-7bbc-a147-d8a29d97fe91', 21, 'enrolment-closes:physics', 'close-enrolment', 1, '{"courseId":"physics"}', '{"actor":"admin-token","correlationId":"5468eddb-bbc2-4380-b397-68c384feb585","causationId":"01a2aef4-327a-7770-9b83-2606da32d4ab","timed":true}', 'scheduled', '2030-01-21 05:00:00+00', NULL, NULL, NULL, false, NULL, 0, NULL, NULL, 0),
	('01a2aef4-3834-792b-ab30-20f21b05c89e', 22, 'enrolment-closes:poetry', 'close-enrolment', 1, '{"courseId":"poetry"}', '{"actor":"admin-token","correlationId":"2df1a4ef-f5f9-45f2-80e7-60def59e20d5","causationId":"01a2aef4-3295-7966-b1e9-720c74b0121f","timed":true}', 'scheduled', '2030-01-21 05:00:00+00', NULL, NULL, NULL, false, NULL, 0, NULL, NULL, 0),
	('01a2aef4-3835-7644-8caf-fa5b52974ec0', 23, 'enrolment-closes:pottery', 'close-enrolment', 1, '{"courseId":"pottery"}', '{"actor":"admin-token","correlationId":"ad3de404-d8f0-4a77-861f-4bc7a0654c5c","causationId":"01a2aef4-32a5-7ecb-a090-b659cf01a488","timed":true}', 'scheduled', '2030-01-21 05:00:00+00', NULL, NULL, NULL, false, NULL, 0, NULL, NULL, 0),
	('01a2aef4-39f9-7ec7-afb6-55033e9342f0', 24, 'offer-expires:5zORyCul8Oe3GJQP1TBCvAwXzre4kPye_WQOjodH3io', 'expire-offer', 1, '{"studentId":"s3","courseId":"maths"}', '{"actor":"system","correlationId":"5d474a27-dc13-4eb0-ab75-b7d4f5955f7f","causationId":"01a2aef4-39f8-7006-9286-3b9446e66f56","timed":true}', 'scheduled', '2030-01-02 14:00:00+00', NULL, NULL, NULL, false, NULL, 0, NULL, NULL, 0);

INSERT INTO rollbook.students_v1 VALUES
	('s2', 'Student s2', 'student s2', 's2@example.org', 'registered', '01a2aef4-22c4-76ad-a7ac-3ddfc5762a26'),
	('s3', 'Student s3', 'student s3', 's3@example.org', 'registered', '01a2aef4-2315-7cb6-b20b-52a7692e7695'),
	('s4', 'Student s4', 'student s4', 's4@example.org', 'registered', '01a2aef4-2352-793f-a19d-d5729cd2b133'),
	('s1', 'Stüdent Ône', 'student one', 'one@example.org', 'registered', '01a2aef4-23fa-75a7-b4ff-8b6490bb2703'),
	('s7', 'Student s7', 'student s7', NULL, 'registered', '01a2aef4-32fc-762e-8148-a4b43b7c4ed5'),
	('s8', 'Student s8', 'student s8', NULL, 'registered', '01a2aef4-36c5-7152-91f1-103db8f21d21'),
	('s6', 'Erased student', 'erased student', NULL, 'withdrawn', '01a2aef4-23b6-72a5-bd82-4385f55a9183'),
	('s5', 'Student s5', 'student s5', 's5@example.org', 'withdrawn', '01a2aef4-237e-76ba-83c3-ccf7c7cddc73');

INSERT INTO rollbook.subject_keys VALUES
	('student:s1', '\x18bc5813671b508adba6b0b2c63136ea0291800860a3c88c228af58aa301157f7bc97ab48f62f8dba31c7f65991575b29c5a352565c5ee843bd8955b', 'b0e467b9cf46c4a6', NULL),
	('student:s2', '\xeb783bacf53bef7981c5fe2409f472c936a97df2042e7df716922e064d3a18ef264b0132d18ffa2f5878d8aaea038ae50887deb9017d35062beb47f6', 'b0e467b9cf46c4a6', NULL),
	('student:s3', '\xf0d070c2a9aa40e642026e841b3e04075a6f51c4dae0109407e8cc58b6961ad6fe6e24b61c9789bdb4be15a29ea1bca09acd628bf8adb0d2f84bfeed', 'b0e467b9cf46c4a6', NULL),
	('student:s4', '\x9cf182f1c1183e15566b051c024d095a12db7334ab40c9b2b28e02ceae5327f5e2f474f7c574da4b45c37cf85b67226219a35b0c62605c749fc2dfab', 'b0e467b9cf46c4a6', NULL),
	('student:s5', '\x66b11b40ff72b3ad79327e8358259528910112777aa9da708d9ec7aff3c48d0956f1a866910ddc0c72203fb36f8455c9427ef2731e26a8bb71b5fd5d', 'b0e467b9cf46c4a6', NULL),
	('account:01a2aef4-27ed-7485-8b29-eb97e47a7de1', '\x12b055677a5d75e20b52015341df9d3019f87047ab6d9995b904b5538c69691d0618c7b877edeee2ff55b8ac44c32e65783cb4d1afd0b38a685bef96', 'b0e467b9cf46c4a6', NULL),
	('student:s7', '\xe9ba4e1c7080e1d895067481c0fe4b9f89c92310a241aa78e0e427c89bd94f17d2179e81574a42124491676b8709ce73a27e6690218699163f3795b8', 'b0e467b9cf46c4a6', NULL),
	('account:01a2aef4-3324-7896-b3c5-b6bfe924014c', '\xabb75b0a2e4c6d261d18a578fd7d98afde6d22a3af6533a7440ff95c099c1292a46a68bd36d37a7033cdd5bda32212df1b85fc7bb23981221cfe5c4d', 'b0e467b9cf46c4a6', NULL),
	('account:01a2aef4-360a-7854-a385-7f391b636dd9', '\x2025e7d101838a598166788d0a6e6105ffbcb3f68880c3ec9f9e9b542f8030b999fe29814fba61cdcac9ed71481ecdb5fbdb1a3fcec9800869c0d00a', 'b0e467b9cf46c4a6', NULL),
	('student:s8', '\xac7d7439bfa7ca471eae6d96547bec5450a6b6820042a0b350abf54aff8fd01d22a5c6cc87caffc3689e2745511c19c3cf654deb9b1533d559da6bb5', 'b0e467b9cf46c4a6', NULL),
	('account:01a2aef4-29fb-7b62-9861-b16bf9cfa7fc', NULL, NULL, '2029-12-31 12:00:00+00'),
	('student:s6', NULL, NULL, '2029-12-31 12:00:00+00');

INSERT INTO rollbook.subscriptions_v1 VALUES
	('maths', 's1'),
	('latin', 's5'),
	('physics', 's1'),
	('poetry', 's1'),
	('physics', 's2');

INSERT INTO rollbook.terms_v1 VALUES
	('fall', 'Fall 2030', 'America/New_York', NULL, '2030-01-21T05:00:00.000Z', NULL, NULL, '2030-06-02T04:00:00.000Z', 4);

INSERT INTO rollbook.waitlist_places_v1 VALUES
	('s4', 'maths', 21, NULL),
	('s3', 'maths', 20, '2030-01-02 14:00:00+00');

SELECT pg_catalog.setval('rollbook.imports_import_id_seq', 1, true);

SELECT pg_catalog.setval('rollbook.service_migrations_id_seq', 4, true);

SELECT pg_catalog.setval('rollbook.store_migrations_id_seq', 9, true);

SELECT pg_catalog.setval('rollbook.stored_commands_sequence_seq', 24, true);

ALTER TABLE ONLY rollbook.secrets
    ADD CONSTRAINT "PK_0a802e5451589b0a8a816669655" PRIMARY KEY (name);

ALTER TABLE ONLY rollbook.one_time_secrets
    ADD CONSTRAINT "PK_3ecf16927640843f61baae64473" PRIMARY KEY (secret_hash);

ALTER TABLE ONLY rollbook.service_migrations
    ADD CONSTRAINT "PK_5704d80741fca88f7984f5ac61b" PRIMARY KEY (id);

ALTER TABLE ONLY rollbook.sessions
    ADD CONSTRAINT "PK_9340188c93349808f10d1db74a8" PRIMARY KEY (session_id);

ALTER TABLE ONLY rollbook.imports
    ADD CONSTRAINT "PK_e22311b2fcb36a1de9249c84d9d" PRIMARY KEY (import_id);

ALTER TABLE ONLY rollbook.store_migrations
    ADD CONSTRAINT "PK_efa048591298aa35bb9cb7d8e00" PRIMARY KEY (id);

ALTER TABLE ONLY rollbook.login_attempts
    ADD CONSTRAINT "PK_f90e70c50d5744e4d9f41dd397c" PRIMARY KEY (key);

ALTER TABLE ONLY rollbook.credentials
    ADD CONSTRAINT "PK_ff3346f6dd2705e17d65e5cf78c" PRIMARY KEY (account_id);

ALTER TABLE ONLY rollbook.sessions
    ADD CONSTRAINT "UQ_abaa9e068cdd390bc5210f79884" UNIQUE (token_hash);

ALTER TABLE ONLY rollbook.accounts_v1
    ADD CONSTRAINT accounts_v1_pk PRIMARY KEY (account_id);

ALTER TABLE ONLY rollbook.application
    ADD CONSTRAINT application_pkey PRIMARY KEY (only_row);

ALTER TABLE ONLY rollbook.arrivals
    ADD CONSTRAINT arrivals_pkey PRIMARY KEY (last);

ALTER TABLE ONLY rollbook.checkpoints
    ADD CONSTRAINT checkpoints_pkey PRIMARY KEY (id);

ALTER TABLE ONLY rollbook.course_details_v1
    ADD CONSTRAINT course_details_v1_pk PRIMARY KEY (course_id);

ALTER TABLE ONLY rollbook.course_seats_v1
    ADD CONSTRAINT course_seats_v1_pk PRIMARY KEY (course_id);

ALTER TABLE ONLY rollbook.courses_v1
    ADD CONSTRAINT courses_v1_pk PRIMARY KEY (course_id);

ALTER TABLE ONLY rollbook.daily_enrolment_v1
    ADD CONSTRAINT daily_enrolment_v1_pk PRIMARY KEY (course_id, day);

ALTER TABLE ONLY rollbook.event_tags
    ADD CONSTRAINT event_tags_pkey PRIMARY KEY (tag, type, "position");

ALTER TABLE ONLY rollbook.events
    ADD CONSTRAINT events_id_key UNIQUE (id);

ALTER TABLE ONLY rollbook.events
    ADD CONSTRAINT events_pkey PRIMARY KEY ("position");

ALTER TABLE ONLY rollbook.idempotency_keys
    ADD CONSTRAINT idempotency_keys_pkey PRIMARY KEY (caller, key);

ALTER TABLE ONLY rollbook.inbox
    ADD CONSTRAINT inbox_pkey PRIMARY KEY (source, id);

ALTER TABLE ONLY rollbook.lane_refusals
    ADD CONSTRAINT lane_refusals_pkey PRIMARY KEY (lane, sequence);

ALTER TABLE ONLY rollbook.lanes
    ADD CONSTRAINT lanes_pkey PRIMARY KEY (name);

ALTER TABLE ONLY rollbook.late_tags
    ADD CONSTRAINT late_tags_pkey PRIMARY KEY (type, tag);

ALTER TABLE ONLY rollbook.parked_events
    ADD CONSTRAINT parked_events_pkey PRIMARY KEY (consumer, "position");

ALTER TABLE ONLY rollbook.replays
    ADD CONSTRAINT replays_pkey PRIMARY KEY (projector, kind);

ALTER TABLE ONLY rollbook.snapshots
    ADD CONSTRAINT snapshots_pkey PRIMARY KEY (name, key);

ALTER TABLE ONLY rollbook.store
    ADD CONSTRAINT store_pkey PRIMARY KEY (only_row);

ALTER TABLE ONLY rollbook.stored_commands
    ADD CONSTRAINT stored_commands_pkey PRIMARY KEY (id);

ALTER TABLE ONLY rollbook.students_v1
    ADD CONSTRAINT students_v1_pk PRIMARY KEY (student_id);

ALTER TABLE ONLY rollbook.subject_keys
    ADD CONSTRAINT subject_keys_pkey PRIMARY KEY (subject);

ALTER TABLE ONLY rollbook.subscriptions_v1
    ADD CONSTRAINT subscriptions_v1_pk PRIMARY KEY (course_id, student_id);

ALTER TABLE ONLY rollbook.tenant_handovers
    ADD CONSTRAINT tenant_handovers_pkey PRIMARY KEY (tenant, consumer);

ALTER TABLE ONLY rollbook.tenants
    ADD CONSTRAINT tenants_pkey PRIMARY KEY (name);

ALTER TABLE ONLY rollbook.terms_v1
    ADD CONSTRAINT terms_v1_pk PRIMARY KEY (term_id);

ALTER TABLE ONLY rollbook.waitlist_places_v1
    ADD CONSTRAINT waitlist_places_v1_pk PRIMARY KEY (student_id, course_id);

CREATE INDEX "IDX_13e4c55611298ae7fc7e4cd966" ON rollbook.imports USING btree (lane);

CREATE INDEX "IDX_446d924db918190ccab2bfb72a" ON rollbook.one_time_secrets USING btree (expires_at);

CREATE INDEX "IDX_9cfe37d28c3b229a350e086d94" ON rollbook.sessions USING btree (expires_at);

CREATE INDEX "IDX_be81306e531d73a97245aa5152" ON rollbook.login_attempts USING btree (resets_at);

CREATE INDEX "IDX_da0cf19646ff5c6e3c0284468e" ON rollbook.sessions USING btree (account_id);

CREATE INDEX "IDX_fdc256eb9bc715094903ac48a0" ON rollbook.one_time_secrets USING btree (student_id);

CREATE INDEX accounts_v1_i0 ON rollbook.accounts_v1 USING btree (username_hash);

CREATE INDEX accounts_v1_i1 ON rollbook.accounts_v1 USING btree (student_id);

CREATE INDEX events_by_correlation ON rollbook.events USING btree (((metadata ->> 'correlationId'::text)) COLLATE "C", "position");

CREATE INDEX events_by_type ON rollbook.events USING btree (type, "position");

CREATE INDEX idempotency_keys_by_age ON rollbook.idempotency_keys USING btree (stored_at);

CREATE INDEX login_attempts_username_key ON rollbook.login_attempts USING btree (username_key);

CREATE INDEX parked_events_by_key ON rollbook.parked_events USING btree (consumer, ordering_key, "position");

CREATE INDEX parked_events_due ON rollbook.parked_events USING btree (consumer, retry_at) WHERE (retry_at IS NOT NULL);

CREATE INDEX stored_commands_by_key ON rollbook.stored_commands USING btree (key) WHERE (key IS NOT NULL);

CREATE INDEX stored_commands_due ON rollbook.stored_commands USING btree (name, due_at, sequence) WHERE (status = 'scheduled'::text);

CREATE INDEX stored_commands_ended ON rollbook.stored_commands USING btree (status, ended_at) WHERE (status <> 'scheduled'::text);

CREATE INDEX stored_commands_in_order ON rollbook.stored_commands USING btree (sequence);

CREATE INDEX subscriptions_v1_i0 ON rollbook.subscriptions_v1 USING btree (student_id, course_id);

CREATE UNIQUE INDEX tenants_adopted ON rollbook.tenants USING btree (adopted) WHERE adopted;

CREATE INDEX waitlist_places_v1_i0 ON rollbook.waitlist_places_v1 USING btree (course_id, joined_at);

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON rollbook.event_tags FOR EACH STATEMENT EXECUTE FUNCTION rollbook.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON rollbook.events FOR EACH STATEMENT EXECUTE FUNCTION rollbook.refuse_change();

ALTER TABLE ONLY rollbook.lane_refusals
    ADD CONSTRAINT lane_refusals_lane_fkey FOREIGN KEY (lane) REFERENCES rollbook.lanes(name) ON DELETE CASCADE;

ALTER TABLE ONLY rollbook.parked_events
    ADD CONSTRAINT parked_events_consumer_fkey FOREIGN KEY (consumer) REFERENCES rollbook.checkpoints(id) ON DELETE CASCADE;

ALTER TABLE ONLY rollbook.tenant_handovers
    ADD CONSTRAINT tenant_handovers_consumer_fkey FOREIGN KEY (consumer) REFERENCES rollbook.checkpoints(id) ON DELETE CASCADE;

