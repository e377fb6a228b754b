import { countOf, formatTime, inWords } from '../../kit/display/format.js';
import type { Course } from '../courses/course.js';
import { formatMeetings } from '../courses/meetings.js';
import { RULES } from '../waiver.js';

type Fields = Partial<Course>;

/** The fields of all events. Which of them an entry has depends on its type. */
interface Data {
  readonly name: string;
  readonly email: string | null;
  readonly capacity: number;
  readonly formerCapacity: number;
  readonly reason: string;
  readonly status?: string;
  readonly expiresAt: string;
  readonly changes: Fields;
  readonly former: Fields;
  readonly rules: string[];
  readonly courseIds: string[];
  readonly termId: string;
  readonly opensAt: string | null;
  readonly maxCredits: number | null;
}

export interface Entry {
  readonly position: number;
  readonly type: string;
  readonly occurredAt: string;
  readonly recordedAt: string;
  readonly actor: string | null;
  readonly username: string | null;
  readonly student: { id: string; name: string } | null;
  readonly course: { id: string; name: string } | null;
  readonly timeZone: string | null;
  readonly data: Data;
}

type Parts = Data & { student: string; course: string; zone: string | null };

const BECAUSE: Record<string, string> = {
  course_cancelled: 'the course was cancelled',
  enrolment_closed: 'enrolment closed',
  student_withdrawn: 'they withdrew',
};

const LABELS: Partial<Record<keyof Course, string>> = {
  opensAt: 'Opening',
  closesAt: 'Closing',
  instructors: 'Number of instructors',
  sectionOf: 'Section of',
  waitlistLimit: 'Waitlist limit',
};

const SENTENCES: Record<string, (parts: Parts) => string> = {
  'course.defined': ({ name, capacity }) => `${name} was added with ${countOf(capacity, 'seat')}`,
  'course.renamed': ({ name }) => `Renamed to ${name}`,
  'course.capacity-changed': ({ formerCapacity, capacity }) =>
    `Capacity ${formerCapacity} → ${capacity}`,
  'course.changed': changesOf,
  'course.enrolment-opened': () => 'Enrolment opened',
  'course.enrolment-closed': () => 'Enrolment closed',
  'course.cancelled': ({ course }) => `${course} was cancelled`,
  'student.registered': ({ name, email }) =>
    `${name} was registered${email ? ` with ${email}` : ''}`,
  'student.renamed': ({ name }) => `Renamed to ${name}`,
  'student.email-changed': ({ email }) =>
    email ? `E-mail address changed to ${email}` : 'E-mail address removed',
  'student.welcomed': () => 'A welcome mail was queued',
  'account.invited': () => 'An invitation to log in was queued',
  'account.invitation-revoked': () => 'The invitation to log in was taken back',
  'student.withdrawn': ({ student }) => `${student} was withdrawn`,
  'student.reinstated': ({ student }) => `${student} was reinstated`,
  'student.erased': () => 'Their personal data was erased',
  'student.hold-placed': ({ reason }) => `A hold was placed: “${reason}”`,
  'student.hold-lifted': () => 'A hold was lifted',
  'student.subscribed': ({ student, course }) => `${student} got a seat in ${course}`,
  'student.unsubscribed': ({ student, course, reason, status }) => {
    const record = status === 'withdrawn' ? ', recorded as withdrawn' : '';
    if (reason === 'dropped') return `${student} dropped ${course}${record}`;
    if (reason === 'swapped') return `${student} swapped ${course} for another course${record}`;
    return `The seat of ${student} in ${course} was released because ${BECAUSE[reason]}${record}`;
  },
  'student.rules-waived': ({ student, rules, courseIds, reason }) =>
    `Waived ${rules.map((rule) => RULES[rule] ?? inWords(rule)).join(' and ')} for ${student} in ${courseIds.join(', ')}: “${reason}”`,
  'term.allowance-set': ({ termId, opensAt, maxCredits, zone }) =>
    `In ${termId}, own opening time: ${opensAt ? formatTime(opensAt, zone) : 'none'}; own credit limit: ${maxCredits ?? 'none'}`,
  'waitlist.joined': ({ student, course }) => `${student} joined the waitlist of ${course}`,
  'waitlist.seat-offered': ({ student, course, expiresAt, zone }) =>
    `${student} was offered a seat in ${course} until ${formatTime(expiresAt, zone)}`,
  'waitlist.left': ({ student, course, reason, status }) => {
    const wasOffer = status === 'offered';
    if (reason === 'expired') return `The offer to ${student} of a seat in ${course} expired`;
    if (reason === 'subscribed' && wasOffer) return `${student} accepted the offer for ${course}`;
    if (reason === 'left' && wasOffer) return `${student} declined the offer for ${course}`;
    if (!BECAUSE[reason]) return `${student} left the waitlist of ${course}`;
    return `The place of ${student} in line for ${course} was released because ${BECAUSE[reason]}`;
  },
};

const ACTORS: Record<string, string> = {
  'admin-token': 'the admin token',
  cli: 'the command line',
  system: 'the system',
};

/** What happened, to whom, with which values, and who did it. */
export function sentenceOf(entry: Entry, ownAccountId: string | null): string {
  const { type, data, student, course, timeZone: zone, actor, username } = entry;
  const parts = { ...data, student: student?.name ?? '', course: course?.name ?? '', zone };
  const what = SENTENCES[type]?.(parts) ?? inWords(type);
  if (actor?.startsWith('account:')) {
    return `${what}, by ${username ?? (actor === `account:${ownAccountId}` ? 'you' : 'the office')}`;
  }
  return `${what}, by ${ACTORS[actor ?? 'system'] ?? actor}`;
}

function changesOf({ changes, former, zone }: Parts): string {
  const show = (fields: Fields, name: keyof Course): string => {
    const { meetings = [], instructors = [] } = fields;
    if (name === 'meetings') return formatMeetings(meetings) || 'none';
    if (name === 'instructors') return String(instructors.length);
    const value = fields[name];
    if (value == null) return 'none';
    return name.endsWith('At') ? formatTime(value, zone) : String(value);
  };
  const describe = (name: keyof Course): string => {
    const before = name in former ? `${show(former, name)} → ` : '';
    return `${LABELS[name] ?? inWords(name)} ${before}${show(changes, name)}`;
  };
  return (Object.keys(changes) as (keyof Course)[]).map(describe).join('; ');
}
