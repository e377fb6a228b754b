import {
  type DocumentNode,
  Kind,
  type OperationDefinitionNode,
  OperationTypeNode,
  type SelectionSetNode,
} from 'graphql';
import { currentContext } from '../../event-sourcing/index.js';
import { invalid } from '../http/refuse.js';
import { IDEMPOTENCY_HEADER } from '../http/request-context.interceptor.js';
import { refusalOf } from './errors.js';

/** A key covers one command: a second would be taken for a repeat, after the first had committed. */
export function checkKeyedMutation(
  document: DocumentNode,
  operation?: OperationDefinitionNode,
): void {
  if (operation?.operation !== OperationTypeNode.MUTATION) return;
  if (currentContext().idempotencyKey === undefined) return;
  if (mutationsOf(document, operation).size <= 1) return;
  throw refusalOf(invalid(IDEMPOTENCY_HEADER, 'covers one mutation: send each in its own request'));
}

function mutationsOf(document: DocumentNode, operation: OperationDefinitionNode): Set<string> {
  const fragments = document.definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
  const names = new Set<string>();
  // The loop also visits what is added while it runs, and a fragment only once.
  const sets = new Set<SelectionSetNode>([operation.selectionSet]);
  for (const { selections } of sets) {
    for (const node of selections) {
      if (node.kind === Kind.INLINE_FRAGMENT) sets.add(node.selectionSet);
      else if (node.kind === Kind.FRAGMENT_SPREAD) {
        const fragment = fragments.find(({ name }) => name.value === node.name.value);
        if (fragment) sets.add(fragment.selectionSet);
      } else if (node.name.value !== '__typename') names.add((node.alias ?? node.name).value);
    }
  }
  return names;
}
