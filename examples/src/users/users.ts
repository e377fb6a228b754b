import { Injectable } from '@nestjs/common';
import {
  type AppendResult,
  DomainError,
  EventRepository,
  fold,
  HandlesCommand,
} from 'rollbook-toolkit';
import { currentTenant } from '../tenancy/tenant.js';
import { RegisterUser, RenameUser } from './commands.js';
import { NameReleased, UserRegistered, UserRenamed } from './events.js';
import type { UserName } from './user-name.js';

const nameTaken = fold({ tags: ['tenant', 'name'], initial: false })
  .on([UserRegistered, UserRenamed], () => true)
  .on(NameReleased, () => false);

export const nameOf = fold({ tags: ['tenant', 'user'], initial: null as UserName | null }).on(
  [UserRegistered, UserRenamed],
  (_, { name }) => name,
);

export class NameTaken extends DomainError {
  constructor(name: UserName) {
    super('name_taken', `The name "${name.value}" is taken. Choose another.`);
  }
}

export class UserNotFound extends DomainError {
  constructor(userId: string) {
    super('user_not_found', `There is no user "${userId}".`, { kind: 'not_found' });
  }
}

@Injectable()
export class Users {
  constructor(private readonly repository: EventRepository) {}

  @HandlesCommand(RegisterUser)
  register({ userId, name }: RegisterUser): Promise<AppendResult> {
    const tenant = currentTenant();
    return this.repository.decide(
      { current: nameOf({ tenant, user: userId }), taken: nameTaken({ tenant, name }) },
      ({ current, taken }) => {
        if (current) throw new DomainError('user_exists', `User "${userId}" exists already.`);
        if (taken) throw new NameTaken(name);
        return new UserRegistered(userId, name);
      },
    );
  }

  @HandlesCommand(RenameUser)
  rename({ userId, name }: RenameUser): Promise<AppendResult> {
    const tenant = currentTenant();
    return this.repository.decide(
      { current: nameOf({ tenant, user: userId }), taken: nameTaken({ tenant, name }) },
      ({ current, taken }) => {
        if (!current) throw new UserNotFound(userId);
        if (current.equals(name)) return;
        if (taken) throw new NameTaken(name);
        return [new NameReleased(userId, current), new UserRenamed(userId, name)];
      },
    );
  }
}
