import { DomainCommand } from '../../event-sourcing/index.js';
import { PlaceCommand } from '../place.command.js';

/** Puts the student at the end of the line of a full course. */
@DomainCommand('join-waitlist')
export class JoinWaitlist extends PlaceCommand {}
