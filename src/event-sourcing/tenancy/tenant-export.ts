import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import type { Transaction } from '../database/transaction.js';
import { DomainError } from '../kernel/refusals.js';
import { lineOf } from '../store/exports/format.js';
import { MasterKeys } from '../store/keys/master-keys.js';
import {
  type ExportedConsumer,
  KEYS,
  PARKED,
  TENANT_FORMAT,
  type TenantTransfer,
} from './export-format.js';
import { TenantLog } from './tenant-log.js';
import {
  refuseUnfinished,
  type Run,
  TenantStates,
  type TenantWorkOptions,
} from './tenant-states.js';
import { rowsOf, TenantTables } from './tenant-tables.js';
import { TenantWork } from './tenant-work.js';

const PAGE_ROWS = 200;
/** A little over the time that a handler has by default. */
const MOST_WAIT_MS = 70_000;
const BUSY_PAUSE_MS = 250;

class TenantBusy extends DomainError {
  constructor(tenant: string, running: readonly string[]) {
    super(
      'tenant_busy',
      `The tenant ${JSON.stringify(tenant)} still has work running: ${running.join(', ')}. Export it again once that has ended.`,
    );
  }
}

/** Writes all that a tenant has as JSON Lines, a page at a time, from one snapshot. */
@Injectable()
export class TenantExport {
  constructor(
    private readonly database: Database,
    private readonly states: TenantStates,
    private readonly events: TenantLog,
    private readonly tables: TenantTables,
    private readonly work: TenantWork,
    private readonly masters: MasterKeys,
  ) {}

  async *text(
    run: Run,
    { onProgress, signal }: TenantWorkOptions,
  ): AsyncGenerator<string, TenantTransfer> {
    const { tenant } = run;
    await this.holdIfFrozen(run, signal);
    const hash = createHash('sha256');
    const piece = (lines: string[]): string => {
      signal?.throwIfAborted();
      const text = `${lines.join('\n')}\n`;
      hash.update(text);
      return text;
    };
    let [events, rows] = [0, 0];
    const tx = await this.database.begin({ mode: 'ISOLATION LEVEL REPEATABLE READ, READ ONLY' });
    try {
      refuseUnfinished(tenant, await this.states.read(tx, tenant));
      const total = await this.events.count(tx, tenant);
      const consumers = await this.consumersOf(tx, tenant);
      yield piece([JSON.stringify({ ...TENANT_FORMAT, tenant, events: total, consumers })]);
      for await (const lines of this.keyLines(tx, tenant)) {
        rows += lines.length;
        yield piece(lines);
      }
      for (let after = 0; ;) {
        onProgress?.(events, total);
        const page = await this.events.after(tx, tenant, after);
        if (page.length === 0) break;
        after = page.at(-1)?.position ?? after;
        events += page.length;
        yield piece(page.map(lineOf));
      }
      for await (const lines of this.rowLines(tx, tenant)) {
        rows += lines.length;
        yield piece(lines);
      }
    } finally {
      await tx.close();
    }
    yield `${JSON.stringify({ end: true, events, rows, sha256: hash.digest('hex') })}\n`;
    return { tenant, events, rows };
  }

  /** What is pending goes along, so from here on it must not run in this store too. */
  private async holdIfFrozen(run: Run, signal: AbortSignal | undefined): Promise<void> {
    const { frozen, held } = await this.states.read(this.database, run.tenant);
    if (!frozen || held) return;
    for (
      const deadline = performance.now() + MOST_WAIT_MS;
      ;
      await sleep(BUSY_PAUSE_MS, null, { signal })
    ) {
      try {
        return await this.states.begin(run, async (tx, state) => {
          if (!state.frozen || state.held) return;
          const running = await this.work.hold(tx, run.tenant);
          if (running.length > 0) throw new TenantBusy(run.tenant, running);
          this.states.set(tx, run, `held = 'exported'`);
        });
      } catch (error) {
        if (!(error instanceof TenantBusy) || performance.now() > deadline) throw error;
      }
    }
  }

  private async consumersOf(tx: Transaction, tenant: string): Promise<ExportedConsumer[]> {
    const consumers: ExportedConsumer[] = [];
    for (const { id, handled, isBehind, hasParked, consumer } of await this.work.standings(
      tx,
      tenant,
    )) {
      const [last] = await this.events.upTo(tx, tenant, handled, 1);
      const isPending = consumer !== undefined && (isBehind || hasParked);
      consumers.push({ id, handled: last?.id ?? null, isPending });
    }
    return consumers;
  }

  private async *keyLines(tx: Transaction, tenant: string): AsyncIterable<string[]> {
    const table = this.tables.keyed(KEYS, 'subject');
    const [where, values] = rowsOf(table, tenant);
    type Row = {
      subject: string;
      key: string | null;
      wrappedBy: string | null;
      erasedAt: Date | null;
    };
    const query = `SELECT subject, encode(key, 'base64') AS key, wrapped_by AS "wrappedBy", erased_at AS "erasedAt"
      FROM ${table.path} WHERE ${where}`;
    for await (const page of pagesOf<Row>(tx, query, values)) {
      yield page.map(({ subject, key, wrappedBy, erasedAt }) => {
        const plain = key && this.masters.unwrap({ subject, key, wrappedBy }).toString('base64');
        return JSON.stringify({ table: KEYS, row: { subject, key: plain, erasedAt } });
      });
    }
  }

  /** Rows stay text, so that no number is rounded. */
  private async *rowLines(tx: Transaction, tenant: string): AsyncIterable<string[]> {
    const queries = new Map<string, [string, string[]]>();
    for (const table of this.tables.travelling()) {
      queries.set(table.name, await this.tables.select(tx, table, tenant));
    }
    const parked = this.tables.keyed(PARKED, 'ordering_key');
    const [where, values] = rowsOf(parked, tenant);
    queries.set(PARKED, [
      `SELECT consumer, id AS event, ordering_key, attempts, error
       FROM ${parked.path} JOIN ${this.database.schema}.events USING (position) WHERE ${where}`,
      values,
    ]);
    await tx.script('SET LOCAL enable_seqscan TO DEFAULT');
    for (const [name, [query, given]] of queries) {
      const asJson = `SELECT to_json(found.*)::text AS json FROM (${query}) found`;
      for await (const page of pagesOf<{ json: string }>(tx, asJson, given)) {
        // A json column keeps the line breaks that it was written with.
        yield page.map(
          ({ json }) => `{"table":${JSON.stringify(name)},"row":${json.replace(/[\r\n]/g, ' ')}}`,
        );
      }
    }
  }
}

async function* pagesOf<Row>(
  tx: Transaction,
  query: string,
  values: string[],
): AsyncIterable<Row[]> {
  await tx.query(`DECLARE exported NO SCROLL CURSOR FOR ${query}`, values);
  for (;;) {
    const page = (await tx.script(`FETCH ${PAGE_ROWS} FROM exported`)).rows as Row[];
    if (page.length === 0) break;
    yield page;
  }
  await tx.script('CLOSE exported');
}
