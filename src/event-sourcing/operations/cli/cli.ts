import { randomUUID } from 'node:crypto';
import {
  type DynamicModule,
  type INestApplicationContext,
  Logger,
  type LogLevel,
  type Type,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  ALL_TENANTS,
  type MessageContext,
  runInContext,
  SYSTEM,
} from '../../kernel/message-context.js';
import { ResolvedOptions } from '../../kernel/options.js';
import { invalid } from '../../kernel/refusals.js';
import { checkTenant, TenantRequired } from '../../kernel/tenancy.js';
import { startIn } from '../../kernel/start-mode.js';
import type { CliCommandOptions, CliRunnable } from './cli-command.js';
import { findCommands } from './find-commands.js';
import { parseCommandLine, type CliProgram, type Invocation } from './parse-command-line.js';
import { perform, reportFailure } from './perform.js';
import { processTerminal, type Terminal } from './terminal.js';

/** Nest's console logger writes its other levels to standard output, which is the command's. */
const LOG_LEVELS: LogLevel[] = ['error'];

/** Runs a command in an application that is already started, and gives the exit code. */
export type CliExecutor = (
  app: INestApplicationContext,
  invocation: Invocation,
  terminal: Terminal,
) => Promise<number>;

/** Options of `runCli`. */
export interface CliOptions extends CliProgram {
  /** The root module. Every `@CliCommand` provider under it becomes a command. */
  module: Type | DynamicModule;
  /** Commands that have no provider, because `launch` handles them itself. */
  extraCommands?: readonly CliCommandOptions[];
  /** Commands that run without the application, so with no database. */
  standaloneCommands?: readonly (CliCommandOptions & CliRunnable)[];
  /** Replaces the default, which starts `module`, executes the command and closes it again. */
  launch?: (invocation: Invocation, terminal: Terminal, execute: CliExecutor) => Promise<number>;
}

/** Runs one command line of a Nest application, and gives the exit code. */
export async function runCli(
  options: CliOptions,
  argv: readonly string[] = process.argv.slice(2),
  terminal: Terminal = processTerminal(),
): Promise<number> {
  const commands = await findCommands(options.module);
  const { standaloneCommands = [] } = options;
  const declarations = [...commands, ...standaloneCommands, ...(options.extraCommands ?? [])];
  const parsed = parseCommandLine(options, declarations, argv, terminal);
  if (typeof parsed === 'number') return parsed;
  const standalone = standaloneCommands.find(({ name }) => name === parsed.name);
  if (standalone) {
    Logger.overrideLogger(LOG_LEVELS);
    return perform(parsed, terminal, (call) => standalone.run(call));
  }

  const execute: CliExecutor = (app, invocation, caller) =>
    perform(invocation, caller, async (call) => {
      const command = commands.find(({ name }) => name === invocation.name);
      if (!command) throw new Error(`The application has no command "${invocation.name}".`);
      call.signal.throwIfAborted();
      const context = { actor: 'cli', principal: SYSTEM, correlationId: randomUUID() };
      try {
        return await runInContext({ ...context, ...tenantOf(app, invocation) }, () =>
          app.get(command.provider).run(call),
        );
      } catch (error) {
        if (!(error instanceof TenantRequired) || invocation.tenant !== undefined) throw error;
        throw new TenantRequired(
          'This needs a tenant. Add --tenant NAME or, only to read, --all-tenants.',
        );
      }
    });

  try {
    const dormant = declarations.find(({ name }) => name === parsed.name)?.dormant;
    if (options.launch) {
      const launch = options.launch.bind(options, parsed, terminal, execute);
      if (dormant) return await startIn('dormant', launch);
      // Tables that differ from their entities must not stop the command that mends them.
      return await (parsed.name === 'projections rebuild' ? startIn('command', launch) : launch());
    }
    const app = await startIn(dormant ? 'dormant' : 'command', () =>
      NestFactory.createApplicationContext(options.module, {
        logger: LOG_LEVELS,
        abortOnError: false,
      }),
    );
    return await execute(app, parsed, terminal).finally(() => app.close());
  } catch (error) {
    return reportFailure(error, parsed, terminal);
  }
}

function tenantOf(
  app: INestApplicationContext,
  { tenant, allTenants }: Invocation,
): MessageContext {
  if (tenant === undefined && !allTenants) return {};
  if (!app.get(ResolvedOptions).tenancy.isOn) {
    throw invalid('tenant', 'cannot be given, since this application has no tenants');
  }
  return { tenant: allTenants ? ALL_TENANTS : checkTenant(tenant) };
}
