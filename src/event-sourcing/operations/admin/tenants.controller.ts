import type { IncomingMessage, ServerResponse } from 'node:http';
import { Delete, Get, HttpCode, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProperty } from '@nestjs/swagger';
import { IsString } from 'class-validator';
import { currentContext, runInContext } from '../../kernel/message-context.js';
import { invalid } from '../../kernel/refusals.js';
import type { TenantTransfer } from '../../tenancy/export-format.js';
import type { RemovedTenant } from '../../tenancy/tenant-removal.js';
import type { TenantStatus } from '../../tenancy/tenant-states.js';
import { type TenantReport, Tenants } from '../../tenancy/tenants.js';
import { ApiPage, ApiProblems } from '../http/api-responses.js';
import { InputPipe } from '../http/input.pipe.js';
import { decodeCursor, type Page, pageOf, PageParams } from '../http/paging.js';
import { untilClosed } from '../http/until-closed.js';
import { AdminController } from './admin-controller.decorator.js';
import { sendExport, SendsExport, takeExport, TakesExport } from './json-lines.js';

const STATUSES: TenantStatus[] = ['active', 'frozen', 'exported', 'importing', 'removing'];
const REFUSALS = { 404: ['tenant_not_found'], 409: ['tenancy_off', 'wrong_tenant_state'] };

class RemovalParams {
  @ApiProperty({ description: "The tenant's name once more." }) @IsString() confirm!: string;
}

class TenantEvents {
  @ApiProperty() tenant!: string;
  @ApiProperty({ type: 'integer' }) events!: number;
}

class TenantResponse extends TenantEvents implements TenantReport {
  @ApiProperty({ enum: STATUSES }) status!: TenantStatus;
}

class TenantTransferResponse extends TenantEvents implements TenantTransfer {
  @ApiProperty({ type: 'integer', description: 'Of the other tables.' }) rows!: number;
}

class RemovedTenantResponse extends TenantEvents implements RemovedTenant {
  @ApiProperty() removedAt!: Date;
  @ApiProperty({ type: String, nullable: true }) actor!: string | null;
}

@AdminController('admin')
export class TenantsController {
  constructor(private readonly tenants: Tenants) {}

  @Get('tenants')
  @ApiOperation({ operationId: 'listTenants', summary: 'List tenants and their numbers of events' })
  @ApiPage(TenantResponse)
  @ApiProblems({ 409: ['tenancy_off'] })
  async list(@Query(new InputPipe()) { after, limit }: PageParams): Promise<Page<TenantResponse>> {
    const page = { after: after && decodeCursor(after)[0], limit: limit + 1 };
    return pageOf(await this.tenants.list(page), limit, ({ tenant }) => tenant);
  }

  @Get('tenants/:tenant')
  @ApiOperation({ operationId: 'getTenant', summary: 'Get a tenant' })
  @ApiOkResponse({ type: TenantResponse })
  @ApiProblems(REFUSALS)
  get(@Param('tenant') tenant: string): Promise<TenantResponse> {
    return this.tenants.get(tenant);
  }

  @Post('tenants/:tenant/freeze')
  @HttpCode(200)
  @ApiOperation({ operationId: 'freezeTenant', summary: "Refuse a tenant's writes from outside" })
  @ApiOkResponse({ type: TenantResponse })
  @ApiProblems(REFUSALS)
  freeze(@Param('tenant') tenant: string): Promise<TenantResponse> {
    return this.tenants.freeze(tenant);
  }

  @Post('tenants/:tenant/unfreeze')
  @HttpCode(200)
  @ApiOperation({ operationId: 'unfreezeTenant', summary: 'Make a tenant active again' })
  @ApiOkResponse({ type: TenantResponse })
  @ApiProblems(REFUSALS)
  unfreeze(@Param('tenant') tenant: string): Promise<TenantResponse> {
    return this.tenants.unfreeze(tenant);
  }

  /** No GET, since it stops the work of a frozen tenant. */
  @Post('tenants/:tenant/export')
  @HttpCode(200)
  @ApiOperation({ operationId: 'exportTenant', summary: "Download a tenant's events and secrets" })
  @SendsExport()
  @ApiProblems({ ...REFUSALS, 409: [...REFUSALS[409], 'tenant_busy'] })
  download(@Param('tenant') tenant: string, @Res() reply: ServerResponse): Promise<void> {
    const text = this.tenants.export(tenant, { signal: untilClosed(reply) });
    return sendExport(reply, 'rollbook-tenant.jsonl', text);
  }

  @Post('tenants')
  @ApiOperation({ operationId: 'importTenant', summary: 'Add the tenant of an export' })
  @TakesExport()
  @ApiOkResponse({ type: TenantTransferResponse })
  @ApiProblems({ 400: ['invalid_export'], 409: [...REFUSALS[409], 'tenant_exists'] })
  upload(
    @Req() request: IncomingMessage,
    @Res({ passthrough: true }) response: ServerResponse,
  ): Promise<TenantTransferResponse> {
    const signal = untilClosed(response);
    return takeExport(request, signal, (body) => this.tenants.import(body, { signal }));
  }

  @Delete('tenants/:tenant')
  @ApiOperation({ operationId: 'removeTenant', summary: 'Delete all that a tenant has, for good' })
  @ApiOkResponse({ type: RemovedTenantResponse })
  @ApiProblems(REFUSALS)
  remove(
    @Param('tenant') tenant: string,
    @Query(new InputPipe()) { confirm }: RemovalParams,
  ): Promise<RemovedTenantResponse> {
    if (confirm !== tenant) throw invalid('confirm', "must repeat the tenant's name");
    const { actor = 'admin-api' } = currentContext();
    return runInContext({ actor }, () => this.tenants.remove(tenant));
  }

  @Get('removed-tenants')
  @ApiOperation({ operationId: 'listRemovedTenants', summary: 'List the removals of tenants' })
  @ApiPage(RemovedTenantResponse)
  @ApiProblems({ 409: ['tenancy_off'] })
  async removals(): Promise<Page<RemovedTenantResponse>> {
    return { items: await this.tenants.removals(), next: null };
  }
}
