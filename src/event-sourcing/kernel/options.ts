import type { DataSource } from 'typeorm';
import { type Clock, SystemClock } from './clock.js';
import { type IdSource, TimeOrderedIds } from './id-source.js';
import { ANY, BOOLEAN, having, optionMistakes, type Rules, TIMER } from './option-rules.js';
import { Tenancy } from './tenancy.js';

/** Limits of the batching writer. */
export interface WriterOptions {
  /** The most writes in one transaction. Default: 1,000. */
  readonly maxBatchSize?: number;
  /** The most writes that may wait; one more is refused at once. Default: 10,000. */
  readonly maxQueueSize?: number;
  /** How long a transaction may hold the writer lock or a checkpoint before it is ended. Default: 15,000. */
  readonly holdLimitMs?: number;
  /** How long a write may wait for its turn, a connection or the lock. Default: 30,000. */
  readonly waitLimitMs?: number;
}

/** How background consumers run. */
export interface ConsumerOptions {
  /** Positions of the log in one batch; with a long backlog, up to ten times as many. Default: 2,000. */
  readonly batchSize?: number;
  /** How often the log is checked when no notification arrives. Default: 1,000. */
  readonly pollIntervalMs?: number;
  /** How often an event is tried before its consumer halts or parks it. Default: 10. */
  readonly maxAttempts?: number;
  /** The pause before the second attempt. It doubles each time, up to five minutes. Default: 500. */
  readonly retryDelayMs?: number;
  /** How long a durable handler stays with an instance that has stopped renewing it. Default: 15,000. */
  readonly leaseMs?: number;
  /** How long a shutdown waits for running handlers before it leaves their work to the next process. Default: 5,000. */
  readonly stopTimeoutMs?: number;
  /** The most connections that projectors use at a time; durable handlers get as many. Default: 2. */
  readonly concurrency?: number;
}

/** How a command's handler is run again after an `AppendConflict`. */
export interface ConflictOptions {
  /** How often the handler runs before the conflict reaches the caller. Default: 10. */
  readonly maxAttempts?: number;
  /** The longest pause before the second attempt. It doubles each time, up to 250 ms. Default: 5. */
  readonly retryDelayMs?: number;
}

/** How stored commands run. Their retries and leases follow the options of consumers. */
export interface CommandOptions {
  /** The most commands of one name that a process runs at a time. Default: 500. */
  readonly concurrency?: number;
  /** After this long, an attempt counts as failed. Default: 60,000. */
  readonly timeoutMs?: number;
  /** How long a refused command stays listed. Default: seven days. */
  readonly refusalRetentionMs?: number;
}

/** How the keys of personal data are kept. */
export interface PrivacyOptions {
  /** A secret of 16 characters or more that wraps every subject's key. Default: not wrapped. */
  readonly masterKey?: string;
  /** Other master keys that may have wrapped some. Start-up wraps those again with `masterKey`. */
  readonly formerMasterKeys?: readonly string[];
}

/** Options of `EventSourcingModule`. */
export interface EventSourcingOptions {
  /** The PostgreSQL schema of the log and the read models. Default: `rollbook`. */
  readonly schema?: string;
  /** The store remembers this name, and then refuses an application with another. Default: none. */
  readonly application?: string;
  /** Refuse the mistakes that are otherwise only warnings. Default: false. */
  readonly strict?: boolean;
  /** Keep tenants apart: every write and read then needs a tenant in its context. Default: false. */
  readonly tenancy?: boolean;
  /** Bring the schema up to date at start-up. Default: true. */
  readonly migrate?: boolean;
  /** Run background consumers and stored commands in this process. Default: true. */
  readonly runConsumers?: boolean;
  /** Switch off behind a PgBouncer older than 1.21. Default: true. */
  readonly preparedStatements?: boolean;
  /** Use LISTEN and NOTIFY between processes. Switch off behind PgBouncer in transaction mode. Default: true. */
  readonly notifications?: boolean;
  /** Store a command's id and time with its events, as `_commandId` and `_commandAt`. Default: false. */
  readonly commandMetadata?: boolean;
  /** How many fold states the process keeps. Default: 100,000. */
  readonly foldCacheSize?: number;
  /** Roughly how many bytes those states may take together. Default: 64 MiB. */
  readonly foldCacheBytes?: number;
  /** How long an idempotency key is remembered. Default: seven days. */
  readonly idempotencyRetentionMs?: number;
  readonly writer?: WriterOptions;
  readonly consumers?: ConsumerOptions;
  readonly commands?: CommandOptions;
  readonly conflicts?: ConflictOptions;
  readonly privacy?: PrivacyOptions;
  /** An initialised DataSource on a standby of the same database, for `ReplicaReader`. */
  readonly replica?: DataSource;
  readonly clock?: Clock;
  readonly ids?: IdSource;
}

const RULES: Rules<EventSourcingOptions> = {
  schema: ANY,
  application: ANY,
  strict: BOOLEAN,
  tenancy: BOOLEAN,
  migrate: BOOLEAN,
  runConsumers: BOOLEAN,
  preparedStatements: BOOLEAN,
  notifications: BOOLEAN,
  commandMetadata: BOOLEAN,
  foldCacheSize: ANY,
  foldCacheBytes: ANY,
  idempotencyRetentionMs: ANY,
  writer: ANY,
  consumers: ANY,
  commands: ANY,
  conflicts: ANY,
  privacy: ANY,
  replica: having('query'),
  clock: having('now'),
  ids: having('next'),
};
const PRIVACY_RULES: Rules<PrivacyOptions> = { masterKey: ANY, formerMasterKeys: ANY };

