import { type CliOptions, type CliProcess, spawnCli } from '../support/cli.js';
import type { Proxy } from '../support/proxy.js';

const MOST_STARTS = 10;
const START_LIMIT_MS = 120_000;

/** One `rollbook serve`, which reaches the database through a proxy of its own. */
export class Instance {
  /** Unset while the process is down or starting. */
  url: string | undefined;
  frozen = false;
  /** The output of processes that ended by themselves while they served. */
  readonly crashes: string[] = [];
  /** What its processes have logged. */
  log = '';
  #process: CliProcess | undefined;
  #stopped = false;

  constructor(
    readonly proxy: Proxy,
    private readonly options: CliOptions,
  ) {}

  /** Starts again when a start fails, as a supervisor would: faults hit starting processes too. */
  async start() {
    for (let starts = 0; starts < MOST_STARTS && !this.#stopped; starts++) {
      const env = { ...this.options.env, PORT: '0', DATABASE_URL: this.proxy.url };
      const serve = (this.#process = spawnCli(['serve'], { ...this.options, env }));
      void serve.exited.then(({ code, stderr }) => {
        this.log += stderr;
        if (this.url)
          this.crashes.push(`Ended with ${code ?? serve.child.signalCode}: ${stderr.slice(-2000)}`);
        this.url = undefined;
      });
      const limit = setTimeout(() => serve.child.kill('SIGKILL'), START_LIMIT_MS);
      const listening = await serve.waitFor(/listening on (\S+)\s/).catch(() => undefined);
      clearTimeout(limit);
      this.url = listening?.[1];
      if (this.url) return;
    }
    if (!this.#stopped) throw new Error(`An instance did not start:\n${this.log.slice(-4000)}`);
  }

  freeze() {
    this.frozen = true;
    this.#process?.child.kill('SIGSTOP');
  }

  thaw() {
    this.frozen = false;
    this.#process?.child.kill('SIGCONT');
  }

  async kill() {
    this.url = undefined;
    await this.#process?.stop('SIGKILL');
  }

  async stop() {
    this.#stopped = true;
    await this.kill();
    await this.proxy.stop();
  }
}
