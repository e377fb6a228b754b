import { Table, type MigrationInterface, type QueryRunner } from 'typeorm';

/** What invitations, resets by mail and logins through a provider keep outside the log. */
export class CreateOneTimeSecrets1798156800010 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.createTable(
      new Table({
        name: 'one_time_secrets',
        columns: [
          { name: 'secret_hash', type: 'text', isPrimary: true },
          { name: 'purpose', type: 'text' },
          { name: 'student_id', type: 'text', isNullable: true },
          { name: 'account_id', type: 'text', isNullable: true },
          { name: 'position', type: 'double precision' },
          { name: 'expires_at', type: 'timestamptz' },
        ],
        indices: [{ columnNames: ['student_id'] }, { columnNames: ['expires_at'] }],
      }),
    );
    // Plain SQL, since TypeORM would read the table first, which a preview has not created.
    const attempts = tableOf(runner, 'login_attempts');
    await runner.query(`ALTER TABLE ${attempts} ADD COLUMN username_key text`);
    await runner.query(`CREATE INDEX login_attempts_username_key ON ${attempts} (username_key)`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE ${tableOf(runner, 'login_attempts')} DROP COLUMN username_key`);
    await runner.dropTable('one_time_secrets');
  }
}

function tableOf({ dataSource: { driver } }: QueryRunner, name: string): string {
  return [driver.schema, name].flatMap((part) => (part ? driver.escape(part) : [])).join('.');
}
