import { setTimeout } from 'node:timers/promises';
import type { Terminal } from '../../event-sourcing/index.js';
import { FolderLock } from '../database/folder-lock.js';
import { RunningServer } from '../hand-over/running-server.js';

const RETRY_MS = 100;

/** Gives the folder's lock or the server that holds it, and waits while anything else holds it. */
export async function claimFolder(
  dataDir: string,
  { stderr, signal }: Terminal,
): Promise<FolderLock | RunningServer> {
  for (let attempt = 0; ; attempt += 1) {
    const claim =
      (await FolderLock.tryAcquire(dataDir)) ?? (await RunningServer.find(dataDir, signal));
    if (claim) return claim;
    if (attempt === 0) {
      stderr.write(`Waiting for another rollbook process that has ${dataDir} open.\n`);
    }
    await setTimeout(RETRY_MS, undefined, { signal });
  }
}
