/** What `@Req()` or `@Res()` gives: Node's own object on Express, and a wrapper of it on Fastify. */
export type MaybeWrapped<Raw> = Raw | { readonly raw: Raw };

/** Node's own request or response, on either platform. */
export function rawOf<Raw extends object>(given: MaybeWrapped<Raw>): Raw {
  return 'raw' in given ? given.raw : given;
}
