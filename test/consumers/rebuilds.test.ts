import { createEmbeddedDatabase } from '../support/database.js';
import { readings, Total, totals, useMeters } from './fixtures/meters.js';
import { LIVE, tablesOf } from './fixtures/totals-tables.js';

describe('a rebuild on the embedded database', () => {
  const meters = useMeters(createEmbeddedDatabase);

  it('mends the rows that verify finds different, as often as it is run', async () => {
    const app = await meters.start([totals({ inline: true })]);
    await app.store.append(readings(30, 3));
    await app.dataSource.getRepository(Total).update('m1', { sum: -1 });
    await app.dataSource.getRepository(Total).delete('m2');
    const damaged = await app.totals();

    expect(await app.rebuilds.verify('totals')).toMatchObject({
      identical: false,
      tables: [
        { differing: 2, rows: [{ live: { sum: -1 }, rebuilt: { sum: 145 } }, { live: null }] },
      ],
    });
    expect(await app.totals()).toEqual(damaged);

    await app.rebuilds.rebuild('totals');
    await app.rebuilds.rebuild('totals');
    await app.store.append(readings(3, 3));
    expect(await app.totals()).toEqual(await app.expected());
    expect(await app.rebuilds.verify('totals')).toMatchObject({ identical: true, position: 33 });
    expect(await tablesOf(app)).toEqual(LIVE);
  });
});
