import { Injectable } from '@nestjs/common';
import { ConsumerCatalog } from '../../consumers/consumer-catalog.js';
import { Database } from '../../database/database.js';

/** Finds the work that an export cannot carry, since an import moves durable consumers to the head. */
@Injectable()
export class PendingReactions {
  constructor(
    private readonly database: Database,
    private readonly catalog: ConsumerCatalog,
  ) {}

  /** The durable handlers and sagas that have an event of theirs ahead of them, or parked. */
  async consumers(): Promise<string[]> {
    const { schema } = this.database;
    const names: string[] = [];
    for (const { id, name, types } of this.catalog.durables) {
      const pending = await this.database.byIndex.query(
        `SELECT FROM ${schema}.checkpoints checkpoint WHERE id = $1 AND (
           EXISTS (SELECT FROM ${schema}.parked_events WHERE consumer = $1)
           OR EXISTS (SELECT FROM ${schema}.events event WHERE event.position > checkpoint.position
                      AND (cardinality($2::text[]) = 0 OR type = ANY($2))))`,
        [id, types],
      );
      if (pending.length > 0) names.push(name);
    }
    return names.sort();
  }
}
