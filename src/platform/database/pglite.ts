import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { PGlite } from '@electric-sql/pglite';

const LONGEST_TURN_MS = 10;

/** PGlite answers through promises alone, so a run of queries would starve timers and sockets. */
class YieldingPGlite extends PGlite {
  private turnStartedAt = 0;

  override async execProtocolStream(
    ...message: Parameters<PGlite['execProtocolStream']>
  ): ReturnType<PGlite['execProtocolStream']> {
    if (performance.now() - this.turnStartedAt > LONGEST_TURN_MS) {
      await setImmediate();
      this.turnStartedAt = performance.now();
    }
    return super.execProtocolStream(...message);
  }
}

/** Opens the database of a data folder, whose lock the caller holds, and creates it if need be. */
export async function openPGlite(dataDir: string): Promise<PGlite> {
  const folder = join(dataDir, 'postgres');
  if (!existsSync(folder)) await create(folder);
  const database = new YieldingPGlite(folder);
  await database.waitReady.catch((cause: unknown) => {
    throw new Error(
      `The embedded database in ${folder} cannot be opened. Check the folder's permissions, or restore it from a backup.`,
      { cause },
    );
  });
  return database;
}

// Built aside and then renamed, so that a kill during the first start leaves no half-made database.
async function create(folder: string): Promise<void> {
  const draft = `${folder}.new`;
  await rm(draft, { recursive: true, force: true });
  await mkdir(draft, { mode: 0o700 });
  await (await PGlite.create(draft)).close();
  await rename(draft, folder);
}
