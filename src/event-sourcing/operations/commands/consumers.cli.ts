import { once } from 'node:events';
import type { ConsumerReport, ParkedEvent } from '../../consumers/consumer-reports.js';
import { Consumers } from '../../consumers/consumers.js';
import { type CliCall, CliCommand } from '../cli/cli-command.js';
import { printable, printTable } from '../cli/print.js';
import { type Page, PageParams } from '../http/paging.js';
import { assertNoneFailing, reportsOf } from '../log/consumer-runs.js';
import { parkedPage } from '../log/parked-page.js';
import { PAGE_OPTIONS, paramsOf, sayNext } from './options.js';

export function printReports(call: CliCall, reports: readonly ConsumerReport[]): void {
  printTable(
    call,
    ['CONSUMER', 'KIND', 'STATUS', 'POSITION', 'LAG', 'PARKED'],
    reports.map((one) => [one.id, one.kind, one.status, one.position, one.lag, one.parked]),
  );
  for (const { id, failure } of reports) {
    if (!failure) continue;
    const { position, eventType, attempts, error } = failure;
    const where = position === null ? '' : ` at position ${position} (${eventType})`;
    call.say(printable(`${id} failed${where}, attempt ${attempts}: ${error}`));
  }
  for (const { id, parked, parkedFailure } of reports) {
    if (!parkedFailure) continue;
    const { position, eventType, attempts, error } = parkedFailure;
    const first = `position ${position} (${eventType}), attempt ${attempts}: ${error}`;
    call.say(printable(`${id} is failing, with ${parked} parked. The first failed at ${first}`));
    call.say(
      `See "consumers parked ${id}". Once the cause is mended, run "consumers retry ${id}".`,
    );
  }
}

const namesOf = ({ args }: CliCall): string[] | undefined => (args.length > 0 ? args : undefined);

@CliCommand({
  name: 'consumers status',
  description: 'Show where consumers stand',
  arguments: ['[names...]'],
})
export class ConsumerStatusCli {
  constructor(private readonly consumers: Consumers) {}

  async run(call: CliCall): Promise<ConsumerReport[]> {
    const reports = await reportsOf(this.consumers, namesOf(call));
    printReports(call, reports);
    return reports;
  }
}

@CliCommand({
  name: 'consumers boot',
  description: 'The release step: bring new and failed consumers to the head, or fail',
  arguments: ['[names...]'],
})
export class BootConsumersCli {
  constructor(private readonly consumers: Consumers) {}

  async run(call: CliCall): Promise<ConsumerReport[]> {
    const reports = await this.consumers.boot(namesOf(call), call.signal);
    printReports(call, reports);
    return reports;
  }
}

@CliCommand({
  name: 'consumers run',
  description: 'Run consumers up to the present head, then exit',
  arguments: ['[names...]'],
})
export class RunConsumersCli {
  constructor(private readonly consumers: Consumers) {}

  async run(call: CliCall): Promise<ConsumerReport[]> {
    await this.consumers.catchUp(namesOf(call), call.signal);
    const reports = await reportsOf(this.consumers, namesOf(call));
    printReports(call, reports);
    assertNoneFailing(reports);
    return reports;
  }
}

@CliCommand({
  name: 'consumers parked',
  description: "List a consumer's parked events",
  arguments: ['<name>'],
  options: PAGE_OPTIONS,
})
export class ParkedEventsCli {
  constructor(private readonly consumers: Consumers) {}

  async run(call: CliCall): Promise<Page<ParkedEvent>> {
    const params = await paramsOf(call, PageParams);
    const page = await parkedPage(this.consumers, call.args[0] as string, params);
    printTable(
      call,
      ['POSITION', 'TYPE', 'KEY', 'ATTEMPTS', 'ERROR'],
      page.items.map((one) => [
        one.position,
        one.eventType,
        one.orderingKey,
        one.attempts,
        one.error,
      ]),
    );
    sayNext(call, page.next);
    return page;
  }
}

@CliCommand({ name: 'worker', description: 'Run the background consumers until Ctrl-C or SIGTERM' })
export class WorkerCli {
  constructor(private readonly consumers: Consumers) {}

  async run(call: CliCall): Promise<{ stopped: true }> {
    this.consumers.start();
    call.say('The worker is running.');
    // With no consumer, nothing else would keep the process alive.
    const keepAlive = setInterval(() => undefined, 60_000);
    if (!call.signal.aborted) await once(call.signal, 'abort');
    clearInterval(keepAlive);
    return { stopped: true };
  }
}
