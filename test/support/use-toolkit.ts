import { createTestDatabase, type TestDatabase } from './database.js';
import { startToolkit, type Toolkit, type ToolkitSetup } from './toolkit.js';

/** One toolkit on a database of its own for the enclosing suite. Its fields are set before the first test. */
export function useToolkit(setup?: ToolkitSetup) {
  const toolkit = {} as Toolkit & { database: TestDatabase };
  beforeAll(async () => {
    toolkit.database = await createTestDatabase();
    Object.assign(toolkit, await startToolkit(toolkit.database.dataSourceOptions, setup));
  });
  afterAll(async () => {
    await toolkit.stop();
    await toolkit.database.drop();
  });
  return toolkit;
}
