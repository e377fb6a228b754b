import { Table, type MigrationInterface, type QueryRunner } from 'typeorm';

const TABLES = [
  {
    name: 'credentials',
    columns: [
      { name: 'account_id', type: 'text', isPrimary: true },
      { name: 'password_hash', type: 'text' },
    ],
  },
  {
    name: 'sessions',
    columns: [
      { name: 'session_id', type: 'text', isPrimary: true },
      { name: 'token_hash', type: 'text', isUnique: true },
      { name: 'account_id', type: 'text' },
      { name: 'expires_at', type: 'timestamptz' },
    ],
    indices: [{ columnNames: ['account_id'] }, { columnNames: ['expires_at'] }],
  },
  {
    name: 'login_attempts',
    columns: [
      { name: 'key', type: 'text', isPrimary: true },
      { name: 'attempts', type: 'integer' },
      { name: 'resets_at', type: 'timestamptz' },
    ],
    indices: [{ columnNames: ['resets_at'] }],
  },
];

export class CreateIdentityTables1798156800001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const table of TABLES) await runner.createTable(new Table(table));
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const { name } of TABLES) await runner.dropTable(name);
  }
}
