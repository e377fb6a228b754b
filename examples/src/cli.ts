import { runCli } from 'rollbook-toolkit';
import { AppModule } from './app.module.js';

async function run(url = process.env.DATABASE_URL): Promise<void> {
  if (!url) throw new Error('Set DATABASE_URL to the database of the bank.');
  process.exitCode = await runCli({ name: 'bank', module: AppModule.on({ url }) });
}

void run();
