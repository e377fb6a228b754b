import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { Personal } from '../../event-sourcing/index.js';
import type { Role } from '../../platform/index.js';
import { ERASED_USERNAME, THE_ACCOUNT } from '../personal.js';

@Entity('accounts')
@Personal(THE_ACCOUNT, { username: ERASED_USERNAME, usernameHash: '' })
export class AccountRow {
  @PrimaryColumn('text', { name: 'account_id', collation: 'C' }) accountId!: string;
  @Column('text') username!: string;
  @Index() @Column('text', { name: 'username_hash' }) usernameHash!: string;
  @Column('jsonb') roles!: Role[];
  @Index() @Column('text', { name: 'student_id', nullable: true }) studentId!: string | null;
  @Column('boolean') disabled!: boolean;
}
