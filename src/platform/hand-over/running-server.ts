import { connect, type Socket } from 'node:net';
import type { CliStream, Invocation, Terminal } from '../../event-sourcing/index.js';
import { receive, send, type Identity, type ServerMessage, type StreamTraits } from './messages.js';
import { findAddress } from './socket-address.js';

/** A connection to the `rollbook serve` that has a data folder open. */
export class RunningServer {
  private constructor(
    private readonly socket: Socket,
    private readonly messages: AsyncIterable<ServerMessage>,
    private readonly identity: Identity,
    readonly pid: number,
  ) {}

  /** Gives undefined when none answers: the folder's holder starts, stops or is no server. */
  static async find(dataDir: string, signal: AbortSignal): Promise<RunningServer | undefined> {
    const address = await findAddress(dataDir);
    if (!address) return undefined;
    const socket = connect(address).on('error', () => socket.destroy());
    const giveUp = (): unknown => socket.destroy();
    signal.addEventListener('abort', giveUp);
    const messages = receive<ServerMessage>(socket);
    const { value: first } = await messages.next();
    signal.removeEventListener('abort', giveUp);
    return first?.type === 'hello'
      ? new RunningServer(socket, messages, first, first.pid)
      : undefined;
  }

  /** Runs a command in the server as if it ran here, and gives its exit code. */
  async run(invocation: Invocation, terminal: Terminal, own: Identity): Promise<number> {
    this.requireSame(own);
    const { socket } = this;
    const { cwd, stdout, stderr, signal } = terminal;
    signal.throwIfAborted();
    send(socket, { type: 'run', invocation, cwd, stdout: traits(stdout), stderr: traits(stderr) });
    signal.addEventListener('abort', () => send(socket, { type: 'interrupt' }));

    for await (const message of this.messages) {
      if (message.type === 'exit') return message.code;
      if (message.type === 'ask') {
        void terminal.ask(message.prompt).then((text) => send(socket, { type: 'answer', text }));
      } else if (message.type !== 'hello') {
        const bytes = Buffer.from(message.base64, 'base64');
        await new Promise((written) => terminal[message.type].write(bytes, written));
      }
    }
    throw new Error(
      `The server (process ${this.pid}) went away while it ran the command. What was committed is kept; run the command again.`,
    );
  }

  disconnect(): void {
    this.socket.destroy();
  }

  private requireSame(own: Identity): void {
    const { version, schema } = this.identity;
    const server = `The server that has this data folder open (process ${this.pid})`;
    if (version !== own.version) {
      throw new Error(`${server} is Rollbook ${version}, and this is ${own.version}. Restart it.`);
    }
    if (schema !== own.schema) {
      throw new Error(`${server} has DATABASE_SCHEMA=${schema}, not ${own.schema}. Stop it first.`);
    }
  }
}

function traits({ isTTY, columns }: CliStream): StreamTraits {
  return { isTTY, columns };
}
