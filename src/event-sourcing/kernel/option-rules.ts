import { inspect, types } from 'node:util';

/** What the value of one option must be. */
export interface Rule {
  /** Completes "must be". */
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
  readonly required?: boolean;
}

/** A rule for every option, so that one which is added without a rule does not compile. */
export type Rules<Options> = Readonly<Record<keyof Options, Rule>>;

/** A longer timer would fire at once. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

export function rule(expected: string, accepts: Rule['accepts']): Rule {
  return { expected, accepts };
}

export function choice(...choices: readonly string[]): Rule {
  const expected = `one of ${choices.map((one) => `'${one}'`).join(', ')}`;
  return rule(expected, (value) => choices.includes(value as string));
}

export function list(expected: string, accepts: Rule['accepts']): Rule {
  return rule(`a list of ${expected}`, (value) => Array.isArray(value) && value.every(accepts));
}

export function having(...methods: readonly string[]): Rule {
  return rule(`an object with ${methods.map((name) => `${name}()`).join(' and ')}`, (value) =>
    methods.every((name) => typeof (value as Record<string, unknown>)[name] === 'function'),
  );
}

export function isSynchronous(value: unknown): boolean {
  return typeof value === 'function' && !types.isAsyncFunction(value);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** For an option whose value is checked where it is used. */
export const ANY = rule('anything', () => true);
export const BOOLEAN = rule('true or false', (value) => typeof value === 'boolean');
export const NUMBER = rule('a number', (value) => typeof value === 'number' && !isNaN(value));
export const COUNT = rule('a positive integer', (v) => Number.isInteger(v) && Number(v) > 0);
export const ATTEMPTS = rule(COUNT.expected, (value) => value === Infinity || COUNT.accepts(value));
export const TIMER = rule(
  `from 1 to ${MAX_TIMER_MS} milliseconds`,
  (value) => typeof value === 'number' && value >= 1 && value <= MAX_TIMER_MS,
);
export const TEXT = rule('text', (value) => typeof value === 'string');
export const NAMES = list('names', TEXT.accepts);
export const OBJECT = rule('an object', (v) => typeof v === 'object' && !Array.isArray(v));
export const SYNCHRONOUS = rule('a function that is not async', isSynchronous);

/** What is wrong with the options of `subject`, such as `@Inline on Mailer`. */
export function optionMistakes(
  subject: string,
  options: unknown,
  rules: Readonly<Record<string, Rule>>,
): string[] {
  const known = Object.keys(rules).join(', ');
  if (options === null || !OBJECT.accepts(options)) {
    return [`${subject} takes its options as an object, with any of: ${known}.`];
  }
  const given = options as Record<string, unknown>;
  const unknown = Object.keys(given)
    .filter((name) => !Object.hasOwn(rules, name))
    .map((name) => `${subject} has no option "${name}". Its options are: ${known}.`);
  const wrong = Object.entries(rules).flatMap(([name, { expected, accepts, required }]) => {
    const value = given[name];
    if (value === undefined || value === null ? !required : accepts(value)) return [];
    return `The option "${name}" of ${subject} must be ${expected}, not ${describe(value)}.`;
  });
  return [...unknown, ...wrong];
}

/** Without them, the class would be replaced by the decorator that was meant to mark it. */
export function assertParentheses(decorator: string, firstArgument: unknown): void {
  if (typeof firstArgument !== 'function') return;
  throw new TypeError(
    `@${decorator} was given the class ${firstArgument.name}. Write @${decorator}(…), with its own arguments in parentheses.`,
  );
}

function describe(value: unknown): string {
  const text = inspect(value, { depth: 0, breakLength: Infinity, maxStringLength: 60 });
  const hasGap = Array.isArray(value) && value.includes(undefined);
  return hasGap ? `${text}. Check for an import cycle` : text;
}
