import { createTestDatabase } from '../support/database.js';
import { describeStore } from '../../src/event-sourcing/index.js';
import { startToolkit } from '../support/toolkit.js';
import { useWarnings } from '../support/warnings.js';

const warnings = useWarnings();

it('belongs to the first application with a name, and tells others so', async () => {
  const database = await createTestDatabase();
  const open = async (options: object) => {
    const toolkit = await startToolkit(database.dataSourceOptions, {
      options: { runConsumers: false, preparedStatements: false, ...options },
    });
    return describeStore(toolkit.dataSource, 'rollbook').finally(toolkit.stop);
  };
  try {
    expect(await open({})).toEqual({ application: null, firstEvent: null });
    expect(await open({ application: 'shop' })).toMatchObject({ application: 'shop' });
    await expect(open({ application: 'bank' })).rejects.toThrow(
      'belongs to the application "shop", not to "bank"',
    );
    await expect(open({ strict: true })).rejects.toThrow("Set application: 'shop'");
    warnings.length = 0;
    expect(await open({})).toMatchObject({ application: 'shop' });
    expect(warnings).toContainEqual(expect.stringContaining("Set application: 'shop'"));
  } finally {
    await database.drop();
  }
});
