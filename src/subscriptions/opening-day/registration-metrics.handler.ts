import { EventsHandler, type IEventHandler } from '@nestjs/cqrs';
import { Counter } from 'prom-client';
import { Metrics } from '../../event-sourcing/index.js';
import { RulesWaived, WaitlistLeft } from '../events.js';

/** Counts which rules registrars set aside, and how offers end, for Prometheus. */
@EventsHandler(RulesWaived, WaitlistLeft)
export class RegistrationMetrics implements IEventHandler<RulesWaived | WaitlistLeft> {
  private readonly waivers: Counter<'rule'>;
  private readonly offers: Counter<'outcome'>;

  constructor({ registry }: Metrics) {
    this.waivers = new Counter({
      name: 'rollbook_waivers_total',
      help: 'Rules that were waived on this instance.',
      labelNames: ['rule'],
      registers: [registry],
    });
    this.offers = new Counter({
      name: 'rollbook_offers_ended_total',
      help: 'Offers of a seat that ended on this instance.',
      labelNames: ['outcome'],
      registers: [registry],
    });
  }

  handle(event: RulesWaived | WaitlistLeft): void {
    if (event instanceof RulesWaived) event.rules.forEach((rule) => this.waivers.inc({ rule }));
    else if (event.status === 'offered') this.offers.inc({ outcome: event.reason });
  }
}
