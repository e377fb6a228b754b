// Builds rollbook-toolkit from src/, in a folder of its own, so the checkout's dist stays as it is.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { REPOSITORY } from '../docs/pages.js';
import { run } from '../package/run.js';
import { link } from './link.js';
import { isPeer, manifestOf } from './manifest.js';

const ENTRIES = [
  'index',
  'event-sourcing/testing/index',
  'event-sourcing/generators/schematics',
  'event-sourcing/generators/bin',
];
const PAGES = 'dist/web/operations';
const TSC = join(REPOSITORY, 'node_modules/typescript/bin/tsc');

const writeJson = (path, value) => fs.writeFileSync(path, `${JSON.stringify(value, null, 2)}\n`);

/** Writes the tarball into `destination`, and gives its path. */
export async function packToolkit(destination) {
  if (!fs.existsSync(join(REPOSITORY, PAGES))) {
    throw new Error(`The console's pages are not in ${PAGES}. Run "npm run build" first.`);
  }
  const work = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'rollbook-toolkit-')));
  try {
    const stage = join(work, 'package');
    await assemble(await compile(work), stage);
    fs.mkdirSync(destination, { recursive: true });
    const packed = await run(stage, 'npm', 'pack', '--json', '--pack-destination', destination);
    return join(destination, JSON.parse(packed)[0].filename);
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
}

/** Compiles what the entries reach. `npm run typecheck` is what checks the types. */
async function compile(work) {
  const outDir = join(work, 'compiled');
  writeJson(join(work, 'tsconfig.json'), {
    extends: join(REPOSITORY, 'tsconfig.build.json'),
    compilerOptions: {
      outDir,
      noCheck: true,
      sourceMap: false,
      typeRoots: [join(REPOSITORY, 'node_modules/@types')],
    },
    include: [],
    files: ENTRIES.map((entry) => join(REPOSITORY, `src/${entry}.ts`)),
  });
  await run(work, process.execPath, TSC);
  return outDir;
}

async function assemble(compiled, stage) {
  const { imported, licences } = await link({ compiled, entries: ENTRIES, stage, isPeer });
  for (const folder of ['dist', 'cjs']) {
    const filter = (path) => !path.endsWith('.js');
    fs.cpSync(compiled, join(stage, folder), { recursive: true, filter });
  }
  for (const path of [PAGES, 'schematics', 'LICENSE']) {
    fs.cpSync(join(REPOSITORY, path), join(stage, path), { recursive: true });
  }
  fs.cpSync(join(import.meta.dirname, 'README.md'), join(stage, 'README.md'));
  fs.writeFileSync(join(stage, 'THIRD-PARTY-LICENSES'), licences.join('\n---\n\n'));
  const root = JSON.parse(fs.readFileSync(join(REPOSITORY, 'package.json'), 'utf8'));
  writeJson(join(stage, 'package.json'), manifestOf(root, imported));
  writeJson(join(stage, 'cjs/package.json'), { type: 'commonjs' });
}
