import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Inject, Injectable, Logger } from '@nestjs/common';
import type { JsMsg } from '@nats-io/jetstream';
import { ConsumerLoop } from '../../consumers/consumer-loop.js';
import { messageOf } from '../../kernel/failures.js';
import { replaceContext } from '../../kernel/message-context.js';
import { DomainError, invalid } from '../../kernel/refusals.js';
import { Inbox } from '../relay/inbox.js';
import {
  NATS_OPTIONS,
  NatsClient,
  type NatsInboxOptions,
  type NatsOptions,
} from './nats-client.js';

/** How long one request for a message waits, and so a shutdown. The client takes nothing shorter. */
const WAIT_MS = 1_000;
const PAUSE_MS = 1_000;

/** Feeds the `Inbox` from durable JetStream consumers, while this process runs consumers. */
@Injectable()
export class NatsInbox implements BeforeApplicationShutdown {
  private readonly logger = new Logger('NATS');
  private readonly stopping = new AbortController();
  private running: Promise<void>[] | undefined;

  constructor(
    @Inject(NATS_OPTIONS) { inboxes = [] }: NatsOptions,
    private readonly client: NatsClient,
    private readonly inbox: Inbox,
    consumers: ConsumerLoop,
  ) {
    // In an empty context, so that each event is for the tenant that it names.
    const start = (): Promise<void>[] => inboxes.map((one) => this.follow(one));
    consumers.onStart.push(() => void (this.running ??= replaceContext({}, start)));
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.running ?? []);
  }

  private async follow(options: NatsInboxOptions): Promise<void> {
    const { signal } = this.stopping;
    let lastTrouble: string | undefined;
    while (!signal.aborted) {
      try {
        const consumer = await this.client.consumerOf(options);
        while (!signal.aborted) {
          const message = await consumer.next({ expires: WAIT_MS });
          if (message) await this.accept(message);
          lastTrouble = undefined;
        }
      } catch (error) {
        const trouble = `The inbox "${options.consumer}" waits: ${messageOf(error)}`;
        if (trouble !== lastTrouble) this.logger.warn(trouble);
        lastTrouble = trouble;
        await sleep(PAUSE_MS, undefined, { signal }).catch(() => undefined);
      }
    }
  }

  /** The broker hears of a message only after the commit, and the inbox knows a repeat by its id. */
  private async accept(message: JsMsg): Promise<void> {
    try {
      await this.inbox.receive(parse(message));
      message.ack();
    } catch (error) {
      const place = `Message ${message.seq} of stream "${message.info.stream}"`;
      if (!isFinal(error)) {
        message.nak();
        throw new Error(`${place} failed, and is tried again: ${messageOf(error)}`, {
          cause: error,
        });
      }
      this.logger.error(`${place} was refused, and stays in the stream: ${error.message}`);
      message.term();
    }
  }
}

/** A tenant is frozen only for the time of its move. */
function isFinal(error: unknown): error is DomainError {
  return error instanceof DomainError && error.code !== 'tenant_frozen';
}

function parse(message: JsMsg): unknown {
  try {
    return message.json();
  } catch {
    throw invalid('event', 'must be a CloudEvent in JSON');
  }
}
