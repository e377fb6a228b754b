import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmod, lstat, mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import type { Server } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

// A longer path is silently cut short: the limit is 103 bytes on macOS and 107 on Linux.
const MAX_PATH_BYTES = 103;
const SOCKET = 'cli.sock';
const WINDOWS = process.platform === 'win32';

const runFolder = (dataDir: string): string => join(dataDir, 'run');
const addressFile = (dataDir: string): string => join(runFolder(dataDir), 'address');
const fits = (path: string): boolean => Buffer.byteLength(path) <= MAX_PATH_BYTES;

/**
 * Listens where only this user can connect, and notes the address in the data folder, whose lock
 * the caller holds. Gives a function that removes the traces.
 */
export async function listenPrivately(
  server: Server,
  dataDir: string,
): Promise<() => Promise<void>> {
  const folder = runFolder(dataDir);
  await mkdir(folder, { recursive: true });
  await chmod(folder, 0o700);
  await rm(join(folder, SOCKET), { force: true });
  const listen = (path: string): Promise<unknown> => once(server.listen(path), 'listening');

  let address = WINDOWS ? `\\\\.\\pipe\\rollbook-${randomUUID()}` : join(folder, SOCKET);
  let temporary: string | undefined;
  // Some shared and network file systems cannot hold a socket.
  if (!fits(address) || !(await listen(address).catch(() => false))) {
    const parent = fits(join(tmpdir(), 'rollbook-XXXXXX', SOCKET)) ? tmpdir() : '/tmp';
    temporary = await mkdtemp(join(parent, 'rollbook-'));
    address = join(temporary, SOCKET);
    await listen(address);
  }
  await writeFile(addressFile(dataDir), address);

  return async () => {
    await rm(addressFile(dataDir), { force: true });
    if (temporary) await rm(temporary, { recursive: true, force: true });
  };
}

/** Where the folder's server listens, or last listened. */
export async function findAddress(dataDir: string): Promise<string | undefined> {
  try {
    const address = await readFile(addressFile(dataDir), 'utf8');
    if (WINDOWS) return address;
    // After a crash, another user could have made a temporary folder of the same name.
    const [noted, found] = await Promise.all([lstat(runFolder(dataDir)), lstat(dirname(address))]);
    return noted.uid === found.uid ? address : undefined;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}
