import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { open, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { codeOf } from '../../database/sql-errors.js';
import { invalid } from '../../kernel/refusals.js';
import type { CliCall } from '../cli/cli-command.js';

/** Writes to a file or, for `-`, to standard output. */
export async function writeExport(
  call: CliCall,
  file: string,
  text: AsyncIterable<string>,
): Promise<void> {
  if (file !== '-') return save(text, resolve(call.cwd, file), call);
  if (call.json) throw invalid('file', 'is needed with --json');
  await pipeline(text, call.stdout, { end: false, signal: call.signal });
}

export async function withExport<T>(
  call: CliCall,
  file: string,
  read: (source: Readable, found: Stats) => Promise<T>,
): Promise<T> {
  const path = resolve(call.cwd, file);
  const found = await statIfThere(path);
  if (!found || found.isDirectory()) throw invalid('file', `there is no file ${path}`);
  const source = (await open(path)).createReadStream();
  return read(source, found).finally(() => source.destroy());
}

function statIfThere(path: string): Promise<Stats | undefined> {
  return stat(path).catch((error: unknown) => {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '')) return undefined;
    throw error;
  });
}

/** Written aside and then renamed, so that a failure never spoils an earlier export. */
async function save(text: AsyncIterable<string>, path: string, call: CliCall): Promise<void> {
  const [existing, folder] = await Promise.all([path, dirname(path)].map(statIfThere));
  if (!folder?.isDirectory()) throw invalid('file', `there is no folder ${dirname(path)}`);
  if (existing && !existing.isFile()) throw invalid('file', `${path} is not a regular file`);
  if (existing) await call.confirm(`Replace ${path}?`);
  const draft = `${path}.${randomUUID().slice(0, 8)}.part`;
  try {
    const file = await open(draft, 'wx', 0o600);
    await writeFile(file, text, { signal: call.signal })
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
