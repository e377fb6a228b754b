import { maxDepthRule } from '@escape.tech/graphql-armor-max-depth';
import type { DocumentNode, GraphQLSchema, ValidationRule } from 'graphql';
// The package's ES build loads a second copy of graphql, which does not recognise our types.
import { getComplexity, type ComplexityEstimator } from 'graphql-query-complexity/cjs';
import { TooLarge } from '../../event-sourcing/index.js';
import { refusalOf } from './errors.js';
import { PAGE_SIZE } from './paging.js';

const MAX_DEPTH = 10;
const MAX_COST = 100_000;

/** Validation compares fields pair by pair, so the size of a document is limited before it. */
export const PARSE_OPTIONS = { maxTokens: 2000 };

export const depthRule: ValidationRule = maxDepthRule({
  n: MAX_DEPTH,
  flattenFragments: true,
  propagateOnRejection: false,
  onReject: [
    (context) => {
      const advice = `The operation is nested deeper than the limit of ${MAX_DEPTH} fields.`;
      context?.reportError(refusalOf(new TooLarge(advice)));
    },
  ],
});

const valuesAtMost: ComplexityEstimator = ({ args, childComplexity }) => {
  // A limit out of range is refused later. Here it must not make the sum smaller.
  const rows = Math.min(Math.max(Number(args.limit ?? 1), 1), PAGE_SIZE.max);
  return 1 + rows * childComplexity;
};

/** Throws when a valid operation could answer with too many values. */
export function checkCost(
  schema: GraphQLSchema,
  query: DocumentNode,
  variables: Record<string, unknown> | null | undefined,
  operationName: string | null | undefined,
): void {
  let cost;
  try {
    cost = getComplexity({
      schema,
      query,
      variables: variables ?? {},
      operationName: operationName || undefined,
      estimators: [valuesAtMost],
    });
  } catch (error) {
    throw refusalOf(error as Error);
  }
  if (cost <= MAX_COST) return;
  const advice = `The operation costs ${cost}, and the limit is ${MAX_COST}. Give its lists a lower "limit".`;
  throw refusalOf(new TooLarge(advice));
}
