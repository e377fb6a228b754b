import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('login_attempts')
export class LoginAttempts {
  /** A keyed hash of what is counted: a user name, an address, or the pair. */
  @PrimaryColumn('text') key!: string;
  @Column('integer') attempts!: number;
  @Column('timestamptz', { name: 'resets_at' }) resetsAt!: Date;
}
