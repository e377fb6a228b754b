import { keyOf } from '../fields/field-code.js';
import { identityOf } from '../fields/field.js';
import { assertKeepsSome, followedEvent } from './event.js';
import { copyOf, interfaceOf, type Subject } from './subject.js';

export function fold(subject: Subject): void {
  const { name, camel } = subject;
  const { event, kept } = followedEvent(subject, 'Changed');
  assertKeepsSome(subject, kept);
  const id = identityOf(event.fields);
  subject.write(
    'folds',
    'fold',
    `
${interfaceOf(`${name}State`, kept)}

export const ${camel} = fold({${id ? ` tags: ['${id.tag}'],` : ''} initial: null as ${name}State | null })
  .on(${event.name}, (_state, event) => (${copyOf('event', kept)}));`,
  );
  subject.write(
    'folds',
    'fold.spec',
    `
describe('${camel}', () => {
  it('follows ${event.name}', async () => {
    await forDecision({ state: ${camel}(${id ? `{ ${keyOf(id.tag as string)}: ${subject.sample(id)} }` : ''}) })
      .when(${subject.sampleOf(event)})
      .thenState({ state: ${subject.sampleFields(kept)} });
  });
});`,
  );
}
