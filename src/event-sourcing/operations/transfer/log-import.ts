import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { Checkpoints } from '../../consumers/checkpoints/checkpoints.js';
import { Database } from '../../database/database.js';
import type { Transaction } from '../../database/transaction.js';
import { codeOf } from '../../database/sql-errors.js';
import { messageOf } from '../../kernel/failures.js';
import { DomainError } from '../../kernel/refusals.js';
import { EventLog } from '../../store/reads/event-log.js';
import { rowTextOf } from '../../store/reads/event-rows.js';
import { LogWatcher } from '../../store/reads/log-watcher.js';
import { WriterLock } from '../../store/writer/writer-lock.js';
import { invalidExport, type TransferSummary } from './format.js';
import { type ExportLine, readExport } from './read-export.js';
import { SideTables } from './side-tables.js';

const CHUNK_CHARACTERS = 1024 * 1024;
/** SQLSTATE classes: bad data, and a broken constraint. */
const REFUSED_DATA = /^2[23]\w{3}$/;

interface ImportOptions {
  readonly onProgress?: (events: number, total: number) => void;
  readonly signal?: AbortSignal;
}

/** Fills an empty store from an export, in one transaction. */
@Injectable()
export class LogImport {
  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
    private readonly lock: WriterLock,
    private readonly tables: SideTables,
    private readonly checkpoints: Checkpoints,
    private readonly watcher: LogWatcher,
  ) {}

  /** Leaves durable consumers at the new head, and projectors ready to replay up to it. */
  async run(source: Readable, options: ImportOptions = {}): Promise<TransferSummary> {
    const summary = await this.lock
      .withoutLimit(async (tx) => {
        const { position } = await this.log.head(tx);
        if (position > 0) {
          throw new DomainError(
            'store_not_empty',
            `The store already has ${position} events, and an import needs an empty one. Nothing was imported.`,
          );
        }
        const loaded = await this.load(tx, source, options);
        await this.settle(tx, loaded.events);
        return loaded;
      })
      .catch((error: unknown) => {
        if (!REFUSED_DATA.test(codeOf(error) ?? '')) throw error;
        throw invalidExport(`The database refused the export: ${messageOf(error)}.`);
      });
    this.watcher.announce();
    return summary;
  }

  private async load(
    tx: Transaction,
    source: Readable,
    { onProgress, signal }: ImportOptions,
  ): Promise<TransferSummary> {
    const chunk: ExportLine[] = [];
    let [events, rows, total, characters] = [0, 0, 0, 0];
    const flush = async (): Promise<void> => {
      signal?.throwIfAborted();
      await this.store(tx, chunk.splice(0));
      characters = 0;
      onProgress?.(events, total);
    };
    for await (const line of readExport(source)) {
      if (line.kind === 'header') {
        total = line.events;
        continue;
      }
      const [first = line] = chunk;
      if (characters > CHUNK_CHARACTERS || tableOf(first) !== tableOf(line)) await flush();
      chunk.push(line);
      characters += line.text.length;
      if (line.kind === 'event') events++;
      else rows++;
    }
    await flush();
    return { events, rows };
  }

  private async store(tx: Transaction, chunk: readonly ExportLine[]): Promise<void> {
    const [first] = chunk;
    if (first?.kind === 'row') {
      const lines = chunk.map(({ text }) => text);
      return this.tables.restore(tx, first.table, first.fields, lines);
    }
    const rows = chunk.flatMap((line) => (line.kind === 'event' ? rowTextOf(line.event) : []));
    await this.log.insert(tx, rows);
  }

  private async settle(tx: Transaction, head: number): Promise<void> {
    const { schema } = this.database;
    this.checkpoints.resetAfterImport(tx, head);
    await tx.script(`
      UPDATE ${schema}.store SET epoch = epoch + 1;
      ANALYZE ${schema}.events, ${schema}.event_tags`);
  }
}

function tableOf(line: ExportLine): string | undefined {
  return line.kind === 'row' ? line.table : undefined;
}
