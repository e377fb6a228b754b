import { Consumers } from '../../consumers/consumers.js';
import { Rebuilds } from '../../consumers/rebuilds/rebuilds.js';
import { type CliCall, CliCommand, type CliProgress } from '../cli/cli-command.js';
import { eventCount } from '../cli/print.js';
import type { TransferSummary } from '../../store/exports/format.js';
import { LogExport } from '../transfer/log-export.js';
import { LogImport } from '../transfer/log-import.js';
import { PendingReactions } from '../transfer/pending-reactions.js';
import { withExport, writeExport } from './export-files.js';

@CliCommand({
  name: 'events export',
  description: 'Write the log and its secrets as JSON Lines, to a file or standard output',
  arguments: ['[file]'],
})
export class ExportEventsCli {
  constructor(
    private readonly source: LogExport,
    private readonly pending: PendingReactions,
  ) {}

  async run(call: CliCall): Promise<TransferSummary> {
    const [file = '-'] = call.args;
    // Before the snapshot: what a consumer does after it is not in the export.
    const behind = await this.pending.consumers();
    let summary: TransferSummary = { events: 0, rows: 0 };
    let bar: CliProgress | undefined;
    const text = this.source.text((done, head) => {
      summary = done;
      if (file !== '-') (bar ??= call.progress('Exporting', head)).update(done.events, head);
    });
    await writeExport(call, file, text);
    bar?.stop();
    call.stderr.write(
      `Exported ${eventCount(summary.events)}. The export holds secrets: guard it.\n`,
    );
    if (behind.length > 0) {
      call.stderr.write(
        `These consumers had events left to handle, which an import passes over: ${behind.join(', ')}. ` +
          'To move the store, run "consumers run", retry or skip what is parked, and export again.\n',
      );
    }
    return summary;
  }
}

@CliCommand({
  name: 'events import',
  description: 'Fill an empty store from an export, with no side effect',
  arguments: ['<file>'],
})
export class ImportEventsCli {
  constructor(
    private readonly target: LogImport,
    private readonly consumers: Consumers,
    private readonly rebuilds: Rebuilds,
  ) {}

  async run(call: CliCall): Promise<TransferSummary> {
    let bar: CliProgress | undefined;
    const onProgress = (events: number, total: number): void =>
      (bar ??= call.progress('Importing', total)).update(events);
    const summary = await withExport(call, call.args[0] as string, (source) =>
      this.target.run(source, { onProgress, signal: call.signal }),
    );
    bar?.stop();
    call.say(
      `Imported ${eventCount(summary.events)}. If what follows stops, run "consumers boot".`,
    );
    await this.consumers.boot(this.rebuilds.projectors, call.signal);
    call.say('The read models are built.');
    return summary;
  }
}
