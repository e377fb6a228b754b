import { type Attempt, isAcknowledged, isRefused, type Sent } from './clients.js';
import type { Switch } from './cluster.js';

export interface LoggedEvent {
  position: number;
  id: string;
  type: string;
  at: Date;
  data: any;
  metadata: { correlationId: string; causationId?: string };
}

export function* checkPositions(log: LoggedEvent[]) {
  for (const [index, { position }] of log.entries()) {
    const before = log[index - 1]?.position ?? 0;
    if (position !== before + 1) yield `Position ${position} follows ${before}.`;
  }
}

/** Whether an acknowledgement may be of the tail that an asynchronous standby never got. */
function mayBeLost({ sentAt, position = 0 }: Attempt, switches: Switch[]) {
  return switches.some(({ at, loss }) => loss && sentAt < at && position > loss.after);
}

/** Compares what clients were told with the events that their own requests recorded. */
export function* checkAnswers(log: LoggedEvent[], sent: Sent[], switches: Switch[]) {
  const eventIds = new Set(log.map(({ id }) => id));
  const recorded = new Map<string, LoggedEvent[]>();
  for (const event of log) {
    const { correlationId, causationId = '' } = event.metadata;
    if (eventIds.has(causationId)) continue; // The work of a saga.
    recorded.set(correlationId, [...(recorded.get(correlationId) ?? []), event]);
  }

  for (const { key, command, attempts } of sent) {
    const name = `${key} (${command.method} ${command.path})`;
    const events = attempts.flatMap(({ id }) => recorded.get(id) ?? []);
    const times = events.filter(({ type }) => type === command.type).length;
    const last = events.at(-1)?.position;
    if (events.length > 0 && times !== 1) yield `${name} recorded ${command.type} ${times} times.`;

    for (const attempt of attempts) {
      const { id, status, code, position } = attempt;
      if (isAcknowledged(attempt)) {
        if (position !== last && !mayBeLost(attempt, switches)) {
          yield `${name} was told ${position}, and ${last ? `ends at ${last}` : 'is not in the log'}.`;
        }
      } else if (isRefused(attempt) || code === 'unavailable') {
        if (recorded.has(id)) yield `${name} was answered ${code}, and is in the log.`;
      } else if (status !== undefined && code !== 'outcome_unknown') {
        yield `${name} was answered ${status} ${code}.`;
      }
      recorded.delete(id);
    }
  }
  for (const [id, [event]] of recorded) yield `No client sent ${id}, at ${event!.position}.`;
}
