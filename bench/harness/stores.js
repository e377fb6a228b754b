import { createDatabaseOn, queryOnce } from '../../test/support/local-server.js';
import { withWorker } from './worker-process.js';

/** Seeds each kind of store once, and hands out copies, so that every case starts alike. */
export class Stores {
  #seeded = new Map();
  #databases = [];

  constructor(serverUrl, settings) {
    this.serverUrl = serverUrl;
    this.settings = settings;
  }

  /** `kind` is a contender's name, or `large` for Rollbook with a long history. */
  async copy(kind) {
    if (!this.#seeded.has(kind)) this.#seeded.set(kind, await this.#seed(kind));
    return this.#create({ template: this.#seeded.get(kind).url });
  }

  async dropAll() {
    for (const database of this.#databases.splice(0)) await database.drop();
  }

  async #seed(kind) {
    const { students, events } = this.settings;
    const large = kind === 'large';
    const database = await (large ? this.copy('rollbook') : this.#create());
    console.error(`  seeding ${kind}`);
    await withWorker(large ? 'rollbook' : kind, { url: database.url, pool: 8 }, (worker) =>
      large ? worker.ask('call', 'addHistory', events, students) : worker.ask('seed', students),
    );
    await queryOnce(database.url, 'VACUUM ANALYZE');
    return database;
  }

  async #create(options) {
    const database = await createDatabaseOn(this.serverUrl, options);
    this.#databases.push(database);
    return database;
  }
}
