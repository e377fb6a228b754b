import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { PGlite } from '@electric-sql/pglite';
import type { INestApplication } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EventReader, LateTags, pglitePoolOptions, TagNotIndexed } from 'rollbook-toolkit';
import { AppModule } from '../src/app.module.js';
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
    return { status: response.status, body: await response.json() };
  }
  const euros = (cents: string) => ({ cents, currency: 'EUR' });

  before(async () => {
    execFileSync(process.execPath, ['dist/test/first-release.js', folder]);
    pglite = new PGlite(folder);
    const root = AppModule.on({ extra: await pglitePoolOptions(pglite) });
    app = await NestFactory.create(root, httpAdapter(), { logger: ['error'] });
    await app.listen(0, '127.0.0.1');
    await api('/users', { userId: 'u1', name: 'ada' });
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
    await assert.rejects(app.get(EventReader).count([{ tags: ['owner:u1'] }]), TagNotIndexed);
    await app.get(LateTags).index();
    assert.deepEqual((await api('/users/u1/accounts')).body, [
      { accountId: 'old', balance: euros('300') },
      { accountId: 'new', balance: euros('200') },
    ]);
    assert.deepEqual((await api('/users/u1/accounts', undefined, 'zenith')).body, []);
  });

  it('refuses a bad amount, and a request with no tenant', async () => {
    const negative = { from: 'old', to: 'new', amount: euros('-1') };
    assert.equal((await api('/transfers', negative)).status, 400);
    assert.equal((await api('/users/u1/accounts', undefined, '')).status, 403);
  });
});
