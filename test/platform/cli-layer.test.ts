import { once } from 'node:events';
import { Injectable, Module, forwardRef } from '@nestjs/common';
import {
  CliCommand,
  DomainError,
  currentContext,
  runCli,
  type CliCall,
} from '../../src/event-sourcing/index.js';
import { fakeTerminal } from '../support/terminal.js';
import { until } from '../support/until.js';

const lifecycle: string[] = [];

@Injectable()
class Shelf {
  constructor() {
    lifecycle.push('opened');
  }

  onApplicationShutdown() {
    lifecycle.push('closed');
  }
}

@CliCommand({
  name: 'books add',
  description: 'add books',
  arguments: ['<title>', '[more...]'],
  options: [
    { flags: '--tag <tag>', description: 'a tag', repeatable: true },
    { flags: '--cover <kind>', description: 'a cover', choices: ['soft'], defaultValue: 'soft' },
  ],
})
class AddBooks {
  constructor(readonly shelf: Shelf) {}

  async run(call: CliCall) {
    call.progress('Adding', 2).update(2);
    call.say('Added.');
    return { args: call.args, options: call.options, actor: currentContext()?.actor };
  }
}

@CliCommand({ name: 'books pulp', description: 'pulp all books' })
class PulpBooks {
  async run(call: CliCall) {
    await call.confirm('Pulp all books?');
    call.say('Pulped.');
  }
}

@CliCommand({ name: 'lend', description: 'lend a book' })
class Lend {
  async run() {
    throw new DomainError('on_loan', 'The book is on loan.');
  }
}

@CliCommand({ name: 'watch', description: 'watch the shelf' })
class Watch {
  async run({ say, signal }: CliCall) {
    say('Watching.');
    await once(signal, 'abort');
    signal.throwIfAborted();
  }
}

@Module({ providers: [Shelf, AddBooks, PulpBooks] })
class BooksModule {}

@Module({ imports: [forwardRef(() => BooksModule)], providers: [Lend] })
class HostModule {}

const module = { module: HostModule, providers: [Watch] };

async function run(line: string, terminal = fakeTerminal()) {
  const code = await runCli({ name: 'host', version: '1.2.3', module }, line.split(' '), terminal);
  return { code, ...terminal.printed };
}

describe("a host application's command line", () => {
  beforeEach(() => void lifecycle.splice(0));

  it('gives help and version without building a provider', async () => {
    expect((await run('--help')).stdout).toMatch(/books +add, pulp[^]*lend[^]*watch/);
    expect((await run('books add --help')).stdout).toMatch(/<title>[^]*--tag[^]*--json/);
    expect(await run('--version')).toEqual({ code: 0, stdout: '1.2.3\n', stderr: '' });
    expect(lifecycle).toEqual([]);
  });

  it.each([
    ['lned', 'Did you mean lend?'],
    ['books', 'Usage: host books'],
    ['books add', "missing required argument 'title'"],
    ['books add Emma --cover hard', 'Allowed choices are soft'],
    ['lend now', 'too many arguments'],
  ])('refuses "%s" before it starts anything', async (line, message) => {
    expect(await run(line)).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(lifecycle).toEqual([]);
  });

  it('runs a command and closes the application', async () => {
    expect(await run('books add Emma')).toMatchObject({ code: 0, stdout: 'Added.\n' });
    expect(lifecycle).toEqual(['opened', 'closed']);
  });

  it('keeps standard output to one value under --json', async () => {
    const { stdout, stderr } = await run('books add Emma --tag a --json Dune --tag b');
    expect(JSON.parse(stdout)).toEqual({
      args: ['Emma', 'Dune'],
      options: { json: true, tag: ['a', 'b'], cover: 'soft' },
      actor: 'cli',
    });
    expect(stderr).toMatch(/Added\.[^]*100% \| 2\/2/);
  });

  it('prints a failure and exits with 1', async () => {
    const { code, stdout, stderr } = await run('lend --json');
    expect({ code, stderr }).toEqual({ code: 1, stderr: 'The book is on loan.\n' });
    expect(JSON.parse(stdout).error).toEqual({ code: 'on_loan', message: 'The book is on loan.' });
    expect(lifecycle).toEqual(['opened', 'closed']);
  });

  it.each([
    ['books pulp', 'y', 'Pulped.\n', ''],
    ['books pulp', '', '', 'Cancelled.'],
    ['books pulp', undefined, '', 'add --yes'],
    ['books pulp --yes', undefined, 'Pulped.\n', ''],
  ])('asks first: "%s", answered %p', async (line, answer, stdout, complaint) => {
    expect(await run(line, fakeTerminal({ answer }))).toEqual({
      code: complaint ? 1 : 0,
      stdout,
      stderr: expect.stringContaining(complaint),
    });
  });

  it('exits with 130 after Ctrl-C', async () => {
    const terminal = fakeTerminal();
    const result = run('watch', terminal);
    await until(() => terminal.printed.stdout === 'Watching.\n');
    terminal.pressCtrlC();
    expect(await result).toMatchObject({ code: 130, stderr: 'Interrupted.\n' });
  });

  it('refuses two commands of one name', async () => {
    @CliCommand({ name: 'lend', description: 'lend it again' })
    class LendAgain {
      async run() {}
    }
    const clashing = { name: 'host', module: { module: HostModule, providers: [LendAgain] } };
    await expect(runCli(clashing, [], fakeTerminal())).rejects.toThrow('both declare');
  });
});
