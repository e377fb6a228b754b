export { HoldsResolver, StudentPageArgs } from './api/holds.resolver.js';
export { StudentsResolver } from './api/students.resolver.js';
export { StudentType } from './api/students.types.js';
