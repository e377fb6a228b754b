import { readdir, readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

const TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
};

export interface BundledFile {
  readonly type: string;
  readonly plain: Buffer;
  readonly gzipped: Buffer;
}

/** A built front end. It is held in memory, so no request ever names a path on disk. */
export interface Bundle {
  readonly page: string;
  readonly files: ReadonlyMap<string, BundledFile>;
}

export async function readBundle(directory: string): Promise<Bundle> {
  const page = await readFile(join(directory, 'index.html'), 'utf8').catch((cause: unknown) => {
    throw new Error(`The console's pages are not in ${directory}. Run "npm run build".`, { cause });
  });
  const files = new Map<string, BundledFile>();
  for (const name of await readdir(directory, { recursive: true })) {
    const type = TYPES[extname(name)];
    if (!type) continue;
    const plain = await readFile(join(directory, name));
    files.set(name.replaceAll(sep, '/'), { type, plain, gzipped: await promisify(gzip)(plain) });
  }
  return { page, files };
}