/** The options, checked and with defaults filled in. */
export class ResolvedOptions {
  readonly schema: string;
  readonly application: string | undefined;
  readonly strict: boolean;
  readonly tenancy: Tenancy;
  readonly migrate: boolean;
  readonly runConsumers: boolean;
  readonly preparedStatements: boolean;
  readonly notifications: boolean;
  readonly commandMetadata: boolean;
  readonly foldCacheSize: number;
  readonly foldCacheBytes: number;
  readonly idempotencyRetentionMs: number;
  readonly writer: Required<WriterOptions>;
  readonly consumers: Required<ConsumerOptions>;
  readonly commands: Required<CommandOptions>;
  readonly conflicts: Required<ConflictOptions>;
  /** Private, so that logging the options shows no secret. */
  readonly #privacy: PrivacyOptions;
  readonly replica: DataSource | undefined;
  readonly clock: Clock;
  readonly ids: IdSource;
  /** What is wrong with them, but need not stop an application that is not `strict`. */
  readonly mistakes: string[];

  constructor(options: EventSourcingOptions) {
    if (options === undefined || options === null) {
      throw new TypeError('The useFactory of EventSourcingModule must return its options.');
    }
    this.mistakes = [
      ...optionMistakes('EventSourcingModule', options, RULES),
      ...optionMistakes('"privacy" of EventSourcingModule', options.privacy ?? {}, PRIVACY_RULES),
    ];
    this.schema = options.schema ?? 'rollbook';
    if (!/^[A-Za-z_][\w-]{0,47}$/.test(this.schema)) {
      throw new Error(
        `The schema name "${this.schema}" must be 1 to 48 letters, digits, hyphens or underscores, and start with a letter or underscore.`,
      );
    }
    this.application = options.application;
    if (this.application !== undefined && !/^[\w@][\w@/. -]{0,99}$/.test(this.application)) {
      throw new Error(
        `The application name "${this.application}" must be 1 to 100 letters, digits, spaces and "@ / . - _".`,
      );
    }
    this.strict = options.strict ?? false;
    this.tenancy = new Tenancy(Boolean(options.tenancy));
    this.migrate = options.migrate ?? true;
    this.runConsumers = options.runConsumers ?? true;
    this.preparedStatements = options.preparedStatements ?? true;
    this.notifications = options.notifications ?? true;
    this.commandMetadata = options.commandMetadata ?? false;
    const sizes = positiveIntegers(options, {
      foldCacheSize: 100_000,
      foldCacheBytes: 64 * 1024 * 1024,
      idempotencyRetentionMs: 7 * 24 * 3_600_000,
    });
    this.foldCacheSize = sizes.foldCacheSize;
    this.foldCacheBytes = sizes.foldCacheBytes;
    this.idempotencyRetentionMs = sizes.idempotencyRetentionMs;
    this.writer = this.group('writer', options.writer, {
      maxBatchSize: 1_000,
      maxQueueSize: 10_000,
      holdLimitMs: 15_000,
      waitLimitMs: 30_000,
    });
    this.consumers = this.group('consumers', options.consumers, {
      batchSize: 2_000,
      pollIntervalMs: 1_000,
      maxAttempts: 10,
      retryDelayMs: 500,
      leaseMs: 15_000,
      stopTimeoutMs: 5_000,
      concurrency: 2,
    });
    this.conflicts = this.group('conflicts', options.conflicts, {
      maxAttempts: 10,
      retryDelayMs: 5,
    });
    this.#privacy = options.privacy ?? {};
    this.replica = options.replica;
    this.commands = this.group('commands', options.commands, {
      concurrency: 500,
      timeoutMs: 60_000,
      refusalRetentionMs: 7 * 24 * 3_600_000,
    });
    this.clock = options.clock ?? new SystemClock();
    this.ids = options.ids ?? new TimeOrderedIds();
  }

  get privacy(): PrivacyOptions {
    return this.#privacy;
  }

  private group<Name extends string>(
    group: string,
    given: Partial<Record<NoInfer<Name>, number>> | undefined,
    defaults: Record<Name, number>,
  ): Record<Name, number> {
    const values = positiveIntegers(given, defaults, `${group}.`);
    const isTimer = (name: string): boolean => /(?<!Retention)Ms$/.test(name);
    const rules = Object.keys(defaults).map((name) => [name, isTimer(name) ? TIMER : ANY] as const);
    const subject = `"${group}" of EventSourcingModule`;
    this.mistakes.push(...optionMistakes(subject, given ?? {}, Object.fromEntries(rules)));
    return values;
  }
}

function positiveIntegers<Name extends string>(
  given: Partial<Record<NoInfer<Name>, number>> | undefined,
  defaults: Record<Name, number>,
  prefix = '',
): Record<Name, number> {
  const values = { ...defaults };
  for (const name of Object.keys(defaults) as Name[]) {
    const value = given?.[name] ?? defaults[name];
    if (!Number.isSafeInteger(value) || value < 1) {
      throw new Error(
        `The option ${prefix}${name} must be a positive integer, not ${String(value)}.`,
      );
    }
    values[name] = value;
  }
  return values;
}
