import { createHash } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { Clock, type Lane, type LaneRefusal, Lanes } from '../../event-sourcing/index.js';
import { type Entry, LaneFeeder } from '../lane-feeder.js';
import { PastImports } from '../past/past-imports.js';
import type { ByteSource } from '../reading/byte-source.js';
import { Table } from '../reading/table.js';
import type { DateOrder } from '../rows/dates.js';
import { type KindName, KINDS } from '../rows/kinds.js';
import { isSkipped, Steps } from '../rows/steps.js';
import { badFields, DRY_RUN_NOTE, previewOf } from './dry-run.js';
import { LaterChanges } from './later-changes.js';
import { refusedRowsCsv, ROWS_LISTED } from './refused-rows.js';
import type { ImportReport } from './report.js';
import { fingerprintOf, survey } from './survey.js';
import { TermZones } from './term-zones.js';

/** A file to import, and how to read it. */
export interface ImportRequest {
  readonly kind: KindName;
  readonly source: ByteSource;
  readonly actor: string;
  /** Shown in the list of past imports. */
  readonly fileName?: string;
  readonly update?: boolean;
  readonly again?: boolean;
  readonly mail?: boolean;
  /** Checks each row's fields, and stores nothing. */
  readonly dryRun?: boolean;
  /** Keeps the warnings and the refused rows with the record of the import. */
  readonly keep?: boolean;
  readonly encoding?: string;
  readonly dateOrder?: DateOrder;
  /** The file's names for our columns. */
  readonly columns?: Readonly<Record<string, string>>;
  /** For courses whose row gives none. */
  readonly capacity?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (done: number, total: number) => void;
  /** Called if rows were refused. The import counts as finished only once this has succeeded. */
  readonly saveRefused?: (csv: AsyncIterable<string>) => Promise<void>;
}

/** A file that has been read through, and the report of doing nothing with it. */
interface Reading {
  readonly table: Table;
  readonly steps: Steps;
  readonly report: ImportReport;
}

/** Applies the rows of a CSV file as commands, in order and each once. */
@Injectable()
export class Importer {
  constructor(
    private readonly lanes: Lanes,
    private readonly feeder: LaneFeeder,
    private readonly past: PastImports,
    private readonly laterChanges: LaterChanges,
    private readonly terms: TermZones,
    private readonly clock: Clock,
  ) {}

  async run(request: ImportRequest): Promise<ImportReport> {
    const reading = await this.read(request);
    if (request.dryRun) return check(reading, request);
    const name = await laneNameOf(request);
    let lane = await this.lanes.open(name);
    // An unfinished lane is resumed even under `again`, which may itself have been interrupted.
    if (lane.finished) {
      if (!request.again) return this.repeat(reading, name);
      await this.lanes.remove(name);
      lane = await this.lanes.open(name);
    }
    const { kind, fileName, actor } = request;
    const about = { lane: name, kind, fileName: fileName ?? null, actor };
    const report = await this.past.record(about, async () => {
      const outcome = await this.apply(reading, lane, request);
      const keepsRows = request.keep && outcome.refused > 0;
      const csv = keepsRows ? await text(refusedCsvOf(reading.table, lane)) : null;
      return {
        report: outcome,
        details: request.keep ? { warnings: outcome.warnings, csv } : null,
      };
    });
    await lane.finish();
    return report;
  }

  private async read(request: ImportRequest): Promise<Reading> {
    const { source, columns: mapped, capacity, update = false } = request;
    const kind = KINDS[request.kind];
    const defaults = capacity === undefined ? undefined : { capacity: String(capacity) };
    const table = await Table.open(source, { ...kind, mapped, defaults }, request.encoding);
    const { ids, zoneOf } = await this.terms.load(kind);
    const { dateOrder, ...counts } = await survey(table, kind, ids, request.dateOrder);
    const report: ImportReport = {
      ...counts,
      applied: 0,
      refused: 0,
      reasons: {},
      examples: {},
      resumedAfter: 0,
      alreadyImported: false,
      dryRun: false,
      encoding: table.encoding,
      delimiter: table.header.delimiter,
      format: table.header.format?.name ?? null,
      ignoredColumns: table.ignoredColumns,
      preview: [],
      importId: null,
    };
    const steps = new Steps(kind, { update, dateOrder, zoneOf, now: this.clock.now() });
    return { table, steps, report };
  }

