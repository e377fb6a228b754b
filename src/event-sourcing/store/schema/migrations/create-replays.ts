import { SchemaMigration } from '../schema-migration.js';

export class CreateReplays extends SchemaMigration {
  readonly name = 'CreateReplays1798000000006';

  sql(): string {
    return `
CREATE TABLE ${this.schema}.replays (
  projector  text COLLATE "C" NOT NULL,
  kind       text NOT NULL,
  token      uuid NOT NULL,
  status     text NOT NULL,
  started_at timestamptz NOT NULL,
  updated_at timestamptz NOT NULL,
  report     json NOT NULL,
  PRIMARY KEY (projector, kind)
);`;
  }
}
