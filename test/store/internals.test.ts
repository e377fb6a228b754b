import { createRequire } from 'node:module';
import { jest } from '@jest/globals';
import pg from 'pg';
import { checkInternals } from '../../src/event-sourcing/database/internals/check-internals.js';
import { createEmbeddedDatabase } from '../support/database.js';
import { startHostel, useCleanUp } from './fixtures/start-hostel.js';

const keep = useCleanUp();

it('runs applications in turn on one PGlite, and refuses a pg that has changed', async () => {
  const { dataSourceOptions } = keep(await createEmbeddedDatabase());
  const first = await startHostel(dataSourceOptions);
  const room = await first.openRoom(2);
  await first.book(room, 'ada');
  await first.stop();

  const second = keep(await startHostel(dataSourceOptions));
  await second.book(room, 'bob');
  await second.expectRoom(room, { guests: 2, free: 0 });

  const { version } = createRequire(import.meta.url)('pg/package.json');
  const changed = jest.replaceProperty(pg as any, 'utils', {});
  expect(() => checkInternals(second.dataSource)).toThrow(
    `cannot work with pg ${version}, in which this has changed: utils.prepareValue.`,
  );
  changed.restore();
});
