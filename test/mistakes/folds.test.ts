// The folds are defined in the tests, after start-up, so that each mistake meets only its own use.
import {
  Aggregate,
  AggregateOf,
  DomainEvent,
  EventEnricher,
  type Fold,
  fold,
  Models,
  On,
  Personal,
} from '../../src/event-sourcing/index.js';
import { collect } from '../support/toolkit.js';
import { useToolkit } from '../support/use-toolkit.js';
import { useWarnings } from '../support/warnings.js';

@DomainEvent('hive.visited', { tags: { hive: 'hive' } })
class Visited {
  constructor(readonly hive: string) {}
}

@Personal<KeeperJoined>({ keeper: 'keeper' }, { name: 'A keeper', phone: null })
@DomainEvent('keeper.joined', { tags: { keeper: 'keeper' } })
class KeeperJoined {
  constructor(
    readonly keeper: string,
    readonly name: string,
    readonly phone: string | null,
  ) {}
}

@DomainEvent('keeper.noted', { tags: { keeper: 'keeper' } })
class Noted {
  constructor(
    readonly keeper: string,
    readonly note: object,
  ) {}
}

@DomainEvent('keeper.thanked', { tags: { keeper: 'keeper' } })
class Thanked extends Noted {}

let enrichment: object | undefined;

@EventEnricher({ tags: ['field'] })
class FieldEnricher {
  enrich() {
    return enrichment;
  }
}

@EventEnricher()
class SilentEnricher {
  enrich() {
    return undefined;
  }
}

const warnings = useWarnings();
const strict = useToolkit({ providers: [FieldEnricher], options: { strict: true } });
const lenient = useToolkit({ providers: [SilentEnricher] });

beforeAll(async () => {
  await lenient.store.append(new Visited('a'));
  await strict.store.append([new Visited('a'), new KeeperJoined('k', 'Kim', '555')]);
});
beforeEach(() => {
  warnings.length = 0;
  enrichment = undefined;
});

const stateOf = async <State>(source: Fold<'hive', State>, hive: string, toolkit = lenient) =>
  (await toolkit.repository.state({ state: source({ hive }) })).state;
const visiting = <State>(initial: State, reducer: (state: State) => State) =>
  fold({ tags: ['hive'], initial }).on(Visited, reducer);
const changing = <State>(initial: State, change: (state: State) => unknown) =>
  visiting(initial, (state) => (change(state), state));

