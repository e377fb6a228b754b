import { createClient } from 'graphql-ws';
import request from 'supertest';
import WebSocket from 'ws';

export function postGraphql(
  url: string,
  token: string | undefined,
  query: string,
  variables?: object,
) {
  const post = request(url).post('/graphql').send({ query, variables });
  return token ? post.auth(token, { type: 'bearer' }) : post;
}

/** Runs one operation on a WebSocket of its own, and records all that comes back. */
export function overSocket(url: string, token: string | undefined, query: string) {
  const seen = { results: [] as any[], errors: [] as any[], closeCode: 0, done: false };
  const client = createClient({
    url: `${url.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    connectionParams: token ? { authorization: `Bearer ${token}` } : {},
    retryAttempts: 0,
  });
  const stop = client.subscribe(
    { query },
    {
      next: (result) => void seen.results.push(result),
      error: (error: any) => {
        if (Array.isArray(error)) seen.errors = error;
        else seen.closeCode = error.code;
        seen.done = true;
      },
      complete: () => void (seen.done = true),
    },
  );
  return Object.assign(seen, { stop });
}
