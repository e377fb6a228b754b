import { IsInt, IsString, ValidateBy } from 'class-validator';
import { ValidationMiddleware } from './validation.middleware.js';

const send = (message: object) =>
  new ValidationMiddleware().handle(message, () => Promise.resolve('handled'));

describe('validation', () => {
  it('checks inherited rules and rules for each item', async () => {
    class Named {
      @IsString() name: unknown = 'Ada';
    }
    class Single extends Named {}
    class Counted extends Named {
      @IsInt({ each: true }) counts: unknown[] = [1];
    }

    await expect(send(new Single())).resolves.toBe('handled');
    await expect(send(new Counted())).resolves.toBe('handled');
    await expect(send(Object.assign(new Single(), { name: 1 }))).rejects.toThrow('name must be');
    await expect(send(Object.assign(new Counted(), { counts: [0.5] }))).rejects.toThrow('counts');
  });

  it('waits for a rule that is asynchronous without saying so', async () => {
    class Claim {
      @ValidateBy({
        name: 'free',
        validator: { validate: (name) => Promise.resolve(name !== 'root') },
      })
      name = 'root';
    }

    await expect(send(new Claim())).rejects.toMatchObject({ errors: [{ field: 'name' }] });
    await expect(send(Object.assign(new Claim(), { name: 'ada' }))).resolves.toBe('handled');
  });
});
