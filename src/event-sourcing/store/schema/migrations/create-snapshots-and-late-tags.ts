import { SchemaMigration } from '../schema-migration.js';

export class CreateSnapshotsAndLateTags extends SchemaMigration {
  readonly name = 'CreateSnapshotsAndLateTags1798000000004';

  sql(): string {
    const { schema } = this;
    return `
CREATE TABLE ${schema}.snapshots (
  name     text COLLATE "C" NOT NULL,
  key      text COLLATE "C" NOT NULL,
  epoch    integer NOT NULL,
  position bigint NOT NULL,
  events   bigint NOT NULL,
  state    text NOT NULL,
  checksum text NOT NULL,
  PRIMARY KEY (name, key)
);

CREATE TABLE ${schema}.late_tags (
  type     text COLLATE "C" NOT NULL,
  tag      text COLLATE "C" NOT NULL,
  position bigint NOT NULL,
  complete boolean NOT NULL,
  PRIMARY KEY (type, tag)
);`;
  }
}
