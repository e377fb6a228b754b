import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { EventStore, InvalidInput } from 'rollbook-toolkit';
import { Scenario } from 'rollbook-toolkit/testing';
import { TenantPlugin } from '../src/tenancy/tenant.plugin.js';
import { RegisterUser, RenameUser } from '../src/users/commands.js';
import { UserRegistered } from '../src/users/events.js';
import { UserName } from '../src/users/user-name.js';
import { NameTaken } from '../src/users/users.js';
import { UsersModule } from '../src/users/users.module.js';
import { at } from './steps.js';

const ada = new UserName('ada');

describe('user names', () => {
  let scenario: Scenario;

  before(async () => {
    scenario = await Scenario.start({
      imports: [UsersModule],
      providers: [TenantPlugin],
      eventSourcing: { strict: true },
    });
  });
  after(() => scenario.close());

  it('refuses a name of the wrong form', () => {
    assert.throws(() => new UserName('Ada L.'), InvalidInput);
  });

  it('gives a name to one of two who ask at once', async () => {
    await scenario
      .given()
      .race(at('acme', new RegisterUser('u1', ada)), at('acme', new RegisterUser('u2', ada)))
      .thenCount(1, UserRegistered)
      .thenThrows(NameTaken);
  });

  it('frees the old name on a renaming, and takes the new one', async () => {
    const bo = new UserName('bo');
    await scenario
      .given(at('acme', new RegisterUser('u1', ada), new RenameUser('u1', bo)))
      .when(at('acme', new RegisterUser('u2', ada)))
      .thenEvents(new UserRegistered('u2', ada))
      .when(at('acme', new RenameUser('u2', bo)))
      .thenThrows(NameTaken);
  });

  it('keeps the names of tenants apart, by a tag', async () => {
    await scenario
      .given(at('acme', new RegisterUser('u1', ada)))
      .when(at('zenith', new RegisterUser('u1', ada)))
      .thenEvents(new UserRegistered('u1', ada))
      .thenAssert(({ records }) => records.every(({ tags }) => tags.includes('tenant:zenith')));
  });

  it('stores nothing without a tenant', async () => {
    await scenario
      .when(() => scenario.get(EventStore).append(new UserRegistered('u1', ada)))
      .thenThrows('tenant_required')
      .thenEvents();
  });
});
