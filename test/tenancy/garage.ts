// An application that uses every feature of the toolkit, and never names a tenant.
import { Injectable } from '@nestjs/common';
import { EventsHandler, ofType, Saga } from '@nestjs/cqrs';
import { Allow } from 'class-validator';
import { map, type Observable } from 'rxjs';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import {
  after,
  Aggregate,
  AggregateOf,
  Clock,
  type CloudEvent,
  currentContext,
  DomainCommand,
  DomainError,
  DomainEvent,
  Durable,
  erase,
  EventRepository,
  EventStore,
  fold,
  HandlesCommand,
  Models,
  On,
  Personal,
  projectFold,
  type ProjectionContext,
  Projector,
  Relay,
  schedule,
  SharedByTenants,
  Snapshot,
  TenantColumn,
  Translates,
  unschedule,
} from '../../src/event-sourcing/index.js';

@DomainEvent('car.parked', { tags: { car: 'car', bay: 'bay' }, lateTags: { owner: 'owner' } })
@Personal<CarParked>({ owner: 'owner' }, { name: 'nobody' })
export class CarParked {
  constructor(
    readonly car: string,
    readonly bay: string,
    readonly owner: string,
    readonly name: string,
    readonly ticket: number,
  ) {}
}

@DomainEvent('car.left', { tags: { car: 'car', bay: 'bay' } })
export class CarLeft {
  constructor(
    readonly car: string,
    readonly bay: string,
  ) {}
}

@DomainEvent('car.charged', { tags: { car: 'car' } })
export class CarCharged {
  constructor(
    readonly car: string,
    readonly reason: string,
    readonly nth: number,
  ) {}
}

@DomainCommand('park')
@Personal<Park>({ owner: 'owner' }, { name: 'nobody' })
export class Park {
  @Allow() car!: string;
  @Allow() bay!: string;
  @Allow() owner!: string;
  @Allow() name!: string;
}

@DomainCommand('leave')
export class Leave {
  @Allow() car!: string;
}

@DomainCommand('charge')
export class Charge {
  @Allow() car!: string;
  @Allow() reason!: string;
}

@DomainCommand('remind', { async: true })
@Personal<Remind>({ owner: 'owner' }, { name: 'nobody' })
export class Remind {
  @Allow() owner!: string;
  @Allow() name!: string;
}

export const make = <T extends object>(Class: new () => T, fields: T) =>
  Object.assign(new Class(), fields);

export const tickets = fold({ initial: 0 }).on(CarParked, (count) => count + 1);
export const bayOf = fold({ tags: ['car'], initial: '' })
  .on(CarParked, (_, { bay }) => bay)
  .on(CarLeft, () => '');
export const carIn = fold({ tags: ['bay'], initial: '' })
  .on(CarParked, (_, { car }) => car)
  .on(CarLeft, () => '');
export const BayDocuments = projectFold('bays', carIn, { inline: true });

@AggregateOf({ tag: 'car' })
@Snapshot('bill', { every: 1 })
export class Bill extends Aggregate {
  reasons: string[] = [];

  charge(reason: string) {
    this.record(new CarCharged(String(this.id), reason, this.reasons.length + 1));
  }

  @On(CarParked)
  parked() {}

  @On(CarCharged)
  charged({ reason }: CarCharged) {
    this.reasons = [...this.reasons, reason];
  }
}

/** What has left the application, each with the tenant that the toolkit gave to its code. */
@Injectable()
export class Outside {
  readonly effects: { tenant: unknown; what: string }[] = [];
  failsFor: string | undefined;
  /** The barrier's handler returns only when this has. */
  whileOpen: (() => Promise<unknown>) | undefined;

  add(what: string, tenant = currentContext().tenant) {
    this.effects.push({ tenant, what });
  }
}

@Injectable()
class Attendant {
  constructor(
    private readonly repository: EventRepository,
    private readonly store: EventStore,
    private readonly models: Models,
    private readonly clock: Clock,
    private readonly outside: Outside,
  ) {}

  @HandlesCommand(Park)
  park({ car, bay, owner, name }: Park) {
    return this.repository.decide(
      { issued: tickets(), holder: carIn({ bay }), at: bayOf({ car }) },
      ({ issued, holder, at }, { now }) => {
        if (holder || at) throw new DomainError('taken', `${holder} ${at}`);
        const due = { at: new Date(now.getTime() + 1_500), key: `overstay-${car}` };
        return [
          new CarParked(car, bay, owner, name, issued + 1),
          schedule(make(Charge, { car, reason: 'overstay' }), due),
        ];
      },
      { reply: (_, { issued }) => ({ ticket: issued + 1 }) },
    );
  }

