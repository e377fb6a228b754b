import { Command } from '@nestjs/cqrs';
import { IsString } from 'class-validator';
import { DomainCommand } from '../../event-sourcing/index.js';
import { Concealed } from '../credentials/concealed.decorator.js';
import { IsPassword, IsUsername } from '../fields.js';

export interface Login {
  readonly token: string;
  readonly expiresAt: string;
  readonly position: number;
}

/** `address` is the client's, for the limit on failed logins. */
@DomainCommand('log-in')
export class LogIn extends Command<Login> {
  @Concealed() @IsUsername() declare readonly username: string;
  @Concealed() @IsPassword() declare readonly password: string;
  @Concealed() @IsString() declare readonly address: string;

  constructor(username: string, password: string, address: string) {
    super();
    this.username = username;
    this.password = password;
    this.address = address;
  }
}
