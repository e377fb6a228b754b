import type { ReactElement } from 'react';
import { Callout } from '../../kit/display/states.js';
import type { Course } from '../courses/course.js';
import { formatDeadline, isPast, type Term, useTerm } from '../terms/term.js';

/** What follows from giving up a seat now, beyond losing it. */
export function DropConsequences({ course }: { course: Course }): ReactElement | null {
  const warnings = [recordOf(course, useTerm(course.term))];
  if (course.status === 'closed') {
    warnings.push(
      `Enrolment in ${course.name} has closed, so this is final: it cannot be added again.`,
    );
  }
  const text = warnings.filter(Boolean).join(' ');
  return text ? <Callout tone="warn">{text}</Callout> : null;
}

function recordOf({ name }: Course, term: Term | undefined): string {
  if (!term) return '';
  const { dropUntil, withdrawUntil, endsAt, timeZone } = term;
  if (isPast(endsAt)) return `${term.name} has ended. Only an exception can still change it.`;
  const last = withdrawUntil ?? dropUntil;
  if (last && isPast(last)) {
    return `The last time to give up ${name} was ${formatDeadline(last, timeZone)}. It now takes an exception by the registrar.`;
  }
  if (!dropUntil || !isPast(dropUntil)) return '';
  return `The drop deadline passed on ${formatDeadline(dropUntil, timeZone)}, so the record will show ${name} as withdrawn.`;
}
