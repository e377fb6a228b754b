import { CannotGenerate, identityOf } from '../fields/field.js';
import { firstEventOf } from '../project/read-class.js';
import { eventFor } from './event.js';
import { documentId, projector } from './projector.js';
import { assertHas, type Message, scenarioSpec, type Subject, validatedBody } from './subject.js';

/** Reads a projector's documents: the one with its id or, if it has no id, the first page. */
export function query(subject: Subject): void {
  const { name, kebab, fields, links } = subject;
  const view = subject.beside(
    links.from?.replace(/(?<=.)Projector$/, '') ??
      `${name.replace(/^(Get|Find|List)(?=[A-Z])/, '')}View`,
    fields,
  );
  const event = eventOfView(view);
  const id = identityOf(event.fields);
  const key = fields.find((field) => field.name === id?.name);
  if (key) assertHas(event, { name, fields: [key] });
  const [document, documents] = [`${view.name}Document`, `${view.camel}Documents`];
  const result = key ? `${document} | undefined` : `readonly ${document}[]`;
  const read = key
    ? `execute(query: ${name}): Promise<${result}> {\n    return this.store.get(${documents}, ${documentId('query', key)});`
    : `async execute(): Promise<${result}> {\n    return (await this.store.find(${documents})).items.map(({ document }) => document);`;
  subject.write(
    kebab,
    'query',
    `
@DomainQuery('${kebab}')
export class ${name} extends Query<${result}> ${validatedBody(fields)}`,
  );
  const handler = subject.write(
    kebab,
    'handler',
    `
@QueryHandler(${name})
export class ${name}Handler implements IQueryHandler<${name}> {
  constructor(private readonly store: DocumentStore) {}

  ${read}
  }
}`,
  );
  subject.provide(`${name}Handler`, handler);
  const assertion = key
    ? `thenResult(${subject.sampleFields([key])})`
    : 'thenAssert(({ result }) => expect(result).toHaveLength(1))';
  subject.write(
    kebab,
    'spec',
    scenarioSpec(
      name,
      `providers: [${view.name}Projector, ${name}Handler]`,
      `shows ${event.name}`,
      `await scenario
      .given(${subject.sampleOf(event)})
      .when(${subject.sampleOf(subject)})
      .${assertion};`,
    ),
  );
}

/** Generates the projector if the project has none of this name. */
function eventOfView(view: Subject): Message {
  const found = view.draft.findClass(`${view.name}Projector`, view.folder);
  if (!found) return projector(view);
  const path = found.getSourceFile().fileName.replace(/\.projector\.ts$/, '.document.ts');
  const event = firstEventOf(found);
  if (!event || !view.draft.project.read(path)?.includes(`export const ${view.camel}Documents`)) {
    throw new CannotGenerate(
      `A generated query reads a generated projector, and ${view.name}Projector has no ${view.camel}Documents beside it.`,
    );
  }
  view.draft.offer(path, `${view.camel}Documents`);
  view.draft.offer(path, `${view.name}Document`, true);
  return eventFor(view, event, []);
}
