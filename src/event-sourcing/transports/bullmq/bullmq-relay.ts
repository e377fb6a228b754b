import type { Type } from '@nestjs/common';
import type { CloudEvent } from '../relay/cloud-event.js';
import { type EventProducer, Relay, type RelayOptions } from '../relay/relay.decorator.js';
import { BullMqQueues } from './bullmq-queues.js';
import { checkQueueName } from './bullmq.module.js';

/** Options of `bullMqRelay`. */
export interface BullMqRelayOptions extends RelayOptions {
  readonly queue: string;
}

const JOB = {
  attempts: 10,
  backoff: { type: 'exponential', delay: 1_000 },
  removeOnComplete: true,
};

/**
 * A provider that relays events to a BullMQ queue. A job has the event's type as its name, and its
 * id. A job has ten attempts with exponential backoff, and is removed once it has completed.
 */
export function bullMqRelay(
  name: string,
  { queue, ...options }: BullMqRelayOptions,
): Type<EventProducer> {
  checkQueueName(queue);

  @Relay(name, options)
  class BullMqProducer implements EventProducer {
    constructor(private readonly queues: BullMqQueues) {}

    produce(event: CloudEvent): Promise<void> {
      return this.queues.add(queue, event.type, event, { ...JOB, jobId: event.id });
    }
  }
  return BullMqProducer;
}
