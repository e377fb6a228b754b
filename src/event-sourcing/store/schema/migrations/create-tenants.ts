import { SchemaMigration } from '../schema-migration.js';

export class CreateTenants extends SchemaMigration {
  readonly name = 'CreateTenants1798000000020';

  sql(): string {
    // Only a tenant with something to remember has a row, so that a new one costs nothing.
    return `
CREATE TABLE ${this.schema}.tenants (
  name    text COLLATE "C" PRIMARY KEY,
  adopted boolean NOT NULL DEFAULT false
);
CREATE UNIQUE INDEX tenants_adopted ON ${this.schema}.tenants (adopted) WHERE adopted;`;
  }
}
