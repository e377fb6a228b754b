import { type PointerEvent, type ReactElement, useState } from 'react';
import { formatNumber } from './format.js';

/** A value at a time, in milliseconds. */
export interface Point {
  readonly at: number;
  readonly value: number;
}

interface ChartProps {
  label: string;
  /** At least one, in order of time. */
  points: readonly Point[];
  unit: string;
  formatAt: (at: number) => string;
  /** For a value that holds until the next point. */
  stepped?: boolean;
}

/** A line over time. The pointer or the arrow keys pick the point whose value is written out. */
export function Chart({ label, points, unit, formatAt, stepped }: ChartProps): ReactElement {
  const [picked, setPicked] = useState<number>();
  const top = roundTop(points);
  const places = placesOf(points, top);
  const index = Math.min(picked ?? Infinity, points.length - 1);
  const [point, [x, y]] = [points[index]!, places[index]!];

  const follow = (event: PointerEvent): void => {
    const { left, width } = event.currentTarget.getBoundingClientRect();
    const distances = places.map(([at]) => Math.abs(at - ((event.clientX - left) / width) * 100));
    setPicked(distances.indexOf(Math.min(...distances)));
  };
  return (
    <div className="chart">
      <p>
        <strong>{formatNumber(point.value)}</strong> {unit} <small>{formatAt(point.at)}</small>
      </p>
      <div className="chart-scale" aria-hidden>
        {[top, top / 2, 0].map((value) => (
          <span key={value}>{formatNumber(value)}</span>
        ))}
      </div>
      <div
        className="chart-plot"
        onPointerMove={follow}
        onPointerLeave={() => setPicked(undefined)}
      >
        <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden>
          <path className="grid" d="M0 0H100M0 50H100M0 100H100" />
          <Line places={places} stepped={stepped} />
          <path className="dot" d={`M${x} ${y}h0.001`} />
        </svg>
        <input
          type="range"
          className="unseen"
          aria-label={label}
          aria-valuetext={`${formatNumber(point.value)} ${unit}, ${formatAt(point.at)}`}
          max={points.length - 1}
          value={index}
          onChange={(event) => setPicked(event.target.valueAsNumber)}
          onBlur={() => setPicked(undefined)}
        />
      </div>
      <div className="chart-times" aria-hidden>
        <span>{formatAt(points[0]!.at)}</span>
        <span>{formatAt(points.at(-1)!.at)}</span>
      </div>
    </div>
  );
}

export function Sparkline({ label, points }: Pick<ChartProps, 'label' | 'points'>): ReactElement {
  return (
    <svg
      className="sparkline"
      viewBox="0 0 100 100"
      preserveAspectRatio="none"
      role="img"
      aria-label={label}
    >
      {points.length > 0 && <Line places={placesOf(points, roundTop(points))} />}
    </svg>
  );
}

type Place = readonly [number, number];

function Line({ places, stepped }: { places: Place[]; stepped?: boolean }): ReactElement {
  const steps = places.map(([x, y]) => (stepped ? `H${x}V${y}` : `L${x} ${y}`));
  const line = `M0 ${places[0]?.[1]}${steps.join('')}`;
  return (
    <>
      <path className="area" d={`${line}V100H0Z`} />
      <path className="line" d={line} />
    </>
  );
}

function placesOf(points: readonly Point[], top: number): Place[] {
  const last = points.at(-1)!.at;
  const span = last - points[0]!.at || 1;
  return points.map(({ at, value }) => [
    100 - ((last - at) / span) * 100,
    100 - (value / top) * 100,
  ]);
}

/** The top of the scale: a round number whose half is whole. */
function roundTop(points: readonly Point[]): number {
  const half = points.reduce((most, { value }) => Math.max(most, value), 2) / 2;
  const magnitude = 10 ** Math.floor(Math.log10(half));
  const step = magnitude >= 10 ? magnitude / 2 : 1;
  return Math.ceil(half / step) * step * 2;
}
