import type { IncomingMessage, ServerResponse } from 'node:http';
import { Get, Post, Req, Res } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProperty } from '@nestjs/swagger';
import { Consumers } from '../../consumers/consumers.js';
import { Rebuilds } from '../../consumers/rebuilds/rebuilds.js';
import { ApiProblems } from '../http/api-responses.js';
import { untilClosed } from '../http/until-closed.js';
import type { TransferSummary } from '../../store/exports/format.js';
import { LogExport } from '../transfer/log-export.js';
import { LogImport } from '../transfer/log-import.js';
import { AdminController } from './admin-controller.decorator.js';
import { sendExport, SendsExport, takeExport, TakesExport } from './json-lines.js';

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
  @ApiOperation({ operationId: 'exportStore', summary: 'Download the log and its secrets' })
  @SendsExport()
  download(@Res() reply: ServerResponse): Promise<void> {
    return sendExport(reply, 'rollbook-export.jsonl', this.source.text());
  }

  @Post('import')
  @ApiOperation({ operationId: 'importStore', summary: 'Fill an empty store from an export' })
  @TakesExport()
  @ApiOkResponse({ type: TransferResponse })
  @ApiProblems({ 400: ['invalid_input', 'invalid_export'], 409: ['store_not_empty'] })
  async upload(
    @Req() given: IncomingMessage,
    @Res({ passthrough: true }) response: ServerResponse,
  ): Promise<TransferResponse> {
    const signal = untilClosed(response);
    const summary = await takeExport(given, signal, (body) => this.target.run(body, { signal }));
    await this.consumers.boot(this.rebuilds.projectors, signal);
    return summary;
  }
}
