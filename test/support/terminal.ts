import { Writable } from 'node:stream';

/** A terminal that records what is printed. Without `answer`, nobody sits at it. */
export function fakeTerminal({ answer, isTTY }: { answer?: string; isTTY?: boolean } = {}) {
  const printed = { stdout: '', stderr: '' };
  const prompts: string[] = [];
  const stop = new AbortController();
  const stream = (name: keyof typeof printed) => {
    const write = (chunk: Buffer, _encoding: string, done: () => void) => {
      printed[name] += chunk.toString();
      done();
    };
    return Object.assign(new Writable({ write }), { isTTY });
  };
  return {
    stdout: stream('stdout'),
    stderr: stream('stderr'),
    cwd: '/the/callers/folder',
    signal: stop.signal,
    ask: (prompt: string) => {
      prompts.push(prompt);
      return Promise.resolve(answer);
    },
    printed,
    prompts,
    pressCtrlC: () => stop.abort(new Error('Interrupted.')),
  };
}
