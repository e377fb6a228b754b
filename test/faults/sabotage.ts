import { cp, readFile, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const EDITS: Record<string, [file: string, text: string, replacement: string][]> = {
  lock: [
    ['store/writer/writer-lock.js', 'pg_advisory_xact_lock(${this.key})', '1'],
    // Writers would otherwise still take turns, on the checkpoints of the inline projectors.
    ['consumers/checkpoints/checkpoints.js', 'IS NULL FOR NO KEY UPDATE', 'IS NULL'],
  ],
  cache: [
    [
      'store/writer/fold-cache.js',
      'epoch === this.anchor.epoch && idAtAnchor === this.anchor.id',
      'true',
    ],
  ],
  checkpoint: [
    [
      'consumers/checkpoints/checkpoints.js',
      'SET position = $2, phase',
      'SET position = least(position, $2), phase',
    ],
  ],
};

/** Copies the build into `folder` with one safeguard taken out, and gives the copy's CLI. */
export async function sabotagedCopy(name: string, folder: string) {
  const edits = EDITS[name];
  if (!edits) throw new Error(`FAULT_SABOTAGE must be one of ${Object.keys(EDITS).join(', ')}.`);
  for (const part of ['dist', 'package.json']) {
    await cp(join(ROOT, part), join(folder, part), { recursive: true });
  }
  await symlink(join(ROOT, 'node_modules'), join(folder, 'node_modules'));

  for (const [file, text, replacement] of edits) {
    const path = join(folder, 'dist/event-sourcing', file);
    const source = await readFile(path, 'utf8');
    if (!source.includes(text)) throw new Error(`${file} no longer holds "${text}".`);
    await writeFile(path, source.split(text).join(replacement));
  }
  return join(folder, 'dist/cli.js');
}
