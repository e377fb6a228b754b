// Imports subscriptions from the file in argv[2], behind middleware that delays each row at random.
// From row argv[3] on, rows wait for ever: the process can then be killed at a known stage.
import 'reflect-metadata';
import { setTimeout as delay } from 'node:timers/promises';
import { NestFactory } from '@nestjs/core';
import { AppModule } from '../../dist/app.module.js';
import { BusMiddleware, runInContext, SYSTEM } from '../../dist/event-sourcing/index.js';
import { Importer } from '../../dist/imports/index.js';
import { fileSource } from '../../dist/imports/reading/byte-source.js';
import { loadSettings } from '../../dist/platform/index.js';

const [file, stallFrom = Infinity] = process.argv.slice(2);

class RandomDelay {
  seen = 0;
  random = 1;

  async handle(_message, next) {
    this.random = (this.random * 48271) % 2147483647;
    await delay(++this.seen >= Number(stallFrom) ? 60_000 : this.random % 40);
    return next();
  }
}
BusMiddleware({ bus: 'command' })(RandomDelay);

const root = AppModule.forRoot(loadSettings(process.env), { runConsumers: false });
const app = await NestFactory.createApplicationContext(
  { ...root, providers: [...root.providers, RandomDelay] },
  { logger: ['error'] },
);
let refused = '';
const report = await runInContext({ principal: SYSTEM }, async () =>
  app.get(Importer).run({
    kind: 'subscriptions',
    source: await fileSource(file),
    actor: 'cli',
    saveRefused: async (csv) => {
      for await (const line of csv) refused += line;
    },
  }),
);
await app.close();
console.log(JSON.stringify({ report, refused, delayed: app.get(RandomDelay).seen }));
