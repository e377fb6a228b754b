import cliProgress from 'cli-progress';
import type { CliProgress, CliStream } from './cli-command.js';

const LOG_FILE_INTERVAL_MS = 5000;
const SETTLING_SECONDS = 1;

/** A bar with rate and time left on a terminal; elsewhere a line now and then. */
export function showProgress(stream: CliStream, label: string, total?: number): CliProgress {
  const counts = total === undefined ? '{value}' : '{bar} {percentage}% | {value}/{total}';
  const bar = new cliProgress.SingleBar(
    {
      stream,
      format: `{label} ${counts}{pace}`,
      barsize: 24,
      linewrap: true,
      noTTYOutput: !stream.isTTY,
      notTTYSchedule: LOG_FILE_INTERVAL_MS,
      gracefulExit: false,
    },
    cliProgress.Presets.shades_classic,
  );
  bar.start(total ?? Number.MAX_SAFE_INTEGER, 0, { label, pace: '' });

  // Resumed work starts above zero, and what an earlier run did is no part of the rate.
  let first: { done: number; at: number } | undefined;
  return {
    update(done, newTotal) {
      if (newTotal !== undefined) bar.setTotal((total = newTotal));
      const at = performance.now();
      first ??= { done, at };
      const seconds = (at - first.at) / 1000;
      const rate = seconds < SETTLING_SECONDS ? 0 : (done - first.done) / seconds;
      bar.update(done, { pace: paceOf(rate, (total ?? done) - done) });
    },
    stop: () => bar.stop(),
  };
}

// The library's own estimate follows the last few updates, and swings wildly when work is batched.
function paceOf(rate: number, remaining: number): string {
  if (rate <= 0) return '';
  const pace = ` | ${Math.round(rate)}/s`;
  if (remaining <= 0) return pace;
  const seconds = Math.ceil(remaining / rate);
  return `${pace} | ${cliProgress.Format.TimeFormat(seconds, { autopaddingChar: '' }, 1)} left`;
}
