// Writes the tarball of the package rollbook-toolkit into the folder that the argument names.
import { resolve } from 'node:path';
import { packToolkit } from './toolkit/pack.js';

const [folder, ...extra] = process.argv.slice(2);
if (!folder || extra.length > 0) {
  console.error('Name one folder for the tarball: npm run pack:toolkit -- DIR');
  process.exit(2);
}
console.log(await packToolkit(resolve(process.env.INIT_CWD ?? '.', folder)));
