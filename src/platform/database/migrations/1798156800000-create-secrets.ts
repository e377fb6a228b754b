import { Table, type MigrationInterface, type QueryRunner } from 'typeorm';

export class CreateSecrets1798156800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const columns = [
      { name: 'name', type: 'text', isPrimary: true },
      { name: 'value', type: 'bytea' },
    ];
    await runner.createTable(new Table({ name: 'secrets', columns }));
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('secrets');
  }
}
