import { once } from 'node:events';
import { mkdir, mkdtemp, readFile, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Logger } from '@nestjs/common';
import type { Terminal } from '../../src/event-sourcing/index.js';
import { HandOverServer } from '../../src/platform/hand-over/hand-over-server.js';
import { RunningServer } from '../../src/platform/hand-over/running-server.js';
import { fakeTerminal } from '../support/terminal.js';
import { until } from '../support/until.js';

Logger.overrideLogger(['error']);

const identity = { version: '1.0.0', schema: 'rollbook' };
const invocation = { name: 'import', args: ['é.csv'], options: { again: true } };

describe('a command handed to a running server', () => {
  let folder: string;
  let server: HandOverServer;

  beforeEach(async () => {
    folder = await mkdtemp(join(tmpdir(), 'rollbook-test-'));
  });
  afterEach(async () => {
    await server.close(1000);
    await rm(folder, { recursive: true });
  });

  async function serve(command: (terminal: Terminal, got: unknown) => unknown, dataDir = folder) {
    server = new HandOverServer(identity, async (got, caller) =>
      Number(await command(caller, got)),
    );
    await server.listen(dataDir);
    return (await RunningServer.find(dataDir, new AbortController().signal))!;
  }

  async function waitForStop({ stdout, stderr, signal }: Terminal) {
    stdout.write('started');
    await once(signal, 'abort');
    stderr.write(signal.reason.message);
    return 130;
  }

  it('carries arguments, folder, both streams, a question and the exit code', async () => {
    const running = await serve(async (caller, got) => {
      caller.stdout.write(JSON.stringify([got, caller.cwd, caller.stderr.isTTY]));
      caller.stderr.write(`answered ${await caller.ask('Sure? ')}`);
      return 3;
    });
    const terminal = fakeTerminal({ answer: 'yes', isTTY: true });

    expect(await running.run(invocation, terminal, identity)).toBe(3);
    expect(JSON.parse(terminal.printed.stdout)).toEqual([invocation, terminal.cwd, true]);
    expect(terminal.prompts).toEqual(['Sure? ']);
    expect(terminal.printed.stderr).toBe('answered yes');
  });

  it('delivers a long output whole, at the pace of its reader', async () => {
    const line = `${'é'.repeat(500)}\n`;
    let pauses = 0;
    const running = await serve(async ({ stdout }) => {
      for (let count = 0; count < 5000; count += 1) {
        if (stdout.write(line)) continue;
        pauses += 1;
        await once(stdout, 'drain');
      }
      return 0;
    });
    const terminal = fakeTerminal();

    await running.run(invocation, terminal, identity);
    expect(terminal.printed.stdout === line.repeat(5000)).toBe(true);
    expect(pauses).toBeGreaterThan(0);
  });

  it.each([
    ['Interrupted.', (terminal: ReturnType<typeof fakeTerminal>) => terminal.pressCtrlC()],
    ['The server is stopping.', () => server.close(5000)],
  ])('stops in order: %s', async (reason, stop) => {
    const terminal = fakeTerminal();
    const exitCode = (await serve(waitForStop)).run(invocation, terminal, identity);
    await until(() => terminal.printed.stdout === 'started');
    await stop(terminal);

    expect(await exitCode).toBe(130);
    expect(terminal.printed.stderr).toBe(reason);
  });

  it('stops when the connection is lost, and the caller is told', async () => {
    const terminal = fakeTerminal();
    let stopped = false;
    const running = await serve((caller) => waitForStop(caller).finally(() => (stopped = true)));
    const exitCode = running.run(invocation, terminal, identity);
    await until(() => terminal.printed.stdout === 'started');
    running.disconnect();

    await expect(exitCode).rejects.toThrow('went away');
    await until(() => stopped);
  });

  it('is refused by a server of another version or schema', async () => {
    const running = await serve(() => 0);
    const run = (own: object) => running.run(invocation, fakeTerminal(), { ...identity, ...own });

    await expect(run({ version: '2.0.0' })).rejects.toThrow('is Rollbook 1.0.0');
    await expect(run({ schema: 'other' })).rejects.toThrow('DATABASE_SCHEMA=rollbook');
    running.disconnect();
  });

  it.each([
    ['a short', 'data'],
    ['a long', 'x'.repeat(150)],
  ])("uses a socket that is its owner's alone, for %s folder name", async (_, name) => {
    const dataDir = join(folder, name);
    await mkdir(join(dataDir, 'run'), { recursive: true, mode: 0o755 });
    const running = await serve(() => 0, dataDir);
    const address = await readFile(join(dataDir, 'run', 'address'), 'utf8');

    expect((await stat(dirname(address))).mode & 0o777).toBe(0o700);
    expect(await running.run(invocation, fakeTerminal(), identity)).toBe(0);
    await server.close(1000);
    await expect(stat(address)).rejects.toMatchObject({ code: 'ENOENT' });
  });
});
