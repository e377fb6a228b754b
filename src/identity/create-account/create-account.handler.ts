import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import {
  type AppendResult,
  EventRepository,
  EventStore,
  IdSource,
  Models,
} from '../../event-sourcing/index.js';
import { studentDetails, StudentIsErased, StudentNotFound } from '../../students/index.js';
import { Account } from '../account/account.js';
import { Credential } from '../credentials/credential.entity.js';
import { HashingQueue } from '../credentials/hashing-queue.js';
import { hashPassword } from '../credentials/password-hash.js';
import { UsernameTaken } from '../errors.js';
import { usernameHolder } from '../folds.js';
import { IdentityHashes } from '../identity-hashes.js';
import { AccountLinker } from '../provider/link-account.js';
import { CreateAccount } from './create-account.command.js';

@CommandHandler(CreateAccount)
export class CreateAccountHandler implements ICommandHandler<CreateAccount> {
  constructor(
    @InjectRepository(Credential) private readonly credentials: Repository<Credential>,
    private readonly store: EventStore,
    private readonly repository: EventRepository,
    private readonly models: Models,
    private readonly hashing: HashingQueue,
    private readonly hashes: IdentityHashes,
    private readonly ids: IdSource,
    private readonly linker: AccountLinker,
  ) {}

  async execute(command: CreateAccount): Promise<AppendResult & { accountId: string }> {
    const { username, password, roles, studentId = null, subject } = command;
    const passwordHash = password && (await this.hashing.run(() => hashPassword(password)));
    const usernameHash = this.hashes.username(username);
    const accountId = this.ids.next();

    return this.store.transactional(async () => {
      const { holder } = await this.repository.state({
        holder: usernameHolder({ username: usernameHash }),
      });
      if (holder !== null) throw new UsernameTaken();
      if (studentId !== null) await this.assertStudentExists(studentId);
      const account = this.models.create(Account, accountId);
      account.open({ username, usernameHash }, roles, studentId);
      if (subject) await this.linker.link(account, subject);
      if (passwordHash) await this.credentials.insert({ accountId, passwordHash });
      return this.models.save([account], { reply: { accountId } });
    });
  }

  private async assertStudentExists(student: string): Promise<void> {
    const { details } = await this.repository.state({ details: studentDetails({ student }) });
    if (!details) throw new StudentNotFound(student);
    if (details.erased) throw new StudentIsErased(student);
  }
}
