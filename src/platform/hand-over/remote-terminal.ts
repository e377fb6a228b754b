import type { Socket } from 'node:net';
import { Writable } from 'node:stream';
import type { CliStream, Terminal } from '../../event-sourcing/index.js';
import { send, type RunRequest, type StreamTraits } from './messages.js';

/** The terminal of a caller in another process. */
export class RemoteTerminal implements Terminal {
  private readonly stop = new AbortController();
  private waiting?: (text: string | undefined) => void;

  readonly signal = this.stop.signal;
  readonly cwd: string;
  readonly stdout: CliStream;
  readonly stderr: CliStream;

  constructor(
    private readonly socket: Socket,
    request: RunRequest,
  ) {
    this.cwd = request.cwd;
    this.stdout = this.stream('stdout', request.stdout);
    this.stderr = this.stream('stderr', request.stderr);
  }

  ask(prompt: string): Promise<string | undefined> {
    if (this.signal.aborted) return Promise.resolve(undefined);
    send(this.socket, { type: 'ask', prompt });
    return new Promise((resolve) => (this.waiting = resolve));
  }

  answer(text: string | undefined): void {
    this.waiting?.(text);
  }

  interrupt(reason: string): void {
    this.stop.abort(new Error(reason));
    this.answer(undefined);
  }

  async exit(code: number): Promise<void> {
    const streams = [this.stdout, this.stderr];
    await Promise.all(streams.map((stream) => new Promise((done) => stream.end(done))));
    send(this.socket, { type: 'exit', code });
    this.socket.end();
  }

  // Chunks go to the socket at once, which keeps both streams and the questions in order. Only a
  // full socket holds a stream back, so that a slow reader slows the command and fills no memory.
  private stream(type: 'stdout' | 'stderr', { isTTY, columns }: StreamTraits): CliStream {
    const write = (chunk: Buffer, _encoding: string, done: () => void): void => {
      const full = this.socket.writableNeedDrain;
      send(this.socket, { type, base64: chunk.toString('base64') }, full ? done : undefined);
      if (!full) done();
    };
    // A write after the command's end must not take the server down.
    const stream = new Writable({ write }).on('error', () => this.interrupt('Output failed.'));
    return Object.assign(stream, { isTTY, columns });
  }
}
