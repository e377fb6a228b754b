export { CallerResolver } from './api/caller.resolver.js';
export { StudentLoginResolver } from './api/student-login.resolver.js';
