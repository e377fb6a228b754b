export { inOrderOf, IsIds, pagesByOwner, pagesOf, PagesQuery, tableOf } from './batches.js';
export { idsAfter, PagedQuery } from './paging.js';
export {
  IsCapacity,
  IsEmailAddress,
  IsId,
  IsName,
  IsSearchText,
  IsTerm,
  IsTime,
  Omittable,
} from './rules.js';
export { CAPACITY, EMAIL, ID, NAME, TERM, TIME } from './schemas.js';
export { searchable, searchPage, SearchParams } from './search.js';
