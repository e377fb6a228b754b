import { filter, lastValueFrom, type Observable, of, toArray } from 'rxjs';
import type { Play } from '../plays/play.js';
import { playAlone } from './memory-stage.js';

/** Starts a play on one saga, with no Nest. Each event goes through it alone, as in a durable saga. */
export function forSaga(saga: (events$: Observable<never>) => Observable<unknown>): Play<never> {
  return playAlone({
    react: ({ event }) =>
      lastValueFrom(
        saga(of(event) as Observable<never>).pipe(
          filter((output): output is object => Boolean(output)),
          toArray(),
        ),
      ),
  });
}
