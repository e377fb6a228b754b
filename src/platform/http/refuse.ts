import { InvalidInput } from '../../event-sourcing/index.js';

/** The refusal of one part of a request: a field, a header, or the path, query or body as a whole. */
export function invalid(field: string, fault: string): InvalidInput {
  return new InvalidInput([{ field, message: `${field} ${fault}` }]);
}
