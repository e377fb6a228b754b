export { idsAfter, PagedQuery } from './paging.js';
export {
  IsCapacity,
  IsEmailAddress,
  IsId,
  IsName,
  IsSearchText,
  IsTerm,
  Omittable,
} from './rules.js';
export { CAPACITY, EMAIL, ID, NAME, TERM } from './schemas.js';
export { containing, searchable, SearchParams } from './search.js';
