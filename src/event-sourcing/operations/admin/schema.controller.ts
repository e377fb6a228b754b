import { Body, Get, HttpCode, Post } from '@nestjs/common';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import { DomainError } from '../../kernel/refusals.js';
import { ApiPage, ApiProblems } from '../http/api-responses.js';
import { InputPipe } from '../http/input.pipe.js';
import type { Page } from '../http/paging.js';
import { SchemaOperations } from '../schema/schema-operations.js';
import { AdminController } from './admin-controller.decorator.js';
import { DropBody, MigrationPlanResponse, MigrationResponse, PlanResponse } from './schema.dto.js';

@AdminController('admin/schema')
export class SchemaController {
  constructor(private readonly schema: SchemaOperations) {}

  @Get()
  @ApiOperation({ operationId: 'listMigrations', summary: 'List the migrations' })
  @ApiPage(MigrationResponse)
  async migrations(): Promise<Page<MigrationResponse>> {
    return { items: await this.schema.status(), next: null };
  }

  @Get('migrate')
  @ApiOperation({ operationId: 'planMigration', summary: 'Get the SQL that migrating would run' })
  @ApiOkResponse({ type: MigrationPlanResponse })
  planMigration(): Promise<MigrationPlanResponse> {
    return this.schema.migrationPlan();
  }

  @Post('migrate')
  @HttpCode(200)
  @ApiOperation({ operationId: 'migrateSchema', summary: 'Run the pending migrations' })
  @ApiOkResponse({ type: MigrationPlanResponse })
  async migrate(): Promise<MigrationPlanResponse> {
    const plan = await this.schema.migrationPlan();
    await this.schema.migrate();
    return plan;
  }

  @Get('drop')
  @ApiOperation({ operationId: 'planDrop', summary: 'Get the SQL that dropping would run' })
  @ApiOkResponse({ type: PlanResponse })
  async planDrop(): Promise<PlanResponse> {
    return { sql: await this.schema.dropPlan() };
  }

  @Post('drop')
  @HttpCode(200)
  @ApiOperation({ operationId: 'dropSchema', summary: 'Drop the log and every read model' })
  @ApiOkResponse({ type: PlanResponse })
  @ApiProblems({ 409: ['not_confirmed'] })
  async drop(@Body(new InputPipe()) { confirm }: DropBody): Promise<PlanResponse> {
    if (confirm !== this.schema.name) {
      throw new DomainError(
        'not_confirmed',
        "This destroys every event and read model. To go on, send the schema's name as confirm.",
      );
    }
    const sql = await this.schema.dropPlan();
    if (sql.length > 0) await this.schema.drop(sql);
    return { sql };
  }
}
