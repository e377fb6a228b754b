import type { ReactElement } from 'react';
import { type Page, type Read, useLoaded } from '../../kit/api/reads.js';
import { request } from '../../kit/api/request.js';
import type { Point } from '../../kit/display/chart.js';
import { inWords } from '../../kit/display/format.js';
import type { Tone } from '../../kit/display/states.js';
import { Badge } from '../../kit/display/values.js';

export interface Attempt {
  readonly position: number | null;
  readonly eventType: string | null;
  readonly error: string | null;
  readonly attempts: number;
  readonly retryAt: string | null;
}

export interface Consumer {
  readonly id: string;
  readonly name: string;
  readonly version: number;
  readonly kind: string;
  readonly status: keyof typeof TONES;
  readonly position: number;
  readonly lag: number;
  readonly failure: Attempt | null;
  readonly parked: number;
  readonly failing: number;
  readonly skipped: number[];
  /** The copy of a projector that is being filled beside it. */
  readonly copy?: Consumer;
}

const TONES = {
  new: 'info',
  booting: 'info',
  active: 'good',
  paused: 'warn',
  failed: 'bad',
  finished: 'plain',
  retired: 'plain',
  detached: 'plain',
} satisfies Record<string, Tone>;

const LAG_KEPT_MS = 5 * 60_000;
const lags = new Map<string, Point[]>();

/** The server lists a rebuild's copy as a consumer of its own. Here it belongs to its projector. */
export async function loadConsumers(signal: AbortSignal): Promise<Page<Consumer>> {
  const { items } = await request<Page<Consumer>>('/admin/consumers', { signal });
  const isCopyOf = (copy: Consumer, { id }: Consumer): boolean =>
    ['rebuild', 'verify'].includes(copy.kind) && copy.id.startsWith(`${id}/`);
  const own = items.filter((one) => !items.some((other) => isCopyOf(one, other)));
  const withCopy = (one: Consumer): Consumer => ({
    ...one,
    copy: items.find((other) => isCopyOf(other, one)),
  });
  return { items: own.map(withCopy), next: null };
}

/** Whether it needs an operator: it fails, or it has put events aside. */
export function isInTrouble({ status, failure, parked }: Consumer): boolean {
  return status !== 'detached' && (failure !== null || parked > 0);
}

/** Every consumer, kept fresh. The server knows only the present lag, so its history is kept here. */
export function useConsumers(): [Read<Page<Consumer>>, (id: string) => Point[]] {
  const read = useLoaded(['consumers'], loadConsumers, { every: 1000, paused: true });
  const at = read.dataUpdatedAt;
  for (const { id, lag } of read.data?.items ?? []) {
    const kept = lags.get(id)?.filter((point) => point.at > at - LAG_KEPT_MS && point.at < at);
    lags.set(id, [...(kept ?? []), { at, value: lag }]);
  }
  return [read, (id) => lags.get(id) ?? []];
}

export function ConsumerStatus({ consumer }: { consumer: Consumer }): ReactElement {
  const { status, failure, failing, copy } = consumer;
  let badge = <Badge tone={TONES[status]}>{inWords(status)}</Badge>;
  if (failure?.retryAt && status !== 'paused') badge = <Badge tone="warn">Retrying</Badge>;
  else if (failing > 0 && status === 'active') badge = <Badge tone="warn">Failing</Badge>;
  if (!copy) return badge;
  const percent = Math.floor((100 * copy.position) / Math.max(1, copy.position + copy.lag));
  const [doing, noun] =
    copy.kind === 'verify' ? ['Verifying', 'Verification'] : ['Rebuilding', 'Rebuild'];
  return (
    <>
      {badge}{' '}
      {copy.failure ? (
        <Badge tone="bad">{noun} failed</Badge>
      ) : (
        <Badge tone="info">
          {doing}, {percent}%
        </Badge>
      )}
    </>
  );
}

export function describeKind({ kind, version }: Consumer): string {
  return `${inWords(kind)}, version ${version}`;
}
