import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const OWN_BUILD = fileURLToPath(new URL('../../dist', import.meta.url));

/** Chooses the `dist` folder to measure, for this process and those that it forks. */
export function useBuild(folder = OWN_BUILD) {
  process.env.BENCH_BUILD = folder;
}

export const builtFile = (name) => join(process.env.BENCH_BUILD, name);

export const importBuilt = (name) => import(pathToFileURL(builtFile(name)));

/** Imports the build's own copy of a package, since Nest tells providers apart by their classes. */
export const importPackage = (name) =>
  import(pathToFileURL(createRequire(builtFile('cli.js')).resolve(name)));
