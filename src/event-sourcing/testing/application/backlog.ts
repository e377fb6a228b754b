import type { DurableConsumer } from '../../consumers/durable/durable-consumer.js';
import type { Database } from '../../database/database.js';

/** What background work there may be. */
export interface Backlog {
  readonly behind: boolean;
  readonly due: boolean;
  readonly failing: boolean;
}

/**
 * Looks for work in one statement, and moves the durable consumers past events of other types.
 * A turn for each of them after each step would take most of a play's time.
 */
export async function findBacklog(
  { dataSource, schema }: Database,
  durables: readonly DurableConsumer[],
  now: Date,
): Promise<Backlog> {
  const typesById = Object.fromEntries(
    durables.filter(({ types }) => types.length > 0).map(({ id, types }) => [id, types]),
  );
  const [backlog] = await dataSource.query<[Backlog]>(
    `WITH head AS (SELECT coalesce(max(position), 0) AS position FROM ${schema}.events),
     passed AS (
       UPDATE ${schema}.checkpoints c SET position = head.position FROM head
       WHERE $1::jsonb ? c.id AND c.position < head.position AND phase = 'active' AND halted IS NULL
         AND NOT EXISTS (SELECT FROM ${schema}.events e
                         WHERE e.position > c.position AND $1::jsonb -> c.id ? e.type)
       RETURNING c.id)
     SELECT EXISTS (SELECT FROM ${schema}.checkpoints c, head
                    WHERE halted IS NULL AND (c.position < head.position OR phase <> 'active')
                      AND id NOT IN (TABLE passed)) AS behind,
            EXISTS (SELECT FROM ${schema}.stored_commands
                    WHERE status = 'scheduled' AND due_at <= $2) AS due,
            EXISTS (SELECT FROM ${schema}.checkpoints WHERE error IS NOT NULL
                    UNION ALL SELECT FROM ${schema}.parked_events) AS failing`,
    [JSON.stringify(typesById), now],
  );
  return backlog;
}
