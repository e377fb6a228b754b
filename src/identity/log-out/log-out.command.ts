import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';

/** Ends the caller's own login. */
@DomainCommand('log-out')
export class LogOut extends Command<AppendResult> {}
