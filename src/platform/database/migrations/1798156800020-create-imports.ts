import { type MigrationInterface, type QueryRunner, Table } from 'typeorm';

/** The record of past imports. */
export class CreateImports1798156800020 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const columns = [
      { name: 'import_id', type: 'serial', isPrimary: true },
      { name: 'lane', type: 'text' },
      { name: 'kind', type: 'text' },
      { name: 'file_name', type: 'text', isNullable: true },
      { name: 'actor', type: 'text' },
      { name: 'status', type: 'text' },
      { name: 'started_at', type: 'timestamptz' },
      { name: 'updated_at', type: 'timestamptz' },
      { name: 'position', type: 'bigint', isNullable: true },
      { name: 'report', type: 'text', isNullable: true },
      { name: 'details', type: 'text', isNullable: true },
    ];
    const indices = [{ columnNames: ['lane'] }];
    await runner.createTable(new Table({ name: 'imports', columns, indices }));
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('imports');
  }
}
