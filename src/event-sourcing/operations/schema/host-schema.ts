import type { MigrationStatus } from '../../store/schema/store-schema.js';

/** Provide it from a global module, and the `schema` commands cover the application's tables too. */
export abstract class HostSchema {
  /** The table that lists the applied migrations, quoted for SQL. */
  abstract readonly migrationsTable: string;

  /** Must change nothing. `schema drop` drops the tables that the applied ones' SQL creates. */
  abstract status(): Promise<MigrationStatus[]>;

  abstract migrate(): Promise<unknown>;
}
