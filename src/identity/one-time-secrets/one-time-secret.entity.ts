import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A `ticket` carries a provider's login from its callback to the console. */
export type Purpose = 'invitation' | 'reset' | 'ticket';

/** A secret that was handed out and not yet used. */
@Entity('one_time_secrets')
export class OneTimeSecret {
  @PrimaryColumn('text', { name: 'secret_hash' }) secretHash!: string;
  @Column('text') purpose!: Purpose;
  @Column('text', { name: 'student_id', nullable: true }) studentId!: string | null;
  /** Null for an invitation, which comes before the account. */
  @Column('text', { name: 'account_id', nullable: true }) accountId!: string | null;
  /** Up to here the log was known when it was issued. Later events may void it. */
  @Column('double precision') position!: number;
  @Column('timestamptz', { name: 'expires_at' }) expiresAt!: Date;
}
