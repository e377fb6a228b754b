import type { ReactElement, ReactNode } from 'react';
import { formatNumber } from '../../kit/display/format.js';
import { Facts } from '../../kit/display/values.js';
import { Card } from '../../kit/layout/page.js';
import { Timetable } from '../basket/timetable.js';
import { creditsOf } from '../courses/course.js';
import { describeDates, isPast, type Term, useTerms } from '../terms/term.js';
import { allowanceIn, type Standing } from './standing.js';

interface TermCardsProps {
  standing: Standing;
  actions?: (term: Term) => ReactNode;
}

/** For each term that has not ended: the student's opening time, deadlines, credits and week. */
export function TermCards({ standing, actions }: TermCardsProps): ReactElement {
  const card = (term: Term): ReactElement => {
    const own = allowanceIn(standing, term.termId);
    const dates = { ...term, opensAt: own?.opensAt ?? term.opensAt };
    const limit = own?.maxCredits ?? term.maxCredits;
    const courses = standing.courses.filter((course) => course.term === term.termId);
    const credits = `${formatNumber(creditsOf(courses))}${limit === null ? '' : ` of at most ${formatNumber(limit)}`}`;
    return (
      <Card key={term.termId} title={term.name} actions={actions?.(term)} padded>
        <Facts values={{ ...describeDates(dates), Credits: credits }} across />
        <Timetable courses={courses} />
      </Card>
    );
  };
  return (
    <>
      {useTerms()
        .filter(({ endsAt }) => !isPast(endsAt))
        .map(card)}
    </>
  );
}
