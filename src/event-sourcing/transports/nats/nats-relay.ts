import type { Type } from '@nestjs/common';
import type { CloudEvent } from '../relay/cloud-event.js';
import { type EventProducer, Relay, type RelayOptions } from '../relay/relay.decorator.js';
import { NatsClient } from './nats-client.js';

/** Options of `natsRelay`. */
export interface NatsRelayOptions extends RelayOptions {
  /** A subject of a JetStream stream, with no wildcard. */
  readonly subject: string;
}

/**
 * A provider that relays events to NATS JetStream, as CloudEvents in JSON. It needs `NatsModule`.
 * It sends one event at a time, with its id as `Nats-Msg-Id`. While the broker is away it parks
 * nothing, and tries again at least every five seconds.
 */
export function natsRelay(
  name: string,
  { subject, ...options }: NatsRelayOptions,
): Type<EventProducer> {
  if (typeof subject !== 'string' || !/^[^\s.*>]+(\.[^\s.*>]+)*$/.test(subject)) {
    throw new Error(
      `The relay "${name}" needs a subject of words and dots, with no space or wildcard, not "${subject}".`,
    );
  }

  @Relay(name, options)
  class NatsProducer implements EventProducer {
    constructor(private readonly client: NatsClient) {}

    produce(event: CloudEvent): Promise<void> {
      return this.client.publish(subject, event);
    }
  }
  return NatsProducer;
}
