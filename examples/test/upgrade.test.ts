import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { PGlite } from '@electric-sql/pglite';
import type { INestApplication } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  EventReader,
  LateTags,
  pglitePoolOptions,
  runCli,
  runInContext,
  TagNotIndexed,
} from 'rollbook-toolkit';
import { DataSource } from 'typeorm';
import { AppModule } from '../src/app.module.js';
import { Contact } from '../src/users/contact.js';
import { httpAdapter } from '../src/http-adapter.js';

describe("today's release, over HTTP, on the log of the first", () => {
  const folder = mkdtempSync(join(tmpdir(), 'bank-'));
  let pglite: PGlite;
  let app: INestApplication;

  async function api(path: string, body?: object, tenant = 'acme') {
    const response = await fetch(`${await app.getUrl()}${path}`, {
      method: body ? 'POST' : 'GET',
      headers: { tenant, 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
    return { status: response.status, body: JSON.parse(await response.text()) };
  }
  const euros = (cents: string) => ({ cents, currency: 'EUR' });

  before(async () => {
    execFileSync(process.execPath, ['dist/test/first-release.js', folder]);
    pglite = new PGlite(folder);
    const root = async () => AppModule.on({ extra: await pglitePoolOptions(pglite) });
    assert.equal(
      await runCli({ name: 'bank', module: await root() }, ['tenants', 'adopt', 'acme']),
      0,
    );
    app = await NestFactory.create(await root(), httpAdapter(), { logger: ['error'] });
    await app.listen(0, '127.0.0.1');
    await api('/users', { userId: 'u1', name: 'ada', email: 'ada@example.org' });
    await api('/accounts', { accountId: 'new', ownerId: 'u1', deposit: euros('0') });
  });

  after(async () => {
    await app.close();
    await pglite.close();
    rmSync(folder, { recursive: true });
  });

  it('pays from an account that was opened in the old form', async () => {
    const pay = (cents: string) =>
      api('/transfers', { from: 'old', to: 'new', amount: euros(cents) });
    assert.equal((await pay('501')).status, 409);
    assert.equal((await pay('200')).status, 201);
  });

  it('finds that account by its owner once the tag is indexed', async () => {
    await assert.rejects(
      runInContext({ tenant: 'acme' }, () => app.get(EventReader).count([{ tags: ['owner:u1'] }])),
      TagNotIndexed,
    );
    await app.get(LateTags).index();
    assert.deepEqual((await api('/users/u1/accounts')).body, [
      { accountId: 'old', balance: euros('300') },
      { accountId: 'new', balance: euros('200') },
    ]);
    assert.deepEqual((await api('/users/u1/accounts', undefined, 'zenith')).body, []);
  });

  it('stores a contact with its user, or neither', async () => {
    const user = { userId: 'u2', name: 'ada', email: 'other@example.org' };
    assert.equal((await api('/users', user)).body.code, 'name_taken');
    assert.equal((await api('/users', user, 'zenith')).status, 201);
    const contacts = await app.get(DataSource).manager.find(Contact, { order: { tenant: 'ASC' } });
    assert.deepEqual(
      contacts.map(({ tenant, userId }) => `${tenant} ${userId}`),
      ['acme u1', 'zenith u2'],
    );
  });

  it('refuses a bad amount, and a request with no tenant', async () => {
    const negative = { from: 'old', to: 'new', amount: euros('-1') };
    assert.equal((await api('/transfers', negative)).status, 400);
    assert.equal((await api('/users/u1/accounts', undefined, '')).status, 403);
  });
});
