import { Injectable } from '@nestjs/common';
import {
  type AppendResult,
  DomainError,
  EventRepository,
  fold,
  HandlesCommand,
} from 'rollbook-toolkit';
import { RegisterUser, RenameUser, TakeFreeName } from './commands.js';
import { NameReleased, UserRegistered, UserRenamed } from './events.js';
import { UserName } from './user-name.js';

const nameTaken = fold({ tags: ['name'], initial: false })
  .on([UserRegistered, UserRenamed], () => true)
  .on(NameReleased, () => false);

export const nameOf = fold({ tags: ['user'], initial: null as UserName | null }).on(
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
    return this.repository.decide(
      { current: nameOf({ user: userId }), taken: nameTaken({ name }) },
      ({ current, taken }) => {
        if (current) throw new DomainError('user_exists', `User "${userId}" exists already.`);
        if (taken) throw new NameTaken(name);
        return new UserRegistered(userId, name);
      },
    );
  }

  @HandlesCommand(RenameUser)
  rename({ userId, name }: RenameUser): Promise<AppendResult> {
    return this.repository.decide(
      { current: nameOf({ user: userId }), taken: nameTaken({ name }) },
      ({ current, taken }) => {
        if (!current) throw new UserNotFound(userId);
        if (current.equals(name)) return;
        if (taken) throw new NameTaken(name);
        return [new NameReleased(userId, current), new UserRenamed(userId, name)];
      },
    );
  }

  /** Renames a user to the first wish that is free, and tells which that was. */
  @HandlesCommand(TakeFreeName)
  takeFreeName({ userId, wishes }: TakeFreeName): Promise<AppendResult & { name: string }> {
    const names = wishes.map((wish) => new UserName(wish));
    return this.repository.decide(
      { current: nameOf({ user: userId }), taken: names.map((name) => nameTaken({ name })) },
      ({ current, taken }) => {
        if (!current) throw new UserNotFound(userId);
        const free = names[taken.indexOf(false)];
        if (!free) throw new NameTaken(names[0]);
        return [new NameReleased(userId, current), new UserRenamed(userId, free)];
      },
      { reply: (_, { taken }) => ({ name: wishes[taken.indexOf(false)] }) },
    );
  }
}
