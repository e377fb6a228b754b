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
import { invalidExport, REFUSED_DATA, type TransferSummary } from '../../store/exports/format.js';
import { SideTables } from './side-tables.js';
import { readStoreExport, type StoreLine } from './store-format.js';

const CHUNK_CHARACTERS = 1024 * 1024;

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
        await this.settle(tx, (await this.log.head(tx)).position);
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
    const chunk: StoreLine[] = [];
    let [events, rows, total, characters] = [0, 0, 0, 0];
    const flush = async (): Promise<void> => {
      signal?.throwIfAborted();
      await this.store(tx, chunk.splice(0));
      characters = 0;
      onProgress?.(events, total);
    };
    for await (const line of readStoreExport(source, this.database.options.tenancy.isOn)) {
      if (line.kind === 'header') {
        total = line.header.head;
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

  private async store(tx: Transaction, chunk: readonly StoreLine[]): Promise<void> {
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

function tableOf(line: StoreLine): string | undefined {
  return line.kind === 'row' ? line.table : undefined;
}
