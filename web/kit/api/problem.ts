import { formatDuration } from '../display/format.js';

/** What a refusal is about, such as the limit that was reached. */
export type Details = Readonly<Record<string, unknown>>;

export interface Problem {
  readonly code?: string;
  readonly detail?: string;
  readonly details?: Details;
  readonly errors?: readonly { field: string; message: string }[];
}

/** A request that failed. Its status is 0 when no answer came. */
export class RequestFailed extends Error {
  constructor(
    readonly status: number,
    readonly problem: Problem,
  ) {
    super(problem.detail ?? `The server answered with status ${status}.`);
  }
}

export type Wording = Record<string, string | ((details: Details) => string)>;

const wording = new Map<string, Wording[string]>();

/** Sentences by problem code, shown in place of the server's, which are written for programmers. */
export function addWording(sentences: Wording): void {
  for (const [code, sentence] of Object.entries(sentences)) wording.set(code, sentence);
}

addWording({
  unreachable: 'The server cannot be reached. Check your connection, then try again.',
  forbidden: 'You are not allowed to see or do this.',
  unavailable: 'The service is busy or restarting. Nothing was changed. Try again shortly.',
  outcome_unknown:
    'No answer came from the server, so the change may or may not have been made. It is safe to try again: it will not be made twice.',
  internal_error: 'Something went wrong on the server. If it happens again, tell its operator.',
  precondition_failed: 'Someone else has just changed this. Nothing was saved. Try again.',
  scheduled_command_not_found: 'This command has already run, or was cancelled.',
  wrong_scheduled_command_state:
    'Nothing was changed: this command has already been dealt with, or a rule rests on it.',
  rate_limited: ({ retryAfterSeconds }) => {
    const seconds = Number(retryAfterSeconds ?? 60);
    // Rounded up, so that the next try is not too early.
    const wait = seconds < 120 ? seconds : Math.ceil(seconds / 60) * 60;
    return `There were too many tries. Try again in ${formatDuration(wait * 1000)}.`;
  },
});

/** An error in the page's words. `labelOf` gives what a form calls a field of the API. */
export function explain(error: unknown, labelOf?: (field: string) => string | undefined): string {
  if (!(error instanceof RequestFailed)) {
    return error instanceof Error ? error.message : 'Something went wrong.';
  }
  const { code = '', errors, details = {} } = error.problem;
  if (errors?.length) return errors.map(({ message }) => asSentence(message, labelOf)).join(' ');
  const sentence = wording.get(code) ?? error.message;
  return typeof sentence === 'string' ? sentence : sentence(details);
}

/** Whether asking again would get the same answer. */
export function isRefusal(error: unknown): error is RequestFailed {
  return (
    error instanceof RequestFailed &&
    error.status >= 400 &&
    error.status < 500 &&
    ![408, 429].includes(error.status)
  );
}

/** Whether a write that failed may have taken effect all the same. */
export function isOutcomeUnknown(error: unknown): boolean {
  const code = error instanceof RequestFailed && error.problem.code;
  return code === 'outcome_unknown' || code === 'internal_error';
}

// A message leads with its field's name in the API, and may name others, such as "closesAt".
function asSentence(message: string, labelOf?: (field: string) => string | undefined): string {
  const text = message.replace(/^[\w.]+|\b[a-z]+(?:[A-Z][a-z]+)+\b/g, (field) => {
    const label = labelOf?.(field);
    return label ? `“${label}”` : field.replace(/\.|(?=[A-Z])/g, ' ').toLowerCase();
  });
  return `${text.trim().replace(/^./, (first) => first.toUpperCase())}.`;
}
