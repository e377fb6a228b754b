import { PGlite } from '@electric-sql/pglite';
import { NestFactory } from '@nestjs/core';
import { pglitePoolOptions } from 'rollbook-toolkit';
import { AppModule } from './app.module.js';
import { httpAdapter } from './http-adapter.js';

async function start(): Promise<void> {
  const url = process.env.DATABASE_URL;
  const connection = url ? { url } : { extra: await pglitePoolOptions(new PGlite()) };
  const app = await NestFactory.create(AppModule.on(connection), httpAdapter());
  await app.enableShutdownHooks().listen(process.env.PORT ?? 3000, '127.0.0.1');
}

void start();
