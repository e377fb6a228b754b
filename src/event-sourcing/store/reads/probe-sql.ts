import { REMOVAL_TYPE } from '../../kernel/tenancy.js';

/**
 * A query is taken apart into probes, each of which is one seek and walk along an index. There is
 * one piece of SQL for each shape of probe. It gets the probes as rows `p (probe, start, most,
 * ...columns)`, and gives for each the `most` matching positions that follow `start`.
 */
export const PROBE_COLUMNS = {
  /** What folds ask for: one tag, and types with spaces between them. */
  tagAndTypes: { tag: 'text', types: 'text' },
  oneTag: { tag: 'text', type: 'text', metadata: 'jsonb' },
  severalTags: { tag: 'text', tags: 'jsonb', type: 'text', metadata: 'jsonb' },
  correlation: { correlation: 'text', tenant: 'text', type: 'text', metadata: 'jsonb' },
  type: { type: 'text', metadata: 'jsonb' },
  everything: { metadata: 'jsonb' },
} as const;

export type ProbeShape = keyof typeof PROBE_COLUMNS;

const FEW_EVENTS = 24;
const FORWARDS = { past: '>', upTo: '<=', order: 'ASC', step: '+ 1', far: 'max' };
const BACKWARDS = { past: '<', upTo: '>=', order: 'DESC', step: '- 1', far: 'min' };

/** `$1` is the last position that the read may reach. */
export function probeSql(shape: ProbeShape, schema: string, backwards: boolean): string {
  const { past, upTo, order, step, far } = backwards ? BACKWARDS : FORWARDS;
  const hasMetadata = (position: string): string =>
    `(p.metadata IS NULL OR
      (SELECT e.metadata FROM ${schema}.events e WHERE e.position = ${position}) @> p.metadata)`;
  const ofTag = (type: string, filter: string): string => `LATERAL (
    SELECT t.position FROM ${schema}.event_tags t
    WHERE t.tag = p.tag AND t.type = ${type}
      AND t.position ${past} p.start AND t.position ${upTo} $1 ${filter}
    ORDER BY t.position ${order} LIMIT p.most) hit`;
  // A row comparison can use only the index that starts with `key`. Given `key = value`, the
  // planner may walk the primary key instead, and filter the whole log.
  const ofKey = (key: string, value: string, filter: string): string => `LATERAL (
    SELECT e.position FROM ${schema}.events e
    WHERE (${key}, e.position) ${past} (${value}, p.start) AND ${key} ${upTo} ${value}
      AND (p.metadata IS NULL OR e.metadata @> p.metadata) ${filter}
    ORDER BY ${key} ${order}, e.position ${order} LIMIT p.most) hit`;
  // The probe's type or, if it has none, each type that occurs with its tag: one seek for each.
  const types = `LATERAL (
    WITH RECURSIVE found (type) AS (
      SELECT coalesce(p.type COLLATE "C",
        (SELECT t.type FROM ${schema}.event_tags t WHERE t.tag = p.tag ORDER BY t.type LIMIT 1))
      UNION ALL
      SELECT (SELECT t.type FROM ${schema}.event_tags t
              WHERE t.tag = p.tag AND t.type > found.type ORDER BY t.type LIMIT 1)
      FROM found WHERE p.type IS NULL AND found.type IS NOT NULL)
    SELECT type FROM found WHERE type IS NOT NULL) types`;

  switch (shape) {
    case 'tagAndTypes':
      // Most tags have few events, and one seek gives them all. Only a longer list takes a seek for
      // each type. The first way may give more than `most` positions, which no asker minds.
      return `LATERAL (
          SELECT count(*) > ${FEW_EVENTS} AS overflows, array_agg(t.position) FILTER (
            WHERE t.position ${past} p.start AND t.type = ANY(string_to_array(p.types, ' '))) AS positions
          FROM (SELECT position, type FROM ${schema}.event_tags WHERE tag = p.tag LIMIT ${FEW_EVENTS + 1}) t) few
        CROSS JOIN LATERAL (
          SELECT unnest(CASE WHEN NOT few.overflows THEN few.positions END) AS position
          UNION ALL
          SELECT hit.position
          FROM (SELECT unnest(CASE WHEN few.overflows THEN string_to_array(p.types, ' ') END) AS type) types
          CROSS JOIN ${ofTag('types.type', '')}) hit`;
    case 'oneTag':
      return `${types} CROSS JOIN ${ofTag('types.type', `AND ${hasMetadata('t.position')}`)}`;
    case 'severalTags':
      // A leapfrog join: every tag seeks to the candidate, and the farthest answer is the next
      // candidate. It takes at most two steps for each event of the rarest tag.
      return `${types} CROSS JOIN LATERAL (
        WITH RECURSIVE walk (candidate, position) AS (
          SELECT p.start ${step}, NULL::bigint
          UNION ALL
          SELECT CASE WHEN seek.agreed THEN seek.farthest ${step} ELSE seek.farthest END,
                 CASE WHEN seek.agreed THEN seek.farthest END
          FROM walk CROSS JOIN LATERAL (
            SELECT ${far}(next.position) AS farthest,
                   min(next.position) = max(next.position) AS agreed,
                   count(next.position) = count(*) AS complete
            FROM jsonb_array_elements_text(p.tags) wanted (tag) LEFT JOIN LATERAL (
              SELECT t.position FROM ${schema}.event_tags t
              WHERE t.tag = wanted.tag AND t.type = types.type
                AND t.position ${past}= walk.candidate AND t.position ${upTo} $1
              ORDER BY t.position ${order} LIMIT 1) next ON true) seek
          WHERE seek.complete)
        SELECT walk.position FROM walk
        WHERE walk.position IS NOT NULL AND ${hasMetadata('walk.position')} LIMIT p.most) hit`;
    case 'correlation':
      return ofKey(
        `(e.metadata ->> 'correlationId') COLLATE "C"`,
        'p.correlation',
        `AND (p.type IS NULL OR e.type = p.type) AND (p.tenant IS NULL OR (
           SELECT true FROM ${schema}.event_tags t
           WHERE t.tag = p.tenant AND t.type = e.type AND t.position = e.position))`,
      );
    case 'type':
      return ofKey('e.type', 'p.type', '');
    case 'everything':
      return `LATERAL (
        SELECT e.position FROM ${schema}.events e
        WHERE e.position ${past} p.start AND e.position ${upTo} $1 AND e.type <> '${REMOVAL_TYPE}'
          AND (p.metadata IS NULL OR e.metadata @> p.metadata)
        ORDER BY e.position ${order} LIMIT p.most) hit`;
  }
}
