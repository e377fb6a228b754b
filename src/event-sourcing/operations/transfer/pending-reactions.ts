import { Injectable } from '@nestjs/common';
import { Checkpoints } from '../../consumers/checkpoints/checkpoints.js';
import { ConsumerCatalog } from '../../consumers/consumer-catalog.js';
import { Database } from '../../database/database.js';

/** Finds the work that an export cannot carry, since an import moves durable consumers to the head. */
@Injectable()
export class PendingReactions {
  constructor(
    private readonly database: Database,
    private readonly checkpoints: Checkpoints,
    private readonly catalog: ConsumerCatalog,
  ) {}

  /** The durable handlers and sagas that have an event of theirs ahead of them, or parked. */
  async consumers(): Promise<string[]> {
    const { durables } = this.catalog;
    const states = await this.checkpoints.states(durables);
    const parked = await this.database.query<{ id: string }>(
      `SELECT DISTINCT consumer AS id FROM ${this.database.schema}.parked_events`,
    );
    const pending = new Set(
      [...states.filter(({ hasEvents }) => hasEvents), ...parked].map(({ id }) => id),
    );
    return durables.flatMap(({ id, name }) => (pending.has(id) ? name : [])).sort();
  }
}
