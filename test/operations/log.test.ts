import { CommandBus, CommandHandler } from '@nestjs/cqrs';
import { Counter } from 'prom-client';
import {
  DomainCommand,
  DomainError,
  EventStore,
  Metrics,
  runInContext,
} from '../../src/event-sourcing/index.js';
import { MeterCleaned, MeterRead, totals } from '../consumers/fixtures/meters.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { fakeTerminal } from '../support/terminal.js';
import { until } from '../support/until.js';
import { type Host, startHost } from './fixtures/host.js';

@DomainCommand('read-meter')
class ReadMeter {
  constructor(readonly amount: number) {}
}

@CommandHandler(ReadMeter)
class ReadMeterHandler {
  constructor(private readonly store: EventStore) {}

  execute({ amount }: ReadMeter) {
    if (amount < 0) throw new DomainError('negative', 'Meters only go up.');
    if (amount === 0) throw new Error('A bug.');
    return this.store.append(new MeterRead('c', amount));
  }
}

let database: TestDatabase;
let host: Host;
let now: Date;
const ids: string[] = [];
const positions = ({ items }) => items.map(({ position }) => position);

// One event a day from 1 March. The first causes the second and the fourth; the second, the third.
beforeAll(async () => {
  database = await createTestDatabase();
  host = await startHost(database.dataSourceOptions, [totals(), ReadMeterHandler], {
    clock: { now: () => now ?? new Date() },
    runConsumers: false,
  });
  const events = [
    [new MeterRead('a', 1), 'one'],
    [new MeterRead('b', 2), 'one', 0],
    [new MeterCleaned(), 'one', 1],
    [new MeterRead('a', 4), 'one', 0],
    [new MeterRead('\u001b[2J', 5), 'two'],
  ] as const;
  for (const [event, correlationId, cause] of events) {
    now = new Date(Date.UTC(2026, 2, ids.length + 1));
    const context = { correlationId, causationId: ids[cause ?? -1] };
    ids.push(...(await runInContext(context, () => host.store.append(event))).eventIds);
  }
});
afterAll(async () => {
  await host.stop();
  await database.drop();
});

