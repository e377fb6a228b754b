import { createReadStream, type Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { UnreadableFile } from '../errors.js';

/** Gives the same bytes at every call: a file is checked in full before its rows are applied. */
export type ByteSource = () => AsyncIterable<Buffer>;

export async function fileSource(path: string): Promise<ByteSource> {
  const first = await stat(path).catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'ENOENT' ? 'there is no such file' : error.message;
    throw new UnreadableFile(`Cannot read ${path}: ${cause}.`);
  });
  if (!first.isFile()) {
    throw new UnreadableFile(`${path} is a folder, pipe or device. Give the path of a CSV file.`);
  }
  const requireUnchanged = (now: Stats): void => {
    if (now.ino !== first.ino || now.size !== first.size || now.mtimeMs !== first.mtimeMs) {
      throw new Error(`${path} changed while it was being read. Import it once it is complete.`);
    }
  };
  return async function* () {
    for await (const chunk of createReadStream(path)) {
      requireUnchanged(await stat(path));
      yield chunk as Buffer;
    }
    requireUnchanged(await stat(path));
  };
}
