import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A subject's key or, once it is erased, the tombstone that keeps another from being made. */
@Entity('subject_keys')
export class SubjectKeyRow {
  @PrimaryColumn('text', { name: 'subject' }) subject!: string;
  @Column('bytea', { name: 'key', nullable: true }) key!: Buffer | null;
  @Column('text', { name: 'wrapped_by', nullable: true }) wrappedBy!: string | null;
  @Column('timestamptz', { name: 'erased_at', nullable: true }) erasedAt!: Date | null;
}
