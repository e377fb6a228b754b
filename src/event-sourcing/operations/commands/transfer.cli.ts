import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { open, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Consumers } from '../../consumers/consumers.js';
import { Rebuilds } from '../../consumers/rebuilds/rebuilds.js';
import { codeOf } from '../../database/sql-errors.js';
import { invalid } from '../../kernel/refusals.js';
import { type CliCall, CliCommand, type CliProgress } from '../cli/cli-command.js';
import type { TransferSummary } from '../transfer/format.js';
import { LogExport } from '../transfer/log-export.js';
import { LogImport } from '../transfer/log-import.js';
import { PendingReactions } from '../transfer/pending-reactions.js';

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
    if (file === '-' && call.json) throw invalid('file', 'is needed with --json');
    // Before the snapshot: what a consumer does after it is not in the export.
    const behind = await this.pending.consumers();
    let summary: TransferSummary = { events: 0, rows: 0 };
    let bar: CliProgress | undefined;
    const text = this.source.text((done, head) => {
      summary = done;
      if (file !== '-') (bar ??= call.progress('Exporting', head)).update(done.events);
    });
    if (file === '-') await pipeline(text, call.stdout, { end: false, signal: call.signal });
    else await save(text, resolve(call.cwd, file), call);
    bar?.stop();
    call.stderr.write(`Exported ${summary.events} events. The export holds secrets: guard it.\n`);
    if (behind.length > 0) {
      call.stderr.write(
        `These consumers had events left to handle, which an import passes over: ${behind.join(', ')}. ` +
          'To move the store, run "consumers run", retry or skip what is parked, and export again.\n',
      );
    }
    return summary;
  }
}

function statIfThere(path: string): Promise<Stats | undefined> {
  return stat(path).catch((error: unknown) => {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '')) return undefined;
    throw error;
  });
}

/** Written aside and then renamed, so that a failure never spoils an earlier export. */
async function save(text: AsyncIterable<string>, path: string, call: CliCall): Promise<void> {
  const [existing, folder] = await Promise.all([path, dirname(path)].map(statIfThere));
  if (!folder?.isDirectory()) throw invalid('file', `there is no folder ${dirname(path)}`);
  if (existing && !existing.isFile()) throw invalid('file', `${path} is not a regular file`);
  if (existing) await call.confirm(`Replace ${path}?`);
  const draft = `${path}.${randomUUID().slice(0, 8)}.part`;
  try {
    const file = await open(draft, 'wx', 0o600);
    await writeFile(file, text, { signal: call.signal })
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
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
    const path = resolve(call.cwd, call.args[0] as string);
    const found = await statIfThere(path);
    if (!found || found.isDirectory()) throw invalid('file', `there is no file ${path}`);
    const file = await open(path);
    let bar: CliProgress | undefined;
    const onProgress = (events: number, total: number): void =>
      (bar ??= call.progress('Importing', total)).update(events);
    const source = file.createReadStream();
    const summary = await this.target
      .run(source, { onProgress, signal: call.signal })
      .finally(() => source.destroy());
    bar?.stop();
    call.say(`Imported ${summary.events} events. If what follows stops, run "consumers boot".`);
    await this.consumers.boot(this.rebuilds.projectors, call.signal);
    call.say('The read models are built.');
    return summary;
  }
}
