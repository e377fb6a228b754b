import { type CliCall, CliCommand } from '../cli/cli-command.js';
import { printTable } from '../cli/print.js';
import { SchemaOperations } from '../schema/schema-operations.js';

const DRY_RUN = [{ flags: '--dry-run', description: 'print the SQL, and change nothing' }];

@CliCommand({ name: 'schema status', description: 'List the migrations', dormant: true })
export class SchemaStatusCli {
  constructor(private readonly schema: SchemaOperations) {}

  async run(call: CliCall): Promise<{ name: string; applied: boolean }[]> {
    const migrations = (await this.schema.status()).map(({ name, applied }) => ({ name, applied }));
    const rows = migrations.map(({ name, applied }) => [name, applied ? 'applied' : 'pending']);
    printTable(call, ['MIGRATION', 'STATUS'], rows);
    return migrations;
  }
}

@CliCommand({
  name: 'schema migrate',
  description: 'Run the pending migrations',
  options: DRY_RUN,
  dormant: true,
})
export class MigrateSchemaCli {
  constructor(private readonly schema: SchemaOperations) {}

  async run(call: CliCall): Promise<{ dryRun: boolean; migrations: string[]; sql: string[] }> {
    const dryRun = call.options.dryRun === true;
    const plan = await this.schema.migrationPlan();
    if (plan.migrations.length === 0) call.stderr.write('The schema is up to date.\n');
    else if (dryRun) call.say(plan.sql.join('\n\n'));
    else {
      await this.schema.migrate();
      call.say(`Applied ${plan.migrations.join(', ')}.`);
    }
    return { dryRun, ...plan };
  }
}

@CliCommand({
  name: 'schema drop',
  description: 'Drop the log and every read model',
  options: DRY_RUN,
  dormant: true,
})
export class DropSchemaCli {
  constructor(private readonly schema: SchemaOperations) {}

  async run(call: CliCall): Promise<{ dryRun: boolean; sql: string[] }> {
    const dryRun = call.options.dryRun === true;
    const sql = await this.schema.dropPlan();
    if (sql.length === 0) call.stderr.write('There is nothing to drop.\n');
    else if (dryRun) call.say(sql.join('\n\n'));
    else {
      await call.confirm(`Destroy every event and read model in schema "${this.schema.name}"?`);
      await this.schema.drop(sql);
      call.say('Dropped.');
    }
    return { dryRun, sql };
  }
}
