import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import type * as JetStream from '@nats-io/jetstream';
import type * as Nats from '@nats-io/transport-node';
import { codeOf } from '../../database/sql-errors.js';
import { FinalFailure, messageOf, Outage } from '../../kernel/failures.js';
import type { CloudEvent } from '../relay/cloud-event.js';

/**
 * A durable JetStream consumer whose messages go to the `Inbox`. It is made if it is missing. It
 * takes one message at a time over all instances, and acknowledges it after the commit.
 */
export interface NatsInboxOptions {
  readonly stream: string;
  /** Its name. All instances of one application give the same. */
  readonly consumer: string;
  /** Only messages of this subject, which may have wildcards. Default: all of the stream. */
  readonly subject?: string;
  /** How long the broker waits for an instance before it gives the message to another. Default: 10,000. */
  readonly ackWaitMs?: number;
}

/** Options of `NatsModule`. */
export interface NatsOptions {
  /** One or more addresses, such as `nats://127.0.0.1:4222`. */
  readonly servers: string | readonly string[];
  /** More options for the client's `connect`, such as `user`, `pass`, `token` and `tls`. */
  readonly connection?: object;
  /** Streams to make if they are missing: the subjects of each, by its name. Default: none. */
  readonly streams?: Readonly<Record<string, readonly string[]>>;
  /** Default: none. */
  readonly inboxes?: readonly NatsInboxOptions[];
}

export const NATS_OPTIONS = Symbol('rollbook.nats-options');

const TIME_LIMIT_MS = 5_000;
const DEFAULT_ACK_WAIT_MS = 10_000;
/** Room for a message's headers, which count towards the server's `max_payload`. */
const HEADER_BYTES = 256;

/** This process's connection to NATS. It is opened when it is first needed, and again after a loss. */
@Injectable()
export class NatsClient implements OnModuleInit, OnApplicationShutdown {
  private nats!: typeof Nats;
  private jetStream!: typeof JetStream;
  private connecting: Promise<Nats.NatsConnection> | undefined;
  private isClosed = false;

  constructor(@Inject(NATS_OPTIONS) private readonly options: NatsOptions) {}

  async onModuleInit(): Promise<void> {
    try {
      this.nats = await import('@nats-io/transport-node');
      this.jetStream = await import('@nats-io/jetstream');
    } catch (cause) {
      if (!codeOf(cause)?.endsWith('MODULE_NOT_FOUND')) throw cause;
      throw new Error(
        'NATS needs two packages: npm install @nats-io/jetstream @nats-io/transport-node',
        { cause },
      );
    }
  }

  async onApplicationShutdown(): Promise<void> {
    this.isClosed = true;
    await this.connecting?.then((connection) => connection.close()).catch(() => undefined);
  }

  /** Resolves once a stream has stored the event. The stream drops a repeat, which it knows by the id. */
  async publish(subject: string, event: CloudEvent): Promise<void> {
    const body = JSON.stringify(event);
    const headers = this.nats.headers();
    headers.set('Content-Type', 'application/cloudevents+json');
    try {
      const connection = await this.connect();
      const limit = connection.info?.max_payload ?? Infinity;
      if (Buffer.byteLength(body) + HEADER_BYTES > limit) {
        throw new FinalFailure(`The event is larger than the ${limit} bytes that NATS takes.`);
      }
      const options = { msgID: event.id, headers, timeout: TIME_LIMIT_MS };
      await this.jetStream.jetstream(connection).publish(subject, body, options);
    } catch (cause) {
      if (cause instanceof FinalFailure) throw cause;
      throw new Outage(`No stream of NATS took the subject "${subject}": ${messageOf(cause)}`, {
        cause,
      });
    }
  }

  async consumerOf(inbox: NatsInboxOptions): Promise<JetStream.Consumer> {
    const { stream, consumer, subject, ackWaitMs = DEFAULT_ACK_WAIT_MS } = inbox;
    const manager = await this.jetStream.jetstreamManager(await this.connect());
    await manager.consumers.add(stream, {
      durable_name: consumer,
      filter_subject: subject,
      ack_policy: this.jetStream.AckPolicy.Explicit,
      ack_wait: this.nats.nanos(ackWaitMs),
      // One message at a time, over all instances, is what keeps them in order.
      max_ack_pending: 1,
    });
    return manager.jetstream().consumers.get(stream, consumer);
  }

  private connect(): Promise<Nats.NatsConnection> {
    if (this.isClosed) return Promise.reject(new Error('The application is shutting down.'));
    if (this.connecting) return this.connecting;
    const connecting = (this.connecting = this.open());
    const forget = (): void => void (this.connecting = undefined);
    connecting.then((connection) => connection.closed()).then(forget, forget);
    return connecting;
  }

  private async open(): Promise<Nats.NatsConnection> {
    const { servers, connection: more, streams = {} } = this.options;
    // The client's own reconnection would hold messages back, and send them after their retries.
    const connection = await this.nats.connect({
      timeout: TIME_LIMIT_MS,
      pingInterval: TIME_LIMIT_MS,
      ...more,
      servers: [servers].flat(),
      reconnect: false,
    });
    try {
      for (const [name, subjects] of Object.entries(streams)) {
        const manager = await this.jetStream.jetstreamManager(connection);
        await manager.streams.info(name).catch((error: unknown) => {
          const { StreamNotFound } = this.jetStream.JetStreamApiCodes;
          if ((error as { code?: number }).code !== StreamNotFound) throw error;
          return manager.streams.add({ name, subjects: [...subjects] });
        });
      }
      return connection;
    } catch (error) {
      await connection.close();
      throw error;
    }
  }
}
