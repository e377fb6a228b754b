import { jest } from '@jest/globals';
import {
  Aggregate,
  AggregateOf,
  DomainEvent,
  erase,
  fold,
  Models,
  On,
  Personal,
  runInContext,
  schedule,
  ScheduledCommands,
  Snapshot,
} from '../../src/event-sourcing/index.js';
import { PooledConnection } from '../../src/event-sourcing/database/internals/pool.js';
import { forDecision } from '../../src/event-sourcing/testing/index.js';
import { appendAsOlderRelease } from '../evolution/older-release.js';
import { collect, outcomeOf, range } from '../support/toolkit.js';
import { tablesHolding } from '../support/traces.js';
import {
  CheckIn,
  CheckInHandler,
  forgetting,
  GuestArrived,
  GuestDined,
  register,
} from './fixtures/guests.js';
import { useInns } from './fixtures/use-inns.js';

const start = useInns();
const lastName = fold({ tags: ['guest'], initial: '' }).on(GuestArrived, (_, { name }) => name);

@DomainEvent('guests.met', {
  version: 2,
  upcasters: { 1: ({ who, ...rest }) => ({ ...rest, label: `host ${who as string}` }) },
  serializer: {
    serialize: ({ hostId, host, guestId, guest }: GuestsMet) => ({
      hostId,
      guestId,
      label: `host ${host}`,
      other: [guest],
    }),
    deserialize: (data: any) =>
      new GuestsMet(data.hostId, data.label.slice(5), data.guestId, data.other[0]),
  },
})
@Personal({ guest: 'hostId' }, { host: 'a host' })
@Personal({ guest: 'guestId' }, { guest: 'a guest' })
class GuestsMet {
  constructor(
    readonly hostId: string,
    readonly host: string,
    readonly guestId: string,
    readonly guest: string,
  ) {}
}

@DomainEvent('guest.named', { tags: { name: (event: GuestNamed) => event.name.toLowerCase() } })
@Personal({ guest: 'guestId' }, { name: '' })
class GuestNamed {
  constructor(
    readonly guestId: string,
    readonly name: string,
  ) {}
}

@AggregateOf({ tag: 'guest' })
@Snapshot('stay', { version: 1, every: 1 })
class Stay extends Aggregate {
  name = '';

  arrive(name: string) {
    this.record(new GuestArrived(this.id, name));
  }

  @On(GuestArrived)
  applyArrived({ name }: GuestArrived) {
    this.name = name;
  }
}

it('stores personal fields sealed, and reads them back until their subject is erased', async () => {
  const { store, dataSource, names } = await start();
  const ada = new GuestArrived('ada', 'Ada Lovelace \u{1F9EE}', new Date('1815-12-10'));
  await store.append([ada, new GuestArrived('bob', 'Robert Hooke')]);

  expect(await tablesHolding(dataSource, 'Lovelace', '1815-12', 'Hooke')).toEqual([]);
  expect((await collect(store.read()))[0]?.event).toEqual(ada);
  expect((await collect(store.readStored()))[1]?.data.name).toBe('Robert Hooke');

  await store.append(forgetting('ada'));
  expect(await names()).toEqual(['somebody', 'Robert Hooke']);
  expect((await collect(store.readStored()))[0]?.data).toEqual({
    guestId: 'ada',
    name: 'somebody',
    born: null,
  });
});

it('shows folds and models the fallback: in the writing batch, later, and in a play', async () => {
  const { app, repository, dataSource, names } = await start();
  const folds = { name: lastName({ guest: 'ada' }) };
  const seen: string[] = [];
  await Promise.all([
    repository.decide(folds, () => new GuestArrived('ada', 'Ada Byron')),
    repository.decide(folds, ({ name }) => void seen.push(name)),
  ]);
  seen.push((await repository.state(folds)).name);
  const models = app.get(Models);
  const stay = await models.load(Stay, 'ada');
  seen.push(stay.name);
  stay.arrive('Ada King');
  seen.push(stay.name);
  await models.save(stay);
  await forDecision(folds)
    .given(new GuestArrived('ada', 'Ada Byron'))
    .when(({ name }) => void seen.push(name))
    .thenEvents();

  expect(seen).toEqual(Array(5).fill('somebody'));
  expect(await names()).toEqual(['Ada Byron', 'Ada King']);
  expect(await tablesHolding(dataSource, 'Byron')).toEqual([]);
});

it('seals what a serializer makes of each subject, and opens it before an upcaster runs', async () => {
  const inn = await start();
  const met = new GuestsMet('h', 'Hypatia', 'g', 'Synesius');
  await inn.store.append(met);
  const [{ data }] = await inn.sql('SELECT data FROM inn.events');
  const [{ key }] = await inn.sql(`SELECT key FROM inn.subject_keys WHERE subject = 'guest:h'`);
  const { sealFields } = await import('../../src/event-sourcing/store/keys/sealed.js');
  const old = sealFields(
    { hostId: 'h', guestId: 'g', who: 'Hypatia', other: data.other },
    [{ field: 'who', subject: 'guest:h', fallback: 'a host' }],
    new Map([['guest:h', Buffer.from(key)]]),
  );
  await appendAsOlderRelease(inn, [{ type: 'guests.met', tags: [], data: old }]);
  const events = async () => (await collect(inn.store.read())).map(({ event }) => event);

  expect(await tablesHolding(inn.dataSource, 'Hypatia', 'Synesius')).toEqual([]);
  expect(await events()).toEqual([met, met]);
  await inn.store.append(erase({ guest: 'h' }));
  expect(await events()).toEqual(Array(2).fill(new GuestsMet('h', 'a host', 'g', 'Synesius')));
});

