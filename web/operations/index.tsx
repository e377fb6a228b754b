import { Activity, CalendarClock, ScrollText, Workflow } from 'lucide-react';
import type { ReactElement } from 'react';
import { Route } from 'react-router';
import type { Section } from '../kit/layout/shell.js';
import { ConsumerPage } from './consumers/consumer-page.js';
import { ConsumersPage } from './consumers/consumers-page.js';
import { EventPage } from './log/event-page.js';
import { LogPage } from './log/log-page.js';
import { TimelinePage } from './log/timeline-page.js';
import { type Glossary, ScheduledPage } from './scheduled-page.js';
import { ThroughputPage } from './throughput-page.js';
import './operations.css';

export { TroubleBanner } from './consumers/trouble.js';
export type { Glossary };

export const OPERATIONS: Section = {
  title: 'Operations',
  links: [
    { to: '/log', label: 'Event log', icon: ScrollText },
    { to: '/consumers', label: 'Consumers', icon: Workflow },
    { to: '/scheduled', label: 'Scheduled commands', icon: CalendarClock },
    { to: '/throughput', label: 'Throughput', icon: Activity },
  ],
};

/** The routes of the operator's pages. An application may lend them its own words. */
export const operationsRoutes = (glossary?: Glossary): ReactElement => (
  <>
    <Route path="log" element={<LogPage />} />
    <Route path="log/events/:event" element={<EventPage />} />
    <Route path="log/tags/:tag" element={<TimelinePage />} />
    <Route path="consumers" element={<ConsumersPage />} />
    <Route path="consumers/:id" element={<ConsumerPage />} />
    <Route path="scheduled" element={<ScheduledPage glossary={glossary} />} />
    <Route path="throughput" element={<ThroughputPage />} />
  </>
);
