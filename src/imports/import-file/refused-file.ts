import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, stat } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { pipeline } from 'node:stream/promises';

/** A path that is not in use: an earlier file of refused rows may be half mended. */
export function freeRefusedPath(folder: string, input: string): string {
  const stem = parse(input).name.replace(/\.refused(-\d+)?$/, '');
  for (let number = 1; ; number += 1) {
    const path = join(folder, `${stem}.refused${number > 1 ? `-${number}` : ''}.csv`);
    if (!existsSync(path)) return path;
  }
}

export async function isSameFile(one: string, other: string): Promise<boolean> {
  if (!existsSync(one) || !existsSync(other)) return false;
  const [a, b] = await Promise.all([stat(one, { bigint: true }), stat(other, { bigint: true })]);
  return a.dev === b.dev && a.ino === b.ino;
}

export async function writeRefusedFile(path: string, csv: AsyncIterable<string>): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    // The rows hold names and addresses, so only their owner may read the file.
    await pipeline(csv, createWriteStream(path, { mode: 0o600 }));
  } catch (cause) {
    throw new Error(
      `The file was read through, but its refused rows could not be written to ${path}: ${(cause as Error).message}. Run the command again with --refused FILE; no row is applied twice.`,
      { cause },
    );
  }
}
