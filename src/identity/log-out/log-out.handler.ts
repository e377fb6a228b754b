import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AppendResult, EventStore } from '../../event-sourcing/index.js';
import { LoggedOut } from '../events.js';
import { callersSession } from '../sessions/caller.js';
import { Sessions } from '../sessions/sessions.js';
import { LogOut } from './log-out.command.js';

@CommandHandler(LogOut)
export class LogOutHandler implements ICommandHandler<LogOut> {
  constructor(
    private readonly store: EventStore,
    private readonly sessions: Sessions,
  ) {}

  async execute(): Promise<AppendResult> {
    const { accountId, sessionId } = callersSession();
    return this.store.transactional(async () => {
      await this.sessions.close(sessionId);
      return this.store.append(new LoggedOut(accountId, sessionId));
    });
  }
}
