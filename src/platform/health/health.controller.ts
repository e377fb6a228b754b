import { Controller, Get, ServiceUnavailableException } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProperty, ApiTags } from '@nestjs/swagger';
import { firstValueFrom, from, timeout } from 'rxjs';
import { ApiProblems, Consumers } from '../../event-sourcing/index.js';
import { Public } from '../access/public.decorator.js';

const READY_TIMEOUT_MS = 2000;

class HealthResponse {
  @ApiProperty({ enum: ['ok'] }) status!: 'ok';
}

@Public()
@ApiTags('health')
@Controller('health')
export class HealthController {
  private probe?: Promise<boolean>;

  constructor(private readonly consumers: Consumers) {}

  @Get('live')
  @ApiOperation({ operationId: 'checkLive', summary: 'Check that the process answers' })
  @ApiOkResponse({ type: HealthResponse })
  live(): HealthResponse {
    return { status: 'ok' };
  }

  @Get('ready')
  @ApiOperation({ operationId: 'checkReady', summary: 'Check that requests can be served' })
  @ApiOkResponse({ type: HealthResponse })
  @ApiProblems({ 503: ['unavailable'] })
  async ready(): Promise<HealthResponse> {
    // Callers need no token, so they share one probe and cannot fill the pool.
    this.probe ??= firstValueFrom(
      from(this.consumers.isReady()).pipe(timeout(READY_TIMEOUT_MS)),
    ).finally(() => (this.probe = undefined));
    const ready = await this.probe.catch(() => {
      throw new ServiceUnavailableException('The database does not answer.');
    });
    if (!ready)
      throw new ServiceUnavailableException(
        "A read model is still being built, or this instance lacks the store's MASTER_KEY.",
      );
    return { status: 'ok' };
  }
}
