import { Injectable } from '@nestjs/common';
import { EventsHandler, type IEventHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { IsNull, LessThan, Not, Repository } from 'typeorm';
import { Clock, EventReader, Inline } from '../../event-sourcing/index.js';
import { contended } from '../../platform/index.js';
import { StudentErased } from '../../students/index.js';
import type { ImportReport } from '../import-file/report.js';
import { type ImportDetails, PastImport } from './past-import.entity.js';

/** How long the warnings and refused rows of an import are kept. */
export const DETAILS_KEPT_DAYS = 30;
const DAY_MS = 86_400_000;
const HEARTBEAT_MS = 10_000;

type About = Pick<PastImport, 'lane' | 'kind' | 'fileName' | 'actor'>;
type Work = () => Promise<{ report: ImportReport; details: ImportDetails | null }>;

/** A process that was killed could not say that its import stopped. */
export function statusOf({ status, updatedAt }: PastImport, now: Date): PastImport['status'] {
  const isSilent = now.getTime() - updatedAt.getTime() > 3 * HEARTBEAT_MS;
  return status === 'running' && isSilent ? 'interrupted' : status;
}

/** Imports that finished before this time have lost their details. */
export function oldestDetails(now: Date): Date {
  return new Date(now.getTime() - DETAILS_KEPT_DAYS * DAY_MS);
}

/** Keeps the record of imports. */
@Injectable()
export class PastImports {
  constructor(
    @InjectRepository(PastImport) private readonly imports: Repository<PastImport>,
    private readonly log: EventReader,
    private readonly clock: Clock,
  ) {}

  /** Runs an import, and keeps how it stands. Gives its report, with the id of the record. */
  async record(about: About, work: Work): Promise<ImportReport> {
    const importId = await this.begin(about);
    const mark = (status: PastImport['status']): Promise<unknown> =>
      this.change(importId, { status }).catch(() => {
        // If the database is away, the import fails by itself, and its record falls silent.
      });
    const heartbeat = setInterval(() => void mark('running'), HEARTBEAT_MS);
    try {
      const { report, details } = await work();
      const { examples, ...outcome } = { ...report, importId };
      const position = String(await this.log.head());
      const kept = { ...outcome, warnings: [] };
      await this.change(importId, { status: 'finished', position, report: kept, details });
      return { ...outcome, examples };
    } catch (error) {
      await mark('interrupted');
      throw error;
    } finally {
      clearInterval(heartbeat);
    }
  }

  /** The latest finished import of a lane. Release 0.1.0 kept no record of its own. */
  async lastFinished(lane: string): Promise<{ importId: number; position: number } | null> {
    const where = { lane, status: 'finished' } as const;
    const found = await this.imports.findOne({ where, order: { importId: 'DESC' } });
    return found && { importId: found.importId, position: Number(found.position) };
  }

  private begin(about: About): Promise<number> {
    const now = this.clock.now();
    return contended(this.imports, async (imports) => {
      const expired = { updatedAt: LessThan(oldestDetails(now)), details: Not(IsNull()) };
      await imports.update(expired, { details: null });
      const resumed = await imports.findOneBy({ lane: about.lane, status: Not('finished') });
      const row = {
        startedAt: now,
        ...resumed,
        ...about,
        status: 'running' as const,
        updatedAt: now,
      };
      return (await imports.save(imports.create(row))).importId;
    });
  }

  private change(importId: number, values: Partial<PastImport>): Promise<unknown> {
    const changes = { ...values, updatedAt: this.clock.now() };
    return contended(this.imports, (imports) =>
      imports.update({ importId, status: Not('finished') }, changes),
    );
  }
}

/** Any refused row might be the student's, under a mistyped id too, so an erasure removes them all. */
@EventsHandler(StudentErased)
@Inline()
export class ImportErasure implements IEventHandler<StudentErased> {
  constructor(@InjectRepository(PastImport) private readonly imports: Repository<PastImport>) {}

  async handle(): Promise<void> {
    await this.imports.update({ details: Not(IsNull()) }, { details: null });
  }
}
