// jest.config.js puts this module in the place of @electric-sql/pglite. Most of a new PGlite's start
// is initdb, so each new one is the real thing, loaded with a copy of what initdb wrote once.
import { readFile } from 'node:fs/promises';
import { PGlite as RealPGlite } from '../../../node_modules/@electric-sql/pglite/dist/index.js';

export * from '../../../node_modules/@electric-sql/pglite/dist/index.js';

export class PGlite extends RealPGlite {
  static async create(given, more) {
    const options = typeof given === 'string' ? { dataDir: given, ...more } : given;
    const loadDataDir = new Blob([await readFile(process.env.PGLITE_TEMPLATE)]);
    return RealPGlite.create({ loadDataDir, ...options });
  }
}
