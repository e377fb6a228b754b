import { DataSource } from 'typeorm';
import { BUILT_IN, OF_EXTENSIONS } from './fixtures/column-types.js';
import { expectSameAsTypeOrm, SEED } from './fixtures/differential.js';

it('stores what plain TypeORM stores, in any batches and in a rebuild', async () => {
  // The system test takes them all.
  const some = BUILT_IN.filter((_, index) => index % 4 === SEED % 4);
  await expectSameAsTypeOrm(some, SEED, 'America/St_Johns');
});

it('tries every type of TypeORM but those of PostGIS and pgvector', () => {
  const tried = [...BUILT_IN, ...OF_EXTENSIONS].map(({ options }) => options.type);
  const { supportedDataTypes } = new DataSource({ type: 'postgres' }).driver;

  expect(supportedDataTypes.filter((type) => !tried.includes(type))).toEqual([
    'geometry',
    'geography',
    'vector',
    'halfvec',
  ]);
});
