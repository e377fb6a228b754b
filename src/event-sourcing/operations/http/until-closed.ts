import type { ServerResponse } from 'node:http';
import { StoreUnavailable } from '../../kernel/failures.js';
import { type MaybeWrapped, rawOf } from './raw.js';

/** Work for a client that has gone would hold up the shutdown. */
export function untilClosed(response: MaybeWrapped<ServerResponse>): AbortSignal {
  const closed = new AbortController();
  rawOf(response).once('close', () =>
    closed.abort(new StoreUnavailable('The connection has closed.')),
  );
  return closed.signal;
}
