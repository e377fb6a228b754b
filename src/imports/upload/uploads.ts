import { Injectable } from '@nestjs/common';
import { parse } from 'csv-parse/sync';
import { currentContext, LaneOutOfOrder, runInContext } from '../../event-sourcing/index.js';
import { RateLimited } from '../../platform/index.js';
import { ImportRunning, Interrupted, UnreadableFile } from '../errors.js';
import { Importer, type ImportRequest } from '../import-file/importer.js';
import type { ByteSource } from '../reading/byte-source.js';
import { unguard } from '../reading/formula.js';
import { type RefusedRow, ROWS_LISTED, type UploadReport } from './upload.dto.js';

const AT_ONCE = 2;
const RETRY_AFTER_MS = 5_000;

type Upload = Omit<ImportRequest, 'source' | 'actor' | 'saveRefused'>;

/** Imports files that arrive over HTTP, as their sender. Neither they nor their rows are kept. */
@Injectable()
export class Uploads {
  private running = 0;

  constructor(private readonly importer: Importer) {}

  /** Gives nothing when `signal` has stopped it. The same file then resumes. */
  async run(upload: Upload, read: () => Promise<ByteSource>): Promise<UploadReport | undefined> {
    if (this.running >= AT_ONCE) throw new RateLimited('imports at once', RETRY_AFTER_MS);
    this.running += 1;
    try {
      // One key cannot serve many commands, and a file already takes effect once by its content.
      const source = await read();
      return await runInContext({ idempotencyKey: undefined }, () => this.import(upload, source));
    } catch (error) {
      if (error instanceof Interrupted) return undefined;
      if (error instanceof UnreadableFile) throw withoutFlags(error);
      throw error instanceof LaneOutOfOrder ? new ImportRunning() : error;
    } finally {
      this.running -= 1;
    }
  }

  private async import(upload: Upload, source: ByteSource): Promise<UploadReport> {
    const lines: string[] = [];
    const { examples, ...report } = await this.importer.run({
      ...upload,
      source,
      actor: currentContext().actor ?? 'upload',
      saveRefused: async (csv) => {
        for await (const line of csv) lines.push(line);
      },
    });
    return {
      ...report,
      refusedRows: lines.slice(1, 1 + ROWS_LISTED).map(refusedRowOf),
      refusedCsv: lines.length > 0 ? lines.join('') : null,
    };
  }
}

/** The advice names options of the command line, which are parameters here. */
function withoutFlags({ message }: UnreadableFile): UnreadableFile {
  const advice = message.replaceAll('--date-order ', 'dateOrder=');
  return new UnreadableFile(advice.replace('--encoding', 'the parameter "encoding"'));
}

function refusedRowOf(csv: string): RefusedRow {
  const [line, code = '', message = '', ...cells] = parse(csv)[0]?.map(unguard) ?? [];
  return { line: Number(line), code, message, cells };
}
