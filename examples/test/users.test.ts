import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { InvalidInput } from 'rollbook-toolkit';
import { Scenario } from 'rollbook-toolkit/testing';
import { RegisterUser, RenameUser, TakeFreeName } from '../src/users/commands.js';
import { NameReleased, UserRegistered, UserRenamed } from '../src/users/events.js';
import { UserName } from '../src/users/user-name.js';
import { NameTaken } from '../src/users/users.js';
import { UsersModule } from '../src/users/users.module.js';

const ada = new UserName('ada');

describe('user names', () => {
  let scenario: Scenario;

  before(async () => {
    scenario = await Scenario.start({
      imports: [UsersModule],
      tenant: 'acme',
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
      .race(new RegisterUser('u1', ada), new RegisterUser('u2', ada))
      .thenCount(1, UserRegistered)
      .thenThrows(NameTaken);
  });

  it('frees the old name on a renaming, and takes the new one', async () => {
    const bo = new UserName('bo');
    await scenario
      .given(new RegisterUser('u1', ada), new RenameUser('u1', bo))
      .when(new RegisterUser('u2', ada))
      .thenEvents(new UserRegistered('u2', ada))
      .when(new RenameUser('u2', bo))
      .thenThrows(NameTaken);
  });

  it('gives the first free name of several, and says which', async () => {
    const [bo, cy] = [new UserName('bo'), new UserName('cy')];
    await scenario
      .given(new RegisterUser('u1', ada), new RegisterUser('u2', bo))
      .when(new TakeFreeName('u2', ['ada', 'cy', 'di']))
      .thenEvents(new NameReleased('u2', bo), new UserRenamed('u2', cy))
      .thenAssert(({ result }) => (result as { name: string }).name === 'cy');
  });

  it('keeps the names of tenants apart', async () => {
    await scenario
      .given(new RegisterUser('u1', ada))
      .as({ tenant: 'zenith' })
      .when(new RegisterUser('u1', ada))
      .thenEvents(new UserRegistered('u1', ada))
      .thenAssert(({ records }) => records.every(({ tenant }) => tenant === 'zenith'));
  });

  it('stores nothing without a tenant', async () => {
    await scenario
      .given()
      .as({ tenant: undefined })
      .when(new RegisterUser('u1', ada))
      .thenThrows('tenant_required')
      .thenEvents();
  });
});