describe('reading the log', () => {
  it.each([
    ['type=meter.cleaned', [3]],
    ['tag=meter:a', [1, 4]],
    ['correlationId=two', [5]],
    ['correlationId=one&tag=meter:a', [1, 4]],
    ['correlationId=two&tag=meter:a', []],
    ['correlationId=none&tag=meter:a', []],
    ['since=2026-03-02&until=2026-03-04', [2, 3]],
    ['since=2026-03-01T00:00:00.001Z&tag=meter:a', [4]],
    ['until=2026-03-01', []],
    ['since=2027-01-01', []],
    ['since=2026-03-04&until=2026-03-02', []],
  ])('filters by %s, over REST and on the command line', async (query, expected) => {
    expect(positions(await host.get(`/admin/events?${query}`))).toEqual(expected);
    expect(positions(await host.get(`/admin/events?${query}&order=desc`))).toEqual(
      expected.toReversed(),
    );
    expect(await host.get(`/admin/events/count?${query}`)).toEqual({ count: expected.length });
    const flags = `--${query.replace('nId', 'n-id').replaceAll('&', ' --')}`;
    expect(positions((await host.cli(`events list --json ${flags}`)).json)).toEqual(expected);
    expect((await host.cli(`events count ${flags}`)).stdout).toBe(`${expected.length}\n`);
  });

  it.each(['since=yesterday', 'until=2026-02-30', 'since=2026-03-01T10:00', 'limit=0', 'tag=x'])(
    'refuses %s by name',
    async (query) => {
      const [field] = query.split('=');
      const { body } = await host.http.get(`/admin/events?${query}`).expect(400);
      expect(body.errors[0].field).toBe(field);
      expect(await host.cli(`events list --${query}`)).toMatchObject({
        code: 1,
        stderr: expect.stringContaining(field!),
      });
    },
  );

  it('finds an event by position or id, with its causes and effects', async () => {
    expect(await host.get(`/admin/events/${ids[1]}`)).toEqual(await host.get('/admin/events/2'));
    expect(positions(await host.get('/admin/events/3/causes'))).toEqual([2, 1]);
    expect(await host.get('/admin/events/1/effects?limit=1')).toMatchObject({ next: '2' });
    expect(positions(await host.get('/admin/events/1/effects?after=2'))).toEqual([4]);
    expect((await host.cli('events show 2 --json')).json).toMatchObject({
      data: { meter: 'b' },
      causes: [1],
      effects: [3],
    });
    await host.http.get('/admin/events/0').expect(404);
    await host.http.get(`/admin/events/${crypto.randomUUID()}`).expect(404);
    await host.http.get('/admin/events/first').expect(400);
  });

  it('lists tags and types, and keeps control characters from the terminal', async () => {
    const first = await host.get('/admin/events/tags?prefix=meter:&limit=2');
    expect(first.items[1]).toEqual({ tag: 'meter:a', events: 2 });
    expect((await host.cli(`events tags meter: --after ${first.next} --json`)).json).toEqual({
      items: [{ tag: 'meter:b', events: 1 }],
      next: null,
    });
    expect((await host.get('/admin/events/types')).items).toHaveLength(2);
    for (const line of ['events list', 'events tags', 'events show 5']) {
      expect((await host.cli(line)).stdout).toContain('meter:\\u001b[2J');
    }
  });

  it('follows new events', async () => {
    expect(await host.get('/admin/events/tail?waitSeconds=0')).toEqual({ items: [], next: '5' });
    const terminal = fakeTerminal();
    const watching = host.cli('events watch --tag meter:b --jsonl', terminal);
    const polled = host.get('/admin/events/tail?after=5&tag=meter:b&waitSeconds=25');
    await until(() => terminal.printed.stderr);
    await host.store.append([new MeterRead('b', 6), new MeterCleaned()]);
    expect(await polled).toMatchObject({ items: [{ position: 6 }], next: '7' });
    await until(() => terminal.printed.stdout);
    terminal.pressCtrlC();
    const { code, stdout } = await watching;
    expect([code, JSON.parse(stdout).position]).toEqual([0, 6]);
  });
});

it('measures commands, batches, lock wait and lag', async () => {
  now = new Date('2026-04-01T12:00:01Z');
  const before = await host.store.head();
  for (const amount of [1, 2, -1, 0]) {
    await host.app.get(CommandBus).execute(new ReadMeter(amount)).catch(String);
  }
  new Counter({ name: 'own_total', help: 'Own.', registers: [host.app.get(Metrics).registry] });
  await host.http.get('/metrics');
  const { text } = await host.http.get('/metrics').expect('Content-Type', /^text\/plain/);
  expect(text.split('\n')).toEqual(
    expect.arrayContaining([
      'rollbook_commands_total{command="read-meter",outcome="ok"} 2',
      'rollbook_commands_total{command="read-meter",outcome="refused"} 1',
      'rollbook_commands_total{command="read-meter",outcome="failed"} 1',
      'rollbook_command_duration_seconds_count{command="read-meter"} 4',
      `rollbook_events_appended_total ${before + 2}`,
      `rollbook_consumer_lag{consumer="totals@1"} ${before + 2}`,
      expect.stringMatching(/^rollbook_writer_batch_size_count [1-9]/),
      expect.stringMatching(/^rollbook_writer_lock_wait_seconds_sum \d.*[1-9]/),
      'own_total 0',
    ]),
  );

  now = new Date('2026-04-01T12:00:06Z');
  const { points } = await host.get('/admin/throughput?minutes=1');
  expect(points).toHaveLength(12);
  expect(points.slice(-2)).toMatchObject([
    { at: '2026-04-01T12:00:00.000Z', events: 2, writes: 2, batches: 2, meanBatchSize: 1 },
    { events: 0, batches: 0, meanBatchSize: null },
  ]);
  await host.http.get('/admin/throughput?minutes=16').expect(400);
});
