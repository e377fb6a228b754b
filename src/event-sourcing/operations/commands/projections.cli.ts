import type {
  RebuildOptions,
  RebuildResult,
  Verification,
} from '../../consumers/rebuilds/rebuilds.js';
import { ConsumerCatalog } from '../../consumers/consumer-catalog.js';
import { Consumers } from '../../consumers/consumers.js';
import { DomainError } from '../../kernel/refusals.js';
import { type CliCall, CliCommand, type CliProgress } from '../cli/cli-command.js';
import { printable } from '../cli/print.js';
import { Replays } from '../replays/replays.js';

const ALL = {
  flags: '--all',
  description: 'every projector that is not retired, one after another',
};

async function chosen(
  { args, options }: CliCall,
  replays: Replays,
  consumers: Consumers,
  all = replays.projectors,
): Promise<string[]> {
  if (args.length > 0 === (options.all === true)) {
    const message = `Give either names or --all. Known: ${replays.projectors.join(', ')}.`;
    throw new DomainError('invalid_input', message, { kind: 'invalid' });
  }
  for (const name of args) replays.assertKnown(name);
  if (!options.all) return args;
  const retired = (await consumers.list()).filter(({ status }) => status === 'retired');
  return all.filter((name) => !retired.some((report) => report.name === name));
}

async function withProgress<Result>(
  call: CliCall,
  name: string,
  replay: (options: RebuildOptions) => Promise<Result>,
): Promise<Result> {
  let bar: CliProgress | undefined;
  return replay({
    signal: call.signal,
    onProgress: ({ position, head }) => (bar ??= call.progress(name, head)).update(position, head),
  }).finally(() => bar?.stop());
}

@CliCommand({
  name: 'projections rebuild',
  description: 'Build read models again beside the live ones, and swap them in',
  arguments: ['[names...]'],
  options: [
    ALL,
    { flags: '--restart', description: 'discard an unfinished rebuild instead of resuming it' },
    { flags: '--keep-skipped', description: 'leave out the events that were skipped' },
  ],
})
export class RebuildProjectionsCli {
  constructor(
    private readonly replays: Replays,
    private readonly consumers: Consumers,
  ) {}

  async run(call: CliCall): Promise<RebuildResult[]> {
    const flags = { restart: !!call.options.restart, keepSkipped: !!call.options.keepSkipped };
    const results: RebuildResult[] = [];
    for (const name of await chosen(call, this.replays, this.consumers)) {
      const result = await withProgress(call, name, (options) =>
        this.replays.run(name, 'rebuild', { ...options, ...flags }),
      );
      const { position, resumedFrom, swapMs } = result;
      const resumed = resumedFrom === null ? '' : `, resuming from ${resumedFrom}`;
      call.say(`Rebuilt ${name} up to position ${position}${resumed}. The swap took ${swapMs} ms.`);
      results.push(result);
    }
    return results;
  }
}

@CliCommand({
  name: 'projections verify',
  description: 'Rebuild aside, and fail if any row differs from the live one',
  arguments: ['[names...]'],
  options: [ALL],
})
export class VerifyProjectionsCli {
  constructor(
    private readonly replays: Replays,
    private readonly consumers: Consumers,
    private readonly catalog: ConsumerCatalog,
  ) {}

  async run(call: CliCall): Promise<Verification[]> {
    const withTables = this.catalog.projections.filter(({ tables }) => tables.paths.length > 0);
    const verifications: Verification[] = [];
    for (const name of await chosen(
      call,
      this.replays,
      this.consumers,
      withTables.map((one) => one.name),
    )) {
      const found = await withProgress(call, name, (options) =>
        this.replays.run(name, 'verify', options),
      );
      describe(call, found);
      verifications.push(found);
    }
    const names = verifications.filter(({ identical }) => !identical).map(({ name }) => name);
    if (names.length === 0) return verifications;
    throw new DomainError(
      'projection_differs',
      `These differ from the log: ${names.join(', ')}. "projections rebuild" mends them.`,
      { details: { verifications } },
    );
  }
}

function describe(call: CliCall, { name, position, identical, tables }: Verification): void {
  call.say(`${name} ${identical ? 'is identical' : 'differs'} at position ${position}.`);
  for (const { table, differing, rows } of tables.filter((one) => one.differing > 0)) {
    call.say(`  Differing rows in ${table}: ${differing}`);
    for (const { live, rebuilt } of rows) {
      call.say(printable(`    live     ${JSON.stringify(live)}`));
      call.say(printable(`    rebuilt  ${JSON.stringify(rebuilt)}`));
    }
  }
}
