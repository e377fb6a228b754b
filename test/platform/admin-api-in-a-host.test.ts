import {
  Injectable,
  Module,
  ValidationPipe,
  type ExecutionContext,
  type INestApplication,
} from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { TypeOrmModule } from '@nestjs/typeorm';
import request from 'supertest';
import { AdminApiModule, EventSourcingModule } from '../../src/event-sourcing/index.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';

@Injectable()
class Operators {
  readonly names = ['grace'];
}

@Module({ providers: [Operators], exports: [Operators] })
class AuthModule {}

@Injectable()
class OperatorGuard {
  constructor(private readonly operators: Operators) {}

  canActivate(context: ExecutionContext) {
    return this.operators.names.includes(context.switchToHttp().getRequest().headers.operator);
  }
}

describe('the admin API in a host application', () => {
  let database: TestDatabase;
  let app: INestApplication;
  const get = (operator: string, query = '') =>
    request(app.getHttpServer()).get(`/admin/events?${query}`).set('operator', operator);

  beforeAll(async () => {
    database = await createTestDatabase();
    const imports = [
      TypeOrmModule.forRoot(database.dataSourceOptions),
      EventSourcingModule.forRoot(),
      AdminApiModule.register({ guard: OperatorGuard, imports: [AuthModule] }),
    ];
    const module = await Test.createTestingModule({ imports }).compile();
    app = await module.createNestApplication().useGlobalPipes(new ValidationPipe()).init();
  });
  afterAll(async () => {
    await app.close();
    await database.drop();
  });

  it("stands behind the host's guard", async () => {
    await get('grace', 'tag=a:b&limit=5').expect(200, { items: [], next: null });
    expect((await get('someone').expect(403)).body.code).toBe('forbidden');
  });

  it.each(['limit=0', 'colour=red', 'after=x'])('refuses %s by name', async (query) => {
    expect((await get('grace', query).expect(400)).body).toMatchObject({
      code: 'invalid_input',
      detail: expect.stringContaining(query.split('=')[0]!),
    });
  });
});
