import {
  allTerms,
  type CourseDetails,
  type CourseState,
  courseState,
  NO_DETAILS,
  type Terms,
} from '../../courses/index.js';
import { after, type BoundFold, type DependentFolds } from '../../event-sourcing/index.js';
import { requireRegistered, StudentNotFound } from '../../students/index.js';
import { StudentCourseLimit } from '../errors.js';
import { RulesWaived, type WaivableRule } from '../events.js';
import { allowanceIn, type Seating, seating, type Timetable, timetable } from '../folds.js';
import { type Moment, type Place, placeIn } from '../place.js';
import { checkEligibility, drop, type Enforce, takeSeat } from '../rules.js';
import { type Load, LOAD_RULES } from './load-rules.js';

/** A change to one student's courses. Subscribing, dropping and swapping are small ones. */
export interface Registration {
  readonly studentId: string;
  readonly add: readonly string[];
  readonly drop: readonly string[];
  readonly isSwap?: boolean;
  readonly waiver?: {
    readonly rules: readonly WaivableRule[];
    readonly reason: string;
    readonly by: string | null;
  };
}

interface States {
  readonly student: Timetable;
  readonly terms: Terms;
  /** The courses to drop, and then those to add. */
  readonly courses: readonly (Seating | null)[];
  /** The course of each held seat. It is read only where a rule could refuse for it. */
  readonly held: readonly (CourseState | null)[] | undefined;
}

export function registrationFolds({ studentId, add, drop }: Registration): {
  student: BoundFold<Timetable>;
  terms: BoundFold<Terms>;
  courses: BoundFold<Seating | null>[];
  held: DependentFolds<States['held']>;
} {
  const student = timetable({ student: studentId });
  const courses = [...drop, ...add].map((course) => seating({ course }));
  const held = after(courses, (states) =>
    states.some((course) => course && bearsOnOthers(course.details))
      ? after(student, ({ held }) => held.map(({ courseId }) => courseState({ course: courseId })))
      : undefined,
  );
  return { student, terms: allTerms(), courses, held };
}

/** All of the change, or the first refusal that is not waived. */
export function register(
  registration: Registration,
  states: States,
  context: Moment & { readonly maxCourses: number },
): object[] {
  const { studentId, isSwap, waiver } = registration;
  const { student, terms, courses } = states;
  if (student.standing === 'unknown') throw new StudentNotFound(studentId);
  if (registration.add.length > 0) requireRegistered(studentId, student.standing);

  const waived: WaivableRule[] = [];
  const enforce: Enforce = (refusal) => {
    if (!refusal) return;
    const rule = waiver?.rules.find((code) => code === refusal.code);
    if (!rule) throw refusal;
    if (!waived.includes(rule)) waived.push(rule);
  };

  const changes: object[] = [];
  const courseIds = [...registration.drop, ...registration.add];
  const places = courseIds.map((courseId, index) => {
    const parties = { student, terms, course: courses[index] ?? null };
    const place = placeIn(studentId, courseId, parties, context);
    if (index >= registration.drop.length) checkEligibility(place, enforce);
    else changes.push(drop(place, enforce, isSwap ? 'swapped' : 'dropped'));
    return place;
  });
  const added = places.slice(registration.drop.length);
  for (const term of new Set(places.map(({ course }) => course.term))) {
    const load = loadOf(term, registration, added, states, context.maxCourses);
    if (isSwap) requireRoomToSwap(load, terms);
    for (const rule of LOAD_RULES) enforce(rule(load));
  }
  for (const place of added) changes.push(...takeSeat(place, enforce, context.now));

  if (!waiver || waived.length === 0) return changes;
  return [new RulesWaived(studentId, courseIds, waived, waiver.reason, waiver.by), ...changes];
}

function bearsOnOthers({ credits, meetings, sectionOf, requires }: CourseDetails): boolean {
  return !!credits || meetings.length > 0 || sectionOf !== null || requires !== null;
}

function loadOf(
  term: string | null,
  { studentId, drop }: Registration,
  places: readonly Place[],
  { student, terms, held }: States,
  maxCourses: number,
): Load {
  const before = student.held
    .map((seat, index) => ({
      courseId: seat.courseId,
      term: seat.term,
      details: held?.[index]?.details ?? NO_DETAILS,
    }))
    .filter((seat) => seat.term === term);
  const added = places
    .filter(({ course }) => course.term === term)
    .map(({ courseId, course }) => ({ courseId, term, details: course.details }));
  const after = before.filter(({ courseId }) => !drop.includes(courseId)).concat(added);
  const ofTerm = term === null ? undefined : terms.get(term);
  const maxCredits = allowanceIn(term, student)?.maxCredits ?? ofTerm?.maxCredits ?? null;
  return { studentId, term, before, after, added, maxCourses, maxCredits };
}

/** Outside a defined term, a student who is over the limit of courses must drop before a swap. */
function requireRoomToSwap(
  { studentId, term, after, added, maxCourses }: Load,
  terms: Terms,
): void {
  if (!added[0] || after.length <= maxCourses || (term !== null && terms.has(term))) return;
  throw new StudentCourseLimit(studentId, added[0].courseId, term, maxCourses);
}
