import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Outside the log, which could never forget an old hash. */
@Entity('credentials')
export class Credential {
  @PrimaryColumn('text', { name: 'account_id' }) accountId!: string;
  @Column('text', { name: 'password_hash' }) passwordHash!: string;
}
