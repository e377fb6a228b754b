import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { runCli } from '../support/cli.js';
import { createDatabase, describeOnServer, queryOnce } from '../support/postgres.js';
import { releasedBuild } from '../support/released-build.js';

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

describeOnServer("the service's commands on the store of a user's application", () => {
  let database: Awaited<ReturnType<typeof createDatabase>>;
  let released: string;

  beforeAll(async () => {
    [database, released] = await Promise.all([createDatabase(), releasedBuild()]);
  }, 180_000);
  afterAll(() => database.drop());

  const envOf = (schema: string) => ({ DATABASE_URL: database.url, DATABASE_SCHEMA: schema });
  const makeStore = (dist: string, options: object) =>
    promisify(execFile)(process.execPath, [
      pathOf('users-application.js'),
      ...[dist, database.url, JSON.stringify(options)],
    ]);
  const contentsOf = (schema: string) =>
    queryOnce(
      database.url,
      `SELECT oid, relname, CASE relkind WHEN 'r' THEN table_to_xml(oid, true, false, '')::text END
       FROM pg_class WHERE relnamespace = '${schema}'::regnamespace ORDER BY oid`,
    );

  async function expectRefused(schema: string, reason: string, commands: string[]) {
    const before = await contentsOf(schema);
    for (const command of commands) {
      const { code, stderr } = await runCli(command.split(' '), { env: envOf(schema) });
      expect(stderr).toContain(`belongs to another application: ${reason}`);
      expect(stderr).toContain('runCli');
      expect(code).toBe(1);
    }
    expect(await contentsOf(schema)).toEqual(before);
  }

  it('refuse one of release 0.1.0, also after that release has added its tables', async () => {
    await makeStore(released, { schema: 'old' });
    await expectRefused('old', "it lacks the service's tables", [
      'projections rebuild accounts --yes',
      'schema drop --yes',
    ]);
    const cli = join(released, 'cli.js');
    expect(await runCli(['schema', 'migrate'], { cli, env: envOf('old') })).toMatchObject({
      code: 0,
    });
    await expectRefused('old', 'its log starts with "bank.account-opened"', ['consumers status']);
  }, 120_000);

  it('refuse one that has a name', async () => {
    await makeStore(pathOf('../../dist'), { schema: 'named', application: 'bank' });
    await expectRefused('named', 'it is named "bank"', ['serve']);
  });
});
