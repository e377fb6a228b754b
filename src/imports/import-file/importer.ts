import { Injectable } from '@nestjs/common';
import { type Lane, Lanes } from '../../event-sourcing/index.js';
import { type Entry, LaneFeeder, type Step } from '../lane-feeder.js';
import type { ByteSource } from '../reading/byte-source.js';
import { type Row, Table } from '../reading/table.js';
import { invalid } from '../rows/cells.js';
import { type DateOrder, parseDate } from '../rows/dates.js';
import { type KindName, KINDS, OCCURRED_AT } from '../rows/kinds.js';
import { ignoredColumns, refusedRowsCsv } from './refused-rows.js';
import { fingerprintOf, survey } from './survey.js';

export interface ImportRequest {
  readonly kind: KindName;
  readonly source: ByteSource;
  readonly actor: string;
  readonly update?: boolean;
  readonly again?: boolean;
  readonly mail?: boolean;
  readonly encoding?: string;
  readonly dateOrder?: DateOrder;
  readonly signal?: AbortSignal;
  readonly onProgress?: (done: number, total: number) => void;
  /** Called if rows were refused. The import counts as finished only once this has succeeded. */
  readonly saveRefused?: (csv: AsyncIterable<string>) => Promise<void>;
}

/** The counts cover the whole file, also when earlier runs did part of it. */
export interface ImportReport {
  readonly rows: number;
  readonly applied: number;
  readonly refused: number;
  readonly reasons: Record<string, number>;
  /** The first refusal for each reason. */
  readonly examples: Record<string, { line?: number; message: string }>;
  readonly resumedAfter: number;
  readonly alreadyImported: boolean;
  readonly encoding: string;
  readonly ignoredColumns: string[];
}

@Injectable()
export class Importer {
  constructor(
    private readonly lanes: Lanes,
    private readonly feeder: LaneFeeder,
  ) {}

  async run(request: ImportRequest): Promise<ImportReport> {
    const { kind, source, actor, mail, signal } = request;
    const table = await Table.open(source, KINDS[kind], request.encoding);
    const { rows, dateOrder } = await survey(table, request.dateOrder);
    const file = { encoding: table.encoding, ignoredColumns: ignoredColumns(table) };

    const lane = await this.laneOf(request);
    if (lane.finished) {
      const nothing = { applied: 0, refused: 0, reasons: {}, examples: {}, resumedAfter: 0 };
      return { rows, ...nothing, alreadyImported: true, ...file };
    }
    const resumedAfter = lane.cursor;
    const onProgress = (done: number): void => request.onProgress?.(done, rows);
    onProgress(resumedAfter);
    const entries = entriesOf(table, { ...request, dateOrder });
    await this.feeder.feed(lane, entries, { source: 'import', actor, mail, signal, onProgress });

    const refusals = await tally(lane);
    if (refusals.refused > 0) await request.saveRefused?.(refusedRowsCsv(table, lane));
    await lane.finish();
    const applied = rows - refusals.refused;
    return { rows, applied, ...refusals, resumedAfter, alreadyImported: false, ...file };
  }

  /** An unfinished lane is resumed even under `again`, which may itself have been interrupted. */
  private async laneOf({ kind, source, update, again }: ImportRequest): Promise<Lane> {
    const mode = update && KINDS[kind].updatable ? 'update' : 'add';
    const name = `import:${kind}:${mode}:${await fingerprintOf(source)}`;
    const lane = await this.lanes.open(name);
    if (!lane.finished || !again) return lane;
    await this.lanes.remove(name);
    return this.lanes.open(name);
  }
}

async function* entriesOf(table: Table, request: ImportRequest): AsyncGenerator<Entry> {
  for await (const row of table.rows()) yield { line: row.line, step: () => stepOf(row, request) };
}

function stepOf(row: Row, { kind, update = false, dateOrder }: ImportRequest): Step {
  if (row.overflows) {
    throw invalid('row', 'has more cells than the header: quote a cell that holds the separator');
  }
  const date = row.values[OCCURRED_AT];
  return {
    command: KINDS[kind].commandOf(row, update),
    occurredAt: date ? parseDate(date, OCCURRED_AT, dateOrder) : undefined,
  };
}

async function tally(lane: Lane): Promise<Pick<ImportReport, 'refused' | 'reasons' | 'examples'>> {
  const reasons: ImportReport['reasons'] = {};
  const examples: ImportReport['examples'] = {};
  let refused = 0;
  for await (const { line, code, message } of lane.refusals()) {
    refused += 1;
    reasons[code] = (reasons[code] ?? 0) + 1;
    examples[code] ??= { line, message };
  }
  return { refused, reasons, examples };
}
