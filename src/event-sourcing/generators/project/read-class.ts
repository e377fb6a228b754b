import ts from 'typescript';
import {
  CannotGenerate,
  type Field,
  type FieldType,
  PRIMITIVES,
  type Variant,
} from '../fields/field.js';

export function parseSource(path: string, text: string): ts.SourceFile {
  return ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
}

export function decoratorCall(node: ts.HasDecorators, name: string): ts.CallExpression | undefined {
  const calls = (ts.getDecorators(node) ?? []).map(({ expression }) => expression);
  return calls.filter(ts.isCallExpression).find((call) => call.expression.getText() === name);
}

/** The parameters of a class's constructor, with the tags that `@DomainEvent` takes from them. */
export function constructorFields(declaration: ts.ClassDeclaration): Field[] {
  const options = propertiesOf(decoratorCall(declaration, 'DomainEvent')?.arguments[1]);
  const tags = propertiesOf(options.find(([name]) => name === 'tags')?.[1]);
  const parameters = declaration.members.find(ts.isConstructorDeclaration)?.parameters ?? [];
  return parameters.map((parameter) => {
    const name = parameter.name.getText();
    const tag = tags.find(([, source]) => ts.isStringLiteral(source) && source.text === name)?.[0];
    return { name, tag, type: typeFrom(parameter.type ?? parameter) };
  });
}

/** What a class that extends `valueType()` or `typedId()` holds. */
export function valueContent(declaration: ts.ClassDeclaration): FieldType | undefined {
  const base = declaration.heritageClauses?.[0]?.types[0]?.expression;
  if (!base || !ts.isCallExpression(base)) return undefined;
  if (base.expression.getText() === 'typedId') return { kind: 'string' };
  return base.arguments[1] && shapeFrom(base.arguments[1]);
}

/** The name of the first event that a projector applies. */
export function firstEventOf(projector: ts.ClassDeclaration): string | undefined {
  const calls = projector.members
    .filter(ts.isMethodDeclaration)
    .map((method) => decoratorCall(method, 'On'));
  return calls.find((call) => call?.arguments[0])?.arguments[0]?.getText();
}

function propertiesOf(node: ts.Node | undefined): [string, ts.Expression][] {
  if (!node || !ts.isObjectLiteralExpression(node)) return [];
  return node.properties
    .filter(ts.isPropertyAssignment)
    .map(({ name, initializer }) => [textOf(name), initializer]);
}

function textOf(node: ts.Node): string {
  return ts.isStringLiteral(node) ? node.text : node.getText();
}

function named(node: ts.Node): FieldType {
  const name = node.getText();
  const primitive = PRIMITIVES.find((one) => one === name.toLowerCase());
  if (primitive) return { kind: primitive };
  if (/^[A-Z]\w*$/.test(name)) return { kind: 'value', name };
  throw new CannotGenerate(
    `Cannot make a sample of "${name}" in ${node.getSourceFile().fileName}. Generators read the types that they write themselves.`,
  );
}

function typeFrom(node: ts.Node): FieldType {
  if (ts.isParenthesizedTypeNode(node) || ts.isTypeOperatorNode(node)) return typeFrom(node.type);
  if (ts.isArrayTypeNode(node)) return { kind: 'list', of: typeFrom(node.elementType) };
  return alternativesFrom(ts.isUnionTypeNode(node) ? node.types : [node], node);
}

function alternativesFrom(all: readonly ts.Node[], whole: ts.Node): FieldType {
  const others = all.filter((one) => one.getText() !== 'null');
  const [first] = others;
  if (!first) return named(whole);
  if (others.length < all.length) return { kind: 'nullable', of: alternativesFrom(others, whole) };
  const choices = all.flatMap((one) =>
    ts.isLiteralTypeNode(one) && ts.isStringLiteral(one.literal) ? [one.literal.text] : [],
  );
  if (choices.length === all.length) return { kind: 'enum', choices };
  if (!all.every(ts.isTypeLiteralNode))
    return first === whole || all.length > 1 ? named(whole) : typeFrom(first);
  const objects = all.map(({ members }) =>
    members
      .filter(ts.isPropertySignature)
      .map((member) => ({ name: textOf(member.name), type: typeFrom(member.type ?? member) })),
  );
  if (objects.length === 1) return { kind: 'fields', fields: objects[0] ?? [] };
  const variants = objects.flatMap(([tag, ...fields]): Variant[] =>
    tag?.type.kind === 'enum' ? tag.type.choices.map((name) => ({ name, fields })) : [],
  );
  const key = objects[0]?.[0]?.name;
  return key && variants.length === all.length ? { kind: 'union', key, variants } : named(whole);
}

function shapeFrom(node: ts.Expression): FieldType {
  if (ts.isObjectLiteralExpression(node)) return { kind: 'fields', fields: fieldsFrom(node) };
  const [first, second] = ts.isCallExpression(node) ? node.arguments : [];
  if (!first || !ts.isCallExpression(node)) return named(node);
  switch (node.expression.getText()) {
    case 'listOf':
      return { kind: 'list', of: shapeFrom(first) };
    case 'nullable':
      return { kind: 'nullable', of: shapeFrom(first) };
    case 'oneOf':
      return node.arguments.every(ts.isStringLiteral)
        ? { kind: 'enum', choices: node.arguments.map(textOf) }
        : named(node);
    case 'unionOf': {
      const variants = propertiesOf(second).map(([name, shape]) => ({
        name,
        fields: fieldsFrom(shape),
      }));
      return { kind: 'union', key: textOf(first), variants };
    }
    default:
      return named(node);
  }
}

function fieldsFrom(node: ts.Node): Field[] {
  return propertiesOf(node).map(([name, shape]) => ({ name, type: shapeFrom(shape) }));
}
