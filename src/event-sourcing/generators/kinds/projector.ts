import { snakeCase } from 'change-case';
import { type Field, identityOf } from '../fields/field.js';
import { assertKeepsSome, followedEvent } from './event.js';
import { copyOf, interfaceOf, type Message, scenarioSpec, type Subject } from './subject.js';

/** A document's id, from the field that names the thing. */
export function documentId(variable: string, { name, type }: Field): string {
  return ['string', 'enum'].includes(type.kind)
    ? `${variable}.${name}`
    : `${variable}.${name}.toString()`;
}

export function projector(subject: Subject): Message {
  const { name, camel, kebab } = subject;
  const { event, kept: chosen } = followedEvent(subject, 'Changed');
  const id = identityOf(event.fields);
  const kept = id && !chosen.some((field) => field.name === id.name) ? [id, ...chosen] : chosen;
  assertKeepsSome(subject, kept);
  subject.write(
    kebab,
    'document',
    `
${interfaceOf(`${name}Document`, kept)}

export const ${camel}Documents = documents<${name}Document>('${snakeCase(name)}');`,
  );
  const path = subject.write(
    kebab,
    'projector',
    `
@Projector('${kebab}', { version: 1, documents: [${camel}Documents], inline: true })
export class ${name}Projector {
  @On(${event.name})
  apply${event.name}(event: ${event.name}, context: ProjectionContext): void {
    context.documents(${camel}Documents).put(${id ? documentId('event', id) : 'context.record.id'}, ${copyOf('event', kept)});
  }
}`,
  );
  subject.provide(`${name}Projector`, path);
  subject.write(
    kebab,
    'projector.spec',
    scenarioSpec(
      `${name}Projector`,
      `providers: [${name}Projector]`,
      `writes a document for ${event.name}`,
      `await scenario
      .when(${subject.sampleOf(event)})
      .thenRows(${camel}Documents, [${subject.sampleFields(kept)}]);`,
    ),
  );
  return event;
}
