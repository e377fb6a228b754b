import { BUILT_IN, OF_EXTENSIONS } from './fixtures/column-types.js';
import { expectSameAsTypeOrm, SEED } from './fixtures/differential.js';

it('stores what plain TypeORM stores on a server, with the types of its extensions too', async () => {
  await expectSameAsTypeOrm([...OF_EXTENSIONS, ...BUILT_IN], SEED + 1, 'Pacific/Chatham');
}, 180_000);
