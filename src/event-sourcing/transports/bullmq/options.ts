/** Options of `BullMqModule`. */
export interface BullMqOptions {
  /** A `redis://` or `rediss://` URL. */
  readonly url: string;
  /** The prefix of BullMQ's keys. Default: `bull`. */
  readonly prefix?: string;
  /** The queue of `async` commands, or false to leave them in the database's. Default: `rollbook-commands-SCHEMA`. */
  readonly commandQueue?: string | false;
  /**
   * Queues whose jobs are CloudEvents for the `Inbox`. Default: none. A `DomainError` fails such a
   * job at once. Any other error uses the attempts that its sender gave it.
   */
  readonly inboxQueues?: readonly string[];
  /** Whether this process takes jobs while it runs consumers. Default: true. */
  readonly worker?: boolean;
  /** The most jobs of one queue that it runs at a time. Default: 100. */
  readonly concurrency?: number;
}

export const BULLMQ_OPTIONS = Symbol('rollbook.bullmq-options');
