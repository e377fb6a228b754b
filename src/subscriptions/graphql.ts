import type { Provider } from '@nestjs/common';
import { CourseFieldsResolver } from './api/course-fields.resolver.js';
import { RegistrationsResolver } from './api/registrations.resolver.js';
import { studentAndCourseOf } from './api/student-and-course.resolver.js';
import { StudentFieldsResolver } from './api/student-fields.resolver.js';
import { SubscriptionsResolver } from './api/subscriptions.resolver.js';
import { CourseSubscription, WaitlistPlaceType } from './api/subscriptions.types.js';
import { WaitlistsResolver } from './api/waitlists.resolver.js';
import { LiveSeats } from './seats/live-seats.js';

export const SUBSCRIPTIONS_RESOLVERS: readonly Provider[] = [
  CourseFieldsResolver,
  LiveSeats,
  RegistrationsResolver,
  StudentFieldsResolver,
  SubscriptionsResolver,
  WaitlistsResolver,
  studentAndCourseOf(CourseSubscription),
  studentAndCourseOf(WaitlistPlaceType),
];
