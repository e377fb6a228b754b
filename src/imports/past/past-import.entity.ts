import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { ImportOutcome, ImportWarning } from '../import-file/report.js';

/** An import that is `interrupted` goes on when its file is imported again. */
export const IMPORT_STATUSES = ['running', 'interrupted', 'finished'] as const;

/** What quotes the file, and so may hold personal data. */
export interface ImportDetails {
  readonly warnings: ImportWarning[];
  /** The refused rows. */
  readonly csv: string | null;
}

/** One import of one file, over all the runs that it took. */
@Entity('imports')
export class PastImport {
  @PrimaryGeneratedColumn({ name: 'import_id' }) importId!: number;
  @Column('text') lane!: string;
  @Column('text') kind!: string;
  @Column('text', { name: 'file_name', nullable: true }) fileName!: string | null;
  @Column('text') actor!: string;
  @Column('text') status!: (typeof IMPORT_STATUSES)[number];
  @Column('timestamptz', { name: 'started_at' }) startedAt!: Date;
  @Column('timestamptz', { name: 'updated_at' }) updatedAt!: Date;
  /** The end of the log when it finished. */
  @Column('bigint', { nullable: true }) position!: string | null;
  @Column('simple-json', { nullable: true }) report!: ImportOutcome | null;
  @Column('simple-json', { nullable: true, select: false }) details?: ImportDetails | null;
}
