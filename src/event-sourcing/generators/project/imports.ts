import ts from 'typescript';
import { parseSource } from './read-class.js';

const LIBRARIES: Record<string, string> = {
  '@nestjs/common': 'Injectable, Logger, Module',
  '@nestjs/cqrs':
    'Command, CommandHandler, EventsHandler, type ICommandHandler, type IQueryHandler, ofType, Query, QueryHandler, Saga',
  rxjs: 'map, type Observable',
  rollbook: `Aggregate, AggregateOf, type AppendResult, Consumers, documents, DocumentStore, DomainCommand, DomainError,
    DomainEvent, DomainQuery, Durable, type DurableContext, EventRepository, fold, InvalidInput, IsValue, listOf,
    nullable, On, oneOf, type ProjectionContext, Projector, typedId, unionOf, ValueObject, valueType`,
  'rollbook/testing': 'forAggregate, forDecision, forSaga, Scenario',
};

/** A name that generated code may use, and where it comes from. */
export interface Importable {
  readonly name: string;
  readonly from: string;
  readonly isType?: boolean;
}

export const LIBRARY_NAMES: readonly Importable[] = Object.entries(LIBRARIES).flatMap(
  ([from, names]) =>
    names
      .split(/,\s+/)
      .map((name) => ({ name: name.replace('type ', ''), from, isType: name.startsWith('type ') })),
);

/** Puts before `body` the imports of the names that it uses. */
export function withImports(body: string, importables: readonly Importable[]): string {
  const used = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node) && isUse(node)) used.add(node.text);
    node.forEachChild(visit);
  };
  visit(parseSource('generated.ts', body));
  const bySource = new Map<string, string[]>();
  for (const { name, from, isType } of importables) {
    if (used.delete(name))
      bySource.set(from, [...(bySource.get(from) ?? []), isType ? `type ${name}` : name]);
  }
  const lines = [...bySource].map(
    ([from, names]) => `import { ${names.join(', ')} } from '${from}';\n`,
  );
  return `${lines.join('')}${lines.length > 0 ? '\n' : ''}${body.trim()}\n`;
}

/** A field may be named like one of the libraries' functions, which count only where they are called. */
function isUse(node: ts.Identifier): boolean {
  const { parent } = node;
  if ((parent as ts.NamedDeclaration).name === node) return false;
  const isFunction =
    /^[a-z]/.test(node.text) && LIBRARY_NAMES.some(({ name }) => name === node.text);
  return !isFunction || (ts.isCallExpression(parent) && parent.expression === node);
}
