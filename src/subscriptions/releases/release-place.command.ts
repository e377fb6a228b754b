import { DomainCommand } from '../../event-sourcing/index.js';
import { PlaceCommand } from '../place.command.js';

/** Takes back a seat or waitlist place, if a cancellation, withdrawal or closing calls for it. */
@DomainCommand('release-place', { cancellable: false })
export class ReleasePlace extends PlaceCommand {}
