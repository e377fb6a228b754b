export { CoursesResolver } from './api/courses.resolver.js';
export { CourseType } from './api/courses.types.js';
