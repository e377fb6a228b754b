/** A longer timer would fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Settles as `work` does, or rejects with what `onLimit` returns once `ms`, if given, have passed. */
export function withTimeLimit<T>(
  work: Promise<T>,
  ms: number | undefined,
  onLimit: () => Error,
): Promise<T> {
  if (ms === undefined) return work;
  return new Promise<T>((resolve, reject) => {
    const timer = setTimeout(() => reject(onLimit()), Math.min(ms, MAX_TIMER_MS));
    const stopTimer = (): void => clearTimeout(timer);
    work.then(stopTimer, stopTimer);
    work.then(resolve, reject);
  });
}
