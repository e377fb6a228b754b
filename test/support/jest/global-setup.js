import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { canStartPostgres, startPostgres } from '../local-server.js';

const MODULES = join(import.meta.dirname, '../../../node_modules');

/** The path of an empty database's files, which are made once for each version of PGlite. */
async function pgliteTemplate() {
  const { version } = JSON.parse(
    await readFile(join(MODULES, '@electric-sql/pglite/package.json')),
  );
  const path = join(MODULES, `.cache/pglite-${version}-small.tar`);
  if (existsSync(path)) return path;

  const { PGlite } = await import('@electric-sql/pglite');
  // A start costs in proportion to the size of the files and of the buffers.
  const database = await PGlite.create({ initDbStartParams: ['--wal-segsize=1'] });
  await database.exec("ALTER SYSTEM SET shared_buffers = '16MB'");
  for (const unused of ['template0', 'template1']) {
    await database.exec(`ALTER DATABASE ${unused} IS_TEMPLATE false`);
    await database.exec(`DROP DATABASE ${unused}`);
  }
  await database.exec('CHECKPOINT');
  const files = await database.dumpDataDir('none');
  await database.close();
  // Another run may be reading the path, so the file appears there whole.
  const draft = `${path}.${process.pid}`;
  await mkdir(join(MODULES, '.cache'), { recursive: true });
  await writeFile(draft, files.stream());
  await rename(draft, path);
  return path;
}

export default async function setUp() {
  process.env.PGLITE_TEMPLATE = await pgliteTemplate();
  // An empty TEST_DATABASE_URL asks for PGlite.
  if ('TEST_DATABASE_URL' in process.env || !canStartPostgres()) return;
  globalThis.temporaryServer = await startPostgres({ fsync: 'off', full_page_writes: 'off' });
  process.env.TEST_DATABASE_URL = globalThis.temporaryServer.url;
}