  @HandlesCommand(Leave)
  leave({ car }: Leave) {
    const at = bayOf({ car });
    return this.repository.decide(
      { at, holder: after(at, (bay) => (bay ? carIn({ bay }) : undefined)) },
      ({ at, holder }) => {
        if (holder !== car) throw new DomainError('not_here', car);
        return [new CarLeft(car, at), unschedule(`overstay-${car}`)];
      },
    );
  }

  @HandlesCommand(Charge)
  charge({ car, reason }: Charge) {
    return this.store.transactional(async () => {
      const bill = await this.models.load(Bill, car).catch(() => new Bill(car));
      bill.charge(reason);
      return this.models.save(bill);
    });
  }

  @HandlesCommand(Remind)
  async remind({ name }: Remind) {
    this.outside.add(`reminded ${name} at ${this.clock.now().toISOString()}`);
  }
}

export const forget = (owner: string) => erase({ owner });

@Entity('parked')
@Personal<Parked>({ owner: 'owner' }, { name: 'nobody' })
export class Parked {
  @PrimaryColumn('text') car!: string;
  @TenantColumn() garage!: string;
  @Column('text', { unique: true }) bay!: string;
  @Column('text') owner!: string;
  @Column('text') name!: string;
}

@Entity('visits')
export class Visits {
  @TenantColumn() tenant!: string;
  @PrimaryColumn('text') car!: string;
  @Column('integer', { default: 0 }) count!: number;
}

@Entity('totals')
@SharedByTenants()
export class Total {
  @PrimaryColumn('text') id!: string;
  @Column('integer', { default: 0 }) count!: number;
}

@Projector('parked', { entities: [Parked], inline: true })
class ParkedProjector {
  @On(CarParked)
  add({ car, bay, owner, name }: CarParked, { rows }: ProjectionContext) {
    rows(Parked).put({ car, bay, owner, name });
  }

  @On(CarLeft)
  remove({ car }: CarLeft, { rows }: ProjectionContext) {
    rows(Parked).remove(car);
  }
}

@Projector('visits', { entities: [Visits, Total] })
class VisitsProjector {
  @On(CarParked)
  async count({ car }: CarParked, { rows }: ProjectionContext) {
    ((await rows(Visits).find(car)) ?? rows(Visits).put({ car })).count++;
    ((await rows(Total).find('all')) ?? rows(Total).put({ id: 'all' })).count++;
  }
}

@Injectable()
class Billing {
  @Saga()
  @Durable('billing', { events: [CarLeft] })
  charge = (events: Observable<object>) =>
    events.pipe(
      ofType(CarLeft),
      map(({ car }) => make(Charge, { car, reason: 'stay' })),
    );
}

@EventsHandler(CarLeft)
@Durable('barrier', { maxAttempts: 1 })
class Barrier {
  constructor(private readonly outside: Outside) {}

  async handle({ car }: CarLeft) {
    if (currentContext().tenant === this.outside.failsFor) throw new Error('The barrier is stuck.');
    this.outside.add(`opened for ${car}`);
    await this.outside.whileOpen?.();
  }
}

@EventsHandler(CarParked)
class Display {
  constructor(private readonly outside: Outside) {}

  handle({ ticket }: CarParked) {
    this.outside.add(`showed ${ticket}`);
  }
}

@Relay('to-accounts', { source: '/garage', events: [CarCharged] })
class Accounts {
  constructor(private readonly outside: Outside) {}

  async produce({ data, tenant }: CloudEvent) {
    this.outside.add(`relayed ${(data as any).car}`, tenant as string);
  }
}

@Translates('car.washed')
class Washes {
  translate({ data }: CloudEvent) {
    return make(Charge, { car: data as string, reason: 'wash' });
  }
}

export const garage = {
  providers: [
    Outside,
    Attendant,
    ParkedProjector,
    VisitsProjector,
    BayDocuments,
    Billing,
    Barrier,
    Display,
    Accounts,
    Washes,
  ],
  entities: [Parked, Visits, Total],
};
