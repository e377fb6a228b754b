// A case has a name, a title and `run(bench)`, which gives the figures of each side. Each of its
// `ratios` is [figure, side, baseline], or [figure, side] for the figure itself.
// A case that is `onRequest` runs only when --only names it.
import cold from './cold.js';
import pages from './console.js';
import consumers from './consumers.js';
import distant from './distant.js';
import eight from './eight.js';
import four from './four.js';
import importing from './import.js';
import million from './million.js';
import { fleet, oneClient, oneInstance, quietFleet } from './over-http.js';
import overload from './overload.js';
import partitioned from './partitioned.js';
import play from './play.js';
import reaction from './reaction.js';
import rebuild from './rebuild.js';
import registrations from './registrations.js';
import rush from './rush.js';
import solo from './solo.js';
import spread from './spread.js';
import { manyTenants, tenantMove } from './tenants.js';

export const cases = [
  oneInstance,
  oneClient,
  fleet,
  quietFleet,
  reaction,
  spread,
  consumers,
  rush,
  four,
  solo,
  eight,
  distant,
  million,
  cold,
  rebuild,
  partitioned,
  manyTenants,
  tenantMove,
  play,
  overload,
  registrations,
  importing,
  pages,
];
