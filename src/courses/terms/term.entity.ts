import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Term } from './term.js';

@Entity('terms')
export class TermRow implements Term {
  @PrimaryColumn('text', { name: 'term_id', collation: 'C' }) termId!: string;
  @Column('text') name!: string;
  @Column('text', { name: 'time_zone' }) timeZone!: string;
  @Column('text', { name: 'opens_at', nullable: true }) opensAt!: string | null;
  @Column('text', { name: 'add_until', nullable: true }) addUntil!: string | null;
  @Column('text', { name: 'drop_until', nullable: true }) dropUntil!: string | null;
  @Column('text', { name: 'withdraw_until', nullable: true }) withdrawUntil!: string | null;
  @Column('text', { name: 'ends_at', nullable: true }) endsAt!: string | null;
  @Column('double precision', { name: 'max_credits', nullable: true }) maxCredits!: number | null;
}
