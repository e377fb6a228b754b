import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const REPOSITORY = resolve(import.meta.dirname, '../..');

/** README.md and the pages under docs/, each as `{ name, text }`. */
export function readPages() {
  const docs = readdirSync(join(REPOSITORY, 'docs'), { recursive: true });
  return [...readdirSync(REPOSITORY), ...docs.map((name) => `docs/${name}`)]
    .filter((name) => /^(README|docs\/.*)\.md$/.test(name))
    .map((name) => ({ name, text: readFileSync(join(REPOSITORY, name), 'utf8') }));
}
