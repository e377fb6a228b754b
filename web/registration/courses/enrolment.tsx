import type { ReactElement } from 'react';
import { path } from '../../kit/api/addresses.js';
import { useAll } from '../../kit/api/reads.js';
import { Chart } from '../../kit/display/chart.js';
import { formatDay } from '../../kit/display/format.js';
import { Empty, Loaded } from '../../kit/display/states.js';
import { Card } from '../../kit/layout/page.js';

const DAY_MS = 86_400_000;

export function Enrolment({ courseId }: { courseId: string }): ReactElement {
  const address = path`/courses/${courseId}/enrolment`;
  const read = useAll<{ day: string; enrolled: number }>(address);
  return (
    <Card title="Enrolment over time" padded>
      <Loaded read={read}>
        {(days) => {
          const points = days.map(({ day, enrolled }) => ({
            at: Date.parse(day),
            value: enrolled,
          }));
          if (!points[0]) return <Empty title="Nobody has subscribed yet" />;
          const eve = { at: points[0].at - DAY_MS, value: 0 };
          return (
            <Chart
              label="Enrolment by day"
              unit="enrolled"
              points={[eve, ...points]}
              formatAt={formatDay}
              stepped
            />
          );
        }}
      </Loaded>
    </Card>
  );
}
