import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import {
  ALL_TENANTS,
  DomainEvent,
  EventFeed,
  EventRepository,
  type EventSourcingOptions,
  Inbox,
  Lanes,
  LateTags,
  Rebuilds,
  runInContext,
  TenantColumn,
} from '../../src/event-sourcing/index.js';
import { HandClock } from '../support/clock.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { describeOnServer } from '../support/postgres.js';
import { fakeTerminal } from '../support/terminal.js';
import { collect, outcomeOf, range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { type Cell, inTenant, sourceOf, startCell } from './cell.js';
import { CarLeft, forget, tickets } from './garage.js';

@DomainEvent('bay.swept', { tags: { bay: 'bay' } })
class BaySwept {
  constructor(readonly bay: string) {}
}

@Entity('notes')
class Note {
  @TenantColumn() tenant!: string;
  @PrimaryGeneratedColumn() id!: number;
  @Column('text') text!: string;
}

// The name of one begins that of the other, and both need escaping.
const [ACME, OTHER] = ['ac"me\\😀', 'ac"me\\😀2'];

describeOnServer("a tenant's life", () => {
  let database: TestDatabase;
  let clock: HandClock;
  let folder: string;
  let stores = 0;
  const running: Cell[] = [];
  beforeAll(async () => {
    database = await createTestDatabase();
    folder = await mkdtemp(join(tmpdir(), 'rollbook-tenants-'));
  });
  beforeEach(() => void (clock = new HandClock()));
  afterEach(async () => {
    for (const cell of running.splice(0)) await cell.stop();
  });
  afterAll(() => Promise.all([database.drop(), rm(folder, { recursive: true })]));

  async function start(options: EventSourcingOptions = {}) {
    const schema = options.schema ?? `cell_${++stores}`;
    const cell = await startCell(
      { ...database.dataSourceOptions, schema, entities: [Note] },
      {
        schema,
        clock,
        runConsumers: false,
        ...options,
      },
    );
    running.push(cell);
    await cell.dataSource.query(
      `CREATE TABLE ${schema}.notes (tenant text, id serial, text text, PRIMARY KEY (tenant, id))`,
    );
    return { ...cell, schema };
  }

  const wash = (cell: Cell, tenant: string, id: string) =>
    cell.app
      .get(Inbox)
      .receive({ specversion: '1.0', type: 'car.washed', source: '/wash', id, data: '1', tenant });

  const sweep = (cell: Cell, tenant: string, count: number) =>
    inTenant(tenant, () => cell.store.append(range(count).map((n) => new BaySwept(String(n)))));

  /** Gives a tenant something of every kind, and leaves work in every state. */
  async function fill(cell: Cell, tenant: string) {
    for (const car of ['1', '2', '3', '4', '5']) await cell.park(tenant, car);
    await inTenant(tenant, async () => {
      await cell.app.get(EventRepository).decide({}, () => forget('owner-5'));
      const lane = await cell.app.get(Lanes).open('file');
      await lane.submit(() => cell.store.append(new BaySwept('1')));
    });
    await cell.dataSource.manager.insert(Note, [
      { tenant, text: 'one' },
      { tenant, text: 'two\nlines' },
    ]);
    await wash(cell, tenant, 'w1');
    await cell.leave(tenant, '1');
    await cell.settle();
    cell.outside.failsFor = tenant;
    await cell.leave(tenant, '2');
    await cell.settle();
    cell.outside.failsFor = undefined;
    await cell.leave(tenant, '3');
  }

  /** The tables in which the tenant's name occurs. */
  async function tablesWith(cell: Cell & { schema: string }, word: string) {
    const tables = await cell.dataSource.query(
      'SELECT tablename FROM pg_tables WHERE schemaname = $1 ORDER BY 1',
      [cell.schema],
    );
    const found: string[] = [];
    for (const { tablename } of tables) {
      const sql = `SELECT 1 FROM ${cell.schema}.${tablename} t WHERE strpos(t::text, $1) > 0 LIMIT 1`;
      if ((await cell.dataSource.query(sql, [word])).length > 0) found.push(tablename);
    }
    return found;
  }

  it('moves all that a tenant has, and runs what was left exactly once, in the target', async () => {
    const source = await start({ privacy: { masterKey: 'the key of the first cell' } });
    const target = await start({ privacy: { masterKey: 'the key of the second cell' } });
    await fill(target, OTHER);
    await fill(source, ACME);
    const before = await source.view(ACME);
    const done = source.effects(ACME);
    expect(done).toEqual(expect.arrayContaining(['opened for 1', 'relayed 1', 'relayed 2']));

    await source.tenants.freeze(ACME);
    expect(await outcomeOf(source.park(ACME, '6'))).toBe('tenant_frozen');
    expect(await outcomeOf(wash(source, ACME, 'w2'))).toBe('tenant_frozen');
    const reply = await source.park(ACME, '4');
    await source.park(OTHER, '6');
    const text = await source.exportOf(ACME);
    expect(await target.tenants.import(sourceOf(text))).toMatchObject({
      tenant: ACME,
      events: before.events.length,
    });
    expect(await outcomeOf(target.tenants.import(sourceOf(text)))).toBe('tenant_exists');

    await target.consumers.catchUp(['visits']);
    const moved = await target.view(ACME);
    expect(moved).toEqual(before);
    expect(moved.parked.map(({ name }) => name)).toEqual(['Name 4', 'nobody']);
    expect(await target.park(ACME, '4')).toEqual(reply);
    const notes = (cell: Cell) =>
      cell.dataSource.manager.find(Note, { where: { tenant: ACME }, order: { id: 'ASC' } });
    expect(await notes(target)).toEqual(await notes(source));
    expect(await wash(target, ACME, 'w1')).toBe('duplicate');
    await inTenant(ACME, async () => {
      expect((await target.app.get(Lanes).open('file')).cursor).toBe(1);
      expect(await target.store.count([{ tags: ['owner:owner-4'] }])).toBe(1);
    });

    clock.time += 60_000;
    await source.consumers.retry('barrier');
    await source.settle();
    await target.settle();
    expect(source.effects(ACME)).toEqual(done);
    expect(await source.tenants.get(ACME)).toEqual({
      tenant: ACME,
      status: 'exported',
      events: before.events.length,
    });
    const effects = target.effects(ACME);
    expect(effects.filter((what) => what.startsWith('opened'))).toEqual([
      'opened for 2',
      'opened for 3',
    ]);
    expect(effects.filter((what) => what.startsWith('relayed')).sort()).toEqual([
      'relayed 3',
      'relayed 4',
      'relayed 5',
    ]);
    expect(await target.park(ACME, '6')).toMatchObject({ ticket: 6 });
  });

  it('lets a frozen tenant finish its work, and loses none when a move is called off', async () => {
    const cell = await start();
    await cell.park(ACME, '1');
    await cell.park(ACME, '2');
    await cell.leave(ACME, '1');
    await cell.tenants.freeze(ACME);
    await cell.settle();
    expect(cell.effects(ACME).sort()).toEqual(['opened for 1', 'relayed 1']);

    await cell.tenants.unfreeze(ACME);
    await cell.leave(ACME, '2');
    await cell.tenants.freeze(ACME);
    const text = await cell.exportOf(ACME);
    await cell.settle();
    expect(cell.effects(ACME)).toHaveLength(2);
    expect(await cell.exportOf(ACME)).toBe(text);
    await cell.tenants.unfreeze(ACME);
    await cell.settle();
    expect(cell.effects(ACME).slice(2).sort()).toEqual(['opened for 2', 'relayed 2']);
  });

  it("repeats no neighbour's running event when it removes a tenant that has moved away", async () => {
    const cell = await start();
    await cell.park(ACME, '1');
    await cell.leave(ACME, '1');
    await cell.tenants.freeze(ACME);
    await cell.exportOf(ACME);
    await cell.park(OTHER, '2');
    await cell.leave(OTHER, '2');

    const removal = until(() => cell.effects(OTHER).includes('opened for 2')).then(() =>
      cell.tenants.remove(ACME),
    );
    cell.outside.whileOpen = () => removal;
    await cell.consumers.catchUp(['barrier']);
    await removal;
    expect(cell.effects(OTHER)).toEqual(['opened for 2']);
    expect(cell.effects(ACME)).toEqual([]);
  });

  it('resumes an interrupted import, and takes no other export for it', async () => {
    const [source, target] = [await start(), await start()];
    await fill(source, ACME);
    await sweep(source, ACME, 900);
    await source.tenants.freeze(ACME);
    const text = await source.exportOf(ACME);

    const cut = text.split('\n').slice(0, 700).join('\n');
    await expect(target.tenants.import(sourceOf(cut))).rejects.toThrow(
      /cut short.*partly imported/,
    );
    expect(await target.tenants.list()).toEqual([
      { tenant: ACME, status: 'importing', events: 400 },
    ]);
    expect(await outcomeOf(target.park(ACME, '6'))).toBe('tenant_frozen');
    expect(await outcomeOf(target.tenants.unfreeze(ACME))).toBe('wrong_tenant_state');
    clock.time += 1_000;
    await target.park(OTHER, '1');
    await target.settle();
    expect(target.effects(ACME)).toEqual([]);
    await expect(
      target.tenants.import(sourceOf(text.replace('"ticket":1', '"ticket":7'))),
    ).rejects.toThrow(/not those that an earlier import/);

    await target.tenants.import(sourceOf(text));
    await target.consumers.catchUp(['visits']);
    expect(await target.view(ACME)).toEqual(await source.view(ACME));

    // The log is no longer in the order of recording.
    const count = async (query: string, tenant: string) =>
      (
        await target.http
          .get(`/admin/events/count?${query}`)
          .set('Rollbook-Tenant', encodeURIComponent(tenant))
      ).body.count;
    const time = clock.now().toISOString();
    const { events } = await target.tenants.get(ACME);
    expect([await count(`since=${time}`, OTHER), await count(`until=${time}`, OTHER)]).toEqual([
      1, 0,
    ]);
    expect([await count(`since=${time}`, ACME), await count(`until=${time}`, ACME)]).toEqual([
      0,
      events,
    ]);
    expect(await count(`until=${time}`, '*')).toBe(400);
  });

  it('removes a tenant without a trace but its record, and everything copes with the holes', async () => {
    const cell = await start({ consumers: { batchSize: 100 } });
    const { store, tenants, app, dataSource, schema } = cell;
    await fill(cell, 'leaver');
    await fill(cell, 'stayer');
    await sweep(cell, 'leaver', 700);
    await cell.park('leaver', '6');
    const issued = (tenant: any) =>
      inTenant(tenant, async () => (await app.get(EventRepository).state({ n: tickets() })).n);
    expect([await issued('leaver'), await issued(ALL_TENANTS)]).toEqual([6, 11]);
    const kept = await cell.view('stayer');
    const head = await store.head();
    const { events } = await tenants.get('leaver');
    const stop = new AbortController();
    const feed = inTenant('stayer', () =>
      app.get(EventFeed).follow([], { after: head, signal: stop.signal }),
    );
    const next = feed[Symbol.asyncIterator]().next();
    expect((await tablesWith(cell, 'leaver')).length).toBeGreaterThan(10);

    const interrupt = new AbortController();
    await expect(
      tenants.remove('leaver', { signal: interrupt.signal, onProgress: () => interrupt.abort() }),
    ).rejects.toThrow(/abort/);
    expect(await outcomeOf(cell.park('leaver', '7'))).toBe('tenant_frozen');
    await expect(dataSource.query(`DELETE FROM ${schema}.events`)).rejects.toThrow(/append-only/);
    expect(await tenants.remove('leaver')).toMatchObject({ tenant: 'leaver', events });

    expect(await tablesWith(cell, 'leaver')).toEqual(['events']);
    expect(await tenants.removals()).toEqual([
      { tenant: 'leaver', events, removedAt: clock.now(), actor: null },
    ]);
    expect(await tenants.list()).toEqual([
      { tenant: 'stayer', status: 'active', events: kept.events.length },
    ]);
    expect(await cell.view('stayer')).toEqual(kept);
    expect([await issued('leaver'), await issued(ALL_TENANTS)]).toEqual([0, 5]);
    await runInContext({ tenant: ALL_TENANTS }, async () => {
      expect(await collect(store.read())).toHaveLength(kept.events.length);
      expect(await store.count()).toBe(kept.events.length);
      expect(await store.types()).not.toContain('rollbook.tenant-removed');
    });
    expect((await cell.get('/admin/events/count?until=2031-01-01')).count).toBe(kept.events.length);

    const { position } = await cell.park('stayer', '6');
    expect(position).toBeGreaterThan(head);
    expect((await next).value.position).toBe(position);
    stop.abort();
    await cell.settle();
    expect((await cell.consumers.list()).filter(({ lag, failure }) => lag > 0 || failure)).toEqual(
      [],
    );
    const now = await cell.view('stayer');
    for (const name of ['visits', 'parked']) await app.get(Rebuilds).rebuild(name);
    expect(await cell.view('stayer')).toEqual(now);
    expect(await cell.park('leaver', '1')).toMatchObject({ ticket: 1 });
    await tenants.remove('leaver');

    const file = join(folder, 'store.jsonl');
    expect((await cell.cli(`events export ${file}`)).code).toBe(0);
    const copy = await start();
    expect((await copy.cli(`events import ${file}`)).code).toBe(0);
    expect(await copy.view('stayer')).toEqual(now);
    expect(await copy.store.head()).toBe(await store.head());
    expect(await copy.tenants.removals()).toEqual(await tenants.removals());
    expect(await copy.get('/admin/events/tags')).toEqual(await cell.get('/admin/events/tags'));
    expect(await copy.app.get(LateTags).index()).toBe(0);
  });

  it('does all that from the command line and over HTTP', async () => {
    const [source, target] = [await start(), await start()];
    await source.park('acme', '1');
    await source.park('acme', '2');
    await source.park('zenith', '1');
    const json = async (cell: Cell, line: string) => (await cell.cli(`${line} --json`)).json;

    expect((await source.cli('events count')).stderr).toContain('Add --tenant NAME');
    expect(await json(source, 'events count --tenant acme')).toEqual({ count: 2 });
    expect(await json(source, '--all-tenants events count')).toEqual({ count: 3 });
    expect((await json(source, 'events tags car: --tenant zenith')).items).toEqual([
      { tag: 'car:1', events: 1 },
    ]);
    expect((await source.get('/admin/events/tags?prefix=car:')).items).toEqual([
      { tag: 'car:1', events: 2 },
      { tag: 'car:2', events: 1 },
    ]);
    expect((await json(source, 'scheduled list --tenant zenith')).items).toMatchObject([
      { key: 'overstay-1' },
    ]);
    expect((await source.cli('tags index')).code).toBe(0);
    expect((await source.cli('projections rebuild visits --yes')).code).toBe(0);
    expect((await source.http.get('/metrics')).text).toContain('rollbook_log_position 3');
    for (const path of [
      'events',
      'events/1',
      'events/1/effects',
      'events/types',
      'scheduled',
      'consumers',
      'throughput',
    ]) {
      await source.get(`/admin/${path}`);
    }
    await source.http.get('/admin/events/1').set('Rollbook-Tenant', 'zenith').expect(404);
    const leave = { name: 'leave', payload: { car: '1' } };
    expect((await source.http.post('/admin/commands').send(leave)).body.code).toBe(
      'tenant_required',
    );
    await source.http
      .post('/admin/commands')
      .set('Rollbook-Tenant', 'zenith')
      .send(leave)
      .expect(200);
    expect(
      (await inTenant('zenith', () => collect(source.store.read()))).at(-1)!.event,
    ).toBeInstanceOf(CarLeft);

    const file = join(folder, 'acme.jsonl');
    expect((await json(source, 'tenants freeze acne')).error.code).toBe('tenant_not_found');
    expect(await json(source, 'tenants freeze acme')).toEqual({
      tenant: 'acme',
      status: 'frozen',
      events: 2,
    });
    const refused = await source.http
      .post('/admin/commands')
      .set('Rollbook-Tenant', 'acme')
      .send(leave);
    expect([refused.status, refused.body.code]).toEqual([503, 'tenant_frozen']);
    expect(await json(source, `tenants export acme ${file}`)).toMatchObject({ events: 2 });
    const text = await readFile(file, 'utf8');
    await writeFile(file, text.replace('"ticket":1', '"ticket":7'));
    expect((await target.cli(`tenants import ${file}`)).stderr).toMatch(
      /checksum.*Nothing was imported/,
    );
    await writeFile(file, `\ufeff${text.replaceAll('\n', '\r\n')}`);
    expect(await json(target, `tenants import ${file}`)).toMatchObject({
      tenant: 'acme',
      events: 2,
    });
    expect((await target.view('acme')).visits).toHaveLength(2);

    expect((await source.cli('tenants remove acme', fakeTerminal({ answer: 'n' }))).code).toBe(1);
    expect(await json(source, 'tenants remove acme --yes')).toMatchObject({
      events: 2,
      actor: 'cli',
    });
    // A client that has not heard of the move must not start the tenant afresh.
    expect(await outcomeOf(source.park('acme', '3'))).toBe('tenant_frozen');
    expect((await source.cli('tenants list')).stdout).toMatch(/acme +frozen +0\nzenith +active +2/);

    await source.http.post('/admin/tenants/acne/export').expect(404);
    await source.http.post('/admin/tenants/zenith/freeze').expect(200);
    const download = await source.http.post('/admin/tenants/zenith/export').responseType('blob');
    await target.http
      .post('/admin/tenants')
      .type('application/jsonl')
      .send(download.body)
      .expect(200);
    const first = await target.get('/admin/tenants?limit=1');
    expect((await target.get(`/admin/tenants?after=${first.next}`)).items).toEqual([
      { tenant: 'zenith', status: 'active', events: 2 },
    ]);
    await source.http.delete('/admin/tenants/zenith').expect(400);
    await source.http.delete('/admin/tenants/zenith?confirm=zenith').expect(200);
    expect((await source.get('/admin/removed-tenants')).items).toMatchObject([
      { actor: 'admin-api' },
      { actor: 'cli' },
    ]);
  });
});
