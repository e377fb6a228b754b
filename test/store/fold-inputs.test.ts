import { CommandHandler } from '@nestjs/cqrs';
import fc from 'fast-check';
import {
  after,
  DomainError,
  DomainEvent,
  EventRepository,
  fold,
  runInContext,
} from '../../src/event-sourcing/index.js';
import { forDecision } from '../../src/event-sourcing/testing/index.js';
import { outcomeOf, range } from '../support/toolkit.js';
import { useToolkit } from '../support/use-toolkit.js';

@DomainEvent('CrateWeighed', { tags: { crate: 'crate' } })
class CrateWeighed {
  constructor(
    readonly crate: string,
    readonly kilos: number,
  ) {}
}

@DomainEvent('CrateLoaded', { tags: { crate: 'crate', van: 'van' } })
class CrateLoaded {
  constructor(
    readonly crate: string,
    readonly van: string,
  ) {}
}

const weightOf = fold({ tags: ['crate'], initial: 0 }).on(CrateWeighed, (_, { kilos }) => kilos);
const cratesOn = fold({ tags: ['van'], initial: [] as readonly string[] }).on(
  CrateLoaded,
  (crates, { crate }) => [...crates, crate],
);
const vanOf = fold({ tags: ['crate'], initial: undefined as string | undefined }).on(
  CrateLoaded,
  (_, { van }) => van,
);
const loadOf = (van: string) =>
  after(cratesOn({ van }), (crates) => crates.map((crate) => weightOf({ crate })));
const sum = (numbers: readonly number[]) => numbers.reduce((a, b) => a + b, 0);

@DomainEvent('CrateMoved', { tags: { van: ({ from, to }: CrateMoved) => [from, to] } })
class CrateMoved {
  constructor(
    readonly from: string,
    readonly to: string,
  ) {}
}

class AddKilo {}

@CommandHandler(AddKilo)
class AddKiloHandler {
  constructor(private readonly repository: EventRepository) {}

  execute() {
    return this.repository.decide(
      { before: weightOf({ crate: 'growing' }) },
      ({ before }) => new CrateWeighed('growing', before + 1),
      { reply: ({ kilos }, { before }) => ({ kilos, before }) },
    );
  }
}

describe('lists of folds, and folds that follow from others', () => {
  const toolkit = useToolkit({ providers: [AddKiloHandler] });

  const load = (van: string, crates: string[]) =>
    toolkit.repository.decide(
      { aboard: loadOf(van), added: crates.map((crate) => weightOf({ crate })) },
      ({ aboard, added }) => {
        if (sum(aboard) + sum(added) > 10) throw new DomainError('too_heavy', 'Too heavy.');
        return crates.map((crate) => new CrateLoaded(crate, van));
      },
    );

  it('give, within one batch, what the same writes give one by one', async () => {
    const crate = fc.nat(4);
    const step = fc.oneof(
      fc.record({ crate, kilos: fc.nat(6) }),
      fc.record({ van: fc.nat(1), crates: fc.array(crate, { maxLength: 2 }) }),
    );
    let run = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(fc.array(step, { maxLength: 12 })), async (batches) => {
        const id = (
          (prefix) => (n: number) =>
            `${prefix}-${n}`
        )(run++);
        const weights = range(5).fill(0);
        const vans: number[][] = [[], []];
        for (const batch of batches) {
          const expected = batch.map((one) => {
            if ('kilos' in one) weights[one.crate] = one.kilos;
            else if (sum([...vans[one.van], ...one.crates].map((n) => weights[n])) > 10) {
              return 'too_heavy';
            } else vans[one.van].push(...one.crates);
            return 'ok';
          });
          const writes = batch.map((one) =>
            'kilos' in one
              ? toolkit.repository.decide({}, () => new CrateWeighed(id(one.crate), one.kilos))
              : load(id(one.van), one.crates.map(id)),
          );
          expect(await Promise.all(writes.map(outcomeOf))).toEqual(expected);
        }
      }),
      { seed: 14, numRuns: 25 },
    );
  });

  it('follow one another over several levels, also in the past', async () => {
    const { store, repository } = toolkit;
    const { position } = await store.append([
      new CrateWeighed('a', 1),
      new CrateWeighed('b', 2),
      new CrateLoaded('a', 'red'),
      new CrateLoaded('b', 'red'),
    ]);
    await store.append(new CrateWeighed('b', 5));
    const beside = (crate: string) =>
      after(vanOf({ crate }), (van) => (van ? { load: loadOf(van) } : undefined));
    const folds = { a: beside('a'), unloaded: beside('z'), none: [] };

    expect(await repository.state(folds)).toEqual({ a: { load: [1, 5] }, none: [] });
    expect((await repository.state(folds, { position })).a).toEqual({ load: [1, 2] });
  });

  it('fail only the write whose selection throws', async () => {
    const broken = after(cratesOn({ van: 'blue' }), () => {
      throw new DomainError('broken', 'Broken.');
    });
    const writes = [toolkit.repository.decide({ broken }, () => []), load('blue', ['c'])];
    expect(await Promise.all(writes.map(outcomeOf))).toEqual(['broken', 'ok']);
  });

  it('name what is no fold, and have a limit', async () => {
    const decide = (folds) => toolkit.repository.decide(folds, () => []);
    await expect(decide({ weight: weightOf })).rejects.toThrow(
      'The fold "weight" was given without its tags. Call it: { weight: theFold({ crate }) }.',
    );
    await expect(decide({ weights: [undefined] })).rejects.toThrow(
      '"weights" is not a fold, but undefined',
    );
    await expect(
      decide({ late: after(cratesOn({ van: 'x' }), async () => weightOf({ crate: 'x' })) }),
    ).rejects.toThrow('"late" is not a fold, but a promise');
    const many = range(10_001).map((n) => weightOf({ crate: n }));
    await expect(decide({ many })).rejects.toThrow('A decision may have 10000 folds.');
  });

  it('show a reducer the values of its own tags, as text', async () => {
    const balanceOf = fold({ tags: ['van'], initial: 0 }).on(
      CrateMoved,
      (crates, { to }, _, { van }) => crates + (to === van ? 1 : -1),
    );
    await toolkit.store.append([new CrateMoved('7', 'a:b'), new CrateMoved('8', 'a:b')]);
    const { balances } = await toolkit.repository.state({
      balances: [7, 'a:b'].map((van) => balanceOf({ van })),
    });
    expect(balances).toEqual([-1, 2]);
  });

  it('give a reply from the decision, which a repeat under its key gets too', async () => {
    const weigh = (idempotencyKey: string) =>
      runInContext({ idempotencyKey }, () => toolkit.commands.execute(new AddKilo()));
    const [first, second, repeat] = await Promise.all([weigh('a'), weigh('b'), weigh('a')]);
    expect([first, second]).toMatchObject([
      { kilos: 1, before: 0 },
      { kilos: 2, before: 1 },
    ]);
    expect([repeat, await weigh('a')]).toEqual([first, first]);

    const head = await toolkit.store.head();
    const late = toolkit.repository.decide({}, () => new CrateWeighed('x', 1), {
      reply: async () => ({}),
    });
    await expect(late).rejects.toThrow('must be synchronous and give an object');
    expect(await toolkit.store.head()).toBe(head);
  });

  it('work in a play with no database', () =>
    forDecision({ aboard: loadOf('red') })
      .given(new CrateWeighed('a', 3), new CrateLoaded('a', 'red'))
      .when(({ aboard }) => new CrateWeighed('total', sum(aboard)))
      .thenEvents(new CrateWeighed('total', 3)));
});
