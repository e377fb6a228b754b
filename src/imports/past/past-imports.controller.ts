import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProperty, ApiTags } from '@nestjs/swagger';
import { InjectRepository } from '@nestjs/typeorm';
import type { Response } from 'express';
import { LessThan, Repository } from 'typeorm';
import { Clock } from '../../event-sourcing/index.js';
import { TIME } from '../../fields/index.js';
import {
  ApiPage,
  ApiProblems,
  decodeCursor,
  OpenTo,
  type Page,
  pageOf,
  PageParams,
} from '../../platform/index.js';
import { ImportNotFound } from '../errors.js';
import {
  firstRefusedRows,
  RefusedRow,
  ROWS_LISTED,
  withDelimiter,
} from '../import-file/refused-rows.js';
import { ImportOutcome } from '../import-file/report.js';
import { invalid } from '../rows/cells.js';
import { IMPORT_STATUSES, PastImport } from './past-import.entity.js';
import { DETAILS_KEPT_DAYS, oldestDetails, statusOf } from './past-imports.js';

const IMPORT_ID = /^\d{1,9}$/;

class PastImportView {
  @ApiProperty({ type: 'integer' }) importId!: number;
  @ApiProperty() kind!: string;
  @ApiProperty({ type: String, nullable: true }) fileName!: string | null;
  @ApiProperty() actor!: string;
  @ApiProperty({ type: 'string', enum: IMPORT_STATUSES }) status!: PastImport['status'];
  @ApiProperty(TIME) startedAt!: Date;

  @ApiProperty({ type: ImportOutcome, nullable: true, description: 'Once it has finished.' })
  report!: ImportOutcome | null;
}

class PastImportDetails extends PastImportView {
  @ApiProperty({ type: [RefusedRow], description: `The first ${ROWS_LISTED}, if they are kept.` })
  refusedRows!: RefusedRow[];
}

/** The imports of the command line and of uploads, with the refused rows that were kept. */
@ApiTags('Imports')
@OpenTo('registrar')
@Controller('past-imports')
export class PastImportsController {
  constructor(
    @InjectRepository(PastImport) private readonly imports: Repository<PastImport>,
    private readonly clock: Clock,
  ) {}

  @Get()
  @ApiOperation({ operationId: 'listPastImports', summary: 'List imports, newest first' })
  @ApiPage(PastImportView)
  async list(@Query() { limit, after }: PageParams): Promise<Page<PastImportView>> {
    const [last] = after ? decodeCursor(after) : [];
    if (last !== undefined && !IMPORT_ID.test(last)) {
      throw invalid('after', 'must be the "next" of an earlier page of this list');
    }
    const rows = await this.imports.find({
      where: last === undefined ? {} : { importId: LessThan(Number(last)) },
      order: { importId: 'DESC' },
      take: limit + 1,
    });
    return pageOf(
      rows.map((row) => this.viewOf(row)),
      limit,
      (row) => String(row.importId),
    );
  }

  @Get(':importId')
  @ApiOperation({ operationId: 'getPastImport', summary: "Get an import's report" })
  @ApiOkResponse({ type: PastImportDetails, description: 'The import.' })
  @ApiProblems({ 404: ['import_not_found'] })
  async get(@Param('importId') importId: string): Promise<PastImportDetails> {
    const row = await this.find(importId);
    const { warnings = [], csv = null } = row.details ?? {};
    const report = row.report && { ...row.report, warnings };
    return { ...this.viewOf(row), report, refusedRows: firstRefusedRows(csv) };
  }

  @Get(':importId/refused.csv')
  @ApiOperation({
    operationId: 'downloadRefusedRows',
    summary: "Download an import's refused rows",
  })
  @ApiOkResponse({
    description: 'With the separator of the imported file. No cell is a formula.',
    content: { 'text/csv': { schema: { type: 'string' } } },
  })
  @ApiProblems({ 404: ['import_not_found'] })
  async download(
    @Param('importId') importId: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<string> {
    const { details, report } = await this.find(importId);
    if (!details?.csv || !report) {
      throw new ImportNotFound(
        `No refused rows of import ${importId} are kept. They go after ${DETAILS_KEPT_DAYS} days, and whenever a student is erased.`,
      );
    }
    response.attachment(`refused-${importId}.csv`);
    return withDelimiter(details.csv, report.delimiter);
  }

  private async find(importId: string): Promise<PastImport> {
    const query = this.imports.createQueryBuilder('past').addSelect('past.details');
    const row =
      IMPORT_ID.test(importId) && (await query.where({ importId: Number(importId) }).getOne());
    if (!row) throw new ImportNotFound(`There is no import "${importId}".`);
    if (row.updatedAt < oldestDetails(this.clock.now())) row.details = null;
    return row;
  }

  private viewOf(row: PastImport): PastImportView {
    const { importId, kind, fileName, actor, startedAt, report } = row;
    const status = statusOf(row, this.clock.now());
    return { importId, kind, fileName, actor, status, startedAt, report };
  }
}
