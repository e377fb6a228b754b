import { Command } from '@nestjs/cqrs';
import { ArrayMaxSize, ArrayNotEmpty, Matches } from 'class-validator';
import { type AppendResult, DomainCommand, IsValue } from 'rollbook-toolkit';
import { NAME, UserName } from './user-name.js';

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

@DomainCommand('take-free-name')
export class TakeFreeName extends Command<AppendResult & { name: string }> {
  @Matches(ID) readonly userId: string;
  @ArrayNotEmpty() @ArrayMaxSize(10) @Matches(NAME, { each: true }) readonly wishes: string[];

  constructor(userId: string, wishes: string[]) {
    super();
    this.userId = userId;
    this.wishes = wishes;
  }
}
