import { registered, startScenario } from '../../test/support/registrar.js';
import { like, type Scenario } from '../event-sourcing/testing/index.js';
import { Student } from './directory/student.entity.js';
import {
  ChangeStudent,
  EraseStudent,
  RegisterStudent,
  StudentEmailChanged,
  StudentErased,
  StudentRegistered,
  StudentRenamed,
  StudentWelcomed,
  StudentWithdrawn,
  WithdrawStudent,
} from './index.js';

const ADDRESS = 'ada@example.org';
const ada = new RegisterStudent('ada', 'Ada', ADDRESS);
const bobWithHerAddress = new RegisterStudent('bob', 'Bob', ADDRESS.toUpperCase());

describe('students', () => {
  let scenario: Scenario;

  beforeAll(async () => {
    scenario = await startScenario();
  });
  afterAll(() => scenario.close());

  it('are registered once, and welcomed if they have an address', async () => {
    await scenario
      .when(ada)
      .thenEvents(like(StudentRegistered, { email: ADDRESS }), new StudentWelcomed('ada'))
      .thenRows(Student, [{ studentId: 'ada', name: 'Ada', status: 'registered' }])
      .when(ada)
      .thenThrows('student_exists')
      .when(new RegisterStudent('bob', 'Bob'))
      .thenEvents(new StudentRegistered('bob', 'Bob'));
  });

  it.each([
    ['registering', bobWithHerAddress],
    ['a change', new ChangeStudent('cy', 'Cy', 'ADA@example.org')],
  ])('cannot take an address in another letter case by %s', async (_, command) => {
    await scenario
      .given(ada, registered('cy'))
      .when(command)
      .thenThrows('email_taken')
      .thenEvents();
  });

  it('get an address once, however they race for it', async () => {
    await scenario
      .given(registered('cy'))
      .race(ada, bobWithHerAddress, new ChangeStudent('cy', undefined, ADDRESS))
      .thenAssert(({ errors }) => errors.length === 2)
      .thenThrows('email_taken');
  });

  it.each([
    ['changed', new ChangeStudent('ada', undefined, 'lovelace@example.org')],
    ['removed', new ChangeStudent('ada', undefined, null)],
    ['erased', new EraseStudent('ada')],
  ])('free an address that is %s', async (_, freeing) => {
    await scenario.given(ada, freeing).when(bobWithHerAddress).thenContains(StudentRegistered);
  });

  it('record only what a change changes', async () => {
    await scenario
      .given(ada)
      .when(new ChangeStudent('ada', 'Ada', ADDRESS))
      .thenEvents()
      .when(new ChangeStudent('ada', 'Ada King', ADDRESS))
      .thenEvents(new StudentRenamed('ada', 'Ada King'))
      .when(new ChangeStudent('ada', 'Ada King', 'Ada@example.org'))
      .thenEvents(like(StudentEmailChanged, { email: 'Ada@example.org' }));
  });

  it('withdraw once', async () => {
    await scenario
      .given(ada)
      .when(new WithdrawStudent('ada'))
      .thenEvents(new StudentWithdrawn('ada'))
      .thenRows(Student, [{ studentId: 'ada', status: 'withdrawn' }])
      .when(new WithdrawStudent('ada'))
      .thenThrows('student_withdrawn');
  });

  it('are withdrawn by their erasure, which nothing undoes', async () => {
    await scenario
      .given(ada)
      .when(new EraseStudent('ada'))
      .thenEvents(StudentWithdrawn, StudentErased)
      .when(new EraseStudent('ada'))
      .thenEvents()
      .when(new ChangeStudent('ada', 'Ada'))
      .thenThrows('has been erased');
  });

  it.each([new ChangeStudent('ada', 'Ada'), new WithdrawStudent('ada'), new EraseStudent('ada')])(
    'must exist for %o',
    async (command) => {
      await scenario.when(command).thenThrows('student_not_found');
    },
  );
});
