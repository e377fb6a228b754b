import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { currentContext, LaneOutOfOrder, runInContext } from '../../event-sourcing/index.js';
import { RateLimited } from '../../platform/index.js';
import { ImportRunning, Interrupted, UnreadableFile } from '../errors.js';
import { Importer, type ImportRequest } from '../import-file/importer.js';
import { firstRefusedRows } from '../import-file/refused-rows.js';
import type { ByteSource } from '../reading/byte-source.js';
import type { UploadReport } from './upload.dto.js';

const AT_ONCE = 2;
const RETRY_AFTER_MS = 5_000;

type Upload = Omit<ImportRequest, 'source' | 'actor' | 'saveRefused'>;

/** Imports files that arrive over HTTP, as their sender. The files are not kept. */
@Injectable()
export class Uploads implements OnModuleDestroy {
  private readonly running = new Map<AbortController, Promise<unknown>>();

  constructor(private readonly importer: Importer) {}

  /** Gives nothing when `stop` has stopped it. The same file then resumes. */
  async run(
    upload: Upload,
    stop: AbortController,
    read: () => Promise<ByteSource>,
  ): Promise<UploadReport | undefined> {
    if (this.running.size >= AT_ONCE) throw new RateLimited('imports at once', RETRY_AFTER_MS);
    // One key cannot serve many commands, and a file already takes effect once by its content.
    const work = runInContext({ idempotencyKey: undefined }, async () =>
      this.import({ ...upload, signal: stop.signal }, await read()),
    );
    this.running.set(stop, work);
    try {
      return await work;
    } catch (error) {
      if (error instanceof Interrupted) return undefined;
      if (error instanceof UnreadableFile) throw withoutFlags(error);
      throw error instanceof LaneOutOfOrder ? new ImportRunning() : error;
    } finally {
      this.running.delete(stop);
    }
  }

  /** An import that outlived its connection stops while the database is still there to say so. */
  async onModuleDestroy(): Promise<void> {
    for (const stop of this.running.keys()) stop.abort();
    await Promise.allSettled(this.running.values());
  }

  private async import(upload: Upload, source: ByteSource): Promise<UploadReport> {
    const lines: string[] = [];
    const { examples, badRows, ...report } = await this.importer.run({
      ...upload,
      source,
      actor: currentContext().actor ?? 'upload',
      saveRefused: async (csv) => {
        for await (const line of csv) lines.push(line);
      },
    });
    const refusedCsv = lines.length > 0 ? lines.join('') : null;
    return { ...report, refusedRows: firstRefusedRows(refusedCsv), refusedCsv };
  }
}

/** The advice names options of the command line, which are parameters here. */
function withoutFlags({ fault, remedy }: UnreadableFile): UnreadableFile {
  if (!remedy) return new UnreadableFile(fault);
  const advice = remedy.advice
    .replaceAll('--date-order ', 'dateOrder=')
    .replace(/--(column|capacity) /g, '$1=')
    .replace('--encoding', 'the parameter "encoding"');
  return new UnreadableFile(fault, { ...remedy, advice });
}
