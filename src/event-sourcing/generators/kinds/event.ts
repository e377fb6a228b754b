import { membersOf, objectOf, quote } from '../fields/field-code.js';
import { CannotGenerate, type Field, identityOf, idField } from '../fields/field.js';
import { constructorFields, decoratorCall } from '../project/read-class.js';
import { assertHas, type Message, type Subject } from './subject.js';

export function event(subject: Subject): void {
  const { name, fields } = subject;
  const tagged = fields.filter(({ tag }) => tag);
  const tags = objectOf(tagged.map((field) => `${field.tag}: ${quote(field.name)}`));
  const parameters = membersOf(fields)
    .map((member) => `    ${member},\n`)
    .join('');
  subject.write(
    'events',
    'event',
    `
@DomainEvent('${subject.kebab.replace(/-(?=[^-]*$)/, '.')}'${tagged.length > 0 ? `, { tags: ${tags} }` : ''})
export class ${name} {${fields.length > 0 ? `\n  constructor(\n${parameters}  ) {}\n` : ''}}`,
  );
  subject.write(
    'events',
    'event.spec',
    `
describe('${name}', () => {
  it('reads back as it was stored', async () => {
    const event = ${subject.sampleOf(subject)};

    await forDecision({})
      .when(event)
      .thenAssert(({ events }) => expect(events).toEqual([event]));
  });
});`,
  );
}

/** The project's event of this name; if there is none, a new one with these fields. */
export function eventFor(subject: Subject, name: string, fields: readonly Field[]): Message {
  const found = subject.draft.findClass(name, subject.folder);
  if (!found) {
    event(subject.beside(name, fields));
    return { name, fields };
  }
  if (!decoratorCall(found, 'DomainEvent'))
    throw new CannotGenerate(`${name} is not a @DomainEvent.`);
  return subject.beside(name, constructorFields(found));
}

/** The event that the subject follows, and those of its fields that the subject keeps. */
export function followedEvent(
  subject: Subject,
  suffix: string,
): { event: Message; kept: readonly Field[] } {
  const { fields, camel } = subject;
  const hasId =
    identityOf(fields) || fields.some(({ name, tag }) => name === `${camel}Id` || tag === camel);
  const event = eventFor(
    subject,
    subject.links.on ?? subject.name + suffix,
    hasId ? fields : [idField(camel), ...fields],
  );
  assertHas(event, subject);
  return { event, kept: fields.length > 0 ? fields : event.fields };
}

export function assertKeepsSome({ name }: Subject, kept: readonly Field[]): void {
  if (kept.length === 0)
    throw new CannotGenerate(`${name} would keep nothing, because its event has no field.`);
}
