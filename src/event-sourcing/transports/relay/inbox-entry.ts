import { Column, Entity, PrimaryColumn } from 'typeorm';

/** An event of another system that has been handled. */
@Entity('inbox')
export class InboxEntry {
  @PrimaryColumn('text', { name: 'source' }) source!: string;
  @PrimaryColumn('text', { name: 'id' }) id!: string;
  @Column('timestamptz', { name: 'received_at' }) receivedAt!: Date;
}
