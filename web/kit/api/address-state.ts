import { useLocation, useSearchParams } from 'react-router';

type Changes = Record<string, string | string[] | null>;

/** A view's filters live in its address. Changing one goes back to the first page. */
export function useFilters(): [URLSearchParams, (changes: Changes, replace?: boolean) => void] {
  const [filters, setFilters] = useSearchParams();
  const change = (changes: Changes, replace = false): void => {
    const next = new URLSearchParams(filters);
    next.delete('after');
    for (const [name, values] of Object.entries(changes)) {
      next.delete(name);
      for (const value of [values].flat()) if (value) next.append(name, value);
    }
    setFilters(next, { replace });
  };
  return [filters, change];
}

/** The id that ends the address. The router's own parameters would turn a literal "%2F" into "/". */
export function useAddressedId(): string {
  const segment = useLocation().pathname.split('/').findLast(Boolean) ?? '';
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
