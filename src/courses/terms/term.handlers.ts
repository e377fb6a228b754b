import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { after, type AppendResult, Clock, EventRepository } from '../../event-sourcing/index.js';
import { requireMatch } from '../../fields/index.js';
import { Course } from '../catalogue/course.entity.js';
import { closingDue, reopeningDue } from '../enrolment/enrolment.js';
import { TermExists, TermNotFound } from '../errors.js';
import { TermChanged, TermDefined } from '../events.js';
import { allTerms, courseState } from '../folds.js';
import { revisionOf } from '../revision.js';
import { ChangeTerm, DefineTerm } from './term.commands.js';
import { hasEnded, isPast, NO_DATES, revised, type TermFields } from './term.js';
import { viewOfTerm } from './term.view.js';

/** Half of the folds that one decision may have. Further courses are left to their deadlines. */
const MOST_COURSES = 5000;

@CommandHandler(DefineTerm)
export class DefineTermHandler implements ICommandHandler<DefineTerm> {
  constructor(private readonly repository: EventRepository) {}

  async execute(command: DefineTerm): Promise<AppendResult> {
    const { termId, name, timeZone } = command;
    const fields = revised({ name, timeZone, ...NO_DATES }, command);
    return this.repository.decide({ terms: allTerms() }, ({ terms }) => {
      if (terms.has(termId)) throw new TermExists(termId);
      return new TermDefined(termId, fields);
    });
  }
}

/**
 * Reopenings, and closings that have come but are not recorded yet, are recorded with the change.
 * Left to the background, a line could outlive a closing that the next change has already undone.
 */
@CommandHandler(ChangeTerm)
export class ChangeTermHandler implements ICommandHandler<ChangeTerm> {
  constructor(
    private readonly repository: EventRepository,
    private readonly clock: Clock,
    @InjectRepository(Course) private readonly courses: Repository<Course>,
  ) {}

  async execute(command: ChangeTerm): Promise<AppendResult> {
    const { termId, ifMatch } = command;
    const courseIds = await this.coursesAffected(command);
    const asked = this.clock.now();
    const courses = after(allTerms(), (terms) => {
      const term = terms.get(termId);
      const hasClosed = term && (isPast(term.addUntil, asked) || hasEnded(term, asked));
      return hasClosed ? courseIds.map((course) => courseState({ course })) : [];
    });
    return this.repository.decide({ terms: allTerms(), courses }, (states, { now }) => {
      const term = states.terms.get(termId);
      if (!term) throw new TermNotFound(termId);
      requireMatch(ifMatch, viewOfTerm(term).etag, `Term "${termId}"`);
      const revision = revisionOf<TermFields>(term, revised(term, command));
      if (!revision) return [];
      const changed = { ...term, ...revision.changes };
      const windows = courseIds.flatMap((courseId, index) => {
        const course = states.courses[index];
        if (!course) return [];
        const [closing] = closingDue(courseId, course, term, now);
        if (!closing) return reopeningDue(courseId, course, changed, now);
        const closed = { ...course, ended: 'closed', closedFor: closing.closesAt } as const;
        return [closing, ...reopeningDue(courseId, closed, changed, now)];
      });
      return [...windows, new TermChanged(termId, revision.changes, revision.former)];
    });
  }

  private async coursesAffected({ termId, addUntil, endsAt }: ChangeTerm): Promise<string[]> {
    if (addUntil === undefined && endsAt === undefined) return [];
    const rows = await this.courses.find({
      select: { courseId: true, ended: true },
      where: { term: termId },
      order: { ended: { direction: 'DESC', nulls: 'FIRST' }, courseId: 'ASC' },
      take: MOST_COURSES,
    });
    return rows.map(({ courseId }) => courseId);
  }
}
