import { SchemaMigration } from '../schema-migration.js';

export class CreateTenants extends SchemaMigration {
  readonly name = 'CreateTenants1798000000021';

  sql(): string {
    const { schema } = this;
    // Only a tenant with something to remember has a row, so that a new one costs nothing.
    return `
CREATE TABLE ${schema}.tenants (
  name        text COLLATE "C" PRIMARY KEY,
  adopted     boolean NOT NULL DEFAULT false,
  frozen      boolean NOT NULL DEFAULT false,
  held        text CHECK (held IN ('exported', 'importing', 'removing', 'adopting')),
  run         uuid,
  imported    bigint NOT NULL DEFAULT 0,
  import_hash text
);
CREATE UNIQUE INDEX tenants_adopted ON ${schema}.tenants (adopted) WHERE adopted;

-- The consumer passes over the tenant's events up to "through". It still owes those after "handled".
CREATE TABLE ${schema}.tenant_handovers (
  consumer text COLLATE "C" NOT NULL REFERENCES ${schema}.checkpoints ON DELETE CASCADE,
  tenant   text COLLATE "C" NOT NULL,
  handled  bigint NOT NULL,
  through  bigint NOT NULL,
  PRIMARY KEY (tenant, consumer)
);

-- Imported events keep the time at which they were recorded. This is when they entered this log.
CREATE TABLE ${schema}.arrivals (
  last       bigint PRIMARY KEY,
  first      bigint NOT NULL,
  arrived_at timestamptz NOT NULL
);

CREATE OR REPLACE FUNCTION ${schema}.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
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
END $$;`;
  }
}
