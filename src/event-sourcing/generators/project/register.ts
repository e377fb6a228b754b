import ts from 'typescript';
import { CannotGenerate } from '../fields/field.js';
import { decoratorCall, parseSource } from './read-class.js';

export type ModuleList = 'imports' | 'providers';

/** A module's source with one more class in one of its lists, and all else as it was. */
export function register(
  path: string,
  text: string,
  list: ModuleList,
  name: string,
  specifier: string,
): string {
  const source = parseSource(path, text);
  const refuse = (): never => {
    throw new CannotGenerate(
      `Cannot add ${name} to ${path}, which needs @Module({ ${list}: [...] }) written out. Use --skip-import, and add it yourself.`,
    );
  };
  const calls = source.statements
    .filter(ts.isClassDeclaration)
    .map((one) => decoratorCall(one, 'Module'));
  const metadata = calls.find(Boolean)?.arguments[0];
  if (!metadata || !ts.isObjectLiteralExpression(metadata)) return refuse();
  const property = metadata.properties.find((one) => one.name?.getText() === list);
  let edited: string;
  if (property) {
    const array = ts.isPropertyAssignment(property) ? property.initializer : undefined;
    if (!array || !ts.isArrayLiteralExpression(array)) return refuse();
    if (array.elements.some((element) => element.getText() === name)) return text;
    edited = append(text, array.elements, name);
  } else {
    // A spread may hold the list, which a new property would replace.
    if (metadata.properties.some(ts.isSpreadAssignment)) return refuse();
    edited = append(text, metadata.properties, `${list}: [${name}]`);
  }
  const imports = source.statements.filter(ts.isImportDeclaration);
  if (imports.some((one) => one.importClause?.getText().split(/\W+/).includes(name))) return edited;
  const end = imports.at(-1)?.end ?? 0;
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  return `${edited.slice(0, end)}${newline}import { ${name} } from '${specifier}';${edited.slice(end)}`;
}

function append(text: string, items: ts.NodeArray<ts.Node>, item: string): string {
  const last = items.at(-1);
  const at = last?.end ?? items.pos;
  const gap = last && /\r?\n[ \t]*$/.exec(text.slice(last.pos, last.getStart()))?.[0];
  return `${text.slice(0, at)}${last ? `,${gap ?? ' '}` : ''}${item}${text.slice(at)}`;
}
