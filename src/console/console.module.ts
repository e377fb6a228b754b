import { Module } from '@nestjs/common';
import { ConsolePagesModule } from '../event-sourcing/index.js';
import { CatalogueController } from './catalogue/catalogue.controller.js';
import { LogHeadController } from './log-head.controller.js';
import { NamesController } from './names.controller.js';
import { Names } from './names.js';
import { OverviewController } from './overview/overview.controller.js';
import { RosterController } from './roster/roster.controller.js';
import { TimelineController } from './timeline.controller.js';

// By way of the package's root, so that it is found from the sources too.
const PAGES = new URL('../../dist/web/registration/', import.meta.url);

/** The web pages, and the reads that join several contexts so that a page needs one request. */
@Module({
  imports: [ConsolePagesModule.register({ path: 'console', directory: PAGES })],
  controllers: [
    CatalogueController,
    RosterController,
    OverviewController,
    LogHeadController,
    NamesController,
    TimelineController,
  ],
  providers: [Names],
})
export class ConsoleModule {}
