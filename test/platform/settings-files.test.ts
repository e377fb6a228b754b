import { readFile } from 'node:fs/promises';
import { loadSettings } from '../../src/platform/settings/load-settings.js';

const names = new Set<string>();
loadSettings(new Proxy({}, { get: (_, name: string) => void names.add(name) }));

it.each([
  ['docs/running/settings.md', /^\| `([A-Z_]+)` +\|/gm, []],
  ['.env.example', /^# ([A-Z_]+)=/gm, []],
  // The image sets these three.
  ['docker-compose.yml', /^ {6}(?!POSTGRES_)([A-Z_]+):/gm, ['HOST', 'PORT', 'DATA_DIR']],
])('%s names every setting, and no other', async (file, entry, fixed: string[]) => {
  const listed = [...(await readFile(file, 'utf8')).matchAll(entry)].map(([, name]) => name);
  expect([...listed, ...fixed].sort()).toEqual([...names].sort());
});
