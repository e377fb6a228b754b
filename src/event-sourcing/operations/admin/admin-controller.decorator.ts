import {
  applyDecorators,
  Controller,
  UseFilters,
  UseGuards,
  UseInterceptors,
} from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { ProblemFilter } from '../http/problem.filter.js';
import { AdminApiGuard } from './admin-api.guard.js';
import { AdminTenantInterceptor } from './tenant.interceptor.js';

/** A controller behind the host's guard, which answers errors as problems. */
export function AdminController(path: string): ClassDecorator {
  return applyDecorators(
    ApiTags('admin'),
    Controller(path),
    UseGuards(AdminApiGuard),
    UseInterceptors(AdminTenantInterceptor),
    UseFilters(ProblemFilter),
  );
}
