import { type ReactElement, useState } from 'react';
import { Link } from 'react-router';
import { useFilters } from '../../kit/api/address-state.js';
import { path, withQuery } from '../../kit/api/addresses.js';
import { useLoaded } from '../../kit/api/reads.js';
import { request } from '../../kit/api/request.js';
import { Choice } from '../../kit/controls/field.js';
import { Chart, type Point } from '../../kit/display/chart.js';
import { formatClock, formatNumber, inWords } from '../../kit/display/format.js';
import { Empty, Loaded } from '../../kit/display/states.js';
import { Table } from '../../kit/display/table.js';
import { Card, Page } from '../../kit/layout/page.js';
import { SeatMeter, type Seats } from '../courses/course.js';
import { readNames } from '../glossary.js';
import { RULES } from '../waiver.js';
import { useTerms } from './term.js';

type Ranked = Seats & { courseId: string; name?: string };

interface Figures {
  readonly registrationsPerMinute: number;
  readonly refusals: { rule: string; count: number }[];
  readonly fullestCourses: Ranked[];
  readonly longestLines: Ranked[];
}

const KEPT_MS = 30 * 60_000;

export function OpeningDayPage(): ReactElement {
  const [filters, change] = useFilters();
  const term = filters.get('term') ?? '';
  const terms = useTerms().map(({ termId, name }) => [termId, name] as const);
  // Refusals and the passing minute change the figures without any event.
  const options = { every: 2000, paused: true, steady: true };
  const read = useLoaded(['opening-day', term], (signal) => load(term, signal), options);

  // The server knows only the last minute, so the earlier ones are kept here.
  const [points, setPoints] = useState<Point[]>([]);
  const at = read.dataUpdatedAt;
  if (read.data && at > (points.at(-1)?.at ?? 0)) {
    const kept = points.filter((point) => point.at > at - KEPT_MS);
    setPoints([...kept, { at, value: read.data.registrationsPerMinute }]);
  }

  const choice = terms.length > 0 && (
    <Choice
      label="Rank the courses of"
      options={[['', 'Every term'], ...terms]}
      value={term}
      onChange={(event) => change({ term: event.target.value }, true)}
    />
  );
  return (
    <Page title="Opening day" lead="Registration as it happens." actions={choice}>
      <Loaded read={read}>
        {({ refusals, fullestCourses, longestLines }) => (
          <>
            <div className="halves">
              <Card title="Registrations" padded>
                {points.length > 0 && (
                  <Chart
                    label="Registrations a minute"
                    unit="a minute"
                    points={points}
                    formatAt={formatClock}
                  />
                )}
              </Card>
              <Card title="Refusals by rule" actions={<small>Since this instance started</small>}>
                <Table
                  label="Refusals by rule"
                  rows={refusals}
                  keyOf={({ rule }) => rule}
                  empty={<Empty title="Nobody has been refused" />}
                  columns={[
                    {
                      title: 'Rule',
                      kind: 'main',
                      cell: ({ rule }) => inWords(RULES[rule] ?? rule),
                    },
                    { title: 'Refusals', kind: 'number', cell: ({ count }) => formatNumber(count) },
                  ]}
                />
              </Card>
            </div>
            <div className="halves">
              <Ranking
                title="Fullest courses"
                courses={fullestCourses}
                none="No seat is taken yet"
              />
              <Ranking title="Longest lines" courses={longestLines} none="Nobody is waiting" />
            </div>
          </>
        )}
      </Loaded>
    </Page>
  );
}

async function load(term: string, signal: AbortSignal): Promise<Figures> {
  const figures = await request<Figures>(withQuery('/opening-day', { term }), { signal });
  const ranked = [...figures.fullestCourses, ...figures.longestLines];
  const { courses } = await readNames({ course: ranked.map(({ courseId }) => courseId) }, signal);
  for (const course of ranked) course.name = courses.find(({ id }) => id === course.courseId)?.name;
  return figures;
}

function Ranking({
  title,
  courses,
  none,
}: {
  title: string;
  courses: Ranked[];
  none: string;
}): ReactElement {
  const nameOf = ({ courseId, name }: Ranked): ReactElement => (
    <>
      <Link to={path`/courses/${courseId}`}>{name}</Link>
      <small>{courseId}</small>
    </>
  );
  return (
    <Card title={title}>
      <Table
        label={title}
        rows={courses}
        keyOf={({ courseId }) => courseId}
        empty={<Empty title={none} />}
        columns={[
          { title: 'Course', kind: 'main', cell: nameOf },
          { title: 'Seats', cell: (seats) => <SeatMeter seats={seats} /> },
        ]}
      />
    </Card>
  );
}
