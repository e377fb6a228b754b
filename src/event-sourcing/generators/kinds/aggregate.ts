import { snakeCase } from 'change-case';
import { typeOf } from '../fields/field-code.js';
import { CannotGenerate, identityOf, idField } from '../fields/field.js';
import { eventFor } from './event.js';
import { assertHas, copyOf, interfaceOf, type Subject } from './subject.js';

export function aggregate(subject: Subject): void {
  const { name, camel, kebab } = subject;
  const blankId = idField(camel);
  const ownId = {
    ...(subject.fields.find((field) => field.name === blankId.name) ?? blankId),
    tag: camel,
  };
  const others = subject.fields.filter((field) => field.name !== ownId.name);
  const event = eventFor(subject, subject.links.emits ?? `${name}Created`, [ownId, ...others]);
  assertHas(event, subject);
  const id = identityOf(event.fields.filter(({ tag }) => tag === camel));
  if (!id || !['string', 'number', 'value'].includes(id.type.kind)) {
    throw new CannotGenerate(
      `${event.name} needs a field for the tag "${camel}", such as ${blankId.name}:id.`,
    );
  }
  const given = event.fields.filter((field) => field !== id);
  const create = `(aggregate) => aggregate.create(${given.map((field) => subject.sample(field)).join(', ')})`;
  subject.write(
    kebab,
    'aggregate',
    `
${interfaceOf(`${name}State`, event.fields)}

@AggregateOf({ tag: '${camel}' })
export class ${name} extends Aggregate${id.type.kind === 'string' ? '' : `<${typeOf(id.type)}>`} {
  state: ${name}State | undefined;

  create(${given.map((field) => `${field.name}: ${typeOf(field.type)}`).join(', ')}): void {
    if (this.version > 0) {
      throw new DomainError('${snakeCase(name)}_exists', \`The ${subject.words} "\${this.id${id.type.kind === 'value' ? '.toString()' : ''}}" already exists.\`);
    }
    this.record(new ${event.name}(${event.fields.map((field) => (field === id ? 'this.id' : field.name)).join(', ')}));
  }

  @On(${event.name})
  apply${event.name}(event: ${event.name}): void {
    this.state = ${copyOf('event', event.fields)};
  }
}`,
  );
  subject.write(
    kebab,
    'aggregate.spec',
    `
describe('${name}', () => {
  it('is created once', async () => {
    await forAggregate(${name}, ${subject.sample(id)})
      .when(${create})
      .thenEvents(${subject.sampleOf(event)})
      .when(${create})
      .thenThrows('${snakeCase(name)}_exists');
  });
});`,
  );
}
