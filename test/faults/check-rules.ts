import type { LoggedEvent } from './check-log.js';
import { COURSE_LIMIT } from './cluster.js';

// The registrar's rules, stated again: a check that used the service's folds would share their faults.
class Student {
  withdrawn = false;
  welcomed = false;
  readonly seats = new Set<string>();
  constructor(readonly mailbox: string | null) {}
}

class Course {
  capacity: number;
  readonly opensAt: number;
  readonly closesAt: number;
  opened = false;
  closed = false;
  cancelled = false;
  readonly seated = new Set<string>();
  readonly waiting = new Set<string>();
  /** When each offer runs out. */
  readonly offers = new Map<string, number>();
  /** Who has just given up an offer for its seat. */
  accepting: string | undefined;

  constructor({ capacity, opensAt, closesAt }: LoggedEvent['data']) {
    this.capacity = capacity;
    this.opensAt = opensAt ? Date.parse(opensAt) : -Infinity;
    this.closesAt = closesAt ? Date.parse(closesAt) : Infinity;
  }

  get unpromised() {
    return this.capacity - this.seated.size - this.offers.size;
  }

  isOpen(now: number) {
    return !this.cancelled && !this.closed && now >= this.opensAt && now < this.closesAt;
  }
}

/** Replays the log, and tells which rules were broken and what the sagas left undone. */
export class Register {
  readonly broken: string[] = [];
  readonly students = new Map<string, Student>();
  readonly #courses = new Map<string, Course>();
  readonly #mailboxes = new Set<string | null>();

  constructor(log: LoggedEvent[]) {
    for (const event of log) {
      this.#apply(event, (holds, rule) => {
        if (!holds) this.broken.push(`${event.type} at ${event.position} needs ${rule}.`);
      });
    }
  }

  *unfinished() {
    for (const [id, { withdrawn, welcomed, mailbox, seats }] of this.students) {
      if (withdrawn && seats.size > 0) yield `${id} has withdrawn and holds a seat.`;
      if (!withdrawn && mailbox && !welcomed) yield `${id} was never welcomed.`;
    }
    for (const [id, course] of this.#courses) {
      const { cancelled, closed, opened, waiting } = course;
      if (course.offers.size > 0) yield `An offer of ${id} never ended.`;
      if (cancelled && course.seated.size > 0) yield `${id} is cancelled and has students.`;
      if (!cancelled && !closed && course.closesAt < Infinity) yield `${id} never closed.`;
      if (!cancelled && !closed && !opened && course.opensAt > 0) yield `${id} never opened.`;
      if (waiting.size > 0 && (cancelled || closed)) yield `${id} has ended and has a line.`;
      if (waiting.size > 0 && course.unpromised > 0) yield `A seat of ${id} was never offered.`;
      for (const studentId of waiting) {
        if (this.students.get(studentId)?.withdrawn) yield `${studentId} has withdrawn and waits.`;
      }
    }
  }

  #apply({ type, data, at }: LoggedEvent, need: (holds: unknown, rule: string) => void) {
    const { studentId, courseId } = data;
    const now = at.getTime();
    if (type === 'student.registered') {
      need(!this.students.has(studentId), 'a new id');
      need(!data.mailboxHash || !this.#mailboxes.has(data.mailboxHash), 'a free address');
      this.#mailboxes.add(data.mailboxHash);
      return void this.students.set(studentId, new Student(data.mailboxHash));
    }
    if (type === 'course.defined') {
      need(!this.#courses.has(courseId), 'a new id');
      return void this.#courses.set(courseId, new Course(data));
    }
    const student = this.students.get(studentId)!;
    const course = this.#courses.get(courseId)!;
    if ((studentId && !student) || (courseId && !course)) return need(false, 'known ids');
    const once = <Flag extends string>(owner: Record<NoInfer<Flag>, boolean>, flag: Flag) => {
      need(!owner[flag], 'to be the first');
      owner[flag] = true;
    };
    const needAdmission = () => {
      need(!student.withdrawn && course.isOpen(now), 'a registered student and an open course');
      need(!course.seated.has(studentId), 'a student with no seat');
      need(!course.waiting.has(studentId) && !course.offers.has(studentId), 'no place in line');
    };

    switch (type) {
      case 'student.welcomed':
        return once(student, 'welcomed');
      case 'student.withdrawn':
        return once(student, 'withdrawn');
      case 'student.erased':
        need(student.withdrawn, 'a withdrawal');
        return void this.#mailboxes.delete(student.mailbox);
      case 'course.cancelled':
        return once(course, 'cancelled');
      case 'course.enrolment-opened':
        need(now >= course.opensAt, 'its time');
        return once(course, 'opened');
      case 'course.enrolment-closed':
        need(now >= course.closesAt, 'its time');
        return once(course, 'closed');
      case 'course.capacity-changed':
        need(!course.cancelled && data.formerCapacity === course.capacity, 'the former capacity');
        return void (course.capacity = data.capacity);
      case 'student.subscribed':
        needAdmission();
        need(student.seats.size < COURSE_LIMIT, 'a student under the limit');
        need(course.accepting === studentId || course.unpromised > course.waiting.size, 'a seat');
        course.accepting = undefined;
        student.seats.add(courseId);
        return void course.seated.add(studentId);
      case 'student.unsubscribed':
        student.seats.delete(courseId);
        return need(course.seated.delete(studentId), 'a subscription');
      case 'waitlist.joined':
        needAdmission();
        need(course.unpromised <= course.waiting.size, 'a full course');
        return void course.waiting.add(studentId);
      case 'waitlist.seat-offered':
        needFirstInLine(course, studentId, need);
        need(!student.withdrawn && course.isOpen(now), 'a registered student and an open course');
        return void course.offers.set(studentId, Date.parse(data.expiresAt));
      case 'waitlist.left': {
        if (data.status === 'waiting') return need(course.waiting.delete(studentId), 'a place');
        const runOut = now >= (course.offers.get(studentId) ?? 0);
        if (data.reason === 'expired') need(runOut, 'an offer that has run out');
        if (data.reason === 'subscribed') need(!runOut, 'an offer that stands');
        if (data.reason === 'subscribed') course.accepting = studentId;
        return need(course.offers.delete(studentId), 'an offer');
      }
      default:
        need(false, 'a command that records it');
    }
  }
}

function needFirstInLine(course: Course, id: string, need: (holds: unknown, rule: string) => void) {
  const [first] = course.waiting;
  need(first === id && course.unpromised > 0, 'a seat, and the first in line');
  course.waiting.delete(id);
}
