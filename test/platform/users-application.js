// Makes a store as a user's own application does. Arguments: a build's dist, the URL, its options.
import 'reflect-metadata';
import { pathToFileURL } from 'node:url';
import { NestFactory } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { EntitySchema } from 'typeorm';

const [dist, url, options] = process.argv.slice(2);
const toolkit = await import(pathToFileURL(`${dist}/index.js`).href);

class Opened {
  id = 'a1';
}
toolkit.DomainEvent('bank.account-opened')(Opened);

const Account = new EntitySchema({
  name: 'accounts',
  columns: { id: { type: 'text', primary: true } },
});

class Accounts {
  opened({ id }, { rows }) {
    rows(Account).put({ id });
  }
}
toolkit.On(Opened)(Accounts.prototype, 'opened');
toolkit.Projector('accounts', { entities: [Account], inline: true })(Accounts);

const app = await NestFactory.createApplicationContext(
  {
    module: class Bank {},
    imports: [
      TypeOrmModule.forRoot({ type: 'postgres', url }),
      toolkit.EventSourcingModule.forRoot(JSON.parse(options)),
    ],
    providers: [Accounts],
  },
  { logger: ['error'] },
);
await app.get(toolkit.EventStore).append(new Opened());
await app.close();
