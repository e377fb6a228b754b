import { SchemaMigration } from '../schema-migration.js';

export class CreateStoredCommands extends SchemaMigration {
  readonly name = 'CreateStoredCommands1798000000003';

  sql(): string {
    const table = `${this.schema}.stored_commands`;
    // A row is updated twice and then deleted: free space keeps the updates on one page.
    return `
CREATE TABLE ${table} (
  id          uuid PRIMARY KEY,
  sequence    bigint GENERATED ALWAYS AS IDENTITY,
  key         text COLLATE "C",
  name        text COLLATE "C" NOT NULL,
  version     integer NOT NULL,
  payload     json NOT NULL,
  context     json NOT NULL,
  status      text NOT NULL DEFAULT 'scheduled',
  due_at      timestamptz NOT NULL,
  ended_at    timestamptz,
  held_until  timestamptz,
  lease_token uuid,
  offered     boolean NOT NULL DEFAULT false,
  reply       json,
  attempts    integer NOT NULL DEFAULT 0,
  code        text,
  error       text
) WITH (fillfactor = 50);
CREATE INDEX stored_commands_due ON ${table} (name, due_at, sequence) WHERE status = 'scheduled';
CREATE INDEX stored_commands_by_key ON ${table} (key) WHERE key IS NOT NULL;
CREATE INDEX stored_commands_in_order ON ${table} (sequence);
CREATE INDEX stored_commands_ended ON ${table} (status, ended_at) WHERE status <> 'scheduled';`;
  }
}
