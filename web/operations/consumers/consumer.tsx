import type { ReactElement } from 'react';
import { type Page, type Read, useRead } from '../../kit/api/reads.js';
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

/** Every consumer, kept fresh. The server knows only the present lag, so its history is kept here. */
export function useConsumers(): [Read<Page<Consumer>>, (id: string) => Point[]] {
  const read = useRead<Page<Consumer>>('/admin/consumers', { every: 1000 });
  const at = read.dataUpdatedAt;
  for (const { id, lag } of read.data?.items ?? []) {
    const kept = lags.get(id)?.filter((point) => point.at > at - LAG_KEPT_MS && point.at < at);
    lags.set(id, [...(kept ?? []), { at, value: lag }]);
  }
  return [read, (id) => lags.get(id) ?? []];
}

export function ConsumerStatus({ consumer }: { consumer: Consumer }): ReactElement {
  const { status, failure, failing } = consumer;
  if (failure?.retryAt && status !== 'paused') return <Badge tone="warn">Retrying</Badge>;
  if (failing > 0 && status === 'active') return <Badge tone="warn">Failing</Badge>;
  return <Badge tone={TONES[status]}>{inWords(status)}</Badge>;
}

export function describeKind({ kind, version }: Consumer): string {
  return `${inWords(kind)}, version ${version}`;
}
