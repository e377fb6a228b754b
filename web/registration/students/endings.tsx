import { type ReactElement, useState } from 'react';
import { path } from '../../kit/api/addresses.js';
import { type Page, useRead } from '../../kit/api/reads.js';
import { formatTime } from '../../kit/display/format.js';
import { Card } from '../../kit/layout/page.js';
import type { Entry } from '../history/sentences.js';

const SHOWN_MS = 14 * 86_400_000;

/** Notes on the seats and places that a student has lately lost without giving them up. */
export function Endings({ studentId }: { studentId: string }): ReactElement | null {
  const key = `rollbook:notes-read:${studentId}`;
  const [readUpTo, setReadUpTo] = useState(() => Number(localStorage.getItem(key)));
  const read = useRead<Page<Entry>>(path`/students/${studentId}/timeline?limit=50`);
  const entries = read.data?.items ?? [];
  const notes = entries.filter(
    (entry) =>
      entry.position > readUpTo &&
      Date.parse(entry.recordedAt) > read.dataUpdatedAt - SHOWN_MS &&
      entry === entries.find(({ course }) => course?.id === entry.course?.id) &&
      noteOn(entry),
  );
  if (notes.length === 0) return null;

  const dismiss = (): void => {
    localStorage.setItem(key, String(notes[0]!.position));
    setReadUpTo(notes[0]!.position);
  };
  return (
    <Card title="What has changed" actions={<button onClick={dismiss}>Mark as read</button>} padded>
      {notes.map((entry) => (
        <p key={entry.position}>
          {noteOn(entry)} <small>{formatTime(entry.occurredAt, entry.timeZone)}</small>
        </p>
      ))}
    </Card>
  );
}

function noteOn({ type, data: { reason }, course }: Entry): string | undefined {
  if (!course || !['student.unsubscribed', 'waitlist.left'].includes(type)) return undefined;
  const name = `${course.name} (${course.id})`;
  if (reason === 'expired') return `The offer of a seat in ${name} expired before it was accepted.`;
  if (reason === 'enrolment_closed')
    return `Enrolment in ${name} closed, and its waitlist with it.`;
  if (reason !== 'course_cancelled') return undefined;
  return `${name} was cancelled, so the ${type === 'waitlist.left' ? 'place in line' : 'seat'} was released.`;
}
