export { ApiIfMatch, etagOf, IfMatch, requireMatch } from './etag.js';
export { inOrderOf, IsIds, pagesByOwner, pagesOf, PagesQuery, tableOf } from './batches.js';
export { idsAfter, pageAmong, PagedQuery } from './paging.js';
export {
  IsCapacity,
  IsEmailAddress,
  IsId,
  IsName,
  IsSearchText,
  IsTerm,
  IsTime,
  Omittable,
  rule,
} from './rules.js';
export {
  CAPACITY,
  CREDITS,
  EMAIL,
  ETAG,
  ID,
  NAME,
  REASON,
  TERM,
  TIME,
  TIME_OR_DATE,
} from './schemas.js';
export { searchable, searchPage, SearchParams } from './search.js';
export {
  IsCredits,
  isBareDate,
  IsIdList,
  IsReason,
  IsTimeOrDate,
  IsTimeZone,
} from './term-rules.js';
export { everyPage, LARGEST_PAGE } from './every-page.js';
