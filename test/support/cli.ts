import { spawn } from 'node:child_process';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export interface CliOptions {
  /** The only settings that the process gets: none come from the test's own environment. */
  env?: Record<string, string | undefined>;
  cwd?: string;
  /** Another build's `cli.js`. */
  cli?: string;
}

export interface CliResult {
  /** Null when a signal ended the process. */
  code: number | null;
  stdout: string;
  stderr: string;
}

export type CliProcess = ReturnType<typeof spawnCli>;

/** Starts the built `rollbook`. */
export function spawnCli(args: string[], { env, cwd = tmpdir(), cli = CLI }: CliOptions = {}) {
  const { PATH, TMPDIR, SystemRoot } = process.env;
  // Optimising PGlite's WebAssembly would cost more than it saves in so short a run.
  const child = spawn(process.execPath, ['--liftoff-only', cli, ...args], {
    cwd,
    env: { PATH, TMPDIR, SystemRoot, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
  const exited = new Promise<CliResult>((resolve) => {
    child.on('close', (code) => resolve({ code, ...output }));
  });

  return {
    child,
    output,
    exited,
    /** Waits until either stream has shown `pattern`, and fails if the process ends first. */
    waitFor: (pattern: RegExp) =>
      new Promise<RegExpExecArray>((resolve, reject) => {
        const look = () => {
          const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
          if (match) resolve(match);
        };
        child.stdout.on('data', look);
        child.stderr.on('data', look);
        look();
        void exited.then(({ stderr }) => reject(new Error(`Ended before ${pattern}:\n${stderr}`)));
      }),
    stop: (signal: NodeJS.Signals = 'SIGTERM') => {
      child.kill(signal);
      return exited;
    },
  };
}

export function runCli(args: string[], options?: CliOptions): Promise<CliResult> {
  return spawnCli(args, options).exited;
}

export type ServeProcess = Awaited<ReturnType<typeof spawnServe>>;

/** Starts `rollbook serve` on a free port. `token` is set when this start made one. */
export async function spawnServe({ env, cwd, cli }: CliOptions, ...flags: string[]) {
  const server = spawnCli(['serve', ...flags], { cli, cwd, env: { PORT: '0', ...env } });
  const [, url] = await server.waitFor(/listening on (\S+)[^]*capacity/);
  return { ...server, url: url!, token: /rb_\S+/.exec(server.output.stdout)?.[0] };
}
