import { DomainCommand } from '../../event-sourcing/index.js';
import { PlaceCommand } from '../place.command.js';

/** The deadline of an offer. Sent early, it schedules itself again. */
@DomainCommand('expire-offer', { cancellable: false })
export class ExpireOffer extends PlaceCommand {}
