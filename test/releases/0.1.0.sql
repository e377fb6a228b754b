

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
    AS $$
BEGIN
  RAISE EXCEPTION 'The event log is append-only: % on % is refused', TG_OP, TG_TABLE_NAME
    USING ERRCODE = 'restrict_violation', HINT = 'Append an event that corrects the earlier one.';
END $$;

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
    personal jsonb DEFAULT '[]'::jsonb NOT NULL
)
WITH (fillfactor='20');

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
    resets_at timestamp with time zone NOT NULL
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
    error text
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

CREATE TABLE rollbook.waitlist_places_v1 (
    student_id text NOT NULL COLLATE pg_catalog."C",
    course_id text NOT NULL COLLATE pg_catalog."C",
    joined_at bigint NOT NULL,
    expires_at timestamp with time zone
);

ALTER TABLE ONLY rollbook.service_migrations ALTER COLUMN id SET DEFAULT nextval('rollbook.service_migrations_id_seq'::regclass);

ALTER TABLE ONLY rollbook.store_migrations ALTER COLUMN id SET DEFAULT nextval('rollbook.store_migrations_id_seq'::regclass);

INSERT INTO rollbook.accounts_v1 VALUES
	('01a2ab15-e7aa-7056-8507-c9d8e5f08ea2', 'one', 'Hj4Rrw34G0tcsk2VTdNuGQ', '["registrar", "student"]', 's1', false),
	('01a2ab15-ef49-708c-994e-10f1824ef397', 'erased', '', '["student"]', 's6', true);

INSERT INTO rollbook.checkpoints VALUES
	('daily-enrolment@1', 'daily-enrolment', 1, 'background-projector', 'active', NULL, 49, 0, '{"\"rollbook\".\"daily_enrolment_v1\""}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]'),
	('students@1', 'students', 1, 'inline-projector', 'active', NULL, 50, 0, '{"\"rollbook\".\"students_v1\""}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[{"kind": "student", "table": "\"rollbook\".\"students_v1\"", "idColumn": "student_id", "fallbacks": {"name": "Erased student", "email": null, "search_name": "erased student"}}]'),
	('courses@1', 'courses', 1, 'inline-projector', 'active', NULL, 50, 0, '{"\"rollbook\".\"courses_v1\""}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]'),
	('subscriptions@1', 'subscriptions', 1, 'inline-projector', 'active', NULL, 50, 0, '{"\"rollbook\".\"subscriptions_v1\""}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]'),
	('course-seats@1', 'course-seats', 1, 'inline-projector', 'active', NULL, 50, 0, '{"\"rollbook\".\"course_seats_v1\""}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]'),
	('waitlists@1', 'waitlists', 1, 'inline-projector', 'active', NULL, 50, 0, '{"\"rollbook\".\"waitlist_places_v1\""}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]'),
	('welcome', 'welcome', 1, 'saga', 'active', NULL, 49, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]'),
	('mail', 'mail', 1, 'handler', 'active', NULL, 49, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]'),
	('accounts@1', 'accounts', 1, 'inline-projector', 'active', NULL, 50, 0, '{"\"rollbook\".\"accounts_v1\""}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[{"kind": "account", "table": "\"rollbook\".\"accounts_v1\"", "idColumn": "account_id", "fallbacks": {"username": "erased", "username_hash": ""}}]'),
	('releases', 'releases', 1, 'saga', 'active', NULL, 49, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]'),
	('seat-offers', 'seat-offers', 1, 'saga', 'active', NULL, 49, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]'),
	('enrolment-windows', 'enrolment-windows', 1, 'saga', 'active', NULL, 49, 0, '{}', 0, NULL, NULL, NULL, '{}', NULL, NULL, '[]');

INSERT INTO rollbook.course_seats_v1 VALUES
	('art', 5, 0, 0, 0),
	('maths', 2, 1, 1, 1),
	('chess', 5, 0, 0, 0),
	('latin', 5, 1, 0, 0);

INSERT INTO rollbook.courses_v1 VALUES
	('art', 'art', 'art', 5, NULL, '2029-12-31T13:00:00.000Z', '2030-02-01T00:00:00.000Z', NULL),
	('maths', 'Mathematics', 'mathematics', 2, 'spring', NULL, NULL, NULL),
	('chess', 'chess', 'chess', 5, NULL, NULL, NULL, 'cancelled'),
	('latin', 'latin', 'latin', 5, NULL, NULL, '2029-12-31T13:00:00.000Z', 'closed');

INSERT INTO rollbook.credentials VALUES
	('01a2ab15-e7aa-7056-8507-c9d8e5f08ea2', '$scrypt$ln=15,r=8,p=3$idXIXBnybo6VMvqW1AG+XA$gz2NGzyKduUdQxcDpZ8648ep5KBwhYWVHzr4IrPmZqQ');

INSERT INTO rollbook.daily_enrolment_v1 VALUES
	('maths', '2029-12-31', 2, 1),
	('chess', '2029-12-31', 1, 1),
	('latin', '2029-12-31', 2, 1);

