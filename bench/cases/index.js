// A case has a name, a title and `run(bench)`, which gives the figures of each side. Each of its
// `ratios` is [figure, side, baseline]. One that is `onRequest` runs only when --only names it.
import cold from './cold.js';
import pages from './console.js';
import consumers from './consumers.js';
import distant from './distant.js';
import eight from './eight.js';
import four from './four.js';
import http from './http.js';
import importing from './import.js';
import million from './million.js';
import overload from './overload.js';
import play from './play.js';
import rebuild from './rebuild.js';
import rush from './rush.js';
import solo from './solo.js';
import spread from './spread.js';

export const cases = [
  spread,
  consumers,
  rush,
  four,
  solo,
  eight,
  distant,
  http,
  million,
  cold,
  rebuild,
  play,
  overload,
  importing,
  pages,
];
