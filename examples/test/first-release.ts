// Writes a log as the first release did, which had no tenants, into the folder that the argument names. It is a
// process of its own because it declares `account.opened` as it was then.
import { PGlite } from '@electric-sql/pglite';
import { Test } from '@nestjs/testing';
import { TypeOrmModule } from '@nestjs/typeorm';
import { DomainEvent, EventSourcingModule, EventStore, pglitePoolOptions } from 'rollbook-toolkit';

@DomainEvent('account.opened', { tags: { account: 'accountId' } })
class AccountOpened {
  constructor(
    readonly accountId: string,
    readonly ownerId: string,
    readonly cents: number,
  ) {}
}

async function write(folder: string): Promise<void> {
  const pglite = new PGlite(folder);
  const extra = await pglitePoolOptions(pglite);
  const app = await Test.createTestingModule({
    imports: [
      TypeOrmModule.forRoot({ type: 'postgres', autoLoadEntities: true, extra }),
      EventSourcingModule.forRoot({ schema: 'bank', notifications: false }),
    ],
  }).compile();
  await app.init();
  await app.get(EventStore).append(new AccountOpened('old', 'u1', 500));
  await app.close();
  await pglite.close();
}

void write(process.argv[2]);
