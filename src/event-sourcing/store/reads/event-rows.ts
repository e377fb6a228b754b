import type { StoredEvent } from '../../events/event-record.js';

// New events travel as lines of tab-separated fields, which PostgreSQL takes apart in half the time
// that json_to_recordset needs. JSON holds no raw tab or line break; in a type or a tag, they are
// escaped for unistr().

/** Gives the columns of the log, in its order, from lines in `$1`. */
export const EVENT_ROWS = `
  SELECT f[1]::bigint, f[2]::uuid, f[3]::timestamptz, nullif(f[4], '')::timestamptz, f[5]::int,
         unistr(f[6]), unistr(f[7])::text[], f[8]::json, f[9]::jsonb
  FROM (SELECT string_to_array(line, chr(9)) AS f FROM string_to_table($1, chr(10)) line OFFSET 0) lines`;

const SPECIAL = /[\t\n"\\]/;

function escaped(text: string): string {
  if (!SPECIAL.test(text)) return text;
  return text.replace(
    /[\t\n\\]/g,
    (char) => `\\${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function arrayItem(tag: string): string {
  return `"${SPECIAL.test(tag) ? escaped(tag.replace(/["\\]/g, '\\$&')) : tag}"`;
}

let lastTime = { ms: NaN, text: '' };

/** All events of a batch are recorded at one time. */
function textOfTime(time: Date): string {
  if (time.getTime() !== lastTime.ms) lastTime = { ms: time.getTime(), text: time.toISOString() };
  return lastTime.text;
}

/** One line for {@link EVENT_ROWS}. */
export function rowTextOf(event: StoredEvent): string {
  return [
    event.position,
    escaped(event.id),
    textOfTime(event.recordedAt),
    event.occurredAt?.toISOString() ?? '',
    event.version,
    escaped(event.type),
    `{${event.tags.map(arrayItem).join()}}`,
    JSON.stringify(event.data),
    JSON.stringify(event.metadata),
  ].join('\t');
}