INSERT INTO rollbook.event_tags VALUES
	(1, 'student:s1', 'student.registered'),
	(1, 'email:osaAYYo67mrHb-IOcobxGQ', 'student.registered'),
	(2, 'student:s2', 'student.registered'),
	(2, 'email:c04y5e9ChDvaDSpsOZPsAA', 'student.registered'),
	(3, 'student:s3', 'student.registered'),
	(3, 'email:ny-Pwmaskm3EW8quhCuRhw', 'student.registered'),
	(4, 'student:s4', 'student.registered'),
	(4, 'email:yPobD4UgxnW6epNmEibleQ', 'student.registered'),
	(5, 'student:s5', 'student.registered'),
	(5, 'email:bDbGq0rNuwqabnBB0rydfw', 'student.registered'),
	(6, 'student:s6', 'student.registered'),
	(6, 'email:D4wgx0HlNqVfpqMGd8NRaQ', 'student.registered'),
	(7, 'student:s1', 'student.renamed'),
	(8, 'student:s1', 'student.email-changed'),
	(8, 'email:EhmQoP2v6rFI_m0helId2Q', 'student.email-changed'),
	(8, 'email:osaAYYo67mrHb-IOcobxGQ', 'student.email-changed'),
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
	(26, 'account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2', 'account.created'),
	(26, 'username:Hj4Rrw34G0tcsk2VTdNuGQ', 'account.created'),
	(26, 'owner:s1', 'account.created'),
	(27, 'account:01a2ab15-ef49-708c-994e-10f1824ef397', 'account.created'),
	(27, 'username:IQm-DwFOcmiiJoX3QksyiQ', 'account.created'),
	(27, 'owner:s6', 'account.created'),
	(28, 'account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2', 'account.roles-changed'),
	(29, 'account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2', 'account.disabled'),
	(30, 'account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2', 'account.login-denied'),
	(31, 'account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2', 'account.enabled'),
	(32, 'account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2', 'account.password-changed'),
	(33, 'account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2', 'account.password-rehashed'),
	(34, 'account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2', 'account.logged-in'),
	(35, 'account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2', 'account.logged-out'),
	(36, 'student:s6', 'student.withdrawn'),
	(37, 'student:s6', 'student.erased'),
	(37, 'email:D4wgx0HlNqVfpqMGd8NRaQ', 'student.erased'),
	(38, 'account:01a2ab15-ef49-708c-994e-10f1824ef397', 'account.disabled'),
	(39, 'account:01a2ab15-ef49-708c-994e-10f1824ef397', 'account.erased'),
	(39, 'username:IQm-DwFOcmiiJoX3QksyiQ', 'account.erased'),
	(40, 'course:art', 'course.enrolment-opened'),
	(41, 'course:latin', 'course.enrolment-closed'),
	(42, 'student:s3', 'waitlist.seat-offered'),
	(42, 'course:maths', 'waitlist.seat-offered'),
	(43, 'student:s1', 'student.welcomed'),
	(44, 'student:s1', 'student.unsubscribed'),
	(44, 'course:chess', 'student.unsubscribed'),
	(45, 'student:s2', 'student.welcomed'),
	(46, 'student:s3', 'student.welcomed'),
	(47, 'student:s4', 'student.welcomed'),
	(48, 'student:s5', 'student.welcomed'),
	(49, 'student:s6', 'student.unsubscribed'),
	(49, 'course:latin', 'student.unsubscribed'),
	(50, 'student:s5', 'student.withdrawn');

