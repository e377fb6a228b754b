import { execFile } from 'node:child_process';

const LIMIT_MS = 10 * 60_000;

export const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];

/** The caller's environment, less what `npm run` adds and what would choose a database or a queue. */
export const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|config_local_prefix)|DATABASE_|DATA_DIR|REDIS_|SMTP_)/.test(name),
  ),
);

/** Gives what a program prints. If it fails, the error holds all its output. */
export function run(cwd, program, ...args) {
  const options = { cwd, env: ENVIRONMENT, timeout: LIMIT_MS, maxBuffer: 64 * 1024 * 1024 };
  return new Promise((resolve, reject) => {
    execFile(program, args, options, (error, stdout) => {
      if (error) reject(new Error(`In ${cwd}: ${error.message}\n${stdout}`));
      else resolve(stdout);
    });
  });
}

export async function step(name, work) {
  const started = performance.now();
  await work();
  console.log(`ok  ${name} (${Math.round((performance.now() - started) / 1000)} s)`);
}
