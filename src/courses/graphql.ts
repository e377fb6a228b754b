export { CoursesResolver } from './api/courses.resolver.js';
export { CourseFieldsArgs, CourseType } from './api/courses.types.js';
export { TermsResolver, TermType } from './api/terms.resolver.js';
