import { DomainEvent } from 'rollbook-toolkit';
import type { UserName } from './user-name.js';

@DomainEvent('user.registered', { tags: { user: 'userId', name: 'name' } })
export class UserRegistered {
  constructor(
    readonly userId: string,
    readonly name: UserName,
  ) {}
}

@DomainEvent('user.name-released', { tags: { user: 'userId', name: 'name' } })
export class NameReleased {
  constructor(
    readonly userId: string,
    readonly name: UserName,
  ) {}
}

@DomainEvent('user.renamed', { tags: { user: 'userId', name: 'name' } })
export class UserRenamed {
  constructor(
    readonly userId: string,
    readonly name: UserName,
  ) {}
}
