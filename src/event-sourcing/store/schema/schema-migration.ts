import type { MigrationInterface, QueryRunner } from 'typeorm';

/** A step of the store's schema. Its SQL is plain text, so that a dry run can print it. */
export abstract class SchemaMigration implements MigrationInterface {
  /** TypeORM orders migrations by the 13 digits that end the name. */
  abstract readonly name: string;

  /** @param schema The store's schema, quoted. */
  constructor(protected readonly schema: string) {}

  abstract sql(): string;

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(this.sql());
  }

  down(): Promise<void> {
    return Promise.reject(new Error(`${this.name} cannot be reverted. Restore a backup instead.`));
  }
}
