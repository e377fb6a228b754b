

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
	('01a2aefa-c40c-7c65-a156-81ed14be9226', 'one', 'NVt1b_UHSrDN-vfAFkEZxg', '["registrar", "student"]', 's1', false),
	('01a2aefa-d50b-700a-abb3-c195f4467039', 'staff', 'XiyJHBoZbcwvbQhiyg_VFA', '["registrar"]', NULL, false),
	('01a2aefa-d81c-7673-b423-cab39f50ed81', 'four', 'X5-1C-sFup_LzHcr8GX24Q', '["student"]', 's4', false),
	('01a2aefa-c822-76eb-8a8c-abe0f31d9ee9', 'erased', '', '["student"]', 's6', true);

INSERT INTO rollbook.application VALUES
	(true, 'rollbook');

INSERT INTO rollbook.checkpoints VALUES
	('students@1', 'students', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"students_v1\""}', 0, NULL, NULL, NULL, '{}', '999176a6-b00c-47f6-8597-ce89eb2c75f5', '2026-12-25 20:53:17.048815+00', '[{"kind": "student", "table": "\"rollbook\".\"students_v1\"", "idColumn": "student_id", "fallbacks": {"name": "Erased student", "email": null, "search_name": "erased student"}, "transformed": false}]', 0, NULL),
	('daily-enrolment@1', 'daily-enrolment', 1, 'background-projector', 'active', NULL, 79, 0, '{"\"rollbook\".\"daily_enrolment_v1\""}', 0, NULL, NULL, NULL, '{}', '999176a6-b00c-47f6-8597-ce89eb2c75f5', '2026-12-25 20:53:25.683553+00', '[]', 0, NULL),
	('courses@1', 'courses', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"courses_v1\""}', 0, NULL, NULL, NULL, '{}', '999176a6-b00c-47f6-8597-ce89eb2c75f5', '2026-12-25 20:53:17.065898+00', '[]', 0, NULL),
	('terms@1', 'terms', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"terms_v1\"","\"rollbook\".\"course_details_v1\""}', 0, NULL, NULL, NULL, '{}', '999176a6-b00c-47f6-8597-ce89eb2c75f5', '2026-12-25 20:53:17.096592+00', '[]', 0, NULL),
	('subscriptions@1', 'subscriptions', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"subscriptions_v1\""}', 0, NULL, NULL, NULL, '{}', '999176a6-b00c-47f6-8597-ce89eb2c75f5', '2026-12-25 20:53:17.120405+00', '[]', 0, NULL),
	('course-seats@1', 'course-seats', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"course_seats_v1\""}', 0, NULL, NULL, NULL, '{}', '999176a6-b00c-47f6-8597-ce89eb2c75f5', '2026-12-25 20:53:17.132363+00', '[]', 0, NULL),
	('waitlists@1', 'waitlists', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"waitlist_places_v1\""}', 0, NULL, NULL, NULL, '{}', '999176a6-b00c-47f6-8597-ce89eb2c75f5', '2026-12-25 20:53:17.165263+00', '[]', 0, NULL),
	('mail', 'mail', 1, 'handler', 'active', NULL, 79, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]', 0, NULL),
	('account-mail', 'account-mail', 1, 'handler', 'active', NULL, 79, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]', 0, NULL),
	('releases', 'releases', 1, 'saga', 'active', NULL, 79, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]', 0, NULL),
	('accounts@1', 'accounts', 1, 'inline-projector', 'active', NULL, 80, 0, '{"\"rollbook\".\"accounts_v1\""}', 0, NULL, NULL, NULL, '{}', '999176a6-b00c-47f6-8597-ce89eb2c75f5', '2026-12-25 20:53:17.188412+00', '[{"kind": "account", "table": "\"rollbook\".\"accounts_v1\"", "idColumn": "account_id", "fallbacks": {"username": "erased", "username_hash": ""}, "transformed": false}]', 0, NULL),
	('seat-offers', 'seat-offers', 1, 'saga', 'active', NULL, 79, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]', 0, NULL),
	('enrolment-windows', 'enrolment-windows', 1, 'saga', 'active', NULL, 79, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]', 0, NULL),
	('welcome', 'welcome', 1, 'saga', 'active', NULL, 79, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]', 0, NULL);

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
	('01a2aefa-c40c-7c65-a156-81ed14be9226', '$scrypt$ln=15,r=8,p=3$yoaRnupOXmUlDsnMLW5rAA$Qz88fq6znDx6bJp0en05U6imp1zrScnYXBKq/BKJrDA'),
	('01a2aefa-d81c-7673-b423-cab39f50ed81', '$scrypt$ln=15,r=8,p=3$IKDBtyBJ63XFV1FbcQ1e3A$wUnFrOU06JsrQwP7llNEvW3V99Bp6W50Xgx3IP0yOPw');

INSERT INTO rollbook.daily_enrolment_v1 VALUES
	('maths', '2029-12-31', 2, 1),
	('physics', '2029-12-31', 2, 0),
	('poetry', '2029-12-31', 1, 0),
	('chess', '2029-12-31', 1, 1),
	('latin', '2029-12-31', 2, 1);

