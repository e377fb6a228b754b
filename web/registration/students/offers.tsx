import { type ReactElement, useState } from 'react';
import { formatTime } from '../../kit/display/format.js';
import { TimeLeft } from '../../kit/display/values.js';
import type { Course } from '../courses/course.js';
import { Leave, Subscribe, Swap } from './seat-actions.js';
import { type Standing, useStanding } from './standing.js';

interface Offer {
  readonly course: Course;
  readonly expiresAt: string;
}

/** The holds of the student who is signed in, and the seats that are offered to them. */
export function StudentBanner({ studentId }: { studentId: string }): ReactElement {
  const standing = useStanding(studentId).data;
  return (
    <div className="page banner">
      {standing?.holds.map(({ holdId, reason }) => (
        <div key={holdId} className="callout warn" role="status">
          <strong>You have a hold{reason && `: ${reason}`}</strong>
          <p>You can drop courses, but add none until the registrar lifts it.</p>
        </div>
      ))}
      {standing && <Offers standing={standing} />}
    </div>
  );
}

/** An offer that ends keeps its place until the page is left, so that the next one does not move. */
function Offers({ standing }: { standing: Standing }): ReactElement {
  const open = standing.waitlist.flatMap(({ course, expiresAt }) =>
    expiresAt ? { course, expiresAt } : [],
  );
  const [shown, setShown] = useState<Offer[]>(open);
  const among = (offers: Offer[], { course }: Offer): Offer | undefined =>
    offers.find((offer) => offer.course.courseId === course.courseId);
  const added = open.filter((offer) => !among(shown, offer));
  if (added.length > 0) setShown([...shown, ...added]);
  return (
    <>
      {shown.map((offer) => (
        <OfferCard
          key={offer.course.courseId}
          offer={among(open, offer) ?? offer}
          isOpen={among(open, offer) !== undefined}
          standing={standing}
        />
      ))}
    </>
  );
}

function OfferCard(props: { offer: Offer; isOpen: boolean; standing: Standing }): ReactElement {
  const {
    offer: { course, expiresAt },
    isOpen,
    standing,
  } = props;
  const [height, setHeight] = useState<number>();
  const measure = (card: HTMLElement | null): void => {
    if (card && isOpen) setHeight(card.getBoundingClientRect().height);
  };
  const isBooked = standing.courses.some(({ courseId }) => courseId === course.courseId);
  const outcome = isBooked
    ? `You have the seat in ${course.name}`
    : `The offer for ${course.name} has ended`;
  return (
    <section
      ref={measure}
      className={`card attention ${isOpen || isBooked ? 'good' : 'plain'}`}
      style={{ minHeight: isOpen ? undefined : height }}
    >
      <div className="card-head">
        <div>
          <div role="status">
            <h2>{isOpen ? `A seat in ${course.name} is held for you` : outcome}</h2>
          </div>
          {isOpen && (
            <p>
              Accept it by {formatTime(expiresAt, course.timeZone)} (<TimeLeft until={expiresAt} />{' '}
              left), or it goes to the next in line.
            </p>
          )}
        </div>
        {isOpen && (
          <div className="actions">
            <Leave course={course} standing={standing} isOffer />
            <Swap course={course} standing={standing} />
            <Subscribe course={course} standing={standing} isOffer />
          </div>
        )}
      </div>
    </section>
  );
}
