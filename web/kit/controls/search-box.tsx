import { Search } from 'lucide-react';
import { type ReactElement, useEffect, useRef } from 'react';
import { useFilters } from '../api/address-state.js';

const PAUSE_MS = 200;

/** Keeps `search` in the address in step with what is typed. */
export function SearchBox({ label }: { label: string }): ReactElement {
  const [filters, change] = useFilters();
  const search = filters.get('search') ?? '';
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<number>();

  useEffect(() => {
    if (input.current && input.current !== document.activeElement) input.current.value = search;
  }, [search]);
  // Another filter may change during the pause.
  const latestChange = useRef(change);
  useEffect(() => {
    latestChange.current = change;
  });
  useEffect(() => () => clearTimeout(timer.current), []);

  const onType = (text: string): void => {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => latestChange.current({ search: text.trim() }, true), PAUSE_MS);
  };
  return (
    <div className="search" role="search">
      <Search />
      <input
        ref={input}
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={200}
        defaultValue={search}
        onChange={(event) => onType(event.target.value)}
      />
    </div>
  );
}
