import type { EntityMetadata } from 'typeorm';

export type Column = EntityMetadata['columns'][number];

/**
 * What PostgreSQL makes of a text in a column of one type, where that is certain. It spares a busy
 * row a round trip for each event. For every other value and type, the database is asked.
 */
export interface StoredForm {
  /** Of the type, which selects the parser of node-postgres. */
  readonly oid: number;
  /** The text as it would read back. Undefined if it may be refused, or its form is not certain. */
  readonly of: (text: string) => string | undefined;
  /** Whether two values are equal only if their stored forms are. */
  readonly identifies: boolean;
}

type Form = StoredForm['of'];

const OIDS: Readonly<Record<string, readonly [scalar: number, array?: number]>> = {
  text: [25, 1009],
  citext: [25],
  enum: [25],
  character: [1042],
  'character varying': [1043, 1015],
  smallint: [21, 1005],
  integer: [23, 1007],
  bigint: [20, 1016],
  numeric: [1700],
  real: [700],
  'double precision': [701],
  boolean: [16],
  uuid: [2950, 2951],
  bytea: [17],
  json: [114],
  jsonb: [3802],
  date: [1082],
  'timestamp without time zone': [1114],
  'timestamp with time zone': [1184],
};
const MANY_SPELLINGS = new Set(['citext', 'real', 'double precision', 'json', 'jsonb']);
/** Those that come with PostgreSQL. One that a user has made may hold different texts as equal. */
const DETERMINISTIC_COLLATION = /^(C|POSIX|default|ucs_basic|[a-z]{2}_[A-Z]{2})$|\.utf8$|-x-icu$/;
const BOOLEANS = new Map(Object.entries({ true: 't', 1: 't', t: 't', false: 'f', 0: 'f', f: 'f' }));

/** @param type The column's type, as TypeORM's driver normalises it. */
export function storedFormOf(column: Column, type: string): StoredForm {
  const oid = OIDS[type]?.[column.isArray ? 1 : 0];
  if (oid === undefined) return { oid: 0, of: () => undefined, identifies: false };
  const of = scalarForm(column, type);
  if (column.isArray) return { oid, of: arrayForm(of), identifies: false };
  const identifies =
    !MANY_SPELLINGS.has(type) &&
    !(type === 'numeric' && !column.precision) &&
    DETERMINISTIC_COLLATION.test(column.collation ?? 'default');
  return { oid, of, identifies };
}

/** The most characters that a column holds. */
export function lengthOf({ length }: Column, type: string): number {
  if (type === 'character') return Number(length || 1);
  return type === 'character varying' && length ? Number(length) : Infinity;
}

/** As PostgreSQL counts them: by code point. */
export function charactersIn(text: string): number {
  return Array.from(text).length;
}

function scalarForm(column: Column, type: string): Form {
  const most = lengthOf(column, type);
  const fitting: Form = (text) =>
    (text.length <= most || charactersIn(text) <= most) && !text.includes('\0') ? text : undefined;
  switch (type) {
    case 'character':
      return (text) => fitting(text)?.concat(' '.repeat(most - charactersIn(text)));
    case 'enum': {
      const labels = new Set(column.enum?.map(String));
      return (text) => (labels.has(text) ? text : undefined);
    }
    case 'smallint':
      return integerForm(16n);
    case 'integer':
      return integerForm(32n);
    case 'bigint':
      return integerForm(64n);
    case 'numeric':
      return (text) => decimalForm(text, column);
    case 'real':
      return matching(/^(0|-?[1-9]\d{0,5})$/);
    case 'double precision':
      return (text) => (String(Number(text)) === text ? text : undefined);
    case 'boolean':
      return (text) => BOOLEANS.get(text);
    case 'uuid': {
      const uuid = matching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i);
      return (text) => uuid(text)?.toLowerCase();
    }
    case 'bytea':
      return (text) => (text.length % 2 === 0 && /^\\x[\da-f]*$/.test(text) ? text : undefined);
    case 'jsonb':
      return (text) => (/\\u(0000|d[89a-f])/i.test(text) ? undefined : text);
    case 'date':
      return (text) => (isDay(text) ? text : undefined);
    case 'timestamp without time zone':
    case 'timestamp with time zone':
      return (text) => timestampForm(text, column, type === 'timestamp with time zone');
    default:
      return fitting;
  }
}

function matching(pattern: RegExp): Form {
  return (text) => (pattern.test(text) ? text : undefined);
}

function integerForm(bits: bigint): Form {
  const limit = 2n ** (bits - 1n);
  const surelyFits = new RegExp(`^(0|-?[1-9]\\d{0,${String(limit).length - 2}})$`);
  return (text) => {
    if (surelyFits.test(text)) return text;
    if (!/^-?\d{1,20}$/.test(text)) return undefined;
    const value = BigInt(text);
    return value >= -limit && value < limit ? String(value) : undefined;
  };
}

function decimalForm(text: string, { precision, scale = 0 }: Column): string | undefined {
  const [, sign, whole, fraction = ''] = /^(-?)(\d{1,100})(?:\.(\d{1,100}))?$/.exec(text) ?? [];
  const places = precision ? scale : fraction.length;
  if (whole === undefined || places < 0) return undefined;
  const roundsUp = fraction.charAt(places) >= '5';
  const units = BigInt(whole + fraction.padEnd(places, '0').slice(0, places)) + BigInt(roundsUp);
  if (precision && String(units).length > precision) return undefined;
  const digits = String(units).padStart(places + 1, '0');
  const unsigned = places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
  return units === 0n ? unsigned : `${sign}${unsigned}`;
}

function isDay(text: string): boolean {
  return /^[1-8]\d{3}-\d\d-\d\d$/.test(text) && new Date(text).getUTCDate() === +text.slice(8);
}

/** As node-postgres writes a `Date`. */
const TIMESTAMP = /^(.{10})T((?:[01]\d|2[0-3])(?::[0-5]\d){2}\.\d{3})[+-](?:0\d|1[0-4]):[0-5]\d$/;

function timestampForm(text: string, { precision }: Column, zoned: boolean): string | undefined {
  const [, day = '', time = ''] = TIMESTAMP.exec(text) ?? [];
  if (!isDay(day) || ((precision ?? 6) < 3 && !time.endsWith('.000'))) return undefined;
  if (!zoned) return `${day} ${time}`;
  return new Date(text).toISOString().replace('T', ' ').replace('Z', '+00');
}

/** For a flat list with no null, as node-postgres writes it, whose elements are stored as they are. */
function arrayForm(element: Form): Form {
  return (text) => {
    const quoted = text.match(/"[^"\\]*(?:\\.[^"\\]*)*"/gs) ?? [];
    const isKept = (one: string): boolean => element(one.slice(1, -1)) === one.slice(1, -1);
    return `{${quoted.join()}}` === text && quoted.every(isKept) ? text : undefined;
  };
}

/** `jsonb` keeps the keys of an object by their length in bytes, and then by those bytes. */
export function inJsonbOrder(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(inJsonbOrder);
  const entries = Object.entries(value).sort(
    ([one], [other]) =>
      Buffer.byteLength(one) - Buffer.byteLength(other) ||
      Buffer.compare(Buffer.from(one), Buffer.from(other)),
  );
  return Object.fromEntries(entries.map(([key, inner]) => [key, inJsonbOrder(inner)]));
}
