import type { PGlite } from '@electric-sql/pglite';
import { Logger } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { pglitePoolOptions } from '../../event-sourcing/index.js';
import { FolderLock } from './folder-lock.js';
import { openPGlite } from './pglite.js';
import type { PostgresOptions } from './server.js';
import { vacuumWhereDue } from './vacuum.js';

const VACUUM_INTERVAL_MS = 10_000;

/** A DataSource that owns its database: destroying it closes PGlite and frees the folder. */
class EmbeddedDataSource extends DataSource {
  private vacuumTimer?: NodeJS.Timeout;
  private vacuuming?: Promise<unknown>;

  constructor(
    options: PostgresOptions,
    private readonly pglite: PGlite,
    private readonly lock: FolderLock,
  ) {
    super(options);
  }

  override async initialize(): Promise<this> {
    await super.initialize();
    // At start-up too, since a folder that only short commands use never sees the timer.
    await this.vacuum();
    this.vacuumTimer = setInterval(() => void this.vacuum(), VACUUM_INTERVAL_MS).unref();
    return this;
  }

  override async destroy(): Promise<void> {
    clearInterval(this.vacuumTimer);
    await this.vacuuming;
    await super.destroy();
    await this.pglite.close();
    this.lock.release();
  }

  private vacuum(): Promise<unknown> {
    return (this.vacuuming ??= vacuumWhereDue(this)
      .catch((error: Error) => new Logger('Database').warn(`VACUUM failed: ${error.message}`))
      .finally(() => (this.vacuuming = undefined)));
  }
}

export async function openEmbedded(
  options: PostgresOptions,
  dataDir: string,
  heldLock?: FolderLock,
): Promise<DataSource> {
  const lock = heldLock ?? (await FolderLock.tryAcquire(dataDir));
  if (!lock) {
    throw new Error(`The database in ${dataDir} is open elsewhere. Close it, or change DATA_DIR.`);
  }
  const pglite = await openPGlite(dataDir).catch((error: unknown) => {
    lock.release();
    throw error;
  });
  const extra = await pglitePoolOptions(pglite);
  return new EmbeddedDataSource({ ...options, extra }, pglite, lock).initialize();
}
