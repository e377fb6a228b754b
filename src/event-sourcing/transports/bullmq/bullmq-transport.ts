import { Inject, Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { invalid } from '../../kernel/refusals.js';
import { ResolvedOptions } from '../../kernel/options.js';
import { Inbox } from '../relay/inbox.js';
import { Dispatcher, type Transport } from '../../scheduling/dispatcher.js';
import { BullMqQueues } from './bullmq-queues.js';
import { BULLMQ_OPTIONS, type BullMqOptions } from './options.js';

/** Carries `async` commands to workers, and other systems' events to the inbox. */
@Injectable()
export class BullMqTransport implements Transport {
  readonly takesCommands: boolean;
  private readonly commandQueue: string;

  constructor(
    @Inject(BULLMQ_OPTIONS) private readonly options: BullMqOptions,
    private readonly queues: BullMqQueues,
    private readonly dispatcher: Dispatcher,
    private readonly inbox: Inbox,
    { schema }: ResolvedOptions,
  ) {
    this.takesCommands = options.commandQueue !== false;
    this.commandQueue = options.commandQueue || `rollbook-commands-${schema}`;
    dispatcher.transport = this;
  }

  offer({ id, name, attempts }: Parameters<Transport['offer']>[0]): Promise<void> {
    // BullMQ drops an offer whose job is still there. The outcome is kept in the command's row.
    const options = { jobId: `${id}.${attempts}`, removeOnComplete: true, removeOnFail: true };
    return this.queues.add(this.commandQueue, name, { id }, options);
  }

  start(): void {
    const { worker = true, inboxQueues = [] } = this.options;
    if (!worker) return;
    for (const queue of inboxQueues)
      this.queues.work(queue, ({ data }) => this.inbox.receive(data));
    if (!this.takesCommands) return;
    this.queues.work(this.commandQueue, async ({ name, data }) => {
      const id = (data as { id?: string } | null)?.id;
      if (!id || !isUUID(id, 'loose')) throw invalid('id', 'must be the id of a stored command');
      await this.dispatcher.runOffered(id, name);
    });
  }

  stop(): Promise<void> {
    return this.queues.stopWorking();
  }
}
