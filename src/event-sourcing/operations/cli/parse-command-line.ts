import { Command, CommanderError, Option } from 'commander';
import type { CliCommandOptions, CliOption } from './cli-command.js';
import type { Terminal } from './terminal.js';

export interface CliProgram {
  name: string;
  description?: string;
  version?: string;
}

/** A parsed command line. It is plain JSON, so that another process can run it. */
export interface Invocation {
  name: string;
  args: string[];
  options: Record<string, unknown>;
  /** From `--tenant` and `--all-tenants`. */
  tenant?: string;
  allTenants?: boolean;
}

const TENANT_OPTIONS = [
  ['--tenant <name>', 'with tenancy, act for this tenant'],
  ['--all-tenants', 'with tenancy, read across all tenants'],
] as const;

function hasOwnTenantOption({ options = [] }: CliCommandOptions): boolean {
  return options.some(({ flags }) => /--(tenant|all-tenants)(?![\w-])/.test(flags));
}

/** Gives an exit code instead when nothing is left to run: after help, or a usage error. */
export function parseCommandLine(
  program: CliProgram,
  commands: readonly CliCommandOptions[],
  argv: readonly string[],
  terminal: Terminal,
): Invocation | number {
  const root = new Command(program.name)
    .description(program.description ?? '')
    .option('--json', 'print one JSON value on standard output, and all else on standard error')
    .option('-y, --yes', 'answer yes to every question')
    .exitOverride()
    .showHelpAfterError('Add --help to see the usage.')
    .configureHelp({ showGlobalOptions: true, sortSubcommands: true })
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
    });
  if (program.version) root.version(program.version);

  let outcome: Invocation | number = 1;
  const takeTenant = new Set<Command>();
  for (const declaration of commands) {
    const command = declare(root, declaration);
    const isOwn = hasOwnTenantOption(declaration);
    // The root's options would hide those of the same name that a command of the application has.
    if (!isOwn) takeTenant.add(commands.some(hasOwnTenantOption) ? command : root);
    command.action(() => {
      const all = command.optsWithGlobals<Pick<Invocation, 'tenant' | 'allTenants'>>();
      const { tenant, allTenants, ...options } = all;
      const rest = isOwn ? { options: all } : { options, tenant, allTenants };
      outcome = { name: declaration.name, args: command.args, ...rest };
    });
  }
  for (const command of takeTenant) {
    const [one, all] = TENANT_OPTIONS;
    command.addOption(new Option(...one).conflicts('allTenants')).addOption(new Option(...all));
  }
  for (const group of root.commands.filter((command) => !command.description())) {
    group.description(group.commands.map((command) => command.name()).join(', '));
  }

  try {
    root.parse(argv, { from: 'user' });
    return outcome;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    throw error;
  }
}

function declare(root: Command, declaration: CliCommandOptions): Command {
  let command = root;
  for (const word of declaration.name.split(' ')) {
    command = command.commands.find((child) => child.name() === word) ?? command.command(word);
  }
  command.description(declaration.description);
  for (const argument of declaration.arguments ?? []) command.argument(argument);
  for (const option of declaration.options ?? []) command.addOption(optionOf(option));
  return command;
}

function optionOf({ flags, description, defaultValue, choices, repeatable }: CliOption): Option {
  const option = new Option(flags, description).default(defaultValue);
  if (choices) option.choices(choices);
  if (repeatable) {
    const check = option.parseArg;
    option.argParser((value, earlier: unknown) => [
      ...(Array.isArray(earlier) ? (earlier as string[]) : []),
      check?.(value, value) ?? value,
    ]);
  }
  return option;
}
