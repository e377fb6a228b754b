import { createEmbeddedDatabase } from '../support/database.js';
import { startHostel, useCleanUp } from './fixtures/start-hostel.js';
import { expectRushToWork } from './fixtures/rush.js';

const keep = useCleanUp();

describe('on PGlite', () => {
  it('a rush keeps the rules', async () => {
    const { dataSourceOptions } = keep(await createEmbeddedDatabase());
    await expectRushToWork([keep(await startHostel(dataSourceOptions))]);
  });
});
