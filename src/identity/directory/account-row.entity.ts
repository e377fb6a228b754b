import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Role } from '../../platform/index.js';

@Entity('accounts')
export class AccountRow {
  @PrimaryColumn('text', { name: 'account_id', collation: 'C' }) accountId!: string;
  @Column('text') username!: string;
  @Index() @Column('text', { name: 'username_hash' }) usernameHash!: string;
  @Column('jsonb') roles!: Role[];
  @Index() @Column('text', { name: 'student_id', nullable: true }) studentId!: string | null;
  @Column('boolean') disabled!: boolean;
}