INSERT INTO rollbook.event_tags VALUES
	(1, 'student:s1', 'student.registered'),
	(1, 'email:7MXB_kn5Rr77GjtdI74yZw', 'student.registered'),
	(2, 'student:s2', 'student.registered'),
	(2, 'email:r_DaQFNTIgUaufGXoeZ44w', 'student.registered'),
	(3, 'student:s3', 'student.registered'),
	(3, 'email:wszrG4D5p77B899K2pSCGA', 'student.registered'),
	(4, 'student:s4', 'student.registered'),
	(4, 'email:_-oMEb42jHpo8YD29KxzwA', 'student.registered'),
	(5, 'student:s5', 'student.registered'),
	(5, 'email:CsyuFkpjPQmpvEX0SkcYxg', 'student.registered'),
	(6, 'student:s6', 'student.registered'),
	(6, 'email:gb2-hIUwMVvWVLbg0VFH7A', 'student.registered'),
	(7, 'student:s1', 'student.renamed'),
	(8, 'student:s1', 'student.email-changed'),
	(8, 'email:8uCVP8AqjSI--xg8s-3MRw', 'student.email-changed'),
	(8, 'email:7MXB_kn5Rr77GjtdI74yZw', 'student.email-changed'),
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
	(26, 'account:01a2aefa-c40c-7c65-a156-81ed14be9226', 'account.created'),
	(26, 'username:NVt1b_UHSrDN-vfAFkEZxg', 'account.created'),
	(26, 'owner:s1', 'account.created'),
	(27, 'account:01a2aefa-c822-76eb-8a8c-abe0f31d9ee9', 'account.created'),
	(27, 'username:P3Wy9CNUqHgG_yS6ys8VCQ', 'account.created'),
	(27, 'owner:s6', 'account.created'),
	(28, 'account:01a2aefa-c40c-7c65-a156-81ed14be9226', 'account.roles-changed'),
	(29, 'account:01a2aefa-c40c-7c65-a156-81ed14be9226', 'account.disabled'),
	(30, 'account:01a2aefa-c40c-7c65-a156-81ed14be9226', 'account.login-denied'),
	(31, 'account:01a2aefa-c40c-7c65-a156-81ed14be9226', 'account.enabled'),
	(32, 'account:01a2aefa-c40c-7c65-a156-81ed14be9226', 'account.password-changed'),
	(33, 'account:01a2aefa-c40c-7c65-a156-81ed14be9226', 'account.password-rehashed'),
	(34, 'account:01a2aefa-c40c-7c65-a156-81ed14be9226', 'account.logged-in'),
	(35, 'account:01a2aefa-c40c-7c65-a156-81ed14be9226', 'account.logged-out'),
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
	(56, 'account:01a2aefa-d50b-700a-abb3-c195f4467039', 'account.created'),
	(56, 'username:XiyJHBoZbcwvbQhiyg_VFA', 'account.created'),
	(57, 'account:01a2aefa-d50b-700a-abb3-c195f4467039', 'account.linked'),
	(57, 'subject:EzGNJtkqiF0eurLCASOzcQ', 'account.linked'),
	(58, 'account:01a2aefa-d50b-700a-abb3-c195f4467039', 'account.unlinked'),
	(58, 'subject:EzGNJtkqiF0eurLCASOzcQ', 'account.unlinked'),
	(59, 'account:01a2aefa-d50b-700a-abb3-c195f4467039', 'account.linked'),
	(59, 'subject:oDGoVeKPOB6Y_kxMHNcerg', 'account.linked'),
	(60, 'student:s2', 'account.invited'),
	(60, 'owner:s2', 'account.invited'),
	(61, 'student:s3', 'account.invited'),
	(61, 'owner:s3', 'account.invited'),
	(62, 'student:s3', 'account.invitation-revoked'),
	(62, 'owner:s3', 'account.invitation-revoked'),
	(63, 'account:01a2aefa-d81c-7673-b423-cab39f50ed81', 'account.created'),
	(63, 'username:X5-1C-sFup_LzHcr8GX24Q', 'account.created'),
	(63, 'owner:s4', 'account.created'),
	(64, 'account:01a2aefa-d81c-7673-b423-cab39f50ed81', 'account.reset-requested'),
	(64, 'owner:s4', 'account.reset-requested'),
	(65, 'student:s8', 'student.registered'),
	(66, 'student:s6', 'student.withdrawn'),
	(67, 'student:s6', 'student.erased'),
	(67, 'email:gb2-hIUwMVvWVLbg0VFH7A', 'student.erased'),
	(68, 'account:01a2aefa-c822-76eb-8a8c-abe0f31d9ee9', 'account.disabled'),
	(69, 'account:01a2aefa-c822-76eb-8a8c-abe0f31d9ee9', 'account.erased'),
	(69, 'username:P3Wy9CNUqHgG_yS6ys8VCQ', 'account.erased'),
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
	(1, '01a2aefa-bbd3-76ba-816a-ccea2cdc5b63', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s1,email:7MXB_kn5Rr77GjtdI74yZw}', '{"studentId":"s1","name":{"$personal":{"subject":"student:s1","cipher":"xF_Kh2FriCQ6yjkiNH6D9idY3uEU14QCD9s338vcthFDHPeB9V4abA","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s1","cipher":"WZ9bIypnTqu8Df0Z6RCWjDdwTleRrLD4GiySqmWlhsEuXfAUTpoRvcNjAss","fallback":null}},"mailboxHash":"7MXB_kn5Rr77GjtdI74yZw"}', '{"actor": "admin-token", "command": "register-student", "causationId": "872acedc-5bf3-494a-8001-a141b39d823e", "correlationId": "872acedc-5bf3-494a-8001-a141b39d823e"}'),
	(2, '01a2aefa-bc7a-7b5e-ba55-104b391aeefe', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s2,email:r_DaQFNTIgUaufGXoeZ44w}', '{"studentId":"s2","name":{"$personal":{"subject":"student:s2","cipher":"omhHvT1KZ7lmX6hEkEjc8xtA0Pw7KCmBpcaXW7yGJB3aeikiaXMGQw","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s2","cipher":"5eLe4CDIGTYLxmOvCpQKcphVEtdSun5nCe2xJAN2uEm_cZdq8YAnjxNfkZQ","fallback":null}},"mailboxHash":"r_DaQFNTIgUaufGXoeZ44w"}', '{"actor": "admin-token", "command": "register-student", "causationId": "efbee939-c88e-445e-bf6b-5f88b3be668c", "correlationId": "efbee939-c88e-445e-bf6b-5f88b3be668c"}'),
	(3, '01a2aefa-bcd1-73dc-8cdc-4571682a80ac', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s3,email:wszrG4D5p77B899K2pSCGA}', '{"studentId":"s3","name":{"$personal":{"subject":"student:s3","cipher":"zGUQGYFm1UoxqNw2xvEJyDEWXzdm4BHpIdUiEMmniGmnvNdOQffZRA","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s3","cipher":"vQzmRrpylRt_MdXDQH1jLyCXPYztpUGGy4V_1QVmLsfPag1uCfD3DIbnA50","fallback":null}},"mailboxHash":"wszrG4D5p77B899K2pSCGA"}', '{"actor": "admin-token", "command": "register-student", "causationId": "505b5602-1eb2-4358-8ef2-d361090feaea", "correlationId": "505b5602-1eb2-4358-8ef2-d361090feaea"}'),
	(4, '01a2aefa-bcfb-7b39-bf56-4e310347d81e', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s4,email:_-oMEb42jHpo8YD29KxzwA}', '{"studentId":"s4","name":{"$personal":{"subject":"student:s4","cipher":"FRjuv502PQXGkis1qYlTLgqKDPDF-7YaOnl6pNXlcLWmqG7ZNIy7sA","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s4","cipher":"M_Gy76B89GgIGCtUpN8h1lxSOywKhLjawmHxVCcX6kxGnQS9RR9I_7UGnt0","fallback":null}},"mailboxHash":"_-oMEb42jHpo8YD29KxzwA"}', '{"actor": "admin-token", "command": "register-student", "causationId": "031c31e5-a764-401e-8216-aae3a5b557bf", "correlationId": "031c31e5-a764-401e-8216-aae3a5b557bf"}'),
	(5, '01a2aefa-bd3d-7d61-a301-d0a5e81c5c2f', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s5,email:CsyuFkpjPQmpvEX0SkcYxg}', '{"studentId":"s5","name":{"$personal":{"subject":"student:s5","cipher":"8ciiOfc78JK5t6WGTPhwKOQiC1CB3h9PuV6ie1_8L2e54fgGcMuAXQ","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s5","cipher":"BgBoo2URVR4ysXcEdRZasBLFZvFgtNl-ZA14jUh1Bdx6sqkmc7t14e8Ju9I","fallback":null}},"mailboxHash":"CsyuFkpjPQmpvEX0SkcYxg"}', '{"actor": "admin-token", "command": "register-student", "causationId": "f51fa5e5-51f1-4025-8e31-e3bcefa27a9b", "correlationId": "f51fa5e5-51f1-4025-8e31-e3bcefa27a9b"}'),
	(6, '01a2aefa-bd80-71d7-9ff2-fc81db1c3c31', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s6,email:gb2-hIUwMVvWVLbg0VFH7A}', '{"studentId":"s6","name":{"$personal":{"subject":"student:s6","cipher":"gnWdh9zWSnl-hbiEHYEXToD3mwOBfSOGtZgvrEDY9hWjWJem3xaSWg","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s6","cipher":"3hJVarQQkBR2iBQz7mSqeVqozA-kysos4a_sNJad6PXrBhm9OzVbDmclN1g","fallback":null}},"mailboxHash":"gb2-hIUwMVvWVLbg0VFH7A"}', '{"actor": "admin-token", "command": "register-student", "causationId": "9289e9f7-c288-498b-8fbd-16961d110fad", "correlationId": "9289e9f7-c288-498b-8fbd-16961d110fad"}'),
	(7, '01a2aefa-bdd9-73bd-a466-812803e986b4', '2029-12-31 12:00:00+00', NULL, 1, 'student.renamed', '{student:s1}', '{"studentId":"s1","name":{"$personal":{"subject":"student:s1","cipher":"WCSH1sIPhmteG7X_o8nOU4ef0jAq6tTmFVlWKekgNr19LgnZ41yMfuGimg","fallback":"Erased student"}}}', '{"actor": "admin-token", "command": "change-student", "causationId": "92f891b7-a955-47e7-b8c6-232a1cb8c976", "correlationId": "92f891b7-a955-47e7-b8c6-232a1cb8c976"}'),
	(8, '01a2aefa-bdda-771a-9c17-6fe7c1e12634', '2029-12-31 12:00:00+00', NULL, 1, 'student.email-changed', '{student:s1,email:8uCVP8AqjSI--xg8s-3MRw,email:7MXB_kn5Rr77GjtdI74yZw}', '{"studentId":"s1","email":{"$personal":{"subject":"student:s1","cipher":"GFbWALL4Tzw0Sv-SptxWf59T0wtB_mKQmiLSu9A9nJG-fFnkTWOBYpYIMJ6z","fallback":null}},"mailboxHash":"8uCVP8AqjSI--xg8s-3MRw","formerMailboxHash":"7MXB_kn5Rr77GjtdI74yZw"}', '{"actor": "admin-token", "command": "change-student", "causationId": "92f891b7-a955-47e7-b8c6-232a1cb8c976", "correlationId": "92f891b7-a955-47e7-b8c6-232a1cb8c976"}'),
	(9, '01a2aefa-be39-718b-a0bf-3ceeba07a250', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:maths}', '{"courseId":"maths","name":"maths","capacity":1,"term":"spring","opensAt":null,"closesAt":null}', '{"actor": "admin-token", "command": "define-course", "causationId": "040fd177-a093-4e16-b8fa-d389c8ef2c07", "correlationId": "040fd177-a093-4e16-b8fa-d389c8ef2c07"}'),
	(10, '01a2aefa-be8d-77bb-8d8e-e5fc71db3d89', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:art}', '{"courseId":"art","name":"art","capacity":5,"term":null,"opensAt":"2029-12-31T13:00:00.000Z","closesAt":"2030-02-01T00:00:00.000Z"}', '{"actor": "admin-token", "command": "define-course", "causationId": "b4912224-7252-4a02-be33-aefd2f6e7493", "correlationId": "b4912224-7252-4a02-be33-aefd2f6e7493"}'),
	(11, '01a2aefa-bec2-7a79-b499-674f58e690ea', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:latin}', '{"courseId":"latin","name":"latin","capacity":5,"term":null,"opensAt":null,"closesAt":"2029-12-31T13:00:00.000Z"}', '{"actor": "admin-token", "command": "define-course", "causationId": "e11a37cf-6a4f-453c-9d28-a32afc374aa5", "correlationId": "e11a37cf-6a4f-453c-9d28-a32afc374aa5"}'),
	(12, '01a2aefa-bedd-79c7-9f5e-72c5ed989253', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:chess}', '{"courseId":"chess","name":"chess","capacity":5,"term":null,"opensAt":null,"closesAt":null}', '{"actor": "admin-token", "command": "define-course", "causationId": "618af536-2434-40cb-8971-e8c8858e5e95", "correlationId": "618af536-2434-40cb-8971-e8c8858e5e95"}'),
	(13, '01a2aefa-bf10-738d-9361-0c9e11451ac2', '2029-12-31 12:00:00+00', NULL, 1, 'course.renamed', '{course:maths}', '{"courseId":"maths","name":"Mathematics"}', '{"actor": "admin-token", "command": "rename-course", "causationId": "166bdc3b-9c6d-4b7a-be47-f44c9798cdaf", "correlationId": "166bdc3b-9c6d-4b7a-be47-f44c9798cdaf"}'),
	(14, '01a2aefa-bf4d-7b2b-9f02-d037bfc9fa50', '2029-12-31 12:00:00+00', NULL, 1, 'course.capacity-changed', '{course:maths}', '{"courseId":"maths","capacity":2,"formerCapacity":1}', '{"actor": "admin-token", "command": "change-course-capacity", "causationId": "d0947b2c-315d-43fa-9b38-a22a4b22a0f2", "correlationId": "d0947b2c-315d-43fa-9b38-a22a4b22a0f2"}'),
	(15, '01a2aefa-bf9a-7047-872b-87d9be8c3c5d', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s1,course:maths}', '{"studentId":"s1","courseId":"maths","term":"spring"}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "85a558e6-8c04-4733-b761-f961eadfd00c", "correlationId": "85a558e6-8c04-4733-b761-f961eadfd00c"}'),
	(16, '01a2aefa-bfbf-7f8e-9a80-e86b86a49a08', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s2,course:maths}', '{"studentId":"s2","courseId":"maths","term":"spring"}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "0d7d79ab-08b7-48dc-a615-8f61205896a4", "correlationId": "0d7d79ab-08b7-48dc-a615-8f61205896a4"}'),
	(17, '01a2aefa-bfd0-7c4d-874e-70dc46b0f4c3', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s5,course:latin}', '{"studentId":"s5","courseId":"latin","term":null}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "b6c3a69b-f627-4816-abef-3868bac62f19", "correlationId": "b6c3a69b-f627-4816-abef-3868bac62f19"}'),
	(18, '01a2aefa-bfdc-7930-a622-a3708c5e4f5a', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s6,course:latin}', '{"studentId":"s6","courseId":"latin","term":null}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "cccd0832-a32f-4139-8083-f5749148f8f8", "correlationId": "cccd0832-a32f-4139-8083-f5749148f8f8"}'),
	(19, '01a2aefa-bff1-7971-ad5a-9fbc651c5ca2', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s1,course:chess}', '{"studentId":"s1","courseId":"chess","term":null}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "37917314-89fa-4281-9c3c-1d2741fa6ac4", "correlationId": "37917314-89fa-4281-9c3c-1d2741fa6ac4"}'),
	(20, '01a2aefa-c012-789b-9d8b-d64ea0951606', '2029-12-31 12:00:00+00', NULL, 1, 'waitlist.joined', '{student:s3,course:maths}', '{"studentId":"s3","courseId":"maths"}', '{"actor": "admin-token", "command": "join-waitlist", "causationId": "3e87c96d-a4e2-4948-97c3-afb3fd44d327", "correlationId": "3e87c96d-a4e2-4948-97c3-afb3fd44d327"}'),
	(21, '01a2aefa-c034-7fb0-bfc1-025f1bf2fd06', '2029-12-31 12:00:00+00', NULL, 1, 'waitlist.joined', '{student:s4,course:maths}', '{"studentId":"s4","courseId":"maths"}', '{"actor": "admin-token", "command": "join-waitlist", "causationId": "15a2ce2a-ef0e-4df5-b06f-cd7987de4b21", "correlationId": "15a2ce2a-ef0e-4df5-b06f-cd7987de4b21"}'),
	(22, '01a2aefa-c04e-72b3-b05c-c10069180811', '2029-12-31 12:00:00+00', NULL, 1, 'waitlist.joined', '{student:s5,course:maths}', '{"studentId":"s5","courseId":"maths"}', '{"actor": "admin-token", "command": "join-waitlist", "causationId": "fd344afe-107a-473d-b4c5-f77a310d8f82", "correlationId": "fd344afe-107a-473d-b4c5-f77a310d8f82"}'),
	(23, '01a2aefa-c072-72dd-94ae-01e1886a275f', '2029-12-31 12:00:00+00', NULL, 1, 'waitlist.left', '{student:s5,course:maths}', '{"studentId":"s5","courseId":"maths","status":"waiting","reason":"left"}', '{"actor": "admin-token", "command": "leave-waitlist", "causationId": "6a3433a0-b423-42b0-80c3-ad1facfebda2", "correlationId": "6a3433a0-b423-42b0-80c3-ad1facfebda2"}'),
	(30, '01a2aefa-cbb4-7c7d-b173-e9a4762d7e69', '2029-12-31 12:00:00+00', NULL, 1, 'account.login-denied', '{account:01a2aefa-c40c-7c65-a156-81ed14be9226}', '{"accountId":"01a2aefa-c40c-7c65-a156-81ed14be9226","reason":"disabled"}', '{"actor": "anonymous", "command": "log-in", "causationId": "153af570-6266-4656-a826-60660fd0044e", "correlationId": "153af570-6266-4656-a826-60660fd0044e"}'),
	(31, '01a2aefa-cbda-7ae4-b13e-76b39b52692b', '2029-12-31 12:00:00+00', NULL, 1, 'account.enabled', '{account:01a2aefa-c40c-7c65-a156-81ed14be9226}', '{"accountId":"01a2aefa-c40c-7c65-a156-81ed14be9226"}', '{"actor": "admin-token", "command": "enable-account", "causationId": "6562736b-dec1-494e-bc0a-caccf869e992", "correlationId": "6562736b-dec1-494e-bc0a-caccf869e992"}'),
	(32, '01a2aefa-cf06-7437-bd1b-80344e152d87', '2029-12-31 12:00:00+00', NULL, 1, 'account.password-changed', '{account:01a2aefa-c40c-7c65-a156-81ed14be9226}', '{"accountId":"01a2aefa-c40c-7c65-a156-81ed14be9226"}', '{"actor": "admin-token", "command": "reset-password", "causationId": "ada3c04d-7d98-4cce-b8f8-3cb947d21e5f", "correlationId": "ada3c04d-7d98-4cce-b8f8-3cb947d21e5f"}'),
	(33, '01a2aefa-d2d1-73dd-8e78-ad908d624d8b', '2029-12-31 12:00:00+00', NULL, 1, 'account.password-rehashed', '{account:01a2aefa-c40c-7c65-a156-81ed14be9226}', '{"accountId":"01a2aefa-c40c-7c65-a156-81ed14be9226"}', '{"actor": "account:01a2aefa-c40c-7c65-a156-81ed14be9226", "command": "log-in", "causationId": "f6bc3c7c-ec64-4958-b0ac-2cd9d93ec03f", "correlationId": "f6bc3c7c-ec64-4958-b0ac-2cd9d93ec03f"}'),
	(34, '01a2aefa-d2dd-7e23-ac7e-396860ab92b8', '2029-12-31 12:00:00+00', NULL, 1, 'account.logged-in', '{account:01a2aefa-c40c-7c65-a156-81ed14be9226}', '{"accountId":"01a2aefa-c40c-7c65-a156-81ed14be9226","sessionId":"01a2aefa-d2d1-7ccb-b890-a3c75eb56a0b","expiresAt":"2030-01-01T00:00:00.000Z"}', '{"actor": "account:01a2aefa-c40c-7c65-a156-81ed14be9226", "command": "log-in", "causationId": "f6bc3c7c-ec64-4958-b0ac-2cd9d93ec03f", "correlationId": "f6bc3c7c-ec64-4958-b0ac-2cd9d93ec03f"}'),
	(35, '01a2aefa-d307-7253-b2a9-7217905dcf1b', '2029-12-31 12:00:00+00', NULL, 1, 'account.logged-out', '{account:01a2aefa-c40c-7c65-a156-81ed14be9226}', '{"accountId":"01a2aefa-c40c-7c65-a156-81ed14be9226","sessionId":"01a2aefa-d2d1-7ccb-b890-a3c75eb56a0b"}', '{"actor": "account:01a2aefa-c40c-7c65-a156-81ed14be9226", "command": "log-out", "causationId": "c9adca9a-79cc-45a7-bae0-c0faa106eb21", "correlationId": "c9adca9a-79cc-45a7-bae0-c0faa106eb21"}'),
	(36, '01a2aefa-d345-7bcc-b1cb-99b71fb3ec0b', '2029-12-31 12:00:00+00', NULL, 1, 'term.defined', '{term:fall}', '{"termId":"fall","fields":{"name":"Fall","timeZone":"America/New_York","opensAt":null,"addUntil":"2030-01-21T05:00:00.000Z","dropUntil":null,"withdrawUntil":null,"endsAt":"2030-06-02T04:00:00.000Z","maxCredits":4}}', '{"actor": "admin-token", "command": "define-term", "causationId": "2c81ef79-1676-4e30-aa45-9d12c09437bb", "correlationId": "2c81ef79-1676-4e30-aa45-9d12c09437bb"}'),
	(37, '01a2aefa-d35e-74bd-91fc-60cb9250eb04', '2029-12-31 12:00:00+00', NULL, 1, 'term.changed', '{term:fall}', '{"termId":"fall","changes":{"name":"Fall 2030"},"former":{"name":"Fall"}}', '{"actor": "admin-token", "command": "change-term", "causationId": "2b23dbea-42ac-43d1-9b6c-49731bc9b994", "correlationId": "2b23dbea-42ac-43d1-9b6c-49731bc9b994"}'),
	(39, '01a2aefa-d3b4-765e-96aa-d9842ce38172', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:physics}', '{"courseId":"physics","name":"physics","capacity":5,"term":"fall","opensAt":null,"closesAt":null}', '{"actor": "admin-token", "command": "define-course", "causationId": "53e7256c-9091-4233-b86b-0847ec897330", "correlationId": "53e7256c-9091-4233-b86b-0847ec897330"}'),
	(40, '01a2aefa-d3bd-7fac-b05c-850839863704', '2029-12-31 12:00:00+00', NULL, 1, 'course.changed', '{course:physics}', '{"courseId":"physics","changes":{"credits":3,"meetings":[{"days":["mon"],"start":"09:00","end":"10:00"}]},"former":{}}', '{"actor": "admin-token", "command": "define-course", "causationId": "53e7256c-9091-4233-b86b-0847ec897330", "correlationId": "53e7256c-9091-4233-b86b-0847ec897330"}'),
	(41, '01a2aefa-d3d8-7145-969e-53798ee769b4', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:poetry}', '{"courseId":"poetry","name":"poetry","capacity":5,"term":"fall","opensAt":null,"closesAt":null}', '{"actor": "admin-token", "command": "define-course", "causationId": "af6efe28-73c7-43c9-8e27-ce805603084f", "correlationId": "af6efe28-73c7-43c9-8e27-ce805603084f"}'),
	(42, '01a2aefa-d3d8-7f2e-8ea3-517047b9dae2', '2029-12-31 12:00:00+00', NULL, 1, 'course.changed', '{course:poetry}', '{"courseId":"poetry","changes":{"credits":3,"meetings":[{"days":["mon"],"start":"10:00","end":"11:00"}]},"former":{}}', '{"actor": "admin-token", "command": "define-course", "causationId": "af6efe28-73c7-43c9-8e27-ce805603084f", "correlationId": "af6efe28-73c7-43c9-8e27-ce805603084f"}'),
	(24, '01a2aefa-c08d-7c95-a42f-2f0bc4e33f2d', '2029-12-31 12:00:00+00', NULL, 1, 'student.unsubscribed', '{student:s2,course:maths}', '{"studentId":"s2","courseId":"maths","reason":"dropped","waiting":2}', '{"actor": "admin-token", "command": "unsubscribe-student", "causationId": "adc3fd7e-033c-4c3c-b780-4554e47679d3", "correlationId": "adc3fd7e-033c-4c3c-b780-4554e47679d3"}'),
	(25, '01a2aefa-c0a8-73ae-aad1-d1fcfc6e8ebc', '2029-12-31 12:00:00+00', NULL, 1, 'course.cancelled', '{course:chess}', '{"courseId":"chess"}', '{"actor": "admin-token", "command": "cancel-course", "causationId": "913e28aa-1ca6-47b9-b235-8e6038569c8a", "correlationId": "913e28aa-1ca6-47b9-b235-8e6038569c8a"}'),
	(26, '01a2aefa-c449-7a1f-ace7-11edd9c15c2f', '2029-12-31 12:00:00+00', NULL, 1, 'account.created', '{account:01a2aefa-c40c-7c65-a156-81ed14be9226,username:NVt1b_UHSrDN-vfAFkEZxg,owner:s1}', '{"accountId":"01a2aefa-c40c-7c65-a156-81ed14be9226","username":{"$personal":{"subject":"account:01a2aefa-c40c-7c65-a156-81ed14be9226","cipher":"isRnOV1MEW88EdyGeRDuFnzPo3EfJh0KqJpKi57ty4xh","fallback":"erased"}},"usernameHash":"NVt1b_UHSrDN-vfAFkEZxg","roles":["student"],"studentId":"s1"}', '{"actor": "admin-token", "command": "create-account", "causationId": "b9fd9112-42a7-4ac7-840c-ffd30fe7d9b2", "correlationId": "b9fd9112-42a7-4ac7-840c-ffd30fe7d9b2"}'),
	(27, '01a2aefa-c834-77b7-8e42-cec83f648981', '2029-12-31 12:00:00+00', NULL, 1, 'account.created', '{account:01a2aefa-c822-76eb-8a8c-abe0f31d9ee9,username:P3Wy9CNUqHgG_yS6ys8VCQ,owner:s6}', '{"accountId":"01a2aefa-c822-76eb-8a8c-abe0f31d9ee9","username":{"$personal":{"subject":"account:01a2aefa-c822-76eb-8a8c-abe0f31d9ee9","cipher":"rIVlhpo9qn0HWqoQze2-dQWeJLu__END9sTVdasKGQOs","fallback":"erased"}},"usernameHash":"P3Wy9CNUqHgG_yS6ys8VCQ","roles":["student"],"studentId":"s6"}', '{"actor": "admin-token", "command": "create-account", "causationId": "8ca603af-dd20-41e9-b941-b7a16aa07af8", "correlationId": "8ca603af-dd20-41e9-b941-b7a16aa07af8"}'),
	(28, '01a2aefa-c868-7de4-90fa-c8d844fbb620', '2029-12-31 12:00:00+00', NULL, 1, 'account.roles-changed', '{account:01a2aefa-c40c-7c65-a156-81ed14be9226}', '{"accountId":"01a2aefa-c40c-7c65-a156-81ed14be9226","roles":["registrar","student"]}', '{"actor": "admin-token", "command": "change-account-roles", "causationId": "71b34580-0c93-4e46-a7d3-20a1588cb623", "correlationId": "71b34580-0c93-4e46-a7d3-20a1588cb623"}'),
	(29, '01a2aefa-c897-7bb7-9787-c831a4c810e6', '2029-12-31 12:00:00+00', NULL, 1, 'account.disabled', '{account:01a2aefa-c40c-7c65-a156-81ed14be9226}', '{"accountId":"01a2aefa-c40c-7c65-a156-81ed14be9226"}', '{"actor": "admin-token", "command": "disable-account", "causationId": "66c3661f-cb6c-4e13-9eb6-d7ae2383a14c", "correlationId": "66c3661f-cb6c-4e13-9eb6-d7ae2383a14c"}'),
	(38, '01a2aefa-d397-7121-9dda-9069c9fe2678', '2029-12-31 12:00:00+00', NULL, 1, 'term.allowance-set', '{term:fall,student:s2}', '{"termId":"fall","studentId":"s2","opensAt":null,"maxCredits":6,"formerOpensAt":null}', '{"actor": "admin-token", "command": "set-allowance", "causationId": "c8af7b6a-dfb4-49e4-9af8-2d60a53d0eea", "correlationId": "c8af7b6a-dfb4-49e4-9af8-2d60a53d0eea"}'),
	(43, '01a2aefa-d3e9-7f62-bc0b-e0e4422ad2a8', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:pottery}', '{"courseId":"pottery","name":"pottery","capacity":5,"term":"fall","opensAt":null,"closesAt":null}', '{"actor": "admin-token", "command": "define-course", "causationId": "cc99139d-0970-4459-a5fc-a51fcde4968a", "correlationId": "cc99139d-0970-4459-a5fc-a51fcde4968a"}'),
	(44, '01a2aefa-d3e9-7cc2-90ee-5957c7cdda01', '2029-12-31 12:00:00+00', NULL, 1, 'course.changed', '{course:pottery}', '{"courseId":"pottery","changes":{"credits":3,"meetings":[{"days":["mon"],"start":"09:30","end":"10:00"}]},"former":{}}', '{"actor": "admin-token", "command": "define-course", "causationId": "cc99139d-0970-4459-a5fc-a51fcde4968a", "correlationId": "cc99139d-0970-4459-a5fc-a51fcde4968a"}'),
	(45, '01a2aefa-d40d-7b55-ac83-5b9b9d1ed54b', '2029-12-31 12:00:00+00', NULL, 1, 'course.changed', '{course:pottery}', '{"courseId":"pottery","changes":{"credits":0.5},"former":{"credits":3}}', '{"actor": "admin-token", "command": "change-course", "causationId": "64d1540b-8468-4bfb-9945-06c216a0c6cc", "correlationId": "64d1540b-8468-4bfb-9945-06c216a0c6cc"}'),
	(46, '01a2aefa-d434-7ac0-8da3-849385dd3a46', '2029-12-31 12:00:00+00', NULL, 1, 'student.rules-waived', '{student:s1,course:physics,course:poetry}', '{"studentId":"s1","courseIds":["physics","poetry"],"rules":["credit_limit"],"reason":{"$personal":{"subject":"student:s1","cipher":"HciuK2Ze7UK91oTjsq8sLXvT8MD3G5wmTThvtInOeoDOtDx0gTV-gcU","fallback":"Erased"}},"waivedBy":"admin-token"}', '{"actor": "admin-token", "command": "register-courses", "causationId": "f966dee5-7ae1-4969-be77-7840a66d0b9c", "correlationId": "f966dee5-7ae1-4969-be77-7840a66d0b9c"}'),
	(47, '01a2aefa-d435-7d21-887b-9c4bf5f44729', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s1,course:physics}', '{"studentId":"s1","courseId":"physics","term":"fall"}', '{"actor": "admin-token", "command": "register-courses", "causationId": "f966dee5-7ae1-4969-be77-7840a66d0b9c", "correlationId": "f966dee5-7ae1-4969-be77-7840a66d0b9c"}'),
	(48, '01a2aefa-d435-7884-b585-d1cfe066d206', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s1,course:poetry}', '{"studentId":"s1","courseId":"poetry","term":"fall"}', '{"actor": "admin-token", "command": "register-courses", "causationId": "f966dee5-7ae1-4969-be77-7840a66d0b9c", "correlationId": "f966dee5-7ae1-4969-be77-7840a66d0b9c"}'),
	(49, '01a2aefa-d454-77df-a6fc-09e4304d3ff2', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s2,course:physics}', '{"studentId":"s2","courseId":"physics","term":"fall"}', '{"actor": "admin-token", "command": "register-courses", "causationId": "49ff509c-7c3a-4fb0-8496-cbe8a360eeb3", "correlationId": "49ff509c-7c3a-4fb0-8496-cbe8a360eeb3"}'),
	(50, '01a2aefa-d472-74c9-be6f-2bc462e99d05', '2029-12-31 12:00:00+00', NULL, 1, 'student.hold-placed', '{student:s3}', '{"studentId":"s3","holdId":"fees","reason":{"$personal":{"subject":"student:s3","cipher":"wWIGaCsq3pAc0139hMjUrpcFEFE10NVWDafGm1PIrXQ0ObJWIOVW5Yw","fallback":"Erased"}}}', '{"actor": "admin-token", "command": "place-hold", "causationId": "705a7ee3-9563-4a82-b3ef-26f83e2bb297", "correlationId": "705a7ee3-9563-4a82-b3ef-26f83e2bb297"}'),
	(51, '01a2aefa-d495-7689-a761-44148635ce90', '2029-12-31 12:00:00+00', NULL, 1, 'student.hold-placed', '{student:s3}', '{"studentId":"s3","holdId":"books","reason":{"$personal":{"subject":"student:s3","cipher":"GRDIsvo0rQHN7EcaiZVE82bTx1DumXwtQnY3EHUrIGIq4wj5TxL-glQFrA","fallback":"Erased"}}}', '{"actor": "admin-token", "command": "place-hold", "causationId": "31707456-57a7-4710-bcd9-f55687581018", "correlationId": "31707456-57a7-4710-bcd9-f55687581018"}'),
	(52, '01a2aefa-d4ac-720b-9ee5-f540eb7982c2', '2029-12-31 12:00:00+00', NULL, 1, 'student.hold-lifted', '{student:s3}', '{"studentId":"s3","holdId":"books"}', '{"actor": "admin-token", "command": "lift-hold", "causationId": "1ca55908-225c-4526-933c-b9b00b42fc62", "correlationId": "1ca55908-225c-4526-933c-b9b00b42fc62"}'),
	(53, '01a2aefa-d4cf-7dfd-a01e-8da2043a95a6', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s7}', '{"studentId":"s7","name":{"$personal":{"subject":"student:s7","cipher":"Y79rpneHBtRqBBYmfhlQIigyEExoFlkdHpcJ4NP8fYFUBneNRbbwAg","fallback":"Erased student"}},"email":null,"mailboxHash":null}', '{"actor": "admin-token", "command": "register-student", "causationId": "6b8bd305-b4a3-4b5a-9d28-72874b15fb66", "correlationId": "6b8bd305-b4a3-4b5a-9d28-72874b15fb66"}'),
	(54, '01a2aefa-d4e4-746e-a3a0-6739c776cff2', '2029-12-31 12:00:00+00', NULL, 1, 'student.withdrawn', '{student:s7}', '{"studentId":"s7"}', '{"actor": "admin-token", "command": "withdraw-student", "causationId": "714f0f1c-850e-45c0-a2a4-aac48ef8c4d9", "correlationId": "714f0f1c-850e-45c0-a2a4-aac48ef8c4d9"}'),
	(55, '01a2aefa-d4f9-740d-8337-90328ecb1a3d', '2029-12-31 12:00:00+00', NULL, 1, 'student.reinstated', '{student:s7}', '{"studentId":"s7"}', '{"actor": "admin-token", "command": "reinstate-student", "causationId": "4cebc544-34b9-46f2-928d-d0b0be28bb0f", "correlationId": "4cebc544-34b9-46f2-928d-d0b0be28bb0f"}'),
	(56, '01a2aefa-d528-7920-b7a5-89ad38cc0147', '2029-12-31 12:00:00+00', NULL, 1, 'account.created', '{account:01a2aefa-d50b-700a-abb3-c195f4467039,username:XiyJHBoZbcwvbQhiyg_VFA}', '{"accountId":"01a2aefa-d50b-700a-abb3-c195f4467039","username":{"$personal":{"subject":"account:01a2aefa-d50b-700a-abb3-c195f4467039","cipher":"30DuHRBzFEbTXVT3pV58CffjOd6fWG_mcebzAh_3-mXiDCw","fallback":"erased"}},"usernameHash":"XiyJHBoZbcwvbQhiyg_VFA","roles":["registrar"],"studentId":null}', '{"actor": "admin-token", "command": "create-account", "causationId": "dee2d29c-a035-4397-8f3b-359cb693bc5f", "correlationId": "dee2d29c-a035-4397-8f3b-359cb693bc5f"}'),
	(57, '01a2aefa-d528-7193-87f0-33060f8ee9e8', '2029-12-31 12:00:00+00', NULL, 1, 'account.linked', '{account:01a2aefa-d50b-700a-abb3-c195f4467039,subject:EzGNJtkqiF0eurLCASOzcQ}', '{"accountId":"01a2aefa-d50b-700a-abb3-c195f4467039","issuer":"http://127.0.0.1:3001/","subjectHash":"EzGNJtkqiF0eurLCASOzcQ"}', '{"actor": "admin-token", "command": "create-account", "causationId": "dee2d29c-a035-4397-8f3b-359cb693bc5f", "correlationId": "dee2d29c-a035-4397-8f3b-359cb693bc5f"}'),
	(58, '01a2aefa-d560-7d09-9505-00d042f3cedc', '2029-12-31 12:00:00+00', NULL, 1, 'account.unlinked', '{account:01a2aefa-d50b-700a-abb3-c195f4467039,subject:EzGNJtkqiF0eurLCASOzcQ}', '{"accountId":"01a2aefa-d50b-700a-abb3-c195f4467039","subjectHash":"EzGNJtkqiF0eurLCASOzcQ"}', '{"actor": "admin-token", "command": "link-account", "causationId": "bb6ecbb6-0e7f-4698-aaaf-f5229f50e569", "correlationId": "bb6ecbb6-0e7f-4698-aaaf-f5229f50e569"}'),
	(59, '01a2aefa-d560-7fcc-8fd6-ee9d4cdf13e2', '2029-12-31 12:00:00+00', NULL, 1, 'account.linked', '{account:01a2aefa-d50b-700a-abb3-c195f4467039,subject:oDGoVeKPOB6Y_kxMHNcerg}', '{"accountId":"01a2aefa-d50b-700a-abb3-c195f4467039","issuer":"http://127.0.0.1:3001/","subjectHash":"oDGoVeKPOB6Y_kxMHNcerg"}', '{"actor": "admin-token", "command": "link-account", "causationId": "bb6ecbb6-0e7f-4698-aaaf-f5229f50e569", "correlationId": "bb6ecbb6-0e7f-4698-aaaf-f5229f50e569"}'),
	(60, '01a2aefa-d576-77fa-9c32-ffd7958d0b85', '2029-12-31 12:00:00+00', NULL, 1, 'account.invited', '{student:s2,owner:s2}', '{"studentId":"s2"}', '{"actor": "admin-token", "command": "invite-student", "causationId": "7a419034-62b9-4935-9fe0-6315ed83c8aa", "correlationId": "7a419034-62b9-4935-9fe0-6315ed83c8aa"}'),
	(61, '01a2aefa-d584-7219-bba2-fbf969d0e1d0', '2029-12-31 12:00:00+00', NULL, 1, 'account.invited', '{student:s3,owner:s3}', '{"studentId":"s3"}', '{"actor": "admin-token", "command": "invite-student", "causationId": "4e1945f4-9dac-43bf-8270-791f73a5013d", "correlationId": "4e1945f4-9dac-43bf-8270-791f73a5013d"}'),
	(62, '01a2aefa-d5a5-787b-93bc-d6124bbd9433', '2029-12-31 12:00:00+00', NULL, 1, 'account.invitation-revoked', '{student:s3,owner:s3}', '{"studentId":"s3"}', '{"actor": "admin-token", "command": "disable-student-login", "causationId": "e7e9547b-4451-4bec-ba18-8d1b08e34d1d", "correlationId": "e7e9547b-4451-4bec-ba18-8d1b08e34d1d"}'),
	(63, '01a2aefa-d835-7a65-9ddc-a50afc3b9516', '2029-12-31 12:00:00+00', NULL, 1, 'account.created', '{account:01a2aefa-d81c-7673-b423-cab39f50ed81,username:X5-1C-sFup_LzHcr8GX24Q,owner:s4}', '{"accountId":"01a2aefa-d81c-7673-b423-cab39f50ed81","username":{"$personal":{"subject":"account:01a2aefa-d81c-7673-b423-cab39f50ed81","cipher":"T3hqyENt1g5skr8D-k4T9mXn88v6dRwUEvejdOQuMmQiZQ","fallback":"erased"}},"usernameHash":"X5-1C-sFup_LzHcr8GX24Q","roles":["student"],"studentId":"s4"}', '{"actor": "admin-token", "command": "create-account", "causationId": "31a688bc-eb5c-47d1-9128-97befc3cfe93", "correlationId": "31a688bc-eb5c-47d1-9128-97befc3cfe93"}'),
	(65, '01a2aefa-d8aa-7a5e-b83d-693a225a79a9', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s8}', '{"studentId":"s8","name":{"$personal":{"subject":"student:s8","cipher":"-9dVDcraMyKkAkCLRufrpognVqnJq5i9EMwK7j3NJAA9w4Tl8HDZww","fallback":"Erased student"}},"email":null,"mailboxHash":null}', '{"actor": "admin-token", "source": "import", "command": "register-student", "causationId": "cb8ed95d-9b64-46f2-a0da-e0ec9e3b3ec2", "correlationId": "cb8ed95d-9b64-46f2-a0da-e0ec9e3b3ec2"}'),
	(80, '01a2aefa-dbf5-7961-8222-7bba12c24445', '2029-12-31 14:00:00+00', NULL, 1, 'student.withdrawn', '{student:s5}', '{"studentId":"s5"}', '{"actor": "admin-token", "command": "withdraw-student", "causationId": "0013a387-6bc4-4191-a74e-6970894baf2c", "correlationId": "0013a387-6bc4-4191-a74e-6970894baf2c"}'),
	(64, '01a2aefa-d860-76e1-ba43-3443e532aa18', '2029-12-31 12:00:00+00', NULL, 1, 'account.reset-requested', '{account:01a2aefa-d81c-7673-b423-cab39f50ed81,owner:s4}', '{"accountId":"01a2aefa-d81c-7673-b423-cab39f50ed81","studentId":"s4"}', '{"actor": "admin-token", "command": "reset-student-login", "causationId": "0844f677-23bb-4973-8c6e-dba16e46533d", "correlationId": "0844f677-23bb-4973-8c6e-dba16e46533d"}'),
	(66, '01a2aefa-d8d4-72e8-9237-0dccfaa26e84', '2029-12-31 12:00:00+00', NULL, 1, 'student.withdrawn', '{student:s6}', '{"studentId":"s6"}', '{"actor": "admin-token", "command": "erase-student", "causationId": "8b1b1daf-b657-4b75-8092-88ece45d77bb", "correlationId": "8b1b1daf-b657-4b75-8092-88ece45d77bb"}'),
	(67, '01a2aefa-d8d4-7ab9-b1e0-297dbcf040b4', '2029-12-31 12:00:00+00', NULL, 1, 'student.erased', '{student:s6,email:gb2-hIUwMVvWVLbg0VFH7A}', '{"studentId":"s6","formerMailboxHash":"gb2-hIUwMVvWVLbg0VFH7A"}', '{"actor": "admin-token", "command": "erase-student", "causationId": "8b1b1daf-b657-4b75-8092-88ece45d77bb", "correlationId": "8b1b1daf-b657-4b75-8092-88ece45d77bb"}'),
	(68, '01a2aefa-d8e7-7dc7-b3ba-dcf3e8381eb7', '2029-12-31 12:00:00+00', NULL, 1, 'account.disabled', '{account:01a2aefa-c822-76eb-8a8c-abe0f31d9ee9}', '{"accountId":"01a2aefa-c822-76eb-8a8c-abe0f31d9ee9"}', '{"actor": "admin-token", "causationId": "01a2aefa-d8d4-7ab9-b1e0-297dbcf040b4", "correlationId": "8b1b1daf-b657-4b75-8092-88ece45d77bb"}'),
	(69, '01a2aefa-d8e7-7f1a-b2f1-10755c4a4bbd', '2029-12-31 12:00:00+00', NULL, 1, 'account.erased', '{account:01a2aefa-c822-76eb-8a8c-abe0f31d9ee9,username:P3Wy9CNUqHgG_yS6ys8VCQ}', '{"accountId":"01a2aefa-c822-76eb-8a8c-abe0f31d9ee9","usernameHash":"P3Wy9CNUqHgG_yS6ys8VCQ"}', '{"actor": "admin-token", "causationId": "01a2aefa-d8d4-7ab9-b1e0-297dbcf040b4", "correlationId": "8b1b1daf-b657-4b75-8092-88ece45d77bb"}'),
	(70, '01a2aefa-db1c-7615-a375-108ec185f509', '2029-12-31 14:00:00+00', NULL, 1, 'course.enrolment-opened', '{course:art}', '{"courseId":"art"}', '{"actor": "system", "command": "open-enrolment", "causationId": "01a2aefa-be8d-77bb-8d8e-e5fc71db3d89", "correlationId": "b4912224-7252-4a02-be33-aefd2f6e7493"}'),
	(71, '01a2aefa-db1c-78a4-8d40-63f50398d0c7', '2029-12-31 14:00:00+00', NULL, 1, 'course.enrolment-closed', '{course:latin}', '{"courseId":"latin"}', '{"actor": "system", "command": "close-enrolment", "causationId": "01a2aefa-bec2-7a79-b499-674f58e690ea", "correlationId": "e11a37cf-6a4f-453c-9d28-a32afc374aa5"}'),
	(72, '01a2aefa-db1d-7104-9602-147d0f89824c', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s1}', '{"studentId":"s1"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2aefa-bbd3-76ba-816a-ccea2cdc5b63", "correlationId": "872acedc-5bf3-494a-8001-a141b39d823e"}'),
	(73, '01a2aefa-db1d-7caf-a378-62966fe08347', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s2}', '{"studentId":"s2"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2aefa-bc7a-7b5e-ba55-104b391aeefe", "correlationId": "efbee939-c88e-445e-bf6b-5f88b3be668c"}'),
	(74, '01a2aefa-db1d-7713-a382-e1ab713e4214', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s3}', '{"studentId":"s3"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2aefa-bcd1-73dc-8cdc-4571682a80ac", "correlationId": "505b5602-1eb2-4358-8ef2-d361090feaea"}'),
	(75, '01a2aefa-db1d-7df0-8640-b1eac7f52a93', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s4}', '{"studentId":"s4"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2aefa-bcfb-7b39-bf56-4e310347d81e", "correlationId": "031c31e5-a764-401e-8216-aae3a5b557bf"}'),
	(76, '01a2aefa-db1d-7449-a3f3-8e96f33d124f', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s5}', '{"studentId":"s5"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2aefa-bd3d-7d61-a301-d0a5e81c5c2f", "correlationId": "f51fa5e5-51f1-4025-8e31-e3bcefa27a9b"}'),
	(77, '01a2aefa-db1d-76dd-a275-95369d273591', '2029-12-31 14:00:00+00', NULL, 1, 'student.unsubscribed', '{student:s1,course:chess}', '{"studentId":"s1","courseId":"chess","reason":"course_cancelled","waiting":0}', '{"actor": "admin-token", "command": "release-place", "causationId": "01a2aefa-c0a8-73ae-aad1-d1fcfc6e8ebc", "correlationId": "913e28aa-1ca6-47b9-b235-8e6038569c8a"}'),
	(78, '01a2aefa-db1e-7cd4-8089-d2b63632892f', '2029-12-31 14:00:00+00', NULL, 1, 'student.unsubscribed', '{student:s6,course:latin}', '{"studentId":"s6","courseId":"latin","reason":"student_withdrawn","waiting":0}', '{"actor": "admin-token", "command": "release-place", "causationId": "01a2aefa-d8d4-72e8-9237-0dccfaa26e84", "correlationId": "8b1b1daf-b657-4b75-8092-88ece45d77bb"}'),
	(79, '01a2aefa-db1e-7b79-b926-3444b779d994', '2029-12-31 14:00:00+00', NULL, 1, 'waitlist.seat-offered', '{student:s3,course:maths}', '{"studentId":"s3","courseId":"maths","expiresAt":"2030-01-02T14:00:00.000Z"}', '{"actor": "system", "command": "offer-seats", "causationId": "01a2aefa-bf4d-7b2b-9f02-d037bfc9fa50", "correlationId": "d0947b2c-315d-43fa-9b38-a22a4b22a0f2"}');

INSERT INTO rollbook.idempotency_keys VALUES
	('admin-token', 'register-s1', '', '{"subjects":["student:s1"],"cipher":"qktnQxpUC-DRXokcXOch3v5VZDbJdWgshw4E6IFS0IDeTK92Fx9XooG6sTlsQqtVr464jTb7m8ExzvwDAFkcNhXxyBK5Zfv5sRAY52TfTuf5y4dMIjOiXfOuBj_QcM3UdfLQu5QeIdlSa5Cig0uLW_fIn0-G_f4cTNKzPRe8A4BcgLZRN0TUc9xrBuPGEFTu_tk2p61f261k85zCoK32jELXbsReOalGz1fUUUX4A9i2wpSsdgLgY7NTrpOWK6Q"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s2', '', '{"subjects":["student:s2"],"cipher":"TTdc9R0-xaLUt_y7jI9DYSq6GcNNzVUJncMbm4ylumHfBwPWTFDcT5g9ArZPHqalmBOSXQBZ_scBvkbwbbuH6mU0ZFwv8hqFWPYBrcT-4SeDP4M9tmz-5cvxrclA3kh5HYYT6MDcB8TQzGIncpCFtFShYkuoiHrkZ-deikVzZgSCJHZXP1R9XQdkWOctL-4LuhKWRSuqkQkpSTTk2qhNo6iYA7qxEcxiAxcp_kaZqCnFCa1JIlFQGUaz-1zrkLo"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s3', '', '{"subjects":["student:s3"],"cipher":"XnbD6vHdpf0UN2Ns81sqL8eQW1yq_0YKJiywc8hzzFCkbHgLZKEAgRZowiZRGXpJqCRKc3L0RyStk3RvX6i5i9slhV02ACw3Riz0p2VMCh3lPoTQQEp-zPe8j4rQIKUS_neMUSMRrWXsZc6iwuGJZO-pbPjFrCYFZQhcSMLuvwlz83IJB-YkkmKk08FPPoyXORC15Gjb684N92QoUz922sVnBcJ5kMqY-58TEw9jkF0OXwFKAI5JNEimrRX0Yjw"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s4', '', '{"subjects":["student:s4"],"cipher":"FC1_NGiaFxFAGfmw-ZgoQQxqPqa37av9l7RW_NzTlqJjCscS4ffb19sci4gjcyXaR_vcxikmaKtAWCXuWOHH8VQixhtbfh5g6GAIW2uTG-gpw0axAb8687EM35Xv7E_KAVF0PaJOGDi7bWKO9wm_WaTww92swrndz8PoDBZsjG0Fl7YeRNVzjn2O9cVbVQcN6DHaMhrKiujmD1-s9hYnOw6dGxNdVKFFvvVLJQ6717AoabU413q87t9By-Nyco4"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s5', '', '{"subjects":["student:s5"],"cipher":"Ovj_EvnjhKJrTwhKYIwHJWIINf-CvZzzrUuMLifyqsvbfyUNbFXf_I3Gguk2hMtcg45P7n6fvW-EBaXeenB0OvwNlg_p7NI77xB8oHDBnthDfqvZgrQFjqJGTCPHfz-ajoyA1pt0xftMUOzThvKAJmXhO3wAOM_r_g9-rwlqCca-4edGox6f1AycoQippvRj7evAOU2PxGm8grL-D72LpbJamaYQOv2qFQbSHT6JgVIM5WDZFJ_wJLZFyd3ftwg"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s6', '', '{"subjects":["student:s6"],"cipher":"Ap8ulmgLSpQPfdMYZlxLF5MSoe5GHT2F03MogNNC5Dgk24zzTlBGga6vfiMW2JhA_IdL0W1fP0WVoenaB-apd9t08WDL1-GTR5E-HF4XICYSLmjRl5zdoQHH_3-N2h3mHE1xSVqrP-IOh3dVXOThkdLfNMp8HFPfD76NDSfreLzuxdXBuAEftrmqZO-Q7QLc_IVvx-2RTd5W2fb5HSRpwNf_Ithzt6uHjVe0Av6U3USkapULCm19QsHiIi7DzMk"}', '2029-12-31 12:00:00+00');

INSERT INTO rollbook.imports VALUES
	(1, 'import:students:add:ad61a124a840cecc33cb4f9e2282219bca0f98e3ccaa9cf97eacf0465813785a', 'students', NULL, 'admin-token', 'finished', '2029-12-31 12:00:00+00', '2029-12-31 12:00:00+00', 65, '{"rows":1,"skipped":0,"warnings":[],"applied":1,"refused":0,"reasons":{},"resumedAfter":0,"alreadyImported":false,"dryRun":false,"encoding":"utf-8","delimiter":",","format":null,"ignoredColumns":[],"preview":[],"importId":1}', NULL);

INSERT INTO rollbook.lanes VALUES
	('import:students:add:ad61a124a840cecc33cb4f9e2282219bca0f98e3ccaa9cf97eacf0465813785a', 1, true);

INSERT INTO rollbook.login_attempts VALUES
	('Gc1RzWSWeiYXvVwns-75pA', 0, '2029-12-31 12:15:00+00', 'GEd_qYk787Ce2sN4uBienQ'),
	('D5CJ9SYOug26f6qXYFAUJw', 1, '2029-12-31 12:15:00+00', NULL),
	('GEd_qYk787Ce2sN4uBienQ', 0, '2029-12-31 12:15:00+00', 'GEd_qYk787Ce2sN4uBienQ');

INSERT INTO rollbook.one_time_secrets VALUES
	('CwxD_UVuBexhoma-gSnmxeJO3jUqbaJmI0JcJefF63U', 'invitation', 's2', NULL, 69, '2030-01-07 14:00:00+00'),
	('hXIkPxBJNp6KTPZig-9qHhCUeKxpqIezbzsVvFEW2yw', 'reset', 's4', '01a2aefa-d81c-7673-b423-cab39f50ed81', 69, '2029-12-31 15:00:00+00');

INSERT INTO rollbook.secrets VALUES
	('identity-hashes', '\xac27a688243a84b4f94244ace80f5674b6049e25fe58c972a9dd5d1b906c4de5'),
	('oidc-logins', '\x3fd4b833c3273e3d46ea1a44d7c3f04dc48ac886539f1e54eaccf0120cda4f28'),
	('student-hashes', '\x211afe456153762ff85d60ef776867af258c1118eac10aa8cb4e2f0d920218db');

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
	('01a2aefa-d9e1-7d72-b3cd-0f68ca3ad906', 9, 'enrolment-closes:art', 'close-enrolment', 1, '{"courseId":"art"}', '{"actor":"admin-token","correlationId":"b4912224-7252-4a02-be33-aefd2f6e7493","causationId":"01a2aefa-be8d-77bb-8d8e-e5fc71db3d89","timed":true}', 'scheduled', '2030-02-01 00:00:00+00', NULL, NULL, NULL, false, NULL, 0, NULL, NULL, 0),
	('01a2aefa-d980-7c36-948a-dcc12a7158ea', 6, NULL, 'send-welcome-mail', 1, '{"studentId":"s6"}', '{"actor":"admin-token","correlationId":"9289e9f7-c288-498b-8fbd-16961d110fad","causationId":"01a2aefa-bd80-71d7-9ff2-fc81db1c3c31"}', 'refused', '2029-12-31 14:00:00+00', '2029-12-31 14:00:00+00', NULL, NULL, false, NULL, 1, 'student_withdrawn', 'Student "s6" has withdrawn. A registrar can reinstate them.', 0),
	('01a2aefa-d9e1-77da-81e5-52e9418ba0d9', 16, 'enrolment-closes:physics', 'close-enrolment', 1, '{"courseId":"physics"}', '{"actor":"admin-token","correlationId":"53e7256c-9091-4233-b86b-0847ec897330","causationId":"01a2aefa-d3b4-765e-96aa-d9842ce38172","timed":true}', 'scheduled', '2030-01-21 05:00:00+00', NULL, NULL, NULL, false, NULL, 0, NULL, NULL, 0),
	('01a2aefa-d9f5-75a3-b5af-60e252f266e9', 20, 'enrolment-closes:poetry', 'close-enrolment', 1, '{"courseId":"poetry"}', '{"actor":"admin-token","correlationId":"af6efe28-73c7-43c9-8e27-ce805603084f","causationId":"01a2aefa-d3d8-7145-969e-53798ee769b4","timed":true}', 'scheduled', '2030-01-21 05:00:00+00', NULL, NULL, NULL, false, NULL, 0, NULL, NULL, 0),
	('01a2aefa-d9f5-7c8c-a303-d1a74b782af7', 21, 'enrolment-closes:pottery', 'close-enrolment', 1, '{"courseId":"pottery"}', '{"actor":"admin-token","correlationId":"cc99139d-0970-4459-a5fc-a51fcde4968a","causationId":"01a2aefa-d3e9-7f62-bc0b-e0e4422ad2a8","timed":true}', 'scheduled', '2030-01-21 05:00:00+00', NULL, NULL, NULL, false, NULL, 0, NULL, NULL, 0),
	('01a2aefa-db23-751e-b045-d7458e631884', 23, 'offer-expires:5zORyCul8Oe3GJQP1TBCvAwXzre4kPye_WQOjodH3io', 'expire-offer', 1, '{"studentId":"s3","courseId":"maths"}', '{"actor":"system","correlationId":"d0947b2c-315d-43fa-9b38-a22a4b22a0f2","causationId":"01a2aefa-db1e-7b79-b926-3444b779d994","timed":true}', 'scheduled', '2030-01-02 14:00:00+00', NULL, NULL, NULL, false, NULL, 0, NULL, NULL, 0);

INSERT INTO rollbook.students_v1 VALUES
	('s2', 'Student s2', 'student s2', 's2@example.org', 'registered', '01a2aefa-bc7a-7b5e-ba55-104b391aeefe'),
	('s3', 'Student s3', 'student s3', 's3@example.org', 'registered', '01a2aefa-bcd1-73dc-8cdc-4571682a80ac'),
	('s4', 'Student s4', 'student s4', 's4@example.org', 'registered', '01a2aefa-bcfb-7b39-bf56-4e310347d81e'),
	('s1', 'Stüdent Ône', 'student one', 'one@example.org', 'registered', '01a2aefa-bdda-771a-9c17-6fe7c1e12634'),
	('s7', 'Student s7', 'student s7', NULL, 'registered', '01a2aefa-d4cf-7dfd-a01e-8da2043a95a6'),
	('s8', 'Student s8', 'student s8', NULL, 'registered', '01a2aefa-d8aa-7a5e-b83d-693a225a79a9'),
	('s6', 'Erased student', 'erased student', NULL, 'withdrawn', '01a2aefa-bd80-71d7-9ff2-fc81db1c3c31'),
	('s5', 'Student s5', 'student s5', 's5@example.org', 'withdrawn', '01a2aefa-bd3d-7d61-a301-d0a5e81c5c2f');

INSERT INTO rollbook.subject_keys VALUES
	('student:s1', '\x7f56a84ccba538acfa2380daa0f487892e5d96160b26de5b1810ff0dd0bf128eff4cd28e2aaf48e9770b5de0308b6be232c5954a7814d06aab9eeabf', 'b0e467b9cf46c4a6', NULL),
	('student:s2', '\xdf06ad354c3d86fa3ed64dccba4549b83df60489e3a6fdc9497d6be8cca484349871145532851e5b2bb18793a9493f0485f6cf32eee645fb4602a554', 'b0e467b9cf46c4a6', NULL),
	('student:s3', '\xd2babb138093881c27a62dde4df41f9ae55582930dc985cba6de79210629dd952aed63eff6471036050b136308fef94f3e18f699dd769370707ddc11', 'b0e467b9cf46c4a6', NULL),
	('student:s4', '\x2590b3a172a73106974fb251100b6c0dca527179d99bd17cfb0a1b24c44252a45e95edb23e83fcf6d8d7f05f0a210e270495c1c6e64dd60b764457ef', 'b0e467b9cf46c4a6', NULL),
	('student:s5', '\x401d636945eede4d7b7d01927e893548da24756dfc5364f9b364105f865a35e9e5dce4f02b2b5952536757c97e7d6eb677bd157f8f12b450b8bbf6ce', 'b0e467b9cf46c4a6', NULL),
	('account:01a2aefa-c40c-7c65-a156-81ed14be9226', '\x2a62d7ffb8ad26235d7fade8b1b83683444a402b7ab49f43d62110aea951049d59325fe1adfe95e816187df617583da2351383e31126e43cd452d43b', 'b0e467b9cf46c4a6', NULL),
	('student:s7', '\x00f6eb6944cfd57ff6cecda82ac17dbc3132b7f2341a9b328acf935f28a7900cb36919a9cb84b1cf4b25f81264bbe15c57f042d8e0d53794fa244a27', 'b0e467b9cf46c4a6', NULL),
	('account:01a2aefa-d50b-700a-abb3-c195f4467039', '\xef55e68064fff342d999c7b56d2f65d6cef942bcd81ee016564af6cc45cf71d60ea8be9d92fca4995f9752a536be3b34c9bfefffbcf7765f60126f92', 'b0e467b9cf46c4a6', NULL),
	('account:01a2aefa-d81c-7673-b423-cab39f50ed81', '\xb91042b516ddfc820e7b7b35df0f76aec294b435d77936e47f137f29c81edea35e03fc4f75c28050be7241c158a73d1aa679a09b2e53961231009c7c', 'b0e467b9cf46c4a6', NULL),
	('student:s8', '\xb6d3a900aa4749c747a649b11a8887dc5562e645f0b77332dc85e7b90f0055a274bdd20b5468b57ce96a25fe090bc90eaf284af36a121e7683267e9d', 'b0e467b9cf46c4a6', NULL),
	('account:01a2aefa-c822-76eb-8a8c-abe0f31d9ee9', NULL, NULL, '2029-12-31 12:00:00+00'),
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

SELECT pg_catalog.setval('rollbook.stored_commands_sequence_seq', 23, true);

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

