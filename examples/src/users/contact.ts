import { TenantColumn } from 'rollbook-toolkit';
import { Column, Entity, type MigrationInterface, PrimaryColumn, type QueryRunner } from 'typeorm';

/** An ordinary table, which the application writes itself. Its rows move and go with their tenant. */
@Entity('contacts')
export class Contact {
  @TenantColumn() tenant!: string;
  @PrimaryColumn('text') userId!: string;
  @Column('text') email!: string;
}

export class CreateContacts1800000000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(
      'CREATE TABLE contacts (tenant text, "userId" text, email text NOT NULL, PRIMARY KEY (tenant, "userId"))',
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE contacts');
  }
}
