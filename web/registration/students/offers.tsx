import type { ReactElement } from 'react';
import { formatTime } from '../../kit/display/format.js';
import { TimeLeft } from '../../kit/display/values.js';
import { Leave, Subscribe, Swap } from './seat-actions.js';
import type { Standing } from './standing.js';

/** The seats that are held for the student who is signed in, each with its deadline. */
export function Offers({ standing }: { standing: Standing }): ReactElement {
  return (
    <>
      {standing.waitlist.map(
        ({ course, expiresAt }) =>
          expiresAt && (
            <section key={course.courseId} className="card attention good">
              <div className="card-head">
                <div>
                  <div role="status">
                    <h2>A seat in {course.name} is held for you</h2>
                  </div>
                  <p>
                    Accept it by {formatTime(expiresAt)} (<TimeLeft until={expiresAt} /> left), or
                    it goes to the next in line.
                  </p>
                </div>
                <div className="actions">
                  <Leave course={course} standing={standing} isOffer />
                  <Swap course={course} standing={standing} />
                  <Subscribe course={course} standing={standing} isOffer />
                </div>
              </div>
            </section>
          ),
      )}
    </>
  );
}
