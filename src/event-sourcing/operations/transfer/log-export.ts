import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Queryable } from '../../database/statements.js';
import { StoreUnavailable } from '../../kernel/failures.js';
import { DomainError } from '../../kernel/refusals.js';
import { REMOVAL_TYPE } from '../../kernel/tenancy.js';
import { EventLog } from '../../store/reads/event-log.js';
import { lineOf, type TransferSummary } from '../../store/exports/format.js';
import { SideTables } from './side-tables.js';
import { headerOf } from './store-format.js';

const PAGE_EVENTS = 500;

/** Writes the whole store as JSON Lines, a page at a time, while writes go on. */
@Injectable()
export class LogExport {
  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
    private readonly tables: SideTables,
  ) {}

  /** Pieces of the export. `onProgress` gets what has been written, and the most events that there can be. */
  async *text(onProgress?: (done: TransferSummary, head: number) => void): AsyncIterable<string> {
    const hash = createHash('sha256');
    const piece = (lines: string[]): string => {
      const text = `${lines.join('\n')}\n`;
      hash.update(text);
      return text;
    };
    let [rows, events, position] = [0, 0, 0];
    const { byIndex, options } = this.database;
    let head: number;
    let removals: number;
    let headId: string | null;

    // Only the tables need a snapshot: below its head, only a tenant's removal or a failover changes the log.
    const tx = await this.database.begin({ mode: 'ISOLATION LEVEL REPEATABLE READ, READ ONLY' });
    try {
      ({ position: head, id: headId } = await this.log.head(tx));
      removals = await this.countRemovals(tx);
      yield piece([JSON.stringify(headerOf(options.tenancy.isOn, head))]);
      for await (const lines of this.tables.lines(tx)) {
        rows += lines.length;
        yield piece(lines);
      }
    } finally {
      await tx.close();
    }

    onProgress?.({ events, rows }, head);
    while (position < head) {
      const end = Math.min(head, position + PAGE_EVENTS);
      const page = await this.log.page(byIndex, position, end, [], { withRemovals: true });
      if (page.events.length > 0) yield piece(page.events.map(lineOf));
      [events, position] = [events + page.events.length, page.last];
      onProgress?.({ events, rows }, head - (position - events));
    }
    if ((await this.countRemovals(byIndex)) !== removals) throw duringRemoval();
    if ((await this.log.head(byIndex, head)).idAtPosition !== headId) {
      throw new StoreUnavailable(
        'The log lost its last events during the export, as it can in a failover.',
      );
    }
    yield `${JSON.stringify({ end: true, events, rows, sha256: hash.digest('hex') })}\n`;
  }

  private async countRemovals(db: Queryable): Promise<number> {
    const { schema, options } = this.database;
    if (!options.tenancy.isOn) return 0;
    const [row] = await db.query<{ count: number; isRunning: boolean }>(
      `SELECT count(*)::int, EXISTS (SELECT FROM ${schema}.tenants WHERE held = 'removing') AS "isRunning"
       FROM ${schema}.events WHERE type = $1`,
      [REMOVAL_TYPE],
    );
    if (row?.isRunning) throw duringRemoval();
    return row?.count ?? 0;
  }
}

function duringRemoval(): DomainError {
  return new DomainError(
    'wrong_tenant_state',
    'A tenant is being removed. Export the store once that has finished.',
  );
}
