import { closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';

/**
 * The right to open a data folder: two processes on one PGlite folder silently lose data. The
 * kernel holds the lock, so it ends with its process, however that dies, and never goes stale.
 */
export class FolderLock {
  private constructor(private descriptor: number | undefined) {}

  /** Gives undefined while another holds the folder. */
  static async tryAcquire(dataDir: string): Promise<FolderLock | undefined> {
    const { tryLock } = await import('fs-native-extensions');
    const descriptor = openLockFile(dataDir);
    let locked = false;
    try {
      locked = tryLock(descriptor);
    } finally {
      if (!locked) closeSync(descriptor);
    }
    return locked ? new FolderLock(descriptor) : undefined;
  }

  // The file stays: deleting it would let two processes lock two different files of one name.
  release(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

function openLockFile(dataDir: string): number {
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    return openSync(join(dataDir, 'rollbook.lock'), 'a', 0o600);
  } catch (cause) {
    throw new Error(
      `Cannot use ${dataDir} (${(cause as Error).message}). Set DATA_DIR to a folder that you may write to.`,
      { cause },
    );
  }
}
