import { Injectable } from '@nestjs/common';
import {
  Command,
  CommandHandler,
  type ICommandHandler,
  type IQueryHandler,
  Query,
  QueryHandler,
} from '@nestjs/cqrs';
import { IsOptional } from 'class-validator';
import {
  type AppendResult,
  DomainCommand,
  DomainQuery,
  EventRepository,
  EventStore,
  Models,
} from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';
import { Settings } from '../../platform/index.js';
import { Account } from '../account/account.js';
import { NoProvider, SubjectTaken } from '../errors.js';
import { IsSubject } from '../fields.js';
import { subjectHolder } from '../folds.js';
import { IdentityHashes } from '../identity-hashes.js';
import { Sessions } from '../sessions/sessions.js';

/** Lets the provider's user with this subject log in to the account. Null removes the link. */
@DomainCommand('link-account')
export class LinkAccount extends Command<AppendResult> {
  @IsId() readonly accountId: string;
  @IsOptional() @IsSubject() readonly subject: string | null;

  constructor(accountId: string, subject: string | null) {
    super();
    this.accountId = accountId;
    this.subject = subject;
  }
}

/** The issuer that an account is linked to. The subject is kept only as a keyed hash. */
@DomainQuery('get-account-link')
export class GetAccountLink extends Query<{ issuer: string | null }> {
  @IsId() readonly accountId: string;

  constructor(accountId: string) {
    super();
    this.accountId = accountId;
  }
}

/** Keeps each of the provider's users to one account. */
@Injectable()
export class AccountLinker {
  constructor(
    private readonly repository: EventRepository,
    private readonly hashes: IdentityHashes,
    private readonly settings: Settings,
  ) {}

  /** Call it under the writer lock, and save the account. */
  async link(account: Account, subject: string): Promise<void> {
    const issuer = this.settings.oidc?.issuer;
    if (!issuer) throw new NoProvider();
    const subjectHash = this.hashes.subject(issuer, subject);
    const { holder } = await this.repository.state({
      holder: subjectHolder({ subject: subjectHash }),
    });
    if (holder !== null && holder !== account.id) throw new SubjectTaken(holder);
    account.linkTo({ issuer, subjectHash });
  }
}

@CommandHandler(LinkAccount)
export class LinkAccountHandler implements ICommandHandler<LinkAccount> {
  constructor(
    private readonly store: EventStore,
    private readonly models: Models,
    private readonly linker: AccountLinker,
    private readonly sessions: Sessions,
  ) {}

  execute({ accountId, subject }: LinkAccount): Promise<AppendResult> {
    return this.store.transactional(async () => {
      const account = await this.models.load(Account, accountId);
      const former = account.link;
      if (subject) await this.linker.link(account, subject);
      else account.unlink();
      if (former && former !== account.link) await this.sessions.closeAll(accountId);
      return this.models.save(account);
    });
  }
}

@QueryHandler(GetAccountLink)
export class GetAccountLinkHandler implements IQueryHandler<GetAccountLink> {
  constructor(private readonly models: Models) {}

  async execute({ accountId }: GetAccountLink): Promise<{ issuer: string | null }> {
    return { issuer: (await this.models.load(Account, accountId)).link?.issuer ?? null };
  }
}
