import { Get, Header, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProduces } from '@nestjs/swagger';
import { Registry } from 'prom-client';
import { InputPipe } from '../http/input.pipe.js';
import { Metrics } from '../metrics/metrics.js';
import { Throughput } from '../metrics/throughput.js';
import { AdminController } from './admin-controller.decorator.js';
import { ThroughputParams, ThroughputResponse } from './metrics.dto.js';

@AdminController('')
export class MetricsController {
  constructor(
    private readonly metrics: Metrics,
    private readonly throughput: Throughput,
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
}
