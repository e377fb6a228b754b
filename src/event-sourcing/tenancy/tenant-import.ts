import { createHash, type Hash } from 'node:crypto';
import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { Checkpoints } from '../consumers/checkpoints/checkpoints.js';
import { Database } from '../database/database.js';
import { codeOf } from '../database/sql-errors.js';
import type { Transaction } from '../database/transaction.js';
import type { StoredEvent } from '../events/event-record.js';
import { messageOf } from '../kernel/failures.js';
import { DomainError } from '../kernel/refusals.js';
import { InvalidExport, invalidExport, REFUSED_DATA } from '../store/exports/format.js';
import type { ExportLine } from '../store/exports/read-export.js';
import { LateTags } from '../store/late-tags/late-tags.js';
import { EventLog } from '../store/reads/event-log.js';
import { rowTextOf } from '../store/reads/event-rows.js';
import {
  KEYS,
  PARKED,
  readTenantExport,
  type TenantHeader,
  type TenantTransfer,
} from './export-format.js';
import { ImportedRows } from './imported-rows.js';
import { TenantLog } from './tenant-log.js';
import {
  refuseUnfinished,
  type Run,
  type TenantState,
  TenantStates,
  type TenantWorkOptions,
} from './tenant-states.js';
import { TenantTables } from './tenant-tables.js';
import { TenantWork } from './tenant-work.js';

/** Other tenants' writes wait for one page, and the writer catches inline projectors up over two. */
const PAGE_LINES = 400;
const PAGE_CHARACTERS = 1024 * 1024;

type Line = ExportLine<TenantHeader>;

interface Importing {
  readonly run: Run;
  readonly header: TenantHeader;
  /** What an earlier run had stored. */
  readonly before: TenantState;
  /** Of the events that have been read. */
  readonly hash: Hash;
  events: number;
  rows: number;
}

