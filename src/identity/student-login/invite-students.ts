import {
  Command,
  type CommandBus,
  CommandHandler,
  type ICommandHandler,
  QueryBus,
} from '@nestjs/cqrs';
import {
  type AppendResult,
  DomainCommand,
  EventReader,
  EventRepository,
  runInContext,
  type StatesOf,
} from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';
import { Settings } from '../../platform/index.js';
import {
  ListStudents,
  requireRegistered,
  studentDetails,
  studentStanding,
} from '../../students/index.js';
import { LoginExists, NoAddress, NoPublicUrl } from '../errors.js';
import { StudentInvited } from '../events.js';
import { accountsOf, type Invitation, lastInvitation } from '../folds.js';
import { LIFETIME_MS } from '../one-time-secrets/one-time-secrets.js';

const AT_ONCE = 200;

/** Mails a student a link by which they choose a password, and so get an account. */
@DomainCommand('invite-student')
export class InviteStudent extends Command<AppendResult> {
  @IsId() readonly studentId: string;

  constructor(studentId: string) {
    super();
    this.studentId = studentId;
  }
}

/** How many students were invited, and how many were passed over for each reason. */
export interface Invitations {
  invited: number;
  alreadyInvited: number;
  withLogin: number;
  withoutAddress: number;
  withdrawn: number;
}

/** Invites every student who has an address, but neither a login nor an open invitation. */
@DomainCommand('invite-all-students')
export class InviteAllStudents extends Command<Invitations & { position: number }> {}

/** A key covers one write, and this makes many. It needs none, since a repeat invites nobody twice. */
export function inviteAll(commands: CommandBus): Promise<Invitations & { position: number }> {
  return runInContext({ idempotencyKey: undefined }, () =>
    commands.execute(new InviteAllStudents()),
  );
}

/** Whether an invitation can still be accepted. */
export function isOpen(invitation: Invitation | null, now: Date): boolean {
  return !!invitation?.stands && now.getTime() < Date.parse(invitation.at) + LIFETIME_MS.invitation;
}

interface InviteeFolds {
  standing: ReturnType<typeof studentStanding>;
  details: ReturnType<typeof studentDetails>;
  accounts: ReturnType<typeof accountsOf>;
  invitation: ReturnType<typeof lastInvitation>;
}

function inviteeFolds(student: string): InviteeFolds {
  return {
    standing: studentStanding({ student }),
    details: studentDetails({ student }),
    accounts: accountsOf({ owner: student }),
    invitation: lastInvitation({ student }),
  };
}

function outcomeFor(invitee: StatesOf<InviteeFolds>, now: Date): keyof Invitations {
  if (invitee.standing !== 'registered') return 'withdrawn';
  if (invitee.accounts.length > 0) return 'withLogin';
  if (!invitee.details?.mailboxHash) return 'withoutAddress';
  return isOpen(invitee.invitation, now) ? 'alreadyInvited' : 'invited';
}

@CommandHandler(InviteStudent)
export class InviteStudentHandler implements ICommandHandler<InviteStudent> {
  constructor(
    private readonly repository: EventRepository,
    private readonly settings: Settings,
  ) {}

  async execute({ studentId }: InviteStudent): Promise<AppendResult> {
    if (!this.settings.publicUrl) throw new NoPublicUrl();
    return this.repository.decide(inviteeFolds(studentId), (invitee, { now }) => {
      requireRegistered(studentId, invitee.standing);
      const outcome = outcomeFor(invitee, now);
      if (outcome === 'withLogin') throw new LoginExists(studentId);
      if (outcome === 'withoutAddress') throw new NoAddress(studentId);
      return new StudentInvited(studentId);
    });
  }
}

@CommandHandler(InviteAllStudents)
export class InviteAllStudentsHandler implements ICommandHandler<InviteAllStudents> {
  constructor(
    private readonly repository: EventRepository,
    private readonly log: EventReader,
    private readonly queries: QueryBus,
    private readonly settings: Settings,
  ) {}

  async execute(): Promise<Invitations & { position: number }> {
    if (!this.settings.publicUrl) throw new NoPublicUrl();
    const counts = { invited: 0, alreadyInvited: 0, withLogin: 0, withoutAddress: 0, withdrawn: 0 };
    let after: string | undefined;
    do {
      const page = await this.queries.execute(new ListStudents({ limit: AT_ONCE, after }));
      const outcomes = await Promise.all(page.items.map(({ studentId }) => this.invite(studentId)));
      for (const outcome of outcomes) counts[outcome]++;
      after = page.next ?? undefined;
    } while (after !== undefined);
    return { ...counts, position: await this.log.head() };
  }

  private async invite(studentId: string): Promise<keyof Invitations> {
    let outcome!: keyof Invitations;
    await this.repository.decide(inviteeFolds(studentId), (invitee, { now }) => {
      outcome = outcomeFor(invitee, now);
      return outcome === 'invited' ? new StudentInvited(studentId) : undefined;
    });
    return outcome;
  }
}
