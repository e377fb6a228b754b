import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('login_attempts')
export class LoginAttempts {
  /** A keyed hash of what is counted: a user name, an address, or the pair. */
  @PrimaryColumn('text') key!: string;
  /** For a count of one user name's wrong passwords, what a reset finds it by. */
  @Column('text', { name: 'username_key', nullable: true }) usernameKey!: string | null;
  @Column('integer') attempts!: number;
  @Column('timestamptz', { name: 'resets_at' }) resetsAt!: Date;
}
