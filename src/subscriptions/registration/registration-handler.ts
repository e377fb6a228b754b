import { Injectable } from '@nestjs/common';
import { type AppendResult, currentContext, EventRepository } from '../../event-sourcing/index.js';
import { Settings } from '../../platform/index.js';
import { register, type Registration, registrationFolds } from './registration.js';

/** The base of each handler whose command is a registration, so that all obey the same rules. */
@Injectable()
export abstract class RegistrationHandler {
  constructor(
    private readonly repository: EventRepository,
    private readonly settings: Settings,
  ) {}

  protected register(registration: Registration): Promise<AppendResult> {
    const { occurredAt } = currentContext();
    const maxCourses = this.settings.maxCoursesPerStudent;
    return this.repository.decide(registrationFolds(registration), (states, { now }) =>
      register(registration, states, { now, occurredAt, maxCourses }),
    );
  }
}
