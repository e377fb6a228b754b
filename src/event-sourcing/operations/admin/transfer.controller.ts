import type { IncomingMessage, ServerResponse } from 'node:http';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Get, Header, HttpCode, Logger, Post, Req, Res } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiOkResponse,
  ApiOperation,
  ApiProduces,
  ApiProperty,
} from '@nestjs/swagger';
import { Consumers } from '../../consumers/consumers.js';
import { Rebuilds } from '../../consumers/rebuilds/rebuilds.js';
import { messageOf } from '../../kernel/failures.js';
import { ApiProblems } from '../http/api-responses.js';
import { rawOf } from '../http/raw.js';
import { untilClosed } from '../http/until-closed.js';
import type { TransferSummary } from '../transfer/format.js';
import { LogExport } from '../transfer/log-export.js';
import { LogImport } from '../transfer/log-import.js';
import { AdminController } from './admin-controller.decorator.js';

const JSON_LINES = 'application/jsonl';
/** An export starts in a transaction, which a client that has stopped reading must not keep open. */
const STALL_LIMIT_MS = 15_000;

class TransferResponse implements TransferSummary {
  @ApiProperty({ type: 'integer' }) events!: number;
  @ApiProperty({ type: 'integer', description: 'Of the other tables.' }) rows!: number;
}

@AdminController('admin')
export class TransferController {
  constructor(
    private readonly source: LogExport,
    private readonly target: LogImport,
    private readonly consumers: Consumers,
    private readonly rebuilds: Rebuilds,
  ) {}

  @Get('export')
  @Header('Content-Type', JSON_LINES)
  @Header('Content-Disposition', 'attachment; filename="rollbook-export.jsonl"')
  @Header('Cache-Control', 'no-store')
  @ApiOperation({ operationId: 'exportStore', summary: 'Download the log and its secrets' })
  @ApiProduces(JSON_LINES)
  @ApiOkResponse({ type: String })
  async download(@Res() reply: ServerResponse): Promise<void> {
    const response = rawOf(reply);
    // Fastify keeps headers in its wrapper, until it sends an answer itself.
    for (const [name, value] of Object.entries(reply.getHeaders())) {
      if (value !== undefined) response.setHeader(name, value);
    }
    response.setTimeout(STALL_LIMIT_MS, () => {
      if (response.writableNeedDrain) response.destroy();
    });
    // A failure cuts the connection, and leaves the export without its trailer.
    await pipeline(this.source.text(), response).catch((error: unknown) =>
      new Logger('Export').warn(`An export was cut short: ${messageOf(error)}`),
    );
  }

  @Post('import')
  @HttpCode(200)
  @ApiOperation({ operationId: 'importStore', summary: 'Fill an empty store from an export' })
  @ApiConsumes(JSON_LINES)
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @ApiOkResponse({ type: TransferResponse })
  @ApiProblems({ 400: ['invalid_input', 'invalid_export'], 409: ['store_not_empty'] })
  async upload(
    @Req() given: IncomingMessage,
    @Res({ passthrough: true }) response: ServerResponse,
  ): Promise<TransferResponse> {
    const request = rawOf(given);
    const signal = untilClosed(response);
    // The import destroys a source that it refuses, and the request must live to be answered.
    const body = request.pipe(new PassThrough());
    signal.addEventListener('abort', () => body.end());
    const summary = await this.target
      .run(body, { signal })
      .finally(() => request.unpipe().resume());
    await this.consumers.boot(this.rebuilds.projectors, signal);
    return summary;
  }
}
