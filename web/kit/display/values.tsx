import { type ReactElement, type ReactNode, useEffect, useState } from 'react';
import { formatDuration, formatNumber } from './format.js';
import type { Tone } from './states.js';

export function Badge({ tone, children }: { tone: Tone; children: ReactNode }): ReactElement {
  return <span className={`badge ${tone}`}>{children}</span>;
}

export function Stats({ values }: { values: Record<string, number | string> }): ReactElement {
  return (
    <dl className="stats">
      {Object.entries(values).map(([label, value]) => (
        <div key={label} className="card">
          <dt>{label}</dt>
          <dd>{typeof value === 'number' ? formatNumber(value) : value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Labelled values. One that is missing is left out. */
export function Facts({
  values,
  across,
}: {
  values: Record<string, ReactNode>;
  across?: boolean;
}): ReactElement {
  const known = Object.entries(values).filter(
    ([, value]) => value != null && value !== false && value !== '',
  );
  return (
    <dl className={across ? 'facts across' : 'facts'}>
      {known.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Json({ value }: { value: unknown }): ReactElement {
  return <pre>{JSON.stringify(value, null, 2)}</pre>;
}

export function TimeLeft({ until }: { until: string }): ReactElement {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  return <time dateTime={until}>{formatDuration(Date.parse(until) - now)}</time>;
}
