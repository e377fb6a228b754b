import { invalid } from '../../kernel/refusals.js';
import {
  SCHEDULED_STATUSES,
  type ScheduledCommand,
  ScheduledCommands,
} from '../../scheduling/scheduled-commands.js';
import { type CliCall, CliCommand } from '../cli/cli-command.js';
import { printTable } from '../cli/print.js';
import { PAGE_OPTIONS, paramsOf, sayNext } from '../commands/options.js';
import type { Page } from '../http/paging.js';
import { scheduledPage, ScheduledParams } from './scheduled-page.js';

@CliCommand({
  name: 'scheduled list',
  description: 'List the commands that wait, have failed or were refused',
  options: [
    { flags: '--status <status>', description: 'with this status', choices: SCHEDULED_STATUSES },
    { flags: '--name <name>', description: 'stored under this name' },
    { flags: '--key <key>', description: 'with this key' },
    ...PAGE_OPTIONS,
  ],
})
export class ListScheduledCli {
  constructor(private readonly scheduled: ScheduledCommands) {}

  async run(call: CliCall): Promise<Page<ScheduledCommand>> {
    const page = await scheduledPage(this.scheduled, await paramsOf(call, ScheduledParams));
    printTable(
      call,
      ['ID', 'COMMAND', 'STATUS', 'DUE', 'KEY', 'ATTEMPTS', 'ERROR'],
      page.items.map((one) => [
        one.id,
        one.name,
        one.handled ? one.status : `${one.status} (no handler)`,
        one.dueAt.toISOString(),
        one.key,
        one.attempts,
        one.code ?? one.error,
      ]),
    );
    sayNext(call, page.next);
    return page;
  }
}

@CliCommand({
  name: 'scheduled retry',
  description: 'Try a failed command again',
  arguments: ['[id]'],
  options: [{ flags: '--all', description: 'every failed command' }],
})
export class RetryScheduledCli {
  constructor(private readonly scheduled: ScheduledCommands) {}

  async run(call: CliCall): Promise<ScheduledCommand | { retried: number }> {
    const [id] = call.args;
    if ((id === undefined) !== (call.options.all === true)) {
      throw invalid('id', 'give either an id or --all');
    }
    if (id === undefined) {
      const retried = await this.scheduled.retryFailed();
      call.say(`Failed commands that are due again: ${retried}.`);
      return { retried };
    }
    const command = await this.scheduled.retry(id);
    call.say(`Command "${command.name}" is due again.`);
    return command;
  }
}

@CliCommand({
  name: 'scheduled cancel',
  description: 'Remove a stored command, so that it never takes effect',
  arguments: ['<id>'],
})
export class CancelScheduledCli {
  constructor(private readonly scheduled: ScheduledCommands) {}

  async run(call: CliCall): Promise<ScheduledCommand> {
    const id = call.args[0] as string;
    await call.confirm(`Remove the stored command ${id} for good?`);
    const command = await this.scheduled.cancel(id);
    call.say(`Command "${command.name}" is cancelled.`);
    return command;
  }
}

@CliCommand({ name: 'scheduled run', description: 'Run the commands that are due, then exit' })
export class RunScheduledCli {
  constructor(private readonly scheduled: ScheduledCommands) {}

  async run(call: CliCall): Promise<{ worked: boolean }> {
    const worked = await this.scheduled.runDue(call.signal);
    call.say(worked ? 'The due commands have run.' : 'No command was due.');
    return { worked };
  }
}
