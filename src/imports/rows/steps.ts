import { validateSync } from 'class-validator';
import { DomainError, fieldErrorsOf, InvalidInput } from '../../event-sourcing/index.js';
import type { Step } from '../lane-feeder.js';
import { lettersOf } from '../reading/columns.js';
import { OVERFLOW, type Row } from '../reading/row-reader.js';
import { invalid } from './cells.js';
import { type DateOrder, parseDate } from './dates.js';
import { OTHER_ROLES, STUDENT_ROLES } from './formats.js';
import { type Kind, OCCURRED_AT, type RowContext } from './kinds.js';

/** Where the file was written it may be tomorrow already. */
const AHEAD_MS = 24 * 60 * 60 * 1000;

/** Whether the row is about a teacher, or someone else who is no student. */
export function isSkipped({ values: { role }, overflows }: Row): boolean {
  return role !== undefined && !overflows && OTHER_ROLES.has(lettersOf(role));
}

/** What holds for all rows of one file. */
export interface StepOptions {
  readonly update: boolean;
  readonly dateOrder: DateOrder | undefined;
  readonly now: Date;
  /** The time zone of the row's term, if that is defined. */
  readonly zoneOf: (row: Row) => string | undefined;
}

/** Turns the rows of one file into commands. */
export class Steps implements RowContext {
  readonly update: boolean;

  constructor(
    readonly kind: Kind,
    private readonly options: StepOptions,
  ) {
    this.update = options.update;
  }

  /** Throws `InvalidInput` for a cell that cannot be read. The bus checks the command's fields. */
  of(row: Row): Step {
    if (row.overflows) throw invalid('row', OVERFLOW);
    if (row.mayHoldPassword) {
      throw invalid(
        'row',
        'has fewer cells than the header, so its password may be in another column',
      );
    }
    const { role } = row.values;
    if (role && !STUDENT_ROLES.has(lettersOf(role))) {
      throw invalid('role', 'is not a known one: write student, or teacher to skip the row');
    }
    const command = this.kind.commandOf(row, this);
    const occurredAt = this.kind.dateColumn === OCCURRED_AT ? this.dateOf(row) : undefined;
    if (occurredAt && occurredAt.getTime() > this.options.now.getTime() + AHEAD_MS) {
      throw invalid(OCCURRED_AT, 'is in the future: give the day on which it happened');
    }
    return { command, occurredAt };
  }

  dateOf(row: Row): Date | undefined {
    const { dateColumn = '' } = this.kind;
    const value = row.values[dateColumn];
    if (!value) return undefined;
    return parseDate(value, dateColumn, this.options.dateOrder, this.options.zoneOf(row));
  }

  /** Why the row would be refused before any rule is tried, if it would. */
  faultOf(row: Row): DomainError | undefined {
    try {
      const errors = validateSync(this.of(row).command);
      return errors.length > 0 ? new InvalidInput(fieldErrorsOf(errors)) : undefined;
    } catch (error) {
      if (error instanceof DomainError) return error;
      throw error;
    }
  }
}
