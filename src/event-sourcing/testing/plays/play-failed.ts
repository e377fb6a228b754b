/** A play did not go as it says, or is not complete. */
export class PlayFailed extends Error {
  override readonly name = 'PlayFailed';
}

/** A failure whose stack starts at the line of the test, which has long returned when a play runs. */
export function failureAt(origin: Error, message: string, cause?: unknown): PlayFailed {
  const failure = new PlayFailed(message, cause === undefined ? undefined : { cause });
  const frames = origin.stack?.split('\n').filter((line) => /^\s+at /.test(line)) ?? [];
  failure.stack = [`${failure.name}: ${message}`, ...frames].join('\n');
  return failure;
}
