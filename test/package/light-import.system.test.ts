import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const REPOSITORY = new URL('../..', import.meta.url);
const HEAVY =
  /node_modules\/(@apollo|@nestjs\/(apollo|graphql)|graphql|@electric-sql|@nats-io|bullmq|ioredis|typescript)\//;

/** Every file that a new process loads for one import of the built package. */
async function loadedBy(specifier: string) {
  const script = `
    import { createRequire, register } from 'node:module';
    register('./test/package/record-loads.js', import.meta.url);
    await import('${specifier}');
    console.log(Object.keys(createRequire(import.meta.url).cache).join('\\n'));`;
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--input-type=module', '--eval', script],
    { cwd: fileURLToPath(REPOSITORY) },
  );
  const files = stdout.split('\n');
  const dist = new URL('dist/', REPOSITORY).href;
  const own = files.filter((file) => file.startsWith(dist)).map((file) => file.slice(dist.length));
  return {
    heavy: [...new Set(files.flatMap((file) => HEAVY.exec(file)?.[1] ?? []))],
    folders: [...new Set(own.map((file) => file.split('/')[0]))].sort(),
  };
}

describe('importing', () => {
  it('the toolkit loads no Apollo, PGlite, BullMQ, compiler or application code', async () => {
    expect(await loadedBy('rollbook')).toEqual({
      heavy: [],
      folders: ['event-sourcing', 'index.js'],
    });
  });

  it("the service's GraphQL is seen to load both", async () => {
    const { heavy, folders } = await loadedBy('./dist/graphql-api.module.js');
    expect(heavy).toContain('@nestjs/apollo');
    expect(folders).toContain('students');
  });
});
