import { Module } from '@nestjs/common';
import { DemoCli } from './demo/demo.cli.js';
import { ImportCli } from './import-file/import.cli.js';
import { Importer } from './import-file/importer.js';
import { LaneFeeder } from './lane-feeder.js';
import { UploadsController } from './upload/uploads.controller.js';
import { Uploads } from './upload/uploads.js';

@Module({
  controllers: [UploadsController],
  providers: [LaneFeeder, Importer, Uploads, ImportCli, DemoCli],
  exports: [Importer],
})
export class ImportsModule {}
