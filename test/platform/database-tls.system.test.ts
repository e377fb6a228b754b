import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { connectToServer } from '../../src/platform/database/server.js';
import { loadSettings } from '../../src/platform/settings/load-settings.js';
import { canStartPostgres, serverWorkspace } from '../support/local-server.js';
import {
  describeWhen,
  findProgram,
  type PrivateServer,
  startPrivateServer,
} from '../support/postgres.js';

const available = canStartPostgres() && findProgram('openssl');

describeWhen(available, 'PostgreSQL and openssl installed', 'TLS with a private CA', () => {
  let folder: string, server: PrivateServer;

  beforeAll(async () => {
    const workspace = serverWorkspace();
    folder = workspace.cwd;
    const certify = (name: string, more = '') => {
      const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`;
      const args = `req -x509 ${key} -out ${name}.pem -subj /CN=${name} ${more}`.trim();
      execFileSync(findProgram('openssl'), args.split(' '), { ...workspace, stdio: 'pipe' });
    };
    certify('ca');
    certify('other-ca');
    certify('localhost', '-CA ca.pem -CAkey ca.key -addext subjectAltName=DNS:localhost');
    server = await startPrivateServer({
      ssl: 'on',
      ssl_cert_file: join(folder, 'localhost.pem'),
      ssl_key_file: join(folder, 'localhost.key'),
    });
  });
  afterAll(async () => {
    await server.stop();
    rmSync(folder, { recursive: true });
  });

  async function isEncrypted(query: string, host = 'localhost') {
    const parameters = query.replace('sslrootcert=', `$&${folder}/`);
    const DATABASE_URL = `postgres://postgres@${host}:${server.port}/postgres?${parameters}`;
    const dataSource = await connectToServer({ type: 'postgres' }, loadSettings({ DATABASE_URL }));
    const asking = dataSource.query('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()');
    return (await asking.finally(() => dataSource.destroy()))[0].ssl;
  }

  it.each([
    ['', false],
    ['sslmode=verify-full&sslrootcert=ca.pem', true],
    ['sslmode=no-verify', true],
  ])('connects with "%s"', async (query, expected) => {
    expect(await isEncrypted(query)).toBe(expected);
  });

  it.each([
    ['sslmode=verify-full', 'localhost'],
    ['sslmode=require', 'localhost'],
    ['sslmode=verify-full&sslrootcert=other-ca.pem', 'localhost'],
    ['sslmode=verify-full&sslrootcert=ca.pem', '127.0.0.1'],
  ])('refuses "%s" at %s for good, and says what to write', async (query, host) => {
    await expect(isEncrypted(query, host)).rejects.toMatchObject({
      message: expect.stringContaining('sslrootcert=/path/to/ca.pem'),
      mayPass: false,
    });
  });
});
