import { Injectable } from '@nestjs/common';
import { ofType, Saga } from '@nestjs/cqrs';
import { filter, map, type Observable } from 'rxjs';
import { Durable } from '../../event-sourcing/index.js';
import { StudentRegistered } from '../events.js';
import { SendWelcomeMail } from './send-welcome-mail.command.js';
import { wantsMail } from './wants-mail.js';

@Injectable()
export class WelcomeSaga {
  @Saga()
  @Durable('welcome', { events: [StudentRegistered] })
  welcome = (events$: Observable<object>): Observable<SendWelcomeMail> =>
    events$.pipe(
      ofType(StudentRegistered),
      filter((event) => event.mailboxHash !== null && wantsMail(event)),
      map(({ studentId }) => new SendWelcomeMail(studentId)),
    );
}
