/** What an edit really changes: the new values, and those that they replace. */
export interface Revision<Fields> {
  readonly changes: Partial<Fields>;
  readonly former: Partial<Fields>;
}

/** Nothing if all is as wanted. A wanted value of `undefined` asks for no change. */
export function revisionOf<Fields extends object>(
  current: Fields,
  wanted: Partial<Fields>,
): Revision<Fields> | undefined {
  const names = (Object.keys(wanted) as (keyof Fields)[]).filter(
    (name) =>
      wanted[name] !== undefined && JSON.stringify(wanted[name]) !== JSON.stringify(current[name]),
  );
  const pick = (from: Partial<Fields>): Partial<Fields> =>
    Object.fromEntries(names.map((name) => [name, from[name]])) as Partial<Fields>;
  return names.length === 0 ? undefined : { changes: pick(wanted), former: pick(current) };
}
