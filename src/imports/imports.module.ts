import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { DemoCli } from './demo/demo.cli.js';
import { ImportCli } from './import-file/import.cli.js';
import { Importer } from './import-file/importer.js';
import { LaterChanges } from './import-file/later-changes.js';
import { TermZones } from './import-file/term-zones.js';
import { LaneFeeder } from './lane-feeder.js';
import { PastImport } from './past/past-import.entity.js';
import { PastImportsController } from './past/past-imports.controller.js';
import { ImportErasure, PastImports } from './past/past-imports.js';
import { UploadsController } from './upload/uploads.controller.js';
import { Uploads } from './upload/uploads.js';

/** Imports CSV files, from the command line and over HTTP, and fills the demo. */
@Module({
  imports: [TypeOrmModule.forFeature([PastImport])],
  controllers: [UploadsController, PastImportsController],
  providers: [
    DemoCli,
    ImportCli,
    ImportErasure,
    Importer,
    LaneFeeder,
    LaterChanges,
    PastImports,
    TermZones,
    Uploads,
  ],
  exports: [Importer],
})
export class ImportsModule {}