it('takes neither a moved ciphertext nor a lost key for an erasure', async () => {
  const inn = await start();
  await inn.store.append(new GuestArrived('ada', 'Ada', new Date(0)));
  const [{ data }] = await inn.sql('SELECT data FROM inn.events');
  await appendAsOlderRelease(inn, [
    { type: 'guest.arrived', tags: [], data: { ...data, name: data.born } },
  ]);
  await expect(inn.names()).rejects.toThrow('"name" was changed');

  await inn.sql('DELETE FROM inn.subject_keys');
  await expect(inn.names()).rejects.toThrow('its key is missing');
});

it('stores the fallback for an erased subject, and never makes its key again', async () => {
  const { store, sql, names } = await start([register('inline_guests', { inline: true })]);
  await Promise.all([
    store.append(new GuestArrived('ada', 'Ada')),
    store.append(forgetting('ada')),
    store.append(forgetting('eve')),
  ]);
  await Promise.all(['ada', 'bob', 'eve'].map((id) => store.append(new GuestArrived(id, 'Late'))));

  expect(await names()).toEqual(['somebody', 'somebody', 'Late', 'somebody']);
  expect(await sql('SELECT subject FROM inn.subject_keys WHERE key IS NOT NULL')).toEqual([
    { subject: 'guest:bob' },
  ]);
  expect(await sql(`SELECT guest_id FROM inn.inline_guests_v1 WHERE name <> 'somebody'`)).toEqual([
    { guest_id: 'bob' },
  ]);
});

it('fails alone a write that has no subject, or would tag personal data', async () => {
  const { store, names } = await start();
  const outcomes = await Promise.all(
    [
      new GuestArrived(null as never, 'Nemo'),
      new GuestNamed('g', 'Nemo'),
      new GuestArrived('g', 'Fine'),
    ].map((event) => outcomeOf(store.append(event))),
  );
  expect(outcomes.map(String)).toEqual([
    expect.stringContaining('needs its guestId'),
    expect.stringContaining('The tag "name" of event "guest.named" would hold personal data'),
    'ok',
  ]);
  expect(await names()).toEqual(['Fine']);
});

it('fetches keys once for a batch or a page, and not at all where nothing is personal', async () => {
  const { store, names } = await start([], { runConsumers: false });
  const query = jest.spyOn(PooledConnection.prototype, 'send');
  const statementsFor = async (work: () => Promise<unknown>) => {
    query.mockClear();
    await work();
    const sent = query.mock.calls.flatMap(([statements]) => statements);
    return sent.filter(({ text }) => text.includes('subject_keys')).length;
  };
  const counts = [
    await statementsFor(() => store.append(new GuestDined('ada'))),
    await statementsFor(() => collect(store.read())),
    await statementsFor(() => store.append(range(500).map((n) => new GuestArrived(`g${n}`, 'N')))),
    await statementsFor(names),
  ];
  query.mockRestore();
  expect(counts).toEqual([0, 0, 2, 1]);
});

it('seals a kept reply with its request hash, and refuses the repeat after erasure', async () => {
  const { store, commands, dataSource, sql, names } = await start([CheckInHandler]);
  const checkIn = (name: string) =>
    runInContext({ idempotencyKey: 'k' }, () => commands.execute(new CheckIn('ada', name)));
  const first = await checkIn('Augusta');

  expect(await checkIn('Augusta')).toEqual(first);
  expect(await outcomeOf(checkIn('Other'))).toBe('idempotency_key_reused');
  expect(await tablesHolding(dataSource, 'Augusta')).toEqual([]);
  expect(await sql('SELECT request_hash FROM inn.idempotency_keys')).toEqual([
    { request_hash: '' },
  ]);

  await store.append(forgetting('ada'));
  expect(await outcomeOf(checkIn('Augusta'))).toBe('reply_erased');
  expect(await outcomeOf(checkIn('Other'))).toBe('reply_erased');
  expect(await names()).toEqual(['somebody']);
});

it('seals stored commands, which run with the fallback once their subject is erased', async () => {
  const { app, store, dataSource, names } = await start([CheckInHandler], { runConsumers: false });
  await store.append([
    schedule(new CheckIn('ada', 'Annabella')),
    schedule(new CheckIn('bob', 'Boyle')),
  ]);
  expect(await tablesHolding(dataSource, 'Annabella', 'Boyle')).toEqual([]);

  await store.append(forgetting('ada'));
  await app.get(ScheduledCommands).runDue();
  expect((await names()).sort()).toEqual(['Boyle', 'somebody']);
});

it.each([
  [{ guest: 'guestId' }, {}, 'names no field'],
  [{ guest: 'guestId' }, { guestId: '' }, "marks a subject's id"],
  [{ guest: 'guestId', host: 'name' }, { name: '' }, 'an object with one entry'],
])('refuses the declaration %j, %j', (subject, fallbacks, message) => {
  expect(() => Personal<any>(subject, fallbacks)(class Sample {})).toThrow(message);
});
