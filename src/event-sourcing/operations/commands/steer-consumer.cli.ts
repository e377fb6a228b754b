import type { ConsumerReport } from '../../consumers/consumer-reports.js';
import { Consumers } from '../../consumers/consumers.js';
import { type CliCall, CliCommand } from '../cli/cli-command.js';
import { positionOf } from '../log/event-filter.js';
import { printReports } from './consumers.cli.js';

const NAME = ['<name>'];

function printed(call: CliCall, report: ConsumerReport): ConsumerReport {
  printReports(call, [report]);
  return report;
}

@CliCommand({ name: 'consumers pause', description: 'Stop a consumer', arguments: NAME })
export class PauseConsumerCli {
  constructor(private readonly consumers: Consumers) {}

  async run(call: CliCall): Promise<ConsumerReport> {
    const report = await this.consumers.pause(call.args[0] as string);
    if (report.kind === 'inline-projector') {
      call.stderr.write(
        `Writes go on without "${report.name}", so its reads miss them until you resume it.\n`,
      );
    }
    return printed(call, report);
  }
}

@CliCommand({ name: 'consumers resume', description: 'Let a paused one go on', arguments: NAME })
export class ResumeConsumerCli {
  constructor(private readonly consumers: Consumers) {}

  async run(call: CliCall): Promise<ConsumerReport> {
    return printed(call, await this.consumers.resume(call.args[0] as string));
  }
}

@CliCommand({
  name: 'consumers retry',
  description: "Try a consumer's failed and parked events again",
  arguments: NAME,
})
export class RetryConsumerCli {
  constructor(private readonly consumers: Consumers) {}

  async run(call: CliCall): Promise<ConsumerReport> {
    return printed(call, await this.consumers.retry(call.args[0] as string));
  }
}

@CliCommand({
  name: 'consumers skip',
  description: 'Give up the event at which a consumer fails, or a parked one',
  arguments: [...NAME, '[position]'],
})
export class SkipEventCli {
  constructor(private readonly consumers: Consumers) {}

  async run(call: CliCall): Promise<ConsumerReport> {
    const { id, failure } = await this.consumers.get(call.args[0] as string);
    // The position is fixed before the question, so that a yes cannot skip a later event.
    const position = positionOf(call.args[1], 'position') ?? failure?.position ?? undefined;
    if (position !== undefined) await call.confirm(`Make "${id}" skip event ${position} for good?`);
    return printed(call, await this.consumers.skip(id, position));
  }
}

@CliCommand({
  name: 'consumers retire',
  description: 'Stop a projector for good, and run its tearDown',
  arguments: NAME,
})
export class RetireProjectorCli {
  constructor(private readonly consumers: Consumers) {}

  async run(call: CliCall): Promise<ConsumerReport> {
    const { id } = await this.consumers.get(call.args[0] as string);
    await call.confirm(`Stop "${id}" for good, and run its tearDown?`);
    return printed(call, await this.consumers.retire(id));
  }
}

@CliCommand({
  name: 'consumers remove',
  description: 'Drop the checkpoint and tables of a detached consumer or an unfinished rebuild',
  arguments: NAME,
})
export class RemoveConsumerCli {
  constructor(private readonly consumers: Consumers) {}

  async run(call: CliCall): Promise<{ removed: string }> {
    const { id } = await this.consumers.get(call.args[0] as string);
    await call.confirm(`Drop "${id}" and its tables?`);
    await this.consumers.remove(id);
    call.say(`Removed ${id}.`);
    return { removed: id };
  }
}
