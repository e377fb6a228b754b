import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Secret } from './secret.entity.js';

/** Random keys that every instance of one store must share. */
@Injectable()
export class Secrets {
  constructor(@InjectRepository(Secret) private readonly secrets: Repository<Secret>) {}

  /**
   * The 32 bytes kept under `name`, made by whichever instance asks first. Ask at start-up, in a
   * factory provider or in `onModuleInit`, and keep the answer: it never changes.
   */
  async get(name: string): Promise<Buffer> {
    const known = await this.secrets.findOneBy({ name });
    if (known) return known.value;
    const candidate = { name, value: randomBytes(32) };
    await this.secrets.createQueryBuilder().insert().values(candidate).orIgnore().execute();
    return (await this.secrets.findOneByOrFail({ name })).value;
  }
}
