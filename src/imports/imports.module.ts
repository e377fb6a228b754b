import { Module } from '@nestjs/common';
import { DemoCli } from './demo/demo.cli.js';
import { ImportCli } from './import-file/import.cli.js';
import { Importer } from './import-file/importer.js';
import { LaneFeeder } from './lane-feeder.js';

@Module({ providers: [LaneFeeder, Importer, ImportCli, DemoCli], exports: [Importer] })
export class ImportsModule {}
