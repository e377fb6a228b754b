import { fork } from 'node:child_process';
import { once } from 'node:events';

/** Opens a contender in a new process. `ask` runs a function of worker.js, one at a time. */
export async function startWorker(contender, options) {
  const child = fork(new URL('worker.js', import.meta.url), {
    serialization: 'advanced',
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  const exited = once(child, 'exit');
  const ask = async (name, ...args) => {
    child.send({ name, args });
    const failed = exited.then(() => Promise.reject(new Error(`${contender} failed in ${name}.`)));
    const [{ value }] = await Promise.race([once(child, 'message'), failed]);
    return value;
  };
  await ask('open', contender, options);
  return {
    ask,
    async stop() {
      if (child.connected) await ask('close');
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}

export async function withWorker(contender, options, work) {
  const worker = await startWorker(contender, options);
  try {
    return await work(worker);
  } finally {
    await worker.stop();
  }
}
