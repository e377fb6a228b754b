import { SchemaMigration } from '../schema-migration.js';

export class CreateApplication extends SchemaMigration {
  readonly name = 'CreateApplication1798000000007';

  sql(): string {
    return `
CREATE TABLE ${this.schema}.application (
  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  name     text NOT NULL
);`;
  }
}
