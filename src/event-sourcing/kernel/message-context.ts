import { AsyncLocalStorage } from 'node:async_hooks';

/** Flat facts about an event that are not part of it, such as `correlationId` and `actor`. */
export type Metadata = Readonly<Record<string, string | number | boolean | null>>;

/** The event that some work reacts to. */
export interface CausingEvent {
  readonly id: string;
  readonly type: string;
  readonly position: number;
  readonly metadata: Metadata;
  readonly tenant?: string;
}

/** As the `tenant` of a context, it lets reads see all tenants. Writes are refused. */
export const ALL_TENANTS: unique symbol = Symbol('ALL_TENANTS');

/** Who is acting and why. It follows async calls, into the writer and on to event handlers. */
export interface MessageContext {
  /** With `tenancy: true`, whose data is read and written: any text of 1 to 128 characters. */
  readonly tenant?: string | typeof ALL_TENANTS;
  /** Stored with every event. Idempotency keys belong to their actor. */
  readonly actor?: string;
  /** The application's own account of the caller, for guards. Never stored. */
  readonly principal?: unknown;
  /** Shared by everything that follows from one request. */
  readonly correlationId?: string;
  /** The id of the event that caused this work. */
  readonly causationId?: string;
  /** More metadata for every event. */
  readonly metadata?: Metadata;
  /** When the events really happened, if not now. */
  readonly occurredAt?: Date;
  /** Makes the next command take effect once, however often it is sent. */
  readonly idempotencyKey?: string;
  /** Another spelling of `idempotencyKey`. A reply that is kept under it answers a repeat too. */
  readonly idempotencyKeyAlias?: string;
  /** While a stored command runs, its id: the same at every attempt. Give it to outside systems. */
  readonly commandId?: string;
}

/** The `principal` in durable handlers, sagas, stored commands and CLI commands. */
export const SYSTEM: object = Object.freeze({ system: true });

export interface InternalContext extends MessageContext {
  /** The name of the command being handled. */
  readonly command?: string;
  /** Its id and time, under the option `commandMetadata`. */
  readonly commandStamp?: Metadata;
  /** The stored command that is being dispatched, which the bus must not queue again. */
  readonly dequeued?: object;
  /** What the writer must check and store with this context's one write, by owner. */
  readonly claims?: Claims;
  readonly writes?: WriteCount;
}

/** How many writes a command has queued, those of the commands that it sent included. */
export interface WriteCount {
  count: number;
  readonly outer: WriteCount | undefined;
}

export type Claims = ReadonlyMap<object, Claim>;

/** A right to one write, such as an idempotency key or a place in a lane. */
export interface Claim {
  /** Wraps the queueing of the write, so that it can refuse a second one or make it wait. */
  spendOn<T>(enqueue: () => Promise<T>): Promise<T>;
}

const storage = new AsyncLocalStorage<InternalContext>();
const EMPTY: InternalContext = Object.freeze({});

export function internalContext(): InternalContext {
  return storage.getStore() ?? EMPTY;
}

/** The context of the running code; empty outside any. */
export function currentContext(): MessageContext {
  return internalContext();
}

/** Runs `work` with these values laid over the current context. `metadata` is merged key by key. */
export function runInContext<T>(values: MessageContext, work: () => T): T {
  const current = internalContext();
  const context = derive(current, values);
  if (!('metadata' in values)) return storage.run(context, work);
  return storage.run(
    derive(context, { metadata: { ...current.metadata, ...values.metadata } }),
    work,
  );
}

/** On Node 20, a spread that adds a property makes a new hidden class each time; this does not. */
export function derive(context: InternalContext, values: InternalContext): InternalContext {
  return Object.assign({}, context, values);
}

export function replaceContext<T>(context: InternalContext, work: () => T): T {
  return storage.run(context, work);
}

export function withClaim(context: InternalContext, owner: object, claim: Claim): InternalContext {
  return derive(context, { claims: new Map(context.claims).set(owner, claim) });
}

/** The context for code that reacts to an event: same actor and correlation, caused by the event. */
export function reactionContext(record: CausingEvent, origin: MessageContext): InternalContext {
  const { actor, correlationId } = record.metadata;
  return {
    actor: typeof actor === 'string' ? actor : undefined,
    correlationId: typeof correlationId === 'string' ? correlationId : record.id,
    causationId: record.id,
    tenant: record.tenant,
    principal: origin.principal,
    metadata: origin.metadata,
    occurredAt: origin.occurredAt,
  };
}
