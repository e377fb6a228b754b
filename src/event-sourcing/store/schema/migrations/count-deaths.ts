import { SchemaMigration } from '../schema-migration.js';

export class CountDeaths extends SchemaMigration {
  readonly name = 'CountDeaths1798000000020';

  sql(): string {
    return `
ALTER TABLE ${this.schema}.checkpoints
  ADD COLUMN deaths integer NOT NULL DEFAULT 0,
  ADD COLUMN suspect_position bigint;
ALTER TABLE ${this.schema}.stored_commands ADD COLUMN deaths integer NOT NULL DEFAULT 0;`;
  }
}
