import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Pool } from 'pg';
import type { DataSource } from 'typeorm';
import { openEmbedded } from '../../src/platform/database/embedded.js';
import { vacuumWhereDue } from '../../src/platform/database/vacuum.js';

describe('the embedded database', () => {
  let folder: string;
  let database: DataSource;
  const open = () => openEmbedded({ type: 'postgres' }, folder);

  beforeAll(async () => {
    folder = await mkdtemp(join(tmpdir(), 'rollbook-test-'));
    // What a kill during the first start leaves behind.
    await mkdir(join(folder, 'postgres.new'));
    await writeFile(join(folder, 'postgres.new', 'PG_VERSION'), '');
    database = await open();
    await database.query('CREATE TABLE notes (id int PRIMARY KEY, text text)');
  });
  afterAll(async () => {
    await database.destroy();
    await rm(folder, { recursive: true });
  });

  it('cannot be opened twice', async () => {
    await expect(open()).rejects.toThrow('is open elsewhere');
  });

  it('rolls back what a destroyed client left open', async () => {
    const client = await (database.driver as unknown as { master: Pool }).master.connect();
    await client.query("BEGIN; INSERT INTO notes VALUES (0, 'lost')");
    client.release(true);

    expect(await database.query('SELECT id FROM notes WHERE id = 0')).toEqual([]);
  });

  it('lets timers run during an unbroken run of queries', async () => {
    let fired = false;
    setTimeout(() => (fired = true), 1);
    for (let count = 0; count < 5000 && !fired; count += 1) await database.query('SELECT 1');
    expect(fired).toBe(true);
  });

  it('vacuums a table that has grown or holds dead rows, and no other', async () => {
    await database.query("INSERT INTO notes SELECT n, 'x' FROM generate_series(1, 20000) n");
    expect(await vacuumWhereDue(database)).toEqual(['notes']);
    expect(await vacuumWhereDue(database)).toEqual([]);

    await database.query('DELETE FROM notes WHERE id > 10000');
    expect(await vacuumWhereDue(database)).toEqual(['notes']);
  });

  it('frees its folder when closed, and keeps its data', async () => {
    await database.query("INSERT INTO notes VALUES (-1, 'kept')");
    await database.destroy();
    database = await open();

    expect(await database.query('SELECT text FROM notes WHERE id = -1')).toEqual([
      { text: 'kept' },
    ]);
  });
});
