import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Replay, ReplayKind, ReplayReport, ReplayRow, ReplayStatus } from './replay.js';

/** A run reports every second. One that is silent for this long has lost its process. */
const ALIVE = `replays.status = 'running' AND replays.updated_at > now() - interval '15 seconds'`;

/** The stored progress of replays. Times are the database's, which all instances share. */
@Injectable()
export class ReplayRecords {
  private readonly table: string;

  constructor(private readonly database: Database) {
    this.table = `${database.schema}.replays`;
  }

  /** Gives the new run's token; none if another is alive, unless this one is to take its place. */
  async open(
    projector: string,
    kind: ReplayKind,
    report: ReplayReport,
    takeOver: boolean,
  ): Promise<string | undefined> {
    const [row] = await this.database.query<{ token: string }>(
      `INSERT INTO ${this.table} (projector, kind, token, status, started_at, updated_at, report)
       VALUES ($1, $2, $3, 'running', now(), now(), $4)
       ON CONFLICT (projector, kind) DO UPDATE
         SET token = $3, status = 'running', started_at = now(), updated_at = now(), report = $4
         WHERE $5 OR NOT (${ALIVE})
       RETURNING token`,
      [projector, kind, randomUUID(), JSON.stringify(report), takeOver],
    );
    return row?.token;
  }

  async update(token: string, status: ReplayStatus, report: ReplayReport): Promise<void> {
    await this.database.query(
      `UPDATE ${this.table} SET status = $2, report = $3, updated_at = now()
       WHERE token = $1 AND status = 'running'`,
      [token, status, JSON.stringify(report)],
    );
  }

  async latest(projector: string, kind: ReplayKind): Promise<Replay | null> {
    const [row] = await this.database.query<Omit<ReplayRow, 'projector' | 'kind' | 'token'>>(
      `SELECT CASE WHEN status <> 'running' OR ${ALIVE} THEN status ELSE 'interrupted' END AS status,
         started_at AS "startedAt", updated_at AS "updatedAt", report
       FROM ${this.table} WHERE projector = $1 AND kind = $2`,
      [projector, kind],
    );
    if (!row) return null;
    const { report, ...run } = row;
    return { ...run, ...report, secondsLeft: run.status === 'running' ? report.secondsLeft : null };
  }
}
