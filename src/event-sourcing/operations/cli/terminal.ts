import { createInterface } from 'node:readline/promises';
import type { CliStream } from './cli-command.js';

/** Where a command's caller sits: in this process, or at the other end of a socket. */
export interface Terminal {
  readonly stdout: CliStream;
  readonly stderr: CliStream;
  readonly cwd: string;
  readonly signal: AbortSignal;
  /** The line that the user typed, or undefined when nobody is there to answer. */
  ask(prompt: string): Promise<string | undefined>;
}

export const EXIT_INTERRUPTED = 130;

// Under `npm start` one Ctrl-C arrives twice: from the terminal, and passed on by npm.
const ECHO_MS = 1000;

/** This process's terminal. A first SIGINT or SIGTERM asks for a stop; a second ends the process. */
export function processTerminal(): Terminal {
  const stop = new AbortController();
  let firstAskedAt: number | undefined;
  const interrupt = (): void => {
    firstAskedAt ??= performance.now();
    if (performance.now() - firstAskedAt > ECHO_MS) process.exit(EXIT_INTERRUPTED);
    stop.abort(new Error('Interrupted.'));
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  // A reader such as `head` may leave early.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error) => stop.abort(error));
  }

  return {
    stdout: process.stdout,
    stderr: process.stderr,
    cwd: process.cwd(),
    signal: stop.signal,
    async ask(prompt) {
      if (!process.stdin.isTTY) return undefined;
      const lines = createInterface({ input: process.stdin, output: process.stderr });
      lines.on('SIGINT', interrupt);
      const closed = new Promise<string>((resolve) => lines.once('close', () => resolve('')));
      const answered = lines.question(prompt, { signal: stop.signal }).catch(() => '');
      return Promise.race([answered, closed]).finally(() => lines.close());
    },
  };
}
