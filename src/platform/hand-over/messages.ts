import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { Invocation } from '../../event-sourcing/index.js';

export interface StreamTraits {
  isTTY?: boolean;
  columns?: number;
}

/** What must be the same on both sides for a command to mean the same thing. */
export interface Identity {
  version: string;
  schema: string;
}

export interface RunRequest {
  type: 'run';
  invocation: Invocation;
  cwd: string;
  stdout: StreamTraits;
  stderr: StreamTraits;
}

export type CallerMessage = RunRequest | { type: 'answer'; text?: string } | { type: 'interrupt' };

export type ServerMessage =
  | ({ type: 'hello'; pid: number } & Identity)
  | { type: 'stdout' | 'stderr'; base64: string }
  | { type: 'ask'; prompt: string }
  | { type: 'exit'; code: number };

/** Sends one line of JSON. A peer that has gone is noticed by the reading side, not here. */
export function send(
  socket: Socket,
  message: CallerMessage | ServerMessage,
  sent?: () => void,
): void {
  socket.write(`${JSON.stringify(message)}\n`, () => sent?.());
}

/** The peer's messages, until the connection ends or breaks. */
export async function* receive<Message>(socket: Socket): AsyncGenerator<Message, void> {
  const lines = createInterface({ input: socket });
  socket.once('close', () => lines.close());
  try {
    for await (const line of lines) yield JSON.parse(line) as Message;
  } catch {
    socket.destroy();
  }
}
