/** Settles as `work` does, or rejects with what `onLimit` returns once `ms` have passed. */
export function withTimeLimit<T>(work: Promise<T>, ms: number, onLimit: () => Error): Promise<T> {
  return new Promise<T>((resolve, reject) => {
    const timer = setTimeout(() => reject(onLimit()), ms);
    work
      .then(resolve, reject)
      .finally(() => clearTimeout(timer))
      .catch(reject);
  });
}
