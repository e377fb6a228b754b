import fc from 'fast-check';
import { AppendConflict, DomainError, runInContext } from '../../src/event-sourcing/index.js';
import { serverOptions } from '../support/database.js';
import { createDatabase, describeOnServer } from '../support/postgres.js';
import { collect, range, startToolkit, type Toolkit } from '../support/toolkit.js';
import {
  anyOperation,
  anyQuery,
  eventOf,
  type Logged,
  matches,
  mix,
  type Operation,
  tagsOf,
} from './fixtures/operations.js';
import { useCleanUp } from './fixtures/start-hostel.js';

const SEED = Number(process.env.TEST_SEED ?? 1);

type Run = Awaited<ReturnType<typeof perform>>;

async function perform({ store, repository }: Toolkit, operation: Operation) {
  const { drafts, metadata, inTransaction, guard } = operation;
  const events = drafts.map(eventOf);
  const started = await store.head();
  const after = Math.max(0, started - (guard.behind ?? 0));
  let saw: number[] = [];

  const write = () => {
    if (!guard.folds)
      return store.append(events, guard.query && { failIfEventsMatch: guard.query, after });
    const folds = Object.fromEntries(guard.folds.map(({ bind }, n) => [n, bind()]));
    return repository.decide(folds, (states) => {
      saw = Object.values(states);
      if (saw[0] % 3 === 1) throw new DomainError('refused', 'Not in this state.');
      return events;
    });
  };
  const outcome = await runInContext({ metadata }, () =>
    inTransaction ? store.transactional(write) : write(),
  ).then(
    (result) => ({ result, error: undefined }),
    (error) => ({ result: undefined, error }),
  );
  return { operation, started, after, saw, ...outcome, ended: await store.head() };
}

/** The events that the acknowledged operations claim to have written. */
function acknowledged(runs: Run[]): Logged[] {
  const written = runs.flatMap(({ result, operation: { drafts, metadata } }) =>
    (result ? drafts : []).map((draft, n) => ({
      position: result!.position - drafts.length + n + 1,
      id: result!.eventIds[n],
      type: draft.type,
      tags: tagsOf(draft),
      metadata,
    })),
  );
  return written.sort((a, b) => a.position - b.position);
}

/** Checks that a single writer, at some moment during the call, would have answered the same. */
function explain({ operation, started, ended, after, saw, result, error }: Run, log: Logged[]) {
  const { query, folds = [] } = operation.guard;
  const statesAt = (head: number) =>
    folds.map((fold) =>
      log
        .slice(0, head)
        .filter((event) => matches(fold.query, event))
        .reduce((digest, { position }) => mix(digest, position), 0),
    );

  if (result) {
    const head = result.position - operation.drafts.length;
    expect(head).toBeGreaterThanOrEqual(started);
    expect(result.position).toBeLessThanOrEqual(ended);
    expect(saw).toEqual(statesAt(head));
    expect(log.slice(after, head).filter((event) => query && matches(query, event))).toEqual([]);
    return query ? 'passed' : folds.length > 0 ? 'decided' : 'appended';
  }
  if (error instanceof AppendConflict) {
    const causes = log.slice(after, ended).filter((event) => matches(query!, event));
    expect(causes).toContainEqual(
      expect.objectContaining({ position: error.position, id: error.eventId }),
    );
    return 'conflicted';
  }
  if (error.code !== 'refused') throw error;
  expect(range(ended - started + 1, started).map(statesAt)).toContainEqual(saw);
  return 'refused';
}

describeOnServer('concurrent appends and decisions', () => {
  const keep = useCleanUp();

  it(`leave a log that a sequential store could have written (TEST_SEED=${SEED})`, async () => {
    const { url } = keep(await createDatabase());
    const variants = [
      {},
      { foldCacheSize: 2 },
      { preparedStatements: false, writer: { maxBatchSize: 2 } },
    ];
    const writers = await Promise.all(
      variants.map(async (options) => keep(await startToolkit(serverOptions(url), { options }))),
    );
    const [{ store }] = writers;
    const anyClients = fc.array(fc.array(anyOperation, { minLength: 1, maxLength: 3 }), {
      minLength: 4,
      maxLength: 12,
    });
    // The log carries over from one round to the next, so caches are met warm, stale and cold.
    const log: Logged[] = [];
    const seen = new Set<string>();

    const property = fc.asyncProperty(anyClients, anyQuery, async (clients, query) => {
      const runs: Run[] = [];
      await Promise.all(
        clients.map(async (operations, n) => {
          for (const operation of operations) runs.push(await perform(writers[n % 3], operation));
        }),
      );

      const [after, written] = [log.length, acknowledged(runs)];
      const stored = await collect(store.readStored([], { after }));
      expect(stored.map((event) => ({ ...event, tags: event.tags.toSorted() }))).toMatchObject(
        written,
      );
      expect(written.map(({ position }) => position)).toEqual(range(written.length, after + 1));
      log.push(...written);
      for (const run of runs) seen.add(explain(run, log));

      const expected = log.filter((event) => matches(query, event)).map(({ id }) => id);
      expect((await collect(store.readStored(query))).map(({ id }) => id)).toEqual(expected);
      expect(await store.count(query)).toBe(expected.length);
    });
    // A race does not repeat, so shrinking would only mislead.
    await fc.assert(property, { seed: SEED, numRuns: 60, endOnFailure: true });

    expect([...seen].sort()).toEqual(['appended', 'conflicted', 'decided', 'passed', 'refused']);
  });
});
