export interface Problem {
  readonly code?: string;
  readonly detail?: string;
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

const wording = new Map([
  ['unreachable', 'The server cannot be reached. Check your connection, then try again.'],
  ['forbidden', 'You are not allowed to see or do this.'],
  ['unavailable', 'The service is busy or restarting. Nothing was changed. Try again shortly.'],
  ['outcome_unknown', 'The connection broke. Check whether the change was made before you retry.'],
]);

/** Sentences by problem code, shown in place of the server's, which are written for programmers. */
export function addWording(sentences: Record<string, string>): void {
  for (const [code, sentence] of Object.entries(sentences)) wording.set(code, sentence);
}

export function explain(error: unknown): string {
  if (!(error instanceof RequestFailed)) {
    return error instanceof Error ? error.message : 'Something went wrong.';
  }
  const { code = '', errors } = error.problem;
  if (errors?.length) return errors.map(({ message }) => asSentence(message)).join(' ');
  return wording.get(code) ?? error.message;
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

// A message leads with its field's name in the API, such as "closesAt".
function asSentence(message: string): string {
  const text = message.replace(/^\w+/, (field) => field.replace(/[A-Z]/g, ' $&').toLowerCase());
  return `${text.trim().replace(/^./, (first) => first.toUpperCase())}.`;
}
