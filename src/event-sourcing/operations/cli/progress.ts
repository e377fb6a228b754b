import { Presets, SingleBar } from 'cli-progress';
import type { CliProgress, CliStream } from './cli-command.js';

const LOG_FILE_INTERVAL_MS = 5000;

/** A bar with rate and time left on a terminal; elsewhere a line now and then. */
export function showProgress(stream: CliStream, label: string, total?: number): CliProgress {
  const counts = total === undefined ? '{value}' : '{bar} {percentage}% | {value}/{total}';
  const left = total === undefined ? '' : ' | {eta_formatted} left';
  const bar = new SingleBar(
    {
      stream,
      format: `{label} ${counts} | {rate}/s${left}`,
      barsize: 24,
      linewrap: true,
      noTTYOutput: !stream.isTTY,
      notTTYSchedule: LOG_FILE_INTERVAL_MS,
      gracefulExit: false,
    },
    Presets.shades_classic,
  );
  bar.start(total ?? Number.MAX_SAFE_INTEGER, 0, { label, rate: 0 });

  // Resumed work starts above zero, and what an earlier run did is no part of the rate.
  let first: { done: number; at: number } | undefined;
  return {
    update(done) {
      const at = performance.now();
      first ??= { done, at };
      const rate = Math.round(((done - first.done) * 1000) / Math.max(at - first.at, 1));
      bar.update(done, { rate });
    },
    stop: () => bar.stop(),
  };
}
