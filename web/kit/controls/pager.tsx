import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactElement, useEffect, useRef } from 'react';
import { useLocation, useSearchParams } from 'react-router';

interface PagerProps {
  next: string | null;
  /** A later page that has lost its last row gives way to the one before. */
  isEmpty?: boolean;
}

/** A cursor only leads on, so the way back is kept in the browser's history entry. */
export function Pager({ next, isEmpty }: PagerProps): ReactElement | null {
  const [parameters, setParameters] = useSearchParams();
  const self = useRef<HTMLDivElement>(null);
  const trail = (useLocation().state as { trail?: (string | null)[] } | null)?.trail ?? [];
  const after = parameters.get('after');

  const turnTo = (cursor: string | null, from: (string | null)[], replace = false): void => {
    const changed = new URLSearchParams(parameters);
    if (cursor === null) changed.delete('after');
    else changed.set('after', cursor);
    setParameters(changed, { state: { trail: from }, replace });
    if (!replace) self.current?.closest('.card')?.scrollIntoView();
  };
  useEffect(() => {
    if (isEmpty && after !== null) turnTo(trail.at(-1) ?? null, trail.slice(0, -1), true);
  });

  if (after === null && next === null) return null;
  return (
    <div ref={self} className="pager">
      <button
        disabled={after === null}
        onClick={() => turnTo(trail.at(-1) ?? null, trail.slice(0, -1))}
      >
        <ChevronLeft /> {after !== null && trail.length === 0 ? 'First page' : 'Previous'}
      </button>
      <button disabled={next === null} onClick={() => turnTo(next, [...trail, after])}>
        Next <ChevronRight />
      </button>
    </div>
  );
}