/** Adds a tenant to a store that may be serving others. Each page commits alone, so it can resume. */
@Injectable()
export class TenantImport {
  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
    private readonly states: TenantStates,
    private readonly events: TenantLog,
    private readonly tables: TenantTables,
    private readonly work: TenantWork,
    private readonly checkpoints: Checkpoints,
    private readonly rows: ImportedRows,
    private readonly lateTags: LateTags,
  ) {}

  async run(source: Readable, { onProgress, signal }: TenantWorkOptions): Promise<TenantTransfer> {
    this.states.assertUsable();
    let importing = undefined as Importing | undefined;
    const page: Line[] = [];
    let characters = 0;
    const flush = async (into: Importing): Promise<void> => {
      signal?.throwIfAborted();
      await this.store(into, page.splice(0));
      characters = 0;
      onProgress?.(into.events, into.header.events);
    };
    try {
      for await (const line of readTenantExport(source)) {
        if (line.kind === 'header') importing = await this.begin(line.header);
        if (line.kind === 'header' || !importing) continue;
        const isFull = page.length === PAGE_LINES || characters > PAGE_CHARACTERS;
        if (isFull || tableOf(page[0] ?? line) !== tableOf(line)) await flush(importing);
        page.push(line);
        characters += line.text.length;
      }
      const whole = importing as Importing;
      await flush(whole);
      if (whole.events < whole.before.imported) throw anotherExport();
      await this.states.step(whole.run, (tx) => this.handOver(tx, whole));
      await this.work.release(whole.run, signal);
      return { tenant: whole.run.tenant, events: whole.events, rows: whole.rows };
    } catch (error) {
      const isRefused = REFUSED_DATA.test(codeOf(error) ?? '');
      if (!importing || !(isRefused || error instanceof InvalidExport)) throw error;
      throw new InvalidExport(
        error instanceof InvalidExport
          ? error.reason
          : `The database refused the export: ${messageOf(error)}.`,
        'The tenant is partly imported, and takes no writes. Import it again, or remove it.',
      );
    }
  }

  private async begin(header: TenantHeader): Promise<Importing> {
    const run = this.states.newRun(header.tenant);
    const { tenant } = run;
    const tables = [...this.tables.travelling(), this.tables.keyed(PARKED, 'ordering_key')];
    // A search refuses to index imported events on its way, unless all older ones are indexed.
    await this.lateTags.index();
    const before = await this.states.begin(run, async (tx, state) => {
      const own = await this.checkpoints.durables(tx);
      const missing = header.consumers.find(
        (one) => one.isPending && !own.some(({ id }) => id === one.id),
      );
      if (missing) {
        throw invalidExport(
          `The tenant has events left for the consumer "${missing.id}", which this store lacks. Deploy it here, or let it finish at the source.`,
        );
      }
      if (state.held === 'importing') return state;
      refuseUnfinished(tenant, state);
      for (const table of [
        this.tables.keyed('event_tags', 'tag'),
        this.tables.keyed(KEYS, 'subject'),
        ...tables,
      ]) {
        if (!(await this.tables.hasRows(tx, table, tenant))) continue;
        throw new DomainError(
          'tenant_exists',
          `The store already has the tenant ${JSON.stringify(tenant)}. Nothing was imported. To replace it, remove it first.`,
        );
      }
      this.states.set(tx, run, `held = 'importing'`);
      return state;
    });
    // Unlike events, these can have changed since the export that an earlier run read.
    for (const table of before.held ? tables.reverse() : []) {
      while (await this.states.step(run, (tx) => this.tables.deleteSome(tx, table, tenant)));
    }
    return { run, header, before, hash: createHash('sha256'), events: 0, rows: 0 };
  }

  private async store(into: Importing, page: readonly Line[]): Promise<void> {
    const { run, before, hash } = into;
    const [first] = page;
    if (first?.kind === 'row') {
      const lines = page.map(({ text }) => text);
      into.rows += lines.length;
      return this.states.step(run, (tx) => this.rows.store(tx, run.tenant, first, lines));
    }
    const fresh: StoredEvent[] = [];
    for (const line of page) {
      if (line.kind !== 'event') continue;
      hash.update(line.text);
      if (++into.events > before.imported) fresh.push(line.event);
      else if (into.events === before.imported && hash.copy().digest('hex') !== before.importHash)
        throw anotherExport();
    }
    if (fresh.length === 0) return;
    await this.states.lockedStep(run, (tx) => this.append(tx, into, fresh));
    await this.lateTags.index();
    await this.states.announceEvents();
  }

  private async append(
    tx: Transaction,
    { run, events, hash }: Importing,
    page: StoredEvent[],
  ): Promise<void> {
    const { schema, options } = this.database;
    const { position: head } = await this.log.head(tx);
    const last = head + page.length;
    await this.log.insert(
      tx,
      page.map((event, index) => rowTextOf({ ...event, position: head + index + 1 })),
    );
    tx.send(`INSERT INTO ${schema}.arrivals (first, last, arrived_at) VALUES ($1, $2, $3)`, [
      head + 1,
      last,
      options.clock.now(),
    ]);
    const consumers = (await this.checkpoints.durables(tx)).map(({ id }) => ({
      id,
      handled: last,
    }));
    await this.work.passOver(tx, run.tenant, last, consumers);
    this.states.set(tx, run, 'imported = $2, import_hash = $3', events, hash.copy().digest('hex'));
  }

  /** A consumer that the source did not have gets the tenant's history only if it starts from the beginning. */
  private async handOver(tx: Transaction, { run: { tenant }, header }: Importing): Promise<void> {
    const [last] = await this.events.upTo(tx, tenant, undefined, 1);
    const through = last?.position ?? 0;
    const consumers: { id: string; handled: number }[] = [];
    for (const { id, consumer } of await this.work.standings(tx, tenant)) {
      const known = header.consumers.find((one) => one.id === id);
      const [found] = await tx.query<{ position: number }>(
        `SELECT position::float8 FROM ${this.database.schema}.events WHERE id = $1`,
        [known?.handled],
      );
      const getsHistory = known !== undefined || consumer?.options.start === 'beginning';
      consumers.push({ id, handled: found?.position ?? (getsHistory ? 0 : through) });
    }
    await this.work.passOver(tx, tenant, through, consumers);
  }
}

function tableOf(line: Line): string | undefined {
  return line.kind === 'row' ? line.table : undefined;
}

function anotherExport(): Error {
  return invalidExport(
    'Its events are not those that an earlier import of this tenant has stored.',
  );
}
