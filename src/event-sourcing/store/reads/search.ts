import type { Criterion } from '../../events/event-query.js';
import { type LateTag, lateTagsIn } from '../../events/late-tags.js';
import { PROBE_COLUMNS, type ProbeShape, probeSql } from './probe-sql.js';

export const END_OF_LOG = Number.MAX_SAFE_INTEGER;

const SHAPES = Object.keys(PROBE_COLUMNS) as ProbeShape[];
const texts = new Map<string, string>();

/** Any number of queries, each from a position of its own, answered by one statement. */
export class Search {
  /** Those that must be indexed before it runs. */
  lateTags: Set<LateTag> | undefined;
  /** For each shape in use, one array for each column of its probes. */
  private readonly probes = new Map<ProbeShape, unknown[][]>();

  /** @param last The last position that the search may reach. */
  constructor(
    readonly backwards = false,
    private last = backwards ? 0 : END_OF_LOG,
  ) {}

  get isEmpty(): boolean {
    return this.probes.size === 0;
  }

  /** Looks for up to `most` matches past `start`. They are reported under the number `asker`. */
  add(asker: number, criteria: readonly Criterion[], start: number, most: number | null): this {
    for (const late of lateTagsIn(criteria)) (this.lateTags ??= new Set()).add(late);
    for (const { types, tags, metadata, after = 0 } of criteria) {
      const from = Math.max(start, after);
      const typeList = tags.length === 1 && !metadata && listOf(types);
      if (typeList) {
        this.put('tagAndTypes', [asker, from, most, tags[0], typeList]);
        continue;
      }
      const pairs = metadata ? JSON.stringify(metadata) : null;
      const correlation = metadata?.correlationId;
      for (const type of types.length > 0 ? types : [null]) {
        const put = (shape: ProbeShape, ...columns: unknown[]): void =>
          this.put(shape, [asker, from, most, ...columns]);
        if (tags.length > 1) put('severalTags', tags[0], JSON.stringify(tags), type, pairs);
        else if (tags.length === 1) put('oneTag', tags[0], type, pairs);
        else if (typeof correlation === 'string') put('correlation', correlation, type, pairs);
        else if (type !== null) put('type', type, pairs);
        else put('everything', pairs);
      }
    }
    return this;
  }

  /** Keeps a forward search from going past `position`. */
  endAt(position: number): void {
    if (!this.backwards) this.last = Math.min(this.last, position);
  }

  /** A subquery that gives `(probe, position)` for each match, and the values of its parameters. */
  hits(schema: string): { sql: string; values: unknown[] } {
    const shapes = SHAPES.filter((shape) => this.probes.has(shape));
    const key = `${schema} ${this.backwards} ${shapes.join()}`;
    const sql = texts.get(key) ?? hitsSql(shapes, schema, this.backwards);
    texts.set(key, sql);
    return { sql, values: [this.last, ...shapes.flatMap((shape) => this.probes.get(shape) ?? [])] };
  }

  private put(shape: ProbeShape, row: unknown[]): void {
    const columns = this.probes.get(shape);
    if (columns) columns.forEach((column, index) => column.push(row[index]));
    else
      this.probes.set(
        shape,
        row.map((value) => [value]),
      );
  }
}

/** Empty if there is no type, or one with a space: no declared name has one, but a query's may. */
function listOf(types: readonly string[]): string {
  return types.some((type) => type.includes(' ')) ? '' : types.join(' ');
}

function hitsSql(shapes: ProbeShape[], schema: string, backwards: boolean): string {
  let parameter = 1;
  const branches = shapes.map((shape) => {
    const columns = { probe: 'int', start: 'bigint', most: 'int', ...PROBE_COLUMNS[shape] };
    const arrays = Object.values(columns).map((type) => `$${++parameter}::${type}[]`);
    return `SELECT p.probe, hit.position
      FROM unnest(${arrays.join(', ')}) p (${Object.keys(columns).join(', ')})
      CROSS JOIN ${probeSql(shape, schema, backwards)}
      WHERE hit.position ${backwards ? '>=' : '<='} $1::bigint`;
  });
  return branches.join(' UNION ALL ');
}
