import { DomainCommand } from '../../event-sourcing/index.js';
import { PlaceCommand } from '../place.command.js';

@DomainCommand('unsubscribe-student')
export class UnsubscribeStudent extends PlaceCommand {}
