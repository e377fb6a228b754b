import { course, inMs, registered, seated, startScenario } from '../../test/support/registrar.js';
import type { Scenario } from '../event-sourcing/testing/index.js';
import { Course } from './catalogue/course.entity.js';
import {
  CancelCourse,
  ChangeCourseCapacity,
  CourseCancelled,
  CourseCapacityChanged,
  CourseDefined,
  CourseRenamed,
  DefineCourse,
  EnrolmentClosed,
  EnrolmentOpened,
  RenameCourse,
} from './index.js';

const [opensAt, closesAt] = [inMs(1_000).toISOString(), inMs(2_000).toISOString()];
const changes = [
  new RenameCourse('maths', 'Algebra'),
  new ChangeCourseCapacity('maths', 2),
  new CancelCourse('maths'),
];

describe('courses', () => {
  let scenario: Scenario;

  beforeAll(async () => {
    scenario = await startScenario();
  });
  afterAll(() => scenario.close());

  it('are defined once, however the definitions race', async () => {
    await scenario
      .race(new DefineCourse('maths', 'Maths', 30), new DefineCourse('maths', 'Algebra', 5))
      .thenEvents(CourseDefined)
      .thenThrows('course_exists');
  });

  it.each([0, -1, 1.5])('cannot have a capacity of %d', async (capacity) => {
    await scenario
      .when(new DefineCourse('maths', 'Maths', capacity))
      .thenThrows('capacity')
      .given(course())
      .when(new ChangeCourseCapacity('maths', capacity))
      .thenThrows('capacity')
      .thenEvents();
  });

  it.each(changes)('must exist for %o', async (command) => {
    await scenario.when(command).thenThrows('course_not_found');
  });

  it('record a name only if it is new', async () => {
    await scenario
      .given(course())
      .when(new RenameCourse('maths', 'Algebra'))
      .thenEvents(new CourseRenamed('maths', 'Algebra'))
      .thenRows(Course, [{ courseId: 'maths', name: 'Algebra' }])
      .when(new RenameCourse('maths', 'Algebra'))
      .thenEvents();
  });

  it('evict nobody when their capacity is lowered, and refuse the same capacity', async () => {
    await scenario
      .given(registered('ada', 'bob'), course({ capacity: 2 }), seated('ada'), seated('bob'))
      .when(new ChangeCourseCapacity('maths', 1))
      .thenEvents(new CourseCapacityChanged('maths', 1, 2))
      .when(new ChangeCourseCapacity('maths', 1))
      .thenThrows('capacity_unchanged');
  });

  it.each(changes.slice(1))('once cancelled, refuse %o', async (command) => {
    await scenario
      .given(course(), new CancelCourse('maths'))
      .when(command)
      .thenThrows('course_cancelled');
  });

  it('refuse a window that closes as it opens', async () => {
    await scenario
      .when(new DefineCourse('maths', 'Maths', 1, null, { opensAt, closesAt: opensAt }))
      .thenThrows('closesAt must be after opensAt');
  });

  it('open and close by the clock', async () => {
    await scenario
      .given(course({ opensAt, closesAt }))
      .when(({ clock }) => clock.advance({ milliseconds: 999 }))
      .thenEvents()
      .when(({ clock }) => clock.advance({ days: 1 }))
      .thenEvents(new EnrolmentOpened('maths'), new EnrolmentClosed('maths'));
  });

  it('neither open nor close once cancelled', async () => {
    await scenario
      .given(course({ opensAt, closesAt }))
      .when(new CancelCourse('maths'), ({ clock }) => clock.advance({ days: 1 }))
      .thenEvents(new CourseCancelled('maths'));
  });
});
