import {
  SeatOffered,
  StudentSubscribed,
  StudentUnsubscribed,
  type WaitlistLeft,
} from '../subscriptions/index.js';
import type { Letter } from './student-mailer.js';

export type CourseNews = StudentSubscribed | SeatOffered | StudentUnsubscribed | WaitlistLeft;

export const WELCOME: Letter = {
  subject: 'Welcome to Rollbook',
  body: 'You are registered, and can now subscribe to courses.',
};

export function letterAbout(event: CourseNews, course: string): Letter {
  if (event instanceof StudentSubscribed) {
    return { subject: `Subscribed: ${course}`, body: `You have a seat in ${course}.` };
  }
  if (event instanceof SeatOffered) {
    const until = new Date(event.expiresAt).toUTCString();
    return {
      subject: `Seat offered: ${course}`,
      body: `A seat in ${course} is held for you until ${until}.\nSubscribe to accept it, or leave the waitlist to pass it on.`,
    };
  }
  const lost = event instanceof StudentUnsubscribed ? 'seat' : 'place on its waitlist';
  return {
    subject: `Course cancelled: ${course}`,
    body: `${course} is cancelled, and your ${lost} has been released.`,
  };
}
