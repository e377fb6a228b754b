// Loaded into a server with --import. It answers each message with the CPU time used so far, and
// profiles from a message that names a file until the next one.
import { isMainThread } from 'node:worker_threads';
import { cpuMs, startProfile } from './cpu.js';

let stopProfile;

if (isMainThread) {
  process.on('message', async ({ profile }) => {
    await stopProfile?.();
    stopProfile = profile && (await startProfile(profile));
    process.send(cpuMs());
  });
  process.on('disconnect', () => process.exit());
}
