import { Controller, HttpCode, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { ApiProblems, OpenTo } from '../../platform/index.js';
import { readingOptions } from '../import-file/options.js';
import { csvBody, UPLOAD_LIMITS } from './csv-body.js';
import { UploadParams, UploadPath, UploadReport } from './upload.dto.js';
import { Uploads } from './uploads.js';

@ApiTags('Imports')
@OpenTo('registrar')
@Controller('imports')
export class UploadsController {
  constructor(private readonly uploads: Uploads) {}

  @Post(':kind')
  @HttpCode(200)
  @ApiOperation({ operationId: 'importFile', summary: 'Import a CSV file' })
  @ApiConsumes('text/csv')
  @ApiBody({ description: `Up to ${UPLOAD_LIMITS}.`, schema: { type: 'string', format: 'binary' } })
  @ApiOkResponse({ type: UploadReport, description: 'Read through, even if rows were refused.' })
  @ApiProblems({ 400: ['invalid_input', 'unreadable_file'], 409: ['import_running'] })
  upload(
    @Param() { kind }: UploadPath,
    @Query() params: UploadParams,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<UploadReport | undefined> {
    const { encoding, dateOrder, fileName } = params;
    const [update, again, dryRun, keep] = [
      params.update,
      params.again,
      params.dryRun,
      params.keep,
    ].map((flag) => flag === 'true');
    // With nobody left to read the refused rows, the import must not count as finished.
    const gone = new AbortController();
    if (!keep) response.once('close', () => gone.abort());
    const options = { update, again, dryRun, keep, encoding, dateOrder, fileName };
    const upload = { kind, ...options, ...readingOptions(kind, params) };
    return this.uploads.run(upload, gone, () => csvBody(request, response));
  }
}
