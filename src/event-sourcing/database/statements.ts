import { createHash } from 'node:crypto';
import { type Answer, type Statement, wireValues } from './internals/round-trip.js';

/** Somewhere to run a statement: a transaction, or the database outside one. */
export interface Queryable {
  query<Row>(text: string, values?: unknown[]): Promise<Row[]>;
}

// A prepared statement keeps its plan. One made on a nearly empty store would keep its sequential
// scan for ever, so the store's statements forbid that kind of plan.
const PLANNER = { enable_seqscan: 'off', jit: 'off', plan_cache_mode: 'force_generic_plan' };

/** An expression that changes a setting until the transaction ends. Null gives the server's own. */
export function localSetting(name: string, value: string | number | null): string {
  return `set_config('${name}', ${value === null ? 'NULL' : `'${value}'`}, true)`;
}

/** An expression that is true on a standby, and on a primary that has been made read-only. */
export const IS_READ_ONLY = "current_setting('transaction_read_only')::boolean";

/**
 * An expression whose text changes with every restart and every change of the primary. A failover
 * may lose events and give their positions to others, so work that reads in one transaction and
 * stores its result in another does so only while this is unchanged.
 */
export const SERVER_RUN = 'extract(epoch FROM pg_postmaster_start_time())::text';

/** Statements that set the planner for the store's statements, and back for the application's. */
export const USE_PLANNER = {
  store: `SELECT ${Object.entries(PLANNER)
    .map(([name, value]) => localSetting(name, value))
    .join(', ')}`,
  user: `SELECT ${Object.keys(PLANNER)
    .map((name) => localSetting(name, null))
    .join(', ')}`,
};

const names = new Map<string, string>();

function nameOf(text: string): string {
  let name = names.get(text);
  if (!name) {
    name = `rollbook_${createHash('sha256').update(text).digest('hex').slice(0, 24)}`;
    names.set(text, name);
  }
  return name;
}

/** @param prepared The text of a prepared statement must come from a small fixed set. */
export function statementOf(text: string, values: unknown[], prepared: boolean): Statement {
  return { text, values: wireValues(values), name: prepared ? nameOf(text) : undefined };
}

export function rowsOf<Row>({ rows, unreadable }: Answer): Row[] {
  if (unreadable) throw unreadable.error;
  return rows as Row[];
}

export function quote(identifier: string): string {
  return `"${identifier.replaceAll('"', '""')}"`;
}

/** The key of an advisory lock that belongs to a schema, as a signed 64-bit literal. */
export function lockKeyOf(schema: string, purpose: string): string {
  const digest = createHash('sha256').update(`rollbook/${schema}/${purpose}`);
  return digest.digest().readBigInt64BE().toString();
}
