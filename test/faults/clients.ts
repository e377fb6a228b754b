import { setTimeout as delay } from 'node:timers/promises';
import { type Cluster, HEADERS } from './cluster.js';
import { type Command, randomCommands } from './commands.js';
import { Dice } from './dice.js';

const CLIENTS = 24;
const MOST_ATTEMPTS = 20;
const PATIENCE_MS = 2000;

/** One request. Its id is its correlation id, which marks the events that it recorded. */
export interface Attempt {
  id: string;
  sentAt: number;
  /** Unset when no answer came. */
  status?: number;
  code?: string;
  position?: number;
}

export interface Sent {
  key: string;
  command: Command;
  attempts: Attempt[];
}

export const isAcknowledged = ({ status }: Attempt) => status === 200 || status === 201;
export const isRefused = ({ status = 0 }: Attempt) => status >= 400 && status < 500;

/** Sends commands to any instance until `stop`, each until it is acknowledged or refused. */
export function startClients(cluster: Cluster, seed: string, mostCommands: number) {
  const commands = randomCommands(seed, mostCommands);
  const sent: Sent[] = [];
  let stopped = false;

  async function attempt({ key, command, attempts }: Sent, dice: Dice) {
    const id = `${key}.${attempts.length}`;
    const outcome: Attempt = { id, sentAt: performance.now() };
    attempts.push(outcome);
    const url = dice.pick(cluster.serving())?.url;
    if (!url) return outcome;
    try {
      const response = await fetch(url + command.path, {
        method: command.method,
        headers: {
          ...HEADERS,
          'Content-Type': 'application/json',
          'Idempotency-Key': key,
          'X-Correlation-Id': id,
        },
        body: JSON.stringify(command.body),
        signal: AbortSignal.timeout(PATIENCE_MS),
      });
      const { code, position } = (await response.json()) as Attempt;
      Object.assign(outcome, { status: response.status, code, position });
      if (isAcknowledged(outcome)) cluster.acknowledged.set(url, outcome.sentAt);
      return outcome;
    } catch {
      return outcome;
    }
  }

  async function client(dice: Dice) {
    for (let next = commands.next(); !next.done && !stopped; next = commands.next()) {
      const one: Sent = { key: `k${sent.length}`, command: next.value, attempts: [] };
      sent.push(one);
      while (one.attempts.length < MOST_ATTEMPTS) {
        const outcome = await attempt(one, dice);
        if (isAcknowledged(outcome)) one.command.done?.();
        // Some repeat a command that succeeded, as if its answer had been lost.
        if (isAcknowledged(outcome) && dice.oneIn(10)) await attempt(one, dice);
        await delay(dice.between(50, 250));
        if (isAcknowledged(outcome) || isRefused(outcome)) break;
      }
    }
  }

  const clients = Array.from({ length: CLIENTS }, (_, n) => client(new Dice(`${seed}/${n}`)));
  return {
    sent,
    async stop() {
      stopped = true;
      await Promise.all(clients);
    },
  };
}