class Tally {
  #count: number;
  readonly #marks: number[] = [];
  constructor(count = 0) {
    this.#count = count;
  }
  count = () => this.#count + this.#marks.length;
  raise() {
    this.#count++;
  }
  mark() {
    this.#marks.push(1);
  }
  plusOne() {
    return new Tally(this.#count + 1);
  }
}

describe('a reducer that changes its initial state', () => {
  it.each([
    ['a frozen object', changing(Object.freeze({ bees: [1] }), ({ bees }) => bees.push(2)), [1]],
    ['a private list', changing(new Tally(), (tally) => tally.mark()), 0],
  ])('fails inside %s, and other tags start clean', async (_name, source, clean) => {
    await expect(stateOf(source as Fold<'hive', unknown>, 'a')).rejects.toThrow('not extensible');
    const other = await stateOf(source as Fold<'hive', Tally | { bees: number[] }>, 'b');
    expect(other instanceof Tally ? other.count() : other.bees).toEqual(clean);
  });

  it.each<[string, unknown]>([
    ['Uint8Array', changing({ cells: new Uint8Array(2) }, ({ cells }) => cells.fill(1))],
    ['Tally', changing([new Tally()], ([tally]) => tally!.raise())],
    ['Map', changing(Object.freeze(new Map()), (map) => map.set(1, 2))],
    ['Date', changing(Object.freeze(new Date(0)), (date) => date.setTime(1))],
  ])('is refused for a %s, and no tag is decided on the changed one', async (kind, given) => {
    const source = given as Fold<'hive', unknown>;
    const message = `changed the ${kind} in its fold's initial state`;
    await expect(stateOf(source, 'a')).rejects.toThrow(message);
    const decided = lenient.repository.decide({ b: source({ hive: 'b' }) }, () => new Visited('b'));
    await expect(decided).rejects.toThrow(message);
  });

  it('is told apart from one that leaves private fields and bytes alone', async () => {
    const initial = { tally: new Tally(), cells: new Uint8Array(1) };
    const source = visiting(initial, (state) => ({ ...state, tally: state.tally.plusOne() }));
    expect((await stateOf(source, 'a')).tally.count()).toBe(1);
    expect((await stateOf(source, 'b')).tally.count()).toBe(0);
  });
});

it('warns of a reducer that returns a promise, and refuses it under strict', async () => {
  const source = visiting<unknown>(0, () => Promise.resolve(1));
  await stateOf(source, 'a');
  expect(warnings).toEqual([expect.stringContaining('reducer for Visited is async')]);
  const decided = strict.repository.decide({ a: source({ hive: 'a' }) }, () => new Visited('a'));
  await expect(decided).rejects.toThrow('reducer for Visited is async');
});

it('checks the tags of a fold against those of its events and of declared enrichers', async () => {
  const by = (tag: string) => ({
    visits: fold({ tags: [tag], initial: 0 }).on(Visited, (n) => n + 1)({ [tag]: 'x' }),
  });
  await expect(strict.repository.state(by('farm'))).rejects.toThrow('never has that tag');
  expect(await strict.repository.state(by('field'))).toEqual({ visits: 0 });
  expect(await lenient.repository.state(by('farm'))).toEqual({ visits: 0 });
  expect(warnings).toEqual([]);
});

it.each([
  [{ tags: ['farm:1'] }, 'FieldEnricher adds the tag "farm"'],
  [{ tags: 'field:1' }, 'must give its tags as a list'],
  [{ tag: ['field:1'] }, 'returns "tag", which is ignored'],
])('refuses the enrichment %j', async (given, message) => {
  enrichment = given;
  await expect(strict.store.append(new Visited('c'))).rejects.toThrow(message);
});

it('names what decide and state are given in the place of bound folds', async () => {
  const visits = visiting(0, (n) => n + 1);
  const { repository } = lenient;
  const unbound =
    'The fold "visits" was given without its tags. Call it: { visits: theFold({ hive }) }';
  await expect(repository.decide({ visits } as never, () => {})).rejects.toThrow(unbound);
  await expect(repository.state({ visits } as never)).rejects.toThrow(unbound);
  await expect(repository.state({ visits: undefined } as never)).rejects.toThrow('is not a fold');
  await expect(repository.state(visits({ hive: 'a' }) as never)).rejects.toThrow('under a name');
  await expect(repository.state({}, new Date() as never)).rejects.toThrow(
    '{ position }, { time } or { occurredAt }',
  );
  await expect(repository.state({}, { time: new Date(NaN) })).rejects.toThrow('valid Date');
});

describe('a personal field that is copied into a new event', () => {
  const keeper = fold({ tags: ['keeper'], initial: {} as Partial<KeeperJoined> }).on(
    KeeperJoined,
    (_, { name, phone }) => ({ name, phone }),
  );
  const note = (make: (state: Partial<KeeperJoined>) => object) =>
    strict.repository.decide(
      { state: keeper({ keeper: 'k' }) },
      ({ state }) => new Noted('k', make(state)),
    );

  it('is not seen in a null that has another name', async () => {
    await note(() => ({ reason: null }));
    expect(warnings).toEqual([]);
  });

  it('is a warning from a fold, under strict too', async () => {
    await note(({ name }) => ({ lines: [`Signed, ${name}`] }));
    await note(({ phone }) => ({ phone }));
    expect(warnings).toEqual([
      expect.stringContaining(
        'A new Noted holds the fallback of the personal field KeeperJoined.name',
      ),
      expect.stringContaining('KeeperJoined.phone'),
    ]);
  });

  it('is a warning from a model', async () => {
    @AggregateOf({ tag: 'keeper', events: [Thanked] })
    class Keeper extends Aggregate {
      name = '';
      @On(KeeperJoined) joined({ name }: KeeperJoined) {
        this.name = name;
      }
      thank() {
        this.record(new Thanked(this.id, { to: this.name }));
      }
    }
    const models = strict.app.get(Models);
    const loaded = await models.load(Keeper, 'k');
    loaded.thank();
    await models.save(loaded);
    expect(warnings).toEqual([expect.stringContaining('A new Thanked holds the fallback')]);
  });
});

describe('an event is never stored or read with its content lost', () => {
  it.each<[string, object, string]>([
    ['set', { tags: { hive: () => new Set(['a']) } }, 'The tag "hive" needs text'],
    ['promise', { tags: { hive: () => Promise.resolve('a') } }, 'The tag "hive" needs text'],
    ['async', { serializer: { serialize: async () => ({}) } }, 'must be synchronous'],
  ])('%s', async (name, options, message) => {
    @DomainEvent(`odd.${name}`, options)
    class Odd {}
    await expect(lenient.store.append(new Odd())).rejects.toThrow(message);
  });

  it('an upcaster that returns nothing', async () => {
    @DomainEvent('odd.upcast', { version: 2, upcasters: { 1: (() => {}) as never } })
    class Upcast {}
    const position = (await lenient.store.head()) + 1;
    await lenient.dataSource.query(
      `INSERT INTO rollbook.events (position, id, recorded_at, version, type, tags, data, metadata)
       VALUES ($1, gen_random_uuid(), now(), 1, 'odd.upcast', '{}', '{"a": 1}', '{}')`,
      [position],
    );
    await expect(collect(lenient.store.read([{ types: [Upcast] }]))).rejects.toThrow(
      'An upcaster of "odd.upcast" must return an object',
    );
  });
});
