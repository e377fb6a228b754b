const stepsUp = document.querySelector<HTMLMetaElement>('meta[name=api-root]')?.content ?? '../';

/** Where the pages are mounted. The server states it relatively, so a proxy may add a prefix. */
export const PAGES_ROOT = new URL(document.baseURI);
export const API_ROOT = new URL(stepsUp, PAGES_ROOT);

export type Parameters = Record<string, string | number | boolean | string[] | null | undefined>;

/** A path whose values stay one segment each, whatever characters they hold. */
export function path(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  return String.raw(parts, ...values.map((value) => encodeURIComponent(value)));
}

/** Adds to the query string, without the parameters that are empty. */
export function withQuery(address: string, parameters: Parameters): string {
  const query = new URLSearchParams();
  for (const [name, values] of Object.entries(parameters)) {
    for (const value of [values].flat()) {
      if (value != null && value !== '') query.append(name, String(value));
    }
  }
  return query.size > 0 ? `${address}${address.includes('?') ? '&' : '?'}${query}` : address;
}
