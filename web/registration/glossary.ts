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

const IF_CANCELLED: Record<string, string> = {
  'close-enrolment':
    'Enrolment still closes on time: the deadline belongs to the course. To move it, edit the course or its term.',
  'expire-offer':
    'The offer still runs out on time. To end it sooner, remove the student from the waitlist.',
  'open-enrolment':
    'Enrolment still opens on time. To move the opening, edit the course or its term.',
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
    return commands.map(({ name }, index) => {
      const { studentId, courseId } = payloads[index]!;
      const about = [...named(students, studentId), ...named(courses, courseId)].join(' in ');
      return { about: about || undefined, ifCancelled: IF_CANCELLED[name] };
    });
  },
};
