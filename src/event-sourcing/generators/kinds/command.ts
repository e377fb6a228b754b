import { pascalCase } from 'change-case';
import { eventFor } from './event.js';
import { constructFrom, scenarioSpec, type Subject, validatedBody } from './subject.js';

const IRREGULAR: Record<string, string> = {
  ban: 'banned',
  begin: 'begun',
  buy: 'bought',
  cancel: 'cancelled',
  choose: 'chosen',
  drop: 'dropped',
  freeze: 'frozen',
  give: 'given',
  hold: 'held',
  leave: 'left',
  lend: 'lent',
  log: 'logged',
  make: 'made',
  pay: 'paid',
  plan: 'planned',
  put: 'put',
  reset: 'reset',
  run: 'run',
  sell: 'sold',
  send: 'sent',
  set: 'set',
  ship: 'shipped',
  split: 'split',
  stop: 'stopped',
  submit: 'submitted',
  swap: 'swapped',
  take: 'taken',
  transfer: 'transferred',
  withdraw: 'withdrawn',
  write: 'written',
};

/** OpenAccount gives AccountOpened. */
function outcomeOf({ words, name }: Subject): string {
  const [verb = '', ...rest] = words.split(' ');
  const regular = `${verb.replace(/e$/, '').replace(/(?<=[^aeiou])y$/, 'i')}ed`;
  const past = Object.hasOwn(IRREGULAR, verb) ? IRREGULAR[verb] : regular;
  const outcome = pascalCase([...rest, past].join(' '), { mergeAmbiguousCharacters: true });
  return outcome === name || /^\d/.test(outcome) ? `${name}Done` : outcome;
}

export function command(subject: Subject): void {
  const { name, kebab, fields } = subject;
  const event = eventFor(subject, subject.links.emits ?? outcomeOf(subject), fields);
  subject.write(
    kebab,
    'command',
    `
@DomainCommand('${kebab}')
export class ${name} extends Command<AppendResult> ${validatedBody(fields)}`,
  );
  const handler = subject.write(
    kebab,
    'handler',
    `
@CommandHandler(${name})
export class ${name}Handler implements ICommandHandler<${name}> {
  constructor(private readonly repository: EventRepository) {}

  execute(${event.fields.length > 0 ? `command: ${name}` : ''}): Promise<AppendResult> {
    // The first argument names the folds that the rule needs. To refuse, throw a DomainError.
    return this.repository.decide({}, () => ${constructFrom(subject, 'command', event)});
  }
}`,
  );
  subject.provide(`${name}Handler`, handler);
  subject.write(
    kebab,
    'spec',
    scenarioSpec(
      name,
      `providers: [${name}Handler]`,
      `records ${event.name}`,
      `await scenario
      .when(${subject.sampleOf(subject)})
      .thenEvents(${subject.sampleOf(event)});`,
    ),
  );
}
