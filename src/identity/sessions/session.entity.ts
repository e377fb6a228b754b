import { Column, Entity, PrimaryColumn } from 'typeorm';

/** One login whose token still works, or has expired and is not yet swept. */
@Entity('sessions')
export class Session {
  @PrimaryColumn('text', { name: 'session_id' }) sessionId!: string;
  @Column('text', { name: 'token_hash' }) tokenHash!: string;
  @Column('text', { name: 'account_id' }) accountId!: string;
  @Column('timestamptz', { name: 'expires_at' }) expiresAt!: Date;
}
