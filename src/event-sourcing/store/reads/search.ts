import { tenantKey } from '../../kernel/tenancy.js';
import type { Criterion } from '../../events/event-query.js';
import { type LateTag, lateTagsIn } from '../../events/late-tags.js';
import { ALL_TENANTS } from '../../kernel/message-context.js';
import { PROBE_COLUMNS, type ProbeShape, probeSql } from './probe-sql.js';

export const END_OF_LOG = Number.MAX_SAFE_INTEGER;

const SHAPES = Object.keys(PROBE_COLUMNS) as ProbeShape[];
const texts = new Map<string, string>();

/** Any number of queries, each from a position of its own, answered by one statement. */
export class Search {
  /** Those that must be indexed before it runs. */
  lateTags: Set<LateTag> | undefined;
  /** Tags are indexed by tenant, so each of these must be called with every tenant before it runs. */
  forAllTenants: ((tenant: string) => void)[] | undefined;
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
    for (const criterion of criteria) {
      const probe = [asker, Math.max(start, criterion.after ?? 0), most];
      const { tenant, tags } = criterion;
      if (tenant !== ALL_TENANTS) this.addProbes(probe, criterion, tenant);
      else if (tags.length === 0) this.addProbes(probe, criterion, undefined);
      else (this.forAllTenants ??= []).push((one) => this.addProbes(probe, criterion, one));
    }
    return this;
  }

  private addProbes(probe: unknown[], criterion: Criterion, tenant: string | undefined): void {
    const { types, metadata } = criterion;
    const correlation = metadata?.correlationId;
    let { tags } = criterion;
    if (tenant !== undefined) {
      // Each event is indexed under its tenant's key for the empty tag too.
      if (tags.length === 0 && typeof correlation !== 'string') tags = [''];
      tags = tags.map((tag) => tenantKey(tenant, tag));
    }
    const typeList = tags.length === 1 && !metadata && listOf(types);
    if (typeList) return this.put('tagAndTypes', [...probe, tags[0], typeList]);
    const pairs = metadata ? JSON.stringify(metadata) : null;
    for (const type of types.length > 0 ? types : [null]) {
      const put = (shape: ProbeShape, ...columns: unknown[]): void =>
        this.put(shape, [...probe, ...columns]);
      if (tags.length > 1) put('severalTags', tags[0], JSON.stringify(tags), type, pairs);
      else if (tags.length === 1) put('oneTag', tags[0], type, pairs);
      else if (typeof correlation === 'string') {
        put(
          'correlation',
          correlation,
          tenant === undefined ? null : tenantKey(tenant),
          type,
          pairs,
        );
      } else if (type !== null) put('type', type, pairs);
      else put('everything', pairs);
    }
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
