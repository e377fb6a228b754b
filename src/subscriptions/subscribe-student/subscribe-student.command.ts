import { DomainCommand } from '../../event-sourcing/index.js';
import { PlaceCommand } from '../place.command.js';

@DomainCommand('subscribe-student')
export class SubscribeStudent extends PlaceCommand {}
