import { CannotGenerate } from '../fields/field.js';
import { constructorFields, decoratorCall } from '../project/read-class.js';
import { command } from './command.js';
import { followedEvent } from './event.js';
import { constructFrom, type Message, scenarioSpec, type Subject } from './subject.js';

export function handler(subject: Subject): void {
  const { kebab } = subject;
  const name = subject.name.replace(/(Handler)?$/, 'Handler');
  const { event } = followedEvent(subject, 'Requested');
  const path = subject.write(
    kebab,
    'handler',
    `
@Durable('${kebab}')
@EventsHandler(${event.name})
export class ${name} {
  private readonly logger = new Logger(${name}.name);

  // An event may come more than once. Give the idempotency key to the outside system.
  handle(_event: ${event.name}, context: DurableContext): void {
    this.logger.log(\`Handled \${context.idempotencyKey}\`);
  }
}`,
  );
  subject.provide(name, path);
  subject.write(
    kebab,
    'handler.spec',
    scenarioSpec(
      name,
      `providers: [${name}]`,
      `handles ${event.name}`,
      `await scenario.when(${subject.sampleOf(event)}).thenAssert(async () => {
      const report = await scenario.get(Consumers).get('${kebab}');
      expect(report).toMatchObject({ position: 1, failure: null });
    });`,
    ),
  );
}

export function saga(subject: Subject): void {
  const { kebab } = subject;
  const name = subject.name.replace(/(Saga)?$/, 'Saga');
  const { event, kept } = followedEvent(subject, 'Requested');
  const sent = commandFor(subject.beside(subject.links.sends ?? `Complete${subject.name}`, kept));
  const path = subject.write(
    kebab,
    'saga',
    `
@Injectable()
export class ${name} {
  @Saga()
  // The saga is given only the events that are listed here.
  @Durable('${kebab}', { events: [${event.name}] })
  readonly react = (events$: Observable<object>): Observable<${sent.name}> =>
    events$.pipe(
      ofType(${event.name}),
      map((${sent.fields.length > 0 ? 'event' : ''}) => ${constructFrom(event, 'event', sent)}),
    );
}`,
  );
  subject.provide(name, path);
  subject.write(
    kebab,
    'saga.spec',
    `
describe('${name}', () => {
  it('sends ${sent.name} after ${event.name}', async () => {
    await forSaga(new ${name}().react)
      .when(${subject.sampleOf(event)})
      .thenCommands(${subject.sampleOf(sent)});
  });
});`,
  );
}

/** The project's command of this name; if there is none, a new one. */
function commandFor(wanted: Subject): Message {
  const found = wanted.draft.findClass(wanted.name, wanted.folder);
  if (!found) {
    command(wanted);
    return wanted;
  }
  if (!decoratorCall(found, 'DomainCommand'))
    throw new CannotGenerate(`${wanted.name} is not a @DomainCommand.`);
  return wanted.beside(wanted.name, constructorFields(found));
}
