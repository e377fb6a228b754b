import { SchemaMigration } from '../schema-migration.js';

export class CreateSubjectKeys extends SchemaMigration {
  readonly name = 'CreateSubjectKeys1798000000005';

  sql(): string {
    const { schema } = this;
    return `
CREATE TABLE ${schema}.subject_keys (
  subject    text COLLATE "C" PRIMARY KEY,
  key        bytea,
  wrapped_by text,
  erased_at  timestamptz,
  CHECK ((key IS NULL) = (erased_at IS NOT NULL))
);

ALTER TABLE ${schema}.checkpoints ADD COLUMN personal jsonb NOT NULL DEFAULT '[]';`;
  }
}
