import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { EventLog } from '../../store/reads/event-log.js';
import { FORMAT, FORMAT_VERSION, type TransferSummary } from './format.js';
import { SideTables } from './side-tables.js';

const PAGE_EVENTS = 500;

/** Writes the whole store as JSON Lines, a page at a time, while writes go on. */
@Injectable()
export class LogExport {
  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
    private readonly tables: SideTables,
  ) {}

  /** Pieces of the export. `onProgress` gets what has been written, and the last position. */
  async *text(onProgress?: (done: TransferSummary, head: number) => void): AsyncIterable<string> {
    const hash = createHash('sha256');
    const piece = (lines: string[]): string => {
      const text = `${lines.join('\n')}\n`;
      hash.update(text);
      return text;
    };
    let [head, rows, events] = [0, 0, 0];

    // Only the tables need a snapshot: the log up to its head can never change.
    const tx = await this.database.begin({ mode: 'ISOLATION LEVEL REPEATABLE READ, READ ONLY' });
    try {
      head += (await this.log.head(tx)).position;
      yield piece([JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, events: head })]);
      for await (const lines of this.tables.lines(tx)) {
        rows += lines.length;
        yield piece(lines);
      }
    } finally {
      await tx.close();
    }

    onProgress?.({ events, rows }, head);
    while (events < head) {
      const end = Math.min(head, events + PAGE_EVENTS);
      const { events: page, last } = await this.log.page(this.database.byIndex, events, end, []);
      yield piece(page.map((event) => JSON.stringify(event)));
      events = last;
      onProgress?.({ events, rows }, head);
    }
    yield `${JSON.stringify({ end: true, events, rows, sha256: hash.digest('hex') })}\n`;
  }
}
