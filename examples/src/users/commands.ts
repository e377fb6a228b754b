import { Command } from '@nestjs/cqrs';
import { Matches } from 'class-validator';
import { type AppendResult, DomainCommand, IsValue } from 'rollbook-toolkit';
import { UserName } from './user-name.js';

export const ID = /^[\w-]{1,64}$/;

abstract class NameUser extends Command<AppendResult> {
  @Matches(ID) readonly userId: string;
  @IsValue(UserName) readonly name: UserName;

  constructor(userId: string, name: UserName) {
    super();
    this.userId = userId;
    this.name = name;
  }
}

@DomainCommand('register-user')
export class RegisterUser extends NameUser {}

@DomainCommand('rename-user')
export class RenameUser extends NameUser {}
