import { DomainCommand } from '../../event-sourcing/index.js';
import { PlaceCommand } from '../place.command.js';

/** Also declines an offer, which then goes to the next in line. */
@DomainCommand('leave-waitlist')
export class LeaveWaitlist extends PlaceCommand {}
