import { Controller, Get, ServiceUnavailableException } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProperty, ApiTags } from '@nestjs/swagger';
import { firstValueFrom, from, timeout } from 'rxjs';
import { ApiProblems, EventStore } from '../../event-sourcing/index.js';
import { Public } from '../access/public.decorator.js';

const READY_TIMEOUT_MS = 2000;

class HealthResponse {
  @ApiProperty({ enum: ['ok'] }) status!: 'ok';
}

@Public()
@ApiTags('health')
@Controller('health')
export class HealthController {
  private probe?: Promise<unknown>;

  constructor(private readonly store: EventStore) {}

  @Get('live')
  @ApiOperation({ operationId: 'checkLive', summary: 'Check that the process answers' })
  @ApiOkResponse({ type: HealthResponse })
  live(): HealthResponse {
    return { status: 'ok' };
  }

  @Get('ready')
  @ApiOperation({ operationId: 'checkReady', summary: 'Check that the event log can be read' })
  @ApiOkResponse({ type: HealthResponse })
  @ApiProblems({ 503: ['unavailable'] })
  async ready(): Promise<HealthResponse> {
    // Callers need no token, so they share one probe and cannot fill the pool.
    this.probe ??= firstValueFrom(from(this.store.head()).pipe(timeout(READY_TIMEOUT_MS))).finally(
      () => (this.probe = undefined),
    );
    await this.probe.catch(() => {
      throw new ServiceUnavailableException('The database does not answer.');
    });
    return { status: 'ok' };
  }
}
