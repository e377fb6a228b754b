import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { Get, Header, Logger, Query, Res } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProduces } from '@nestjs/swagger';
import { Registry } from 'prom-client';
import { messageOf } from '../../errors/failures.js';
import { ApiPage } from '../http/api-responses.js';
import { InputPipe } from '../http/input.pipe.js';
import type { Page } from '../http/paging.js';
import { Metrics } from '../metrics/metrics.js';
import { Throughput } from '../metrics/throughput.js';
import { SchemaOperations } from '../schema/schema-operations.js';
import { LogExport } from '../transfer/log-export.js';
import { AdminController } from './admin-controller.decorator.js';
import { MigrationResponse, ThroughputParams, ThroughputResponse } from './store.dto.js';

const JSON_LINES = 'application/jsonl';
/** An export starts in a transaction, which a client that has stopped reading must not keep open. */
const STALL_LIMIT_MS = 15_000;

@AdminController('')
export class StoreController {
  constructor(
    private readonly metrics: Metrics,
    private readonly throughput: Throughput,
    private readonly schema: SchemaOperations,
    private readonly source: LogExport,
  ) {}

  @Get('metrics')
  @Header('Content-Type', Registry.PROMETHEUS_CONTENT_TYPE)
  @ApiOperation({ operationId: 'getMetrics', summary: 'Get the metrics, for Prometheus' })
  @ApiProduces('text/plain')
  @ApiOkResponse({ type: String })
  scrape(): Promise<string> {
    return this.metrics.text();
  }

  @Get('admin/throughput')
  @ApiOperation({ operationId: 'getThroughput', summary: 'Get the writes of the last minutes' })
  @ApiOkResponse({ type: ThroughputResponse })
  recent(@Query(new InputPipe()) { minutes }: ThroughputParams): Promise<ThroughputResponse> {
    return this.throughput.over(minutes);
  }

  @Get('admin/schema')
  @ApiOperation({ operationId: 'listMigrations', summary: 'List the migrations' })
  @ApiPage(MigrationResponse)
  async migrations(): Promise<Page<MigrationResponse>> {
    return { items: await this.schema.status(), next: null };
  }

  @Get('admin/export')
  @Header('Content-Type', JSON_LINES)
  @Header('Content-Disposition', 'attachment; filename="rollbook-export.jsonl"')
  @Header('Cache-Control', 'no-store')
  @ApiOperation({ operationId: 'exportStore', summary: 'Download the log and its secrets' })
  @ApiProduces(JSON_LINES)
  @ApiOkResponse({ type: String })
  async download(@Res() response: ServerResponse): Promise<void> {
    response.setTimeout(STALL_LIMIT_MS, () => {
      if (response.writableNeedDrain) response.destroy();
    });
    // A failure cuts the connection, and leaves the export without its trailer.
    await pipeline(this.source.text(), response).catch((error: unknown) =>
      new Logger('Export').warn(`An export was cut short: ${messageOf(error)}`),
    );
  }
}
