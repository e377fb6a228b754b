import type { ConsumerState } from '../../consumers/checkpoints/checkpoint.js';
import type { Checkpoints } from '../../consumers/checkpoints/checkpoints.js';
import type { Consumer } from '../../consumers/consumer-catalog.js';
import { nextBatchInMs } from '../../consumers/consumer-loop.js';
import { isIdleAndBehind } from '../../consumers/idle-checkpoints.js';
import type { Database } from '../../database/database.js';

/** What background work there may be. */
export interface Backlog {
  readonly behind: boolean;
  readonly due: boolean;
  readonly failing: boolean;
}

/** Looks for work in one statement, and moves the consumers that have none to the head. */
export async function findBacklog(
  database: Database,
  checkpoints: Checkpoints,
  consumers: readonly Consumer[],
  now: Date,
): Promise<Backlog> {
  const { schema } = database;
  const values: unknown[] = [now];
  const [row] = await database.query<{ states: ConsumerState[]; due: boolean; parked: boolean }>(
    `SELECT ${checkpoints.statesSql(consumers, (value) => `$${values.push(value)}`)} AS states,
       EXISTS (SELECT FROM ${schema}.stored_commands WHERE status = 'scheduled' AND due_at <= $1) AS due,
       EXISTS (SELECT FROM ${schema}.parked_events) AS parked`,
    values,
  );
  const { states, due, parked } = row as NonNullable<typeof row>;
  const where = (test: (consumer: Consumer, state: ConsumerState) => boolean): Consumer[] =>
    consumers.filter((one) => states.some((state) => state.id === one.id && test(one, state)));
  const idle = where(isIdleAndBehind);
  if (idle.length > 0) await checkpoints.passUnwantedEvents(idle);
  const busy = where((consumer, state) => nextBatchInMs(consumer, state) !== undefined);
  return { behind: busy.length > 0, due, failing: parked || states.some((one) => one.isFailing) };
}
