import type { ConsumerReport } from '../../consumers/consumer-reports.js';
import type { Consumers } from '../../consumers/consumers.js';
import { ConsumerFailed } from '../../consumers/errors.js';

/** The reports of these consumers, or of all. */
export function reportsOf(
  consumers: Consumers,
  names?: readonly string[],
): Promise<ConsumerReport[]> {
  return names ? Promise.all(names.map((name) => consumers.get(name))) : consumers.list();
}

/** A consumer that is paused or detached was not run, so its failure does not count. */
export function assertNoneFailing(reports: readonly ConsumerReport[]): void {
  const failing = reports
    .filter(({ failure, status }) => failure && status !== 'paused' && status !== 'detached')
    .map(({ name }) => name);
  if (failing.length > 0) throw new ConsumerFailed(`Stopped by a failure: ${failing.join(', ')}.`);
}
