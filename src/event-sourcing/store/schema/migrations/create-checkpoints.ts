import { SchemaMigration } from '../schema-migration.js';

export class CreateCheckpoints extends SchemaMigration {
  readonly name = 'CreateCheckpoints1798000000002';

  sql(): string {
    const { schema } = this;
    // Every commit updates the rows of inline projectors: free space keeps the updates on one page.
    return `
CREATE TABLE ${schema}.checkpoints (
  id              text COLLATE "C" PRIMARY KEY,
  name            text COLLATE "C" NOT NULL,
  version         integer NOT NULL,
  kind            text NOT NULL,
  phase           text NOT NULL,
  halted          text,
  position        bigint NOT NULL,
  start_after     bigint NOT NULL,
  tables          text[] NOT NULL,
  attempts        integer NOT NULL DEFAULT 0,
  retry_at        timestamptz,
  failed_position bigint,
  error           text,
  skipped         bigint[] NOT NULL DEFAULT '{}',
  lease_token     uuid,
  lease_until     timestamptz
) WITH (fillfactor = 20);

CREATE TABLE ${schema}.parked_events (
  consumer     text COLLATE "C" NOT NULL REFERENCES ${schema}.checkpoints ON DELETE CASCADE,
  position     bigint NOT NULL,
  ordering_key text COLLATE "C" NOT NULL,
  attempts     integer NOT NULL,
  retry_at     timestamptz,
  error        text,
  PRIMARY KEY (consumer, position)
);
CREATE INDEX parked_events_by_key ON ${schema}.parked_events (consumer, ordering_key, position);
CREATE INDEX parked_events_due ON ${schema}.parked_events (consumer, retry_at)
  WHERE retry_at IS NOT NULL;`;
  }
}