INSERT INTO rollbook.events VALUES
	(1, '01a2ab15-cee0-722b-86b9-32560e4dad31', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s1,email:osaAYYo67mrHb-IOcobxGQ}', '{"studentId":"s1","name":{"$personal":{"subject":"student:s1","cipher":"hH9W6iWCEO29bClFwz8fyNB0hf92EbiBLo3TH9kbWbbCXVZSThkmDA","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s1","cipher":"pzxgyfItA11hyMIPzT5RnBZEgrcMASqbuvJCEqbyVv8MLWRlGCINgYO90tY","fallback":null}},"mailboxHash":"osaAYYo67mrHb-IOcobxGQ"}', '{"actor": "admin-token", "command": "register-student", "causationId": "f45b4a62-ed4a-4eeb-8361-730582473825", "correlationId": "f45b4a62-ed4a-4eeb-8361-730582473825"}'),
	(2, '01a2ab15-d043-760e-95ba-bf8a1e78a137', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s2,email:c04y5e9ChDvaDSpsOZPsAA}', '{"studentId":"s2","name":{"$personal":{"subject":"student:s2","cipher":"lOqzmHIKGGH5aI-qVBbRKaDoNCbpixwZizwudhIOFo_y1b2XdgbDcQ","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s2","cipher":"xscu75BDrQuvi6wpsNJ4qpcKWn2somkL8IV-4AYO_bNJUpwI3WcaYuBZwoY","fallback":null}},"mailboxHash":"c04y5e9ChDvaDSpsOZPsAA"}', '{"actor": "admin-token", "command": "register-student", "causationId": "51c44342-665a-4a71-97fd-5140dbafbed9", "correlationId": "51c44342-665a-4a71-97fd-5140dbafbed9"}'),
	(3, '01a2ab15-d0c5-72db-a56e-fa3c7b67b1d1', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s3,email:ny-Pwmaskm3EW8quhCuRhw}', '{"studentId":"s3","name":{"$personal":{"subject":"student:s3","cipher":"XgrFieNturqo2K9PSKTneh_c_4DssYFPASWUcE6nHxdyWMjWbMjOYg","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s3","cipher":"z5TtGjBH7jSU9-G8mbthEI5tIQPvSLxzRTUoT8xsfIiRZ6D2_m0coAf2VwU","fallback":null}},"mailboxHash":"ny-Pwmaskm3EW8quhCuRhw"}', '{"actor": "admin-token", "command": "register-student", "causationId": "5b021f6a-8e07-4763-85ec-3c03a42e707a", "correlationId": "5b021f6a-8e07-4763-85ec-3c03a42e707a"}'),
	(4, '01a2ab15-d12f-7799-898a-f9c547b648b9', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s4,email:yPobD4UgxnW6epNmEibleQ}', '{"studentId":"s4","name":{"$personal":{"subject":"student:s4","cipher":"He8uTqj2MXsiQVRXEbmEpth-DswmMzf6Vk99BCjldarhQFaYX2_fiQ","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s4","cipher":"QR-LMLRrU32UoLEo5X_EeGLpJwmstbbegSzn-qKcVFwgB1AtTGT-PX0ihsU","fallback":null}},"mailboxHash":"yPobD4UgxnW6epNmEibleQ"}', '{"actor": "admin-token", "command": "register-student", "causationId": "d7c811ea-d06f-46b6-ab6d-2d5ade60d7ca", "correlationId": "d7c811ea-d06f-46b6-ab6d-2d5ade60d7ca"}'),
	(5, '01a2ab15-d240-71f1-9903-79a5494690f3', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s5,email:bDbGq0rNuwqabnBB0rydfw}', '{"studentId":"s5","name":{"$personal":{"subject":"student:s5","cipher":"0FiHLohrSwpLLfbcUCj_UbrPQOg7YnwQqmL56_7oTDsjOIUsIfDTLQ","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s5","cipher":"uOxz6Up53bewA2--oAiryno_JZ731y2OUBZFdW7pGkcFMbILYW4cK86v0Sw","fallback":null}},"mailboxHash":"bDbGq0rNuwqabnBB0rydfw"}', '{"actor": "admin-token", "command": "register-student", "causationId": "2316c3dd-7efb-489f-9047-c4a6f1d31335", "correlationId": "2316c3dd-7efb-489f-9047-c4a6f1d31335"}'),
	(6, '01a2ab15-d327-719b-877c-cd85635b6d87', '2029-12-31 12:00:00+00', NULL, 1, 'student.registered', '{student:s6,email:D4wgx0HlNqVfpqMGd8NRaQ}', '{"studentId":"s6","name":{"$personal":{"subject":"student:s6","cipher":"Fr_iraflEvdxv-_pD3O9Wqj4LxVUvgSczEfgr2n2h4DEBuanewTFLA","fallback":"Erased student"}},"email":{"$personal":{"subject":"student:s6","cipher":"PFOXWiQGuL4qOTNkiXnremxlXDXiHOsmwF5WR73M5pS2ez19mXtKFycyyDE","fallback":null}},"mailboxHash":"D4wgx0HlNqVfpqMGd8NRaQ"}', '{"actor": "admin-token", "command": "register-student", "causationId": "870a41e7-7bcb-4bf8-b3a5-23b8a6b86124", "correlationId": "870a41e7-7bcb-4bf8-b3a5-23b8a6b86124"}'),
	(7, '01a2ab15-d412-72c4-90c4-32698b0bf5f9', '2029-12-31 12:00:00+00', NULL, 1, 'student.renamed', '{student:s1}', '{"studentId":"s1","name":{"$personal":{"subject":"student:s1","cipher":"OruOAxcB3kiR9jjVKkKhl5p8KhVY5SDCttr84KQNn2mZjz9ttEooJe149g","fallback":"Erased student"}}}', '{"actor": "admin-token", "command": "change-student", "causationId": "d237926f-e526-49b6-ae54-f7d426c8e54d", "correlationId": "d237926f-e526-49b6-ae54-f7d426c8e54d"}'),
	(8, '01a2ab15-d412-72c4-90c4-373eb0074bff', '2029-12-31 12:00:00+00', NULL, 1, 'student.email-changed', '{student:s1,email:EhmQoP2v6rFI_m0helId2Q,email:osaAYYo67mrHb-IOcobxGQ}', '{"studentId":"s1","email":{"$personal":{"subject":"student:s1","cipher":"yClDeNnP-J8nrueAUGmhmeIMewOg__QSuaEokI2AMJMnnQguRKa4YRzoLVlb","fallback":null}},"mailboxHash":"EhmQoP2v6rFI_m0helId2Q","formerMailboxHash":"osaAYYo67mrHb-IOcobxGQ"}', '{"actor": "admin-token", "command": "change-student", "causationId": "d237926f-e526-49b6-ae54-f7d426c8e54d", "correlationId": "d237926f-e526-49b6-ae54-f7d426c8e54d"}'),
	(9, '01a2ab15-d4da-71b9-b5d8-4b4adc462c8a', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:maths}', '{"courseId":"maths","name":"maths","capacity":1,"term":"spring","opensAt":null,"closesAt":null}', '{"actor": "admin-token", "command": "define-course", "causationId": "024fe45e-57ca-4f7f-8a23-c793c1c104b5", "correlationId": "024fe45e-57ca-4f7f-8a23-c793c1c104b5"}'),
	(10, '01a2ab15-d541-731a-bd33-817ac404e3c0', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:art}', '{"courseId":"art","name":"art","capacity":5,"term":null,"opensAt":"2029-12-31T13:00:00.000Z","closesAt":"2030-02-01T00:00:00.000Z"}', '{"actor": "admin-token", "command": "define-course", "causationId": "8d64b63a-bec3-4f6e-8c06-5a3f7873ba79", "correlationId": "8d64b63a-bec3-4f6e-8c06-5a3f7873ba79"}'),
	(11, '01a2ab15-d5df-7191-842e-23626108e6e4', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:latin}', '{"courseId":"latin","name":"latin","capacity":5,"term":null,"opensAt":null,"closesAt":"2029-12-31T13:00:00.000Z"}', '{"actor": "admin-token", "command": "define-course", "causationId": "bc08dfb6-4ad3-43f5-b550-9d3412a881d9", "correlationId": "bc08dfb6-4ad3-43f5-b550-9d3412a881d9"}'),
	(12, '01a2ab15-d62f-71b9-a010-bcbc3ad34c96', '2029-12-31 12:00:00+00', NULL, 1, 'course.defined', '{course:chess}', '{"courseId":"chess","name":"chess","capacity":5,"term":null,"opensAt":null,"closesAt":null}', '{"actor": "admin-token", "command": "define-course", "causationId": "6a77ee17-f7f5-420b-9e2b-ac42fd18c8d3", "correlationId": "6a77ee17-f7f5-420b-9e2b-ac42fd18c8d3"}'),
	(13, '01a2ab15-d685-7043-9ebb-de9a9fd1f7ff', '2029-12-31 12:00:00+00', NULL, 1, 'course.renamed', '{course:maths}', '{"courseId":"maths","name":"Mathematics"}', '{"actor": "admin-token", "command": "rename-course", "causationId": "0156d8a1-705c-455c-b22c-909b0ae889a8", "correlationId": "0156d8a1-705c-455c-b22c-909b0ae889a8"}'),
	(14, '01a2ab15-d6fe-736c-9371-50ab7dd6a073', '2029-12-31 12:00:00+00', NULL, 1, 'course.capacity-changed', '{course:maths}', '{"courseId":"maths","capacity":2,"formerCapacity":1}', '{"actor": "admin-token", "command": "change-course-capacity", "causationId": "70623ef7-7b9a-4a16-af8b-0104cb990be7", "correlationId": "70623ef7-7b9a-4a16-af8b-0104cb990be7"}'),
	(15, '01a2ab15-d78a-71b0-a1da-c798f919a589', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s1,course:maths}', '{"studentId":"s1","courseId":"maths","term":"spring"}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "3c2eacf8-457b-4031-87ee-a52cf06efe8c", "correlationId": "3c2eacf8-457b-4031-87ee-a52cf06efe8c"}'),
	(16, '01a2ab15-d83b-759e-9b82-5ce9ff43da36', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s2,course:maths}', '{"studentId":"s2","courseId":"maths","term":"spring"}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "81643c3e-3dba-4f4a-84c2-af79d47e4b14", "correlationId": "81643c3e-3dba-4f4a-84c2-af79d47e4b14"}'),
	(17, '01a2ab15-d8ce-767a-af82-48534af8912f', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s5,course:latin}', '{"studentId":"s5","courseId":"latin","term":null}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "9e9d5a52-66ec-4f31-a6aa-5db44ab928be", "correlationId": "9e9d5a52-66ec-4f31-a6aa-5db44ab928be"}'),
	(18, '01a2ab15-d955-71c9-888f-ee44d2fd8a65', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s6,course:latin}', '{"studentId":"s6","courseId":"latin","term":null}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "47914387-7883-4cfc-9e3b-7a7ad626ceae", "correlationId": "47914387-7883-4cfc-9e3b-7a7ad626ceae"}'),
	(19, '01a2ab15-da2a-7189-a5f1-b29559f1ce26', '2029-12-31 12:00:00+00', NULL, 1, 'student.subscribed', '{student:s1,course:chess}', '{"studentId":"s1","courseId":"chess","term":null}', '{"actor": "admin-token", "command": "subscribe-student", "causationId": "affe21eb-26ed-4f54-93f8-52a56cc1ce84", "correlationId": "affe21eb-26ed-4f54-93f8-52a56cc1ce84"}'),
	(20, '01a2ab15-da9f-716a-9835-5948f330651d', '2029-12-31 12:00:00+00', NULL, 1, 'waitlist.joined', '{student:s3,course:maths}', '{"studentId":"s3","courseId":"maths"}', '{"actor": "admin-token", "command": "join-waitlist", "causationId": "2615e5cc-ff91-4caa-be62-49fbb120bd0c", "correlationId": "2615e5cc-ff91-4caa-be62-49fbb120bd0c"}'),
	(21, '01a2ab15-dabe-70d9-8c4d-ef66f26fd4b7', '2029-12-31 12:00:00+00', NULL, 1, 'waitlist.joined', '{student:s4,course:maths}', '{"studentId":"s4","courseId":"maths"}', '{"actor": "admin-token", "command": "join-waitlist", "causationId": "e695439c-02c6-464f-8efc-18f972e94fba", "correlationId": "e695439c-02c6-464f-8efc-18f972e94fba"}'),
	(22, '01a2ab15-db16-75c7-a648-0919361f4909', '2029-12-31 12:00:00+00', NULL, 1, 'waitlist.joined', '{student:s5,course:maths}', '{"studentId":"s5","courseId":"maths"}', '{"actor": "admin-token", "command": "join-waitlist", "causationId": "3a5043b6-6207-4916-8fea-28101b715018", "correlationId": "3a5043b6-6207-4916-8fea-28101b715018"}'),
	(23, '01a2ab15-dbcc-7191-ac0a-32c8f827a66c', '2029-12-31 12:00:00+00', NULL, 1, 'waitlist.left', '{student:s5,course:maths}', '{"studentId":"s5","courseId":"maths","status":"waiting","reason":"left"}', '{"actor": "admin-token", "command": "leave-waitlist", "causationId": "4a5f7378-4955-43ef-b6e1-c840f654481c", "correlationId": "4a5f7378-4955-43ef-b6e1-c840f654481c"}'),
	(24, '01a2ab15-dc32-7423-b755-44f9a27a04fc', '2029-12-31 12:00:00+00', NULL, 1, 'student.unsubscribed', '{student:s2,course:maths}', '{"studentId":"s2","courseId":"maths","reason":"dropped","waiting":2}', '{"actor": "admin-token", "command": "unsubscribe-student", "causationId": "904b83ee-af95-4c22-b9cb-3a24079d96c4", "correlationId": "904b83ee-af95-4c22-b9cb-3a24079d96c4"}'),
	(25, '01a2ab15-dc74-73ff-af15-2740e3e6dc0c', '2029-12-31 12:00:00+00', NULL, 1, 'course.cancelled', '{course:chess}', '{"courseId":"chess"}', '{"actor": "admin-token", "command": "cancel-course", "causationId": "72fa7fbb-d613-46d4-b817-9952f14665d2", "correlationId": "72fa7fbb-d613-46d4-b817-9952f14665d2"}'),
	(26, '01a2ab15-e818-7023-bb30-b7cda3200a6b', '2029-12-31 12:00:00+00', NULL, 1, 'account.created', '{account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2,username:Hj4Rrw34G0tcsk2VTdNuGQ,owner:s1}', '{"accountId":"01a2ab15-e7aa-7056-8507-c9d8e5f08ea2","username":{"$personal":{"subject":"account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2","cipher":"veYMF2IaLUODXCbl4J_FtRdJAzj6oAcVRc_SLQGG55z1","fallback":"erased"}},"usernameHash":"Hj4Rrw34G0tcsk2VTdNuGQ","roles":["student"],"studentId":"s1"}', '{"actor": "admin-token", "command": "create-account", "causationId": "71fbeec8-9f1d-4121-807c-fec68bd67c36", "correlationId": "71fbeec8-9f1d-4121-807c-fec68bd67c36"}'),
	(27, '01a2ab15-ef76-76bd-86d2-96a7f825c9a3', '2029-12-31 12:00:00+00', NULL, 1, 'account.created', '{account:01a2ab15-ef49-708c-994e-10f1824ef397,username:IQm-DwFOcmiiJoX3QksyiQ,owner:s6}', '{"accountId":"01a2ab15-ef49-708c-994e-10f1824ef397","username":{"$personal":{"subject":"account:01a2ab15-ef49-708c-994e-10f1824ef397","cipher":"_JZiR5tz1t2cLaocLEivLeSPcIIA3TweoLk75FZTt81O","fallback":"erased"}},"usernameHash":"IQm-DwFOcmiiJoX3QksyiQ","roles":["student"],"studentId":"s6"}', '{"actor": "admin-token", "command": "create-account", "causationId": "4f3314be-f1c9-41cb-a3cd-77efab378cf0", "correlationId": "4f3314be-f1c9-41cb-a3cd-77efab378cf0"}'),
	(28, '01a2ab15-f019-70d9-8259-81d21c2853ae', '2029-12-31 12:00:00+00', NULL, 1, 'account.roles-changed', '{account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2}', '{"accountId":"01a2ab15-e7aa-7056-8507-c9d8e5f08ea2","roles":["registrar","student"]}', '{"actor": "admin-token", "command": "change-account-roles", "causationId": "71dc5e97-603f-4079-b85c-4f7c3952eede", "correlationId": "71dc5e97-603f-4079-b85c-4f7c3952eede"}'),
	(29, '01a2ab15-f0aa-737f-8a85-23d85c713da7', '2029-12-31 12:00:00+00', NULL, 1, 'account.disabled', '{account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2}', '{"accountId":"01a2ab15-e7aa-7056-8507-c9d8e5f08ea2"}', '{"actor": "admin-token", "command": "disable-account", "causationId": "1c89fc79-6fb7-4895-943c-5f822b5dc5be", "correlationId": "1c89fc79-6fb7-4895-943c-5f822b5dc5be"}'),
	(30, '01a2ab15-fc9a-7698-a0a9-70b0efeb8872', '2029-12-31 12:00:00+00', NULL, 1, 'account.login-denied', '{account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2}', '{"accountId":"01a2ab15-e7aa-7056-8507-c9d8e5f08ea2","reason":"disabled"}', '{"actor": "anonymous", "command": "log-in", "causationId": "7fdf7e8c-ca80-453e-8eb1-92af7057d482", "correlationId": "7fdf7e8c-ca80-453e-8eb1-92af7057d482"}'),
	(31, '01a2ab15-fd41-768c-bd51-78056a94aec8', '2029-12-31 12:00:00+00', NULL, 1, 'account.enabled', '{account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2}', '{"accountId":"01a2ab15-e7aa-7056-8507-c9d8e5f08ea2"}', '{"actor": "admin-token", "command": "enable-account", "causationId": "774e7801-984c-4bd0-ac5b-7802a94c03c0", "correlationId": "774e7801-984c-4bd0-ac5b-7802a94c03c0"}'),
	(32, '01a2ab16-0566-70eb-9f2d-b3131a6a6e58', '2029-12-31 12:00:00+00', NULL, 1, 'account.password-changed', '{account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2}', '{"accountId":"01a2ab15-e7aa-7056-8507-c9d8e5f08ea2"}', '{"actor": "admin-token", "command": "reset-password", "causationId": "19495d56-fbf0-4d79-acb3-9007309c2025", "correlationId": "19495d56-fbf0-4d79-acb3-9007309c2025"}'),
	(33, '01a2ab16-0d2b-774a-ae51-a72c1316e2bc', '2029-12-31 12:00:00+00', NULL, 1, 'account.password-rehashed', '{account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2}', '{"accountId":"01a2ab15-e7aa-7056-8507-c9d8e5f08ea2"}', '{"actor": "account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2", "command": "log-in", "causationId": "ce0939d4-7b69-48bf-8d89-3511d2449d8b", "correlationId": "ce0939d4-7b69-48bf-8d89-3511d2449d8b"}'),
	(34, '01a2ab16-0d4b-73d5-a591-18fc7db367b6', '2029-12-31 12:00:00+00', NULL, 1, 'account.logged-in', '{account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2}', '{"accountId":"01a2ab15-e7aa-7056-8507-c9d8e5f08ea2","sessionId":"01a2ab16-0d2c-747a-b01a-5d47a5cbeffa","expiresAt":"2030-01-01T00:00:00.000Z"}', '{"actor": "account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2", "command": "log-in", "causationId": "ce0939d4-7b69-48bf-8d89-3511d2449d8b", "correlationId": "ce0939d4-7b69-48bf-8d89-3511d2449d8b"}'),
	(35, '01a2ab16-0dd9-7196-80a8-e2fe9ec245c4', '2029-12-31 12:00:00+00', NULL, 1, 'account.logged-out', '{account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2}', '{"accountId":"01a2ab15-e7aa-7056-8507-c9d8e5f08ea2","sessionId":"01a2ab16-0d2c-747a-b01a-5d47a5cbeffa"}', '{"actor": "account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2", "command": "log-out", "causationId": "2a7f8527-4083-4752-8791-ccb0e140e19e", "correlationId": "2a7f8527-4083-4752-8791-ccb0e140e19e"}'),
	(36, '01a2ab16-0df9-74e8-9c8d-78930cbff918', '2029-12-31 12:00:00+00', NULL, 1, 'student.withdrawn', '{student:s6}', '{"studentId":"s6"}', '{"actor": "admin-token", "command": "erase-student", "causationId": "d990b255-23c0-4418-918d-756f8ecc6570", "correlationId": "d990b255-23c0-4418-918d-756f8ecc6570"}'),
	(37, '01a2ab16-0e06-718d-b431-88b3a4ad55d9', '2029-12-31 12:00:00+00', NULL, 1, 'student.erased', '{student:s6,email:D4wgx0HlNqVfpqMGd8NRaQ}', '{"studentId":"s6","formerMailboxHash":"D4wgx0HlNqVfpqMGd8NRaQ"}', '{"actor": "admin-token", "command": "erase-student", "causationId": "d990b255-23c0-4418-918d-756f8ecc6570", "correlationId": "d990b255-23c0-4418-918d-756f8ecc6570"}'),
	(38, '01a2ab16-0e48-76de-92f6-626f3677cbfc', '2029-12-31 12:00:00+00', NULL, 1, 'account.disabled', '{account:01a2ab15-ef49-708c-994e-10f1824ef397}', '{"accountId":"01a2ab15-ef49-708c-994e-10f1824ef397"}', '{"actor": "admin-token", "causationId": "01a2ab16-0e06-718d-b431-88b3a4ad55d9", "correlationId": "d990b255-23c0-4418-918d-756f8ecc6570"}'),
	(39, '01a2ab16-0e48-76de-92f6-653c9b82dd9b', '2029-12-31 12:00:00+00', NULL, 1, 'account.erased', '{account:01a2ab15-ef49-708c-994e-10f1824ef397,username:IQm-DwFOcmiiJoX3QksyiQ}', '{"accountId":"01a2ab15-ef49-708c-994e-10f1824ef397","usernameHash":"IQm-DwFOcmiiJoX3QksyiQ"}', '{"actor": "admin-token", "causationId": "01a2ab16-0e06-718d-b431-88b3a4ad55d9", "correlationId": "d990b255-23c0-4418-918d-756f8ecc6570"}'),
	(40, '01a2ab16-1313-77bb-a671-3bffeb86416f', '2029-12-31 14:00:00+00', NULL, 1, 'course.enrolment-opened', '{course:art}', '{"courseId":"art"}', '{"actor": "admin-token", "command": "open-enrolment", "causationId": "01a2ab15-d541-731a-bd33-817ac404e3c0", "correlationId": "8d64b63a-bec3-4f6e-8c06-5a3f7873ba79"}'),
	(41, '01a2ab16-1313-77bb-a671-3f07aa03e1e0', '2029-12-31 14:00:00+00', NULL, 1, 'course.enrolment-closed', '{course:latin}', '{"courseId":"latin"}', '{"actor": "admin-token", "command": "close-enrolment", "causationId": "01a2ab15-d5df-7191-842e-23626108e6e4", "correlationId": "bc08dfb6-4ad3-43f5-b550-9d3412a881d9"}'),
	(42, '01a2ab16-1313-77bb-a671-42f7c9bc09ed', '2029-12-31 14:00:00+00', NULL, 1, 'waitlist.seat-offered', '{student:s3,course:maths}', '{"studentId":"s3","courseId":"maths","expiresAt":"2030-01-02T14:00:00.000Z"}', '{"actor": "admin-token", "command": "offer-seats", "causationId": "01a2ab15-d6fe-736c-9371-50ab7dd6a073", "correlationId": "70623ef7-7b9a-4a16-af8b-0104cb990be7"}'),
	(43, '01a2ab16-1314-73cf-8739-82c793b728d9', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s1}', '{"studentId":"s1"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2ab15-cee0-722b-86b9-32560e4dad31", "correlationId": "f45b4a62-ed4a-4eeb-8361-730582473825"}'),
	(44, '01a2ab16-1314-73cf-8739-86fe7811561f', '2029-12-31 14:00:00+00', NULL, 1, 'student.unsubscribed', '{student:s1,course:chess}', '{"studentId":"s1","courseId":"chess","reason":"course_cancelled","waiting":0}', '{"actor": "admin-token", "command": "release-place", "causationId": "01a2ab15-dc74-73ff-af15-2740e3e6dc0c", "correlationId": "72fa7fbb-d613-46d4-b817-9952f14665d2"}'),
	(45, '01a2ab16-1314-73cf-8739-8b09b543b6e6', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s2}', '{"studentId":"s2"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2ab15-d043-760e-95ba-bf8a1e78a137", "correlationId": "51c44342-665a-4a71-97fd-5140dbafbed9"}'),
	(46, '01a2ab16-1314-73cf-8739-8dc48ddf54a8', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s3}', '{"studentId":"s3"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2ab15-d0c5-72db-a56e-fa3c7b67b1d1", "correlationId": "5b021f6a-8e07-4763-85ec-3c03a42e707a"}'),
	(47, '01a2ab16-1314-73cf-8739-91820414701c', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s4}', '{"studentId":"s4"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2ab15-d12f-7799-898a-f9c547b648b9", "correlationId": "d7c811ea-d06f-46b6-ab6d-2d5ade60d7ca"}'),
	(48, '01a2ab16-1314-73cf-8739-95c6db953603', '2029-12-31 14:00:00+00', NULL, 1, 'student.welcomed', '{student:s5}', '{"studentId":"s5"}', '{"actor": "admin-token", "command": "send-welcome-mail", "causationId": "01a2ab15-d240-71f1-9903-79a5494690f3", "correlationId": "2316c3dd-7efb-489f-9047-c4a6f1d31335"}'),
	(49, '01a2ab16-1314-73cf-8739-9af3f61b6632', '2029-12-31 14:00:00+00', NULL, 1, 'student.unsubscribed', '{student:s6,course:latin}', '{"studentId":"s6","courseId":"latin","reason":"student_withdrawn","waiting":0}', '{"actor": "admin-token", "command": "release-place", "causationId": "01a2ab16-0df9-74e8-9c8d-78930cbff918", "correlationId": "d990b255-23c0-4418-918d-756f8ecc6570"}'),
	(50, '01a2ab16-1726-714c-a09a-a09f61d36f51', '2029-12-31 14:00:00+00', NULL, 1, 'student.withdrawn', '{student:s5}', '{"studentId":"s5"}', '{"actor": "admin-token", "command": "withdraw-student", "causationId": "e428261e-edbf-410d-b25a-f02c9fb31828", "correlationId": "e428261e-edbf-410d-b25a-f02c9fb31828"}');

INSERT INTO rollbook.idempotency_keys VALUES
	('admin-token', 'register-s1', '', '{"subjects":["student:s1"],"cipher":"SlBesMPvJ8IFPRjFWHaWcKuxuxkca4RVKv-ICKGkRZwUF9nbK3vUOp02VNoBJvXd27RQliyMGo3BEX8AgmtIerNucmjq2LDfKtciBJTsfsIGZLvpyxYeliFgBpLngSTl81B63UdbmVggSp4KunaHNOUOIEyguIGgpSmoaw6_oH9j6WBEKAwMj9tVjCnzOJCoDYefC1DLywA6lbclk2luM2JkHIx0eSHAZzStuAu095uN0JQuPh_ae6PTPGK26kc"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s2', '', '{"subjects":["student:s2"],"cipher":"rj6oXf31doRrjmdjTStbIPY9gkqu4Au21MdvFS8G0lYBf-zMAL5-d5W50oERGC4j3hYaN7EenocW3xEDfqJDo8VBZspadddIfYJK-vHiIfhzeBEfeujxfOb-btlO1NJREBQ8-HHjum7vWPZv8jYZkP_X3CO33fCOUbFEhnt05rLewAk7tPcebaq8g8wRJoQbB2a6DaY0HoEl0MvN-ii8KlNWjVuqwlMvD68LHXnfTxk55oLtEnPrVznse6o04n8"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s3', '', '{"subjects":["student:s3"],"cipher":"6l0l6nlJrHlw64i-LLpJeHmP0aLxHKieleriSDUNDCyTUMtwuUVr4GqBkjsMbYIlmcSRvBYIekjdi-CXKOCziaBlm-cNlChLXJUXoqLkBSZaKcOzXpKsiGhEy1JxffRb_tgpyRJWQuFEOsCaQzS8gtNyhF2zkskZqgq6cOBiXt1H8XBzHXtI3yTGianKXzHqfcFnJwzc0zHWByp5t4qMlc3iKFq5lN6MZUXXHPL9WOYJSq6O0n45ExEM-PV_ZB8"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s4', '', '{"subjects":["student:s4"],"cipher":"EXvs7stQdQWBhk_Ufj_mU-SDK4_c6fQygv7a52mo8QtKi1338Wp7C4ORisgr5ARklHgGPjP610wMAdVUpEgUsRAZdwWwFv_Wf4occkG5URqrbF2kt0XnhlOTsKmZkFm_35q9cCAGBI3NVSxu-J7iIIMTi2pPbczR0NlBXqEEEgLXLhSPmVR4n1fJLQ9Ox0P-56joLDb9arSsHJip8pJ2BM89ql4i6aknGj-ggyVVXPjhsJSCl0lRmS7YEero9eU"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s5', '', '{"subjects":["student:s5"],"cipher":"r2yIMK0FcIvbTe7mMNxsmqTatE5a3PaFMdNrPYaDWxjPMOjMTQVgyJPoE_aYJS9YkwSKBG-NDNNgDp7K-OKFGoacArnCc-cjaOYVDKOP8Ghbzdk7kzYAHdP0S4LGmEnOnM9VUEQZRYVyQqVCWBM_Ysz-GE35gyhQoCUwOc_XgMBwRPRw0EFcdN50cuJh4E3A3L0yRjBHxfLjXkJN5JQp0CzLtS1_rWAfYviPTsUdTnQqSKwbzU2OczJH5cXlXjA"}', '2029-12-31 12:00:00+00'),
	('admin-token', 'register-s6', '', '{"subjects":["student:s6"],"cipher":"b-30rIMGIGoiup-cnoPlqcaKUTTUCOJUi6W0aOEzmU6Egi2vqgHTx2b2Ax8Kxs4q6cLfF-Y40pXDnxa11y0EQ8F23FKB1kiM0CCunnIfgMRxICzlWUOtkhkkGF1r3w8eaOCybedI_WlDZVzNbvCEmhbLL5JYZ_occfKjbbKzly04W3EYkqYxAPTg-ZoJEtchytQS4aaGUKF-IN-LDh2c4D3w2dNLW3H-4zehKzNGajn1vyEBWpmedol1R1JTZQc"}', '2029-12-31 12:00:00+00');

INSERT INTO rollbook.login_attempts VALUES
	('LuOigsuMp6ZYrZB_d6exng', 1, '2029-12-31 12:15:00+00'),
	('ry6tkayuyIpDl2A0iQmtRg', 1, '2029-12-31 12:15:00+00'),
	('P98J76Pfm3nVyQ7qzmfafw', 1, '2029-12-31 12:15:00+00');

INSERT INTO rollbook.secrets VALUES
	('identity-hashes', '\x3c921a7abb8de7a97c216bf8f98aa175675221984d6e9b53b41fc56454f4ee91'),
	('student-hashes', '\x9832c12b40ee6cf4cbbf67b827dea2cf89c197ee29e1d92855c01b3932e58fbc');

INSERT INTO rollbook.service_migrations VALUES
	(1, 1798156800000, 'CreateSecrets1798156800000'),
	(2, 1798156800001, 'CreateIdentityTables1798156800001');

INSERT INTO rollbook.store VALUES
	(true, 2);

INSERT INTO rollbook.store_migrations VALUES
	(1, 1798000000001, 'CreateLog1798000000001'),
	(2, 1798000000002, 'CreateCheckpoints1798000000002'),
	(3, 1798000000003, 'CreateStoredCommands1798000000003'),
	(4, 1798000000004, 'CreateSnapshotsAndLateTags1798000000004'),
	(5, 1798000000005, 'CreateSubjectKeys1798000000005'),
	(6, 1798000000006, 'CreateReplays1798000000006');

INSERT INTO rollbook.stored_commands VALUES
	('01a2ab16-0f10-74c4-9a9e-4f55881866c6', 2, 'enrolment-closes:art', 'close-enrolment', 1, '{"courseId":"art"}', '{"actor":"admin-token","correlationId":"8d64b63a-bec3-4f6e-8c06-5a3f7873ba79","causationId":"01a2ab15-d541-731a-bd33-817ac404e3c0","timed":true}', 'scheduled', '2030-02-01 00:00:00+00', NULL, NULL, NULL, false, NULL, 0, NULL, NULL),
	('01a2ab16-10cd-7118-80cc-b5c0dba07a20', 11, NULL, 'send-welcome-mail', 1, '{"studentId":"s6"}', '{"actor":"admin-token","correlationId":"870a41e7-7bcb-4bf8-b3a5-23b8a6b86124","causationId":"01a2ab15-d327-719b-877c-cd85635b6d87"}', 'refused', '2029-12-31 14:00:00+00', '2029-12-31 14:00:00+00', NULL, NULL, false, NULL, 1, 'student_withdrawn', 'Student "s6" has withdrawn, and that is final.'),
	('01a2ab16-132f-759a-a83b-8bd3246d29f3', 15, 'offer-expires:5zORyCul8Oe3GJQP1TBCvAwXzre4kPye_WQOjodH3io', 'expire-offer', 1, '{"studentId":"s3","courseId":"maths"}', '{"actor":"admin-token","correlationId":"70623ef7-7b9a-4a16-af8b-0104cb990be7","causationId":"01a2ab16-1313-77bb-a671-42f7c9bc09ed","timed":true}', 'scheduled', '2030-01-02 14:00:00+00', NULL, NULL, NULL, false, NULL, 0, NULL, NULL);

INSERT INTO rollbook.students_v1 VALUES
	('s2', 'Student s2', 'student s2', 's2@example.org', 'registered', '01a2ab15-d043-760e-95ba-bf8a1e78a137'),
	('s3', 'Student s3', 'student s3', 's3@example.org', 'registered', '01a2ab15-d0c5-72db-a56e-fa3c7b67b1d1'),
	('s4', 'Student s4', 'student s4', 's4@example.org', 'registered', '01a2ab15-d12f-7799-898a-f9c547b648b9'),
	('s1', 'Stüdent Ône', 'student one', 'one@example.org', 'registered', '01a2ab15-d412-72c4-90c4-373eb0074bff'),
	('s6', 'Erased student', 'erased student', NULL, 'withdrawn', '01a2ab15-d327-719b-877c-cd85635b6d87'),
	('s5', 'Student s5', 'student s5', 's5@example.org', 'withdrawn', '01a2ab15-d240-71f1-9903-79a5494690f3');

INSERT INTO rollbook.subject_keys VALUES
	('student:s1', '\x36cf7efd0468a3188a1aa6661187d1fbb340348f3cebd51b509bf47830ea2871cd135d238de754e71f284c4963586298c1e21d568e8460730a59a6f9', 'b0e467b9cf46c4a6', NULL),
	('student:s2', '\x29d50d9a09d54262774be1b3887a90b7b7aad7febae1d4ffdebefc8e9fac977dab6386c7396b3ca486634bfb8d3e066d29f905bdda3fefb1a083d81a', 'b0e467b9cf46c4a6', NULL),
	('student:s3', '\xecfad863c3ca227127a6f17759fd9441d2494ecc3ff43ded4ebbb197828140e6532c783adc19e943bd4eaafe1573fd9b7d4f4ab704aca89f2f2ea87d', 'b0e467b9cf46c4a6', NULL),
	('student:s4', '\x04539230562313cdef7d2d7efa1834449aef4ed8a83ee5e0dc779f45915ae1adf6aa3dcc0253d8bd93a8a4632c09b8a49e067041910fa13e6d832cbe', 'b0e467b9cf46c4a6', NULL),
	('student:s5', '\x973ed4b1981eab9cc270ef491a347277bf72dc3a094505b2a85c7f171a0c75e51aaffa0fa28dd5a7989c61ba5493505ca0d2445419c477928bc668a2', 'b0e467b9cf46c4a6', NULL),
	('account:01a2ab15-e7aa-7056-8507-c9d8e5f08ea2', '\x478e8017a83f6f452f6d465782cb14250cfc1a8d61d0dca0e42821af3eae18090f8b1ef8210a1d2a22db0e3557bc4f4d1c9c43a8e156fefc780e2d65', 'b0e467b9cf46c4a6', NULL),
	('account:01a2ab15-ef49-708c-994e-10f1824ef397', NULL, NULL, '2029-12-31 12:00:00+00'),
	('student:s6', NULL, NULL, '2029-12-31 12:00:00+00');

INSERT INTO rollbook.subscriptions_v1 VALUES
	('maths', 's1'),
	('latin', 's5');

INSERT INTO rollbook.waitlist_places_v1 VALUES
	('s4', 'maths', 21, NULL),
	('s3', 'maths', 20, '2030-01-02 14:00:00+00');

SELECT pg_catalog.setval('rollbook.service_migrations_id_seq', 2, true);

SELECT pg_catalog.setval('rollbook.store_migrations_id_seq', 6, true);

SELECT pg_catalog.setval('rollbook.stored_commands_sequence_seq', 15, true);

ALTER TABLE ONLY rollbook.secrets
    ADD CONSTRAINT "PK_0a802e5451589b0a8a816669655" PRIMARY KEY (name);

ALTER TABLE ONLY rollbook.service_migrations
    ADD CONSTRAINT "PK_5704d80741fca88f7984f5ac61b" PRIMARY KEY (id);

ALTER TABLE ONLY rollbook.sessions
    ADD CONSTRAINT "PK_9340188c93349808f10d1db74a8" PRIMARY KEY (session_id);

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

ALTER TABLE ONLY rollbook.checkpoints
    ADD CONSTRAINT checkpoints_pkey PRIMARY KEY (id);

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

ALTER TABLE ONLY rollbook.waitlist_places_v1
    ADD CONSTRAINT waitlist_places_v1_pk PRIMARY KEY (student_id, course_id);

CREATE INDEX "IDX_9cfe37d28c3b229a350e086d94" ON rollbook.sessions USING btree (expires_at);

CREATE INDEX "IDX_be81306e531d73a97245aa5152" ON rollbook.login_attempts USING btree (resets_at);

CREATE INDEX "IDX_da0cf19646ff5c6e3c0284468e" ON rollbook.sessions USING btree (account_id);

CREATE INDEX accounts_v1_i0 ON rollbook.accounts_v1 USING btree (username_hash);

CREATE INDEX accounts_v1_i1 ON rollbook.accounts_v1 USING btree (student_id);

CREATE INDEX events_by_correlation ON rollbook.events USING btree (((metadata ->> 'correlationId'::text)) COLLATE "C", "position");

CREATE INDEX events_by_type ON rollbook.events USING btree (type, "position");

CREATE INDEX idempotency_keys_by_age ON rollbook.idempotency_keys USING btree (stored_at);

CREATE INDEX parked_events_by_key ON rollbook.parked_events USING btree (consumer, ordering_key, "position");

CREATE INDEX parked_events_due ON rollbook.parked_events USING btree (consumer, retry_at) WHERE (retry_at IS NOT NULL);

CREATE INDEX stored_commands_by_key ON rollbook.stored_commands USING btree (key) WHERE (key IS NOT NULL);

CREATE INDEX stored_commands_due ON rollbook.stored_commands USING btree (name, due_at, sequence) WHERE (status = 'scheduled'::text);

CREATE INDEX stored_commands_ended ON rollbook.stored_commands USING btree (status, ended_at) WHERE (status <> 'scheduled'::text);

CREATE INDEX stored_commands_in_order ON rollbook.stored_commands USING btree (sequence);

CREATE INDEX subscriptions_v1_i0 ON rollbook.subscriptions_v1 USING btree (student_id, course_id);

CREATE INDEX waitlist_places_v1_i0 ON rollbook.waitlist_places_v1 USING btree (course_id, joined_at);

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON rollbook.event_tags FOR EACH STATEMENT EXECUTE FUNCTION rollbook.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON rollbook.events FOR EACH STATEMENT EXECUTE FUNCTION rollbook.refuse_change();

ALTER TABLE ONLY rollbook.lane_refusals
    ADD CONSTRAINT lane_refusals_lane_fkey FOREIGN KEY (lane) REFERENCES rollbook.lanes(name) ON DELETE CASCADE;

ALTER TABLE ONLY rollbook.parked_events
    ADD CONSTRAINT parked_events_consumer_fkey FOREIGN KEY (consumer) REFERENCES rollbook.checkpoints(id) ON DELETE CASCADE;