  private async apply(
    { table, steps, report }: Reading,
    lane: Lane,
    request: ImportRequest,
  ): Promise<ImportReport> {
    const { actor, mail, signal } = request;
    const total = report.rows - report.skipped;
    const onProgress = (done: number): void => request.onProgress?.(done, total);
    onProgress(lane.cursor);
    const entries = entriesOf(table, steps);
    await this.feeder.feed(lane, entries, { source: 'import', actor, mail, signal, onProgress });
    const refusals = await tally(refusalsOf(table, lane));
    if (refusals.refused > 0) await request.saveRefused?.(refusedCsvOf(table, lane));
    return { ...report, ...refusals, applied: total - refusals.refused, resumedAfter: lane.cursor };
  }

  private async repeat({ table, steps, report }: Reading, lane: string): Promise<ImportReport> {
    const first = await this.past.lastFinished(lane);
    const changes = first ? await this.laterChanges.since(first.position, table, steps.kind) : [];
    const warnings = [...changes, ...report.warnings];
    return { ...report, warnings, alreadyImported: true, importId: first?.importId ?? null };
  }
}

async function check(
  { table, steps, report }: Reading,
  { saveRefused }: ImportRequest,
): Promise<ImportReport> {
  const faults = await tally(badFields(table, steps));
  if (faults.refused > 0) await saveRefused?.(refusedRowsCsv(table, badFields(table, steps)));
  const preview = await previewOf(table, steps);
  const badRows = [];
  for await (const { line, message } of faults.refused > 0 ? badFields(table, steps) : []) {
    if (badRows.push({ line, message }) === ROWS_LISTED) break;
  }
  return { ...report, ...faults, preview, badRows, dryRun: true, note: DRY_RUN_NOTE };
}

/** The same file read with other columns is another import. With none, the name is that of 0.1.0. */
async function laneNameOf(request: ImportRequest): Promise<string> {
  const { kind, source, update, columns = {}, capacity } = request;
  const mode = update && KINDS[kind].updatable ? 'update' : 'add';
  const name = `import:${kind}:${mode}:${await fingerprintOf(source)}`;
  const options = [...Object.entries(columns).map(String).sort(), ...(capacity ? [capacity] : [])];
  if (options.length === 0) return name;
  return `${name}:${createHash('sha256').update(JSON.stringify(options)).digest('hex')}`;
}

async function* entriesOf(table: Table, steps: Steps): AsyncGenerator<Entry> {
  for await (const row of table.rows()) {
    if (!isSkipped(row)) yield { line: row.line, step: () => steps.of(row) };
  }
}

async function* refusalsOf({ header }: Table, lane: Lane): AsyncGenerator<LaneRefusal> {
  for await (const refusal of lane.refusals()) {
    if (!header.format?.statesOnly || refusal.code !== 'not_subscribed') yield refusal;
  }
}

function refusedCsvOf(table: Table, lane: Lane): AsyncGenerator<string> {
  return refusedRowsCsv(table, refusalsOf(table, lane));
}

async function tally(
  refusals: AsyncIterable<LaneRefusal>,
): Promise<Pick<ImportReport, 'refused' | 'reasons' | 'examples'>> {
  const reasons: ImportReport['reasons'] = {};
  const examples: ImportReport['examples'] = {};
  let refused = 0;
  for await (const { line, code, message } of refusals) {
    refused += 1;
    reasons[code] = (reasons[code] ?? 0) + 1;
    examples[code] ??= { line, message };
  }
  return { refused, reasons, examples };
}
