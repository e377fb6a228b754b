import { recordOf } from '../../event-sourcing/index.js';

/** What an import or the demo records is mailed to nobody, unless it was run with `--mail`. */
export function wantsMail(event: object): boolean {
  const { source, mail } = recordOf(event).metadata;
  return (source !== 'import' && source !== 'demo') || mail === true;
}
