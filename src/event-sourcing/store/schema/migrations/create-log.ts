import { SchemaMigration } from '../schema-migration.js';

export class CreateLog extends SchemaMigration {
  readonly name = 'CreateLog1798000000001';

  sql(): string {
    const { schema } = this;
    // "data" is json, not jsonb: it reads back exactly as written, key order included.
    return `
CREATE TABLE ${schema}.events (
  position    bigint PRIMARY KEY,
  id          uuid NOT NULL UNIQUE,
  recorded_at timestamptz NOT NULL,
  occurred_at timestamptz,
  version     integer NOT NULL,
  type        text COLLATE "C" NOT NULL,
  tags        text[] NOT NULL,
  data        json NOT NULL,
  metadata    jsonb NOT NULL
);
CREATE INDEX events_by_type ON ${schema}.events (type, position);
CREATE INDEX events_by_correlation
  ON ${schema}.events (((metadata ->> 'correlationId') COLLATE "C"), position);

CREATE TABLE ${schema}.event_tags (
  position bigint NOT NULL,
  tag      text COLLATE "C" NOT NULL,
  type     text COLLATE "C" NOT NULL,
  PRIMARY KEY (tag, type, position)
);

CREATE FUNCTION ${schema}.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'The event log is append-only: % on % is refused', TG_OP, TG_TABLE_NAME
    USING ERRCODE = 'restrict_violation', HINT = 'Append an event that corrects the earlier one.';
END $$;
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON ${schema}.events
  FOR EACH STATEMENT EXECUTE FUNCTION ${schema}.refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON ${schema}.event_tags
  FOR EACH STATEMENT EXECUTE FUNCTION ${schema}.refuse_change();

CREATE TABLE ${schema}.store (
  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  epoch    integer NOT NULL
);
INSERT INTO ${schema}.store (epoch) VALUES (1);

CREATE TABLE ${schema}.idempotency_keys (
  caller       text COLLATE "C" NOT NULL,
  key          text COLLATE "C" NOT NULL,
  request_hash text NOT NULL,
  reply        json NOT NULL,
  stored_at    timestamptz NOT NULL,
  PRIMARY KEY (caller, key)
);
CREATE INDEX idempotency_keys_by_age ON ${schema}.idempotency_keys (stored_at);

CREATE TABLE ${schema}.lanes (
  name     text COLLATE "C" PRIMARY KEY,
  cursor   integer NOT NULL DEFAULT 0,
  finished boolean NOT NULL DEFAULT false
);
CREATE TABLE ${schema}.lane_refusals (
  lane     text COLLATE "C" NOT NULL REFERENCES ${schema}.lanes ON DELETE CASCADE,
  sequence integer NOT NULL,
  line     integer,
  code     text NOT NULL,
  message  text NOT NULL,
  PRIMARY KEY (lane, sequence)
);`;
  }
}
