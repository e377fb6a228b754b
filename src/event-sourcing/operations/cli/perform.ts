import { ConsoleLogger, Logger } from '@nestjs/common';
import { DomainError } from '../../kernel/refusals.js';
import type { CliCall, CliProgress } from './cli-command.js';
import type { Invocation } from './parse-command-line.js';
import { showProgress } from './progress.js';
import { EXIT_INTERRUPTED, type Terminal } from './terminal.js';

/** Runs a command's work with its call, prints the result or the error, and gives the exit code. */
export async function perform(
  invocation: Invocation,
  terminal: Terminal,
  work: (call: CliCall) => Promise<unknown>,
): Promise<number> {
  const bars: CliProgress[] = [];
  const call = callOf(invocation, terminal, bars);
  try {
    const result = await work(call).finally(() => bars.forEach((bar) => bar.stop()));
    if (call.json) terminal.stdout.write(`${JSON.stringify(result ?? null)}\n`);
    return 0;
  } catch (error) {
    return reportFailure(error, invocation, terminal);
  }
}

/** Prints why a command failed, and gives the exit code. */
export function reportFailure(error: unknown, invocation: Invocation, terminal: Terminal): number {
  const interrupted = terminal.signal.aborted;
  const failure = error instanceof Error ? error : new Error(String(error));
  const stopped = interrupted && failure.name === 'AbortError';
  const message = stopped ? (terminal.signal.reason as Error).message : failure.message;
  const ownCode = 'code' in failure && typeof failure.code === 'string' ? failure.code : 'failed';

  // Until an application has set its own, Nest's console logger writes this to standard output.
  const logger = new Logger('Cli');
  if (!(logger.localInstance instanceof ConsoleLogger)) logger.debug(failure);
  terminal.stderr.write(`${message}\n`);
  if (invocation.options.json) {
    const code = interrupted ? 'interrupted' : ownCode;
    const details = failure instanceof DomainError ? failure.details : undefined;
    terminal.stdout.write(`${JSON.stringify({ error: { code, message, details } })}\n`);
  }
  return interrupted ? EXIT_INTERRUPTED : 1;
}

function callOf({ args, options }: Invocation, terminal: Terminal, bars: CliProgress[]): CliCall {
  const { stdout, stderr, cwd, signal } = terminal;
  const json = options.json === true;
  return {
    args,
    options,
    json,
    cwd,
    signal,
    stdout,
    stderr,
    say(text) {
      (json ? stderr : stdout).write(`${text}\n`);
    },
    async confirm(question) {
      if (options.yes) return;
      const answer = await terminal.ask(`${question} [y/N] `);
      signal.throwIfAborted();
      if (answer === undefined) {
        throw new Error(`${question} There is no terminal to answer on: add --yes to go ahead.`);
      }
      if (!/^y(es)?$/i.test(answer.trim())) throw new Error('Cancelled.');
    },
    progress(label, total) {
      const bar = showProgress(stderr, label, total);
      bars.push(bar);
      return bar;
    },
  };
}
