import { NoteLeft } from './fixtures/hostel.js';
import { useHostel } from './fixtures/start-hostel.js';

const hostel = useHostel();

it('lets inline code undo a nested transaction that did not use the store', async () => {
  hostel.hook.run = (_, { manager }) =>
    manager.transaction((nested) => nested.query('SELECT 1 / 0')).catch(() => undefined);

  const { position } = await hostel.store.append(new NoteLeft('kept'));

  expect(await hostel.store.head()).toBe(position);
});
