import { basename, resolve } from 'node:path';
import { type CliCall, CliCommand } from '../../event-sourcing/index.js';
import { Settings } from '../../platform/index.js';
import { fileSource } from '../reading/byte-source.js';
import { DATE_ORDERS } from '../rows/dates.js';
import { type KindName, KINDS } from '../rows/kinds.js';
import { Importer } from './importer.js';
import { readingOptions } from './options.js';
import { freeRefusedPath, isSameFile, writeRefusedFile } from './refused-file.js';
import type { ImportReport } from './report.js';
import { summaryOf } from './summary.js';

interface ImportFlags {
  update?: boolean;
  again?: boolean;
  mail?: boolean;
  refused?: string;
  encoding?: string;
  dateOrder?: string;
  dryRun?: boolean;
  column?: string[];
  capacity?: string;
}

@CliCommand({
  name: 'import',
  description: 'Import students, courses, subscriptions, holds or priority-times from a CSV file',
  arguments: ['<kind>', '<file>'],
  options: [
    { flags: '--update', description: 'bring existing students or courses in line with the file' },
    { flags: '--again', description: 'apply a file that was already imported once more' },
    { flags: '--mail', description: 'send students the mail that a request would' },
    {
      flags: '--dry-run',
      description: "show how the file is read and check its rows' fields; store nothing",
    },
    {
      flags: '--column <ours=theirs>',
      description: 'read a column from one of another name',
      repeatable: true,
    },
    { flags: '--capacity <n>', description: 'for courses whose file gives none' },
    { flags: '--refused <file>', description: 'where refused rows go (default: DATA_DIR/imports)' },
    { flags: '--encoding <name>', description: 'if not UTF-8, UTF-16 or Windows-1252' },
    { flags: '--date-order <order>', description: 'dmy or mdy, for dates like 01/02/2024' },
  ],
})
export class ImportCli {
  constructor(
    private readonly importer: Importer,
    private readonly settings: Settings,
  ) {}

  async run(call: CliCall): Promise<ImportReport & { refusedFile: string | null }> {
    const [kindName = '', file = ''] = call.args;
    const flags = call.options as ImportFlags;
    const { update, again, mail, dryRun, refused, encoding, dateOrder } = flags;
    const kind = oneOf('The kind of import', kindName, Object.keys(KINDS) as KindName[]);
    const input = resolve(call.cwd, file);
    const chosenPath = refused === undefined ? undefined : resolve(call.cwd, refused);
    if (chosenPath && (await isSameFile(input, chosenPath))) {
      throw new Error('--refused names the file that is being imported. Choose another path.');
    }

    let refusedFile: string | null = null;
    let bar: ReturnType<CliCall['progress']> | undefined;
    const report = await this.importer
      .run({
        kind,
        source: await fileSource(input),
        actor: 'cli',
        fileName: basename(input),
        ...readingOptions(kind, flags),
        dryRun,
        update,
        again,
        mail,
        encoding,
        dateOrder: dateOrder ? oneOf('--date-order', dateOrder, DATE_ORDERS) : undefined,
        signal: call.signal,
        onProgress: (done, total) => (bar ??= call.progress(kind, total)).update(done),
        saveRefused: async (csv) => {
          if (dryRun && !chosenPath) return;
          const folder = resolve(this.settings.dataDir, 'imports');
          refusedFile = chosenPath ?? freeRefusedPath(folder, input);
          await writeRefusedFile(refusedFile, csv);
        },
      })
      .finally(() => bar?.stop());
    call.say(summaryOf(report, refusedFile));
    return { ...report, refusedFile };
  }
}

function oneOf<T extends string>(what: string, value: string, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === value);
  if (!choice) throw new Error(`${what} must be one of ${choices.join(', ')}, not "${value}".`);
  return choice;
}
