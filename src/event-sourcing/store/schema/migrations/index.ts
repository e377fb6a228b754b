import type { SchemaMigration } from '../schema-migration.js';
import { CountDeaths } from './count-deaths.js';
import { CreateApplication } from './create-application.js';
import { CreateCheckpoints } from './create-checkpoints.js';
import { CreateLog } from './create-log.js';
import { CreateStoredCommands } from './create-stored-commands.js';
import { CreateReplays } from './create-replays.js';
import { CreateSnapshotsAndLateTags } from './create-snapshots-and-late-tags.js';
import { CreateSubjectKeys } from './create-subject-keys.js';
import { CreateTenants } from './create-tenants.js';

/** In order. A released migration never changes; a new one only adds, so the release before keeps running. */
export const MIGRATIONS: readonly (new (schema: string) => SchemaMigration)[] = [
  CreateLog,
  CreateCheckpoints,
  CreateStoredCommands,
  CreateSnapshotsAndLateTags,
  CreateSubjectKeys,
  CreateReplays,
  CreateApplication,
  CountDeaths,
  CreateTenants,
];
