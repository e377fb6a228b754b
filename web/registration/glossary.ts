import { withQuery } from '../kit/api/addresses.js';
import type { Page } from '../kit/api/reads.js';
import { request } from '../kit/api/request.js';
import type { Glossary } from '../operations/index.js';

type Ids = Partial<Record<'studentId' | 'courseId', string>>;
type Names = Record<'students' | 'courses', { id: string; name: string }[]>;

/** The names of the students and courses with these ids. */
export function readNames(
  ids: { student?: string[]; course: string[] },
  signal: AbortSignal,
): Promise<Names> {
  return request(withQuery('/names', ids), { signal });
}

/** Rules rest on these, so the service lets one be cancelled only once it has failed. */
const WHILE_WAITING: Record<string, string> = {
  'close-enrolment':
    'Enrolment still closes on time. To move the deadline, edit the course or its term.',
  'expire-offer':
    'The offer still runs out on time. To end it sooner, remove the student from the waitlist.',
  'offer-seats': 'The free seats are still offered to those who wait.',
  'release-place': 'The seat or place in line is still released.',
};

const IF_CANCELLED: Record<string, string> = {
  'close-enrolment':
    'Nobody can add the course after its deadline, but its waitlist is not cleared.',
  'expire-offer': 'The seat stays held until someone removes the student from the waitlist.',
  'offer-seats': 'Those who wait get no offer until the next change in this course.',
  'open-enrolment': 'Enrolment still opens on time, but its history will not say so.',
  'release-place': 'The student keeps this seat or place in line until someone removes them.',
  'send-welcome-mail': 'The student gets no welcome mail.',
};

/** Puts the names of students and courses to the operator's stored commands. */
export const GLOSSARY: Glossary = {
  async idsFor(q, signal) {
    const search = (list: string): Promise<Page<Ids>> =>
      request(withQuery(list, { q, limit: 20 }), { signal });
    const pages = await Promise.all([search('/students'), search('/courses')]);
    return pages.flatMap(({ items }) =>
      items.flatMap((item) => item.studentId ?? item.courseId ?? []),
    );
  },

  async explain(commands, signal) {
    const payloads = commands.map(({ payload }) => payload as Ids);
    const idsOf = (field: keyof Ids): string[] => [
      ...new Set(payloads.flatMap((payload) => payload[field] ?? [])),
    ];
    const ids = { student: idsOf('studentId'), course: idsOf('courseId') };
    const { students, courses } = await readNames(ids, signal);
    const named = (list: Names['courses'], wanted?: string): string[] =>
      list.filter(({ id }) => id === wanted).map(({ id, name }) => `${name} (${id})`);
    return commands.map(({ name, status }, index) => {
      const { studentId, courseId } = payloads[index]!;
      const about = [...named(students, studentId), ...named(courses, courseId)].join(' in ');
      const kept = status === 'scheduled' && WHILE_WAITING[name];
      const ifCancelled = kept
        ? `The service will refuse this, since a rule rests on it. ${kept}`
        : IF_CANCELLED[name];
      return { about: about || undefined, ifCancelled };
    });
  },
};
