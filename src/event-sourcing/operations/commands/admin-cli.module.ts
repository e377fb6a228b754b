import { Module, type Type } from '@nestjs/common';
import { OperationsModule } from '../operations.module.js';
import * as scheduled from '../scheduled/scheduled.cli.js';
import * as consumers from './consumers.cli.js';
import * as events from './events.cli.js';
import * as projections from './projections.cli.js';
import * as schema from './schema.cli.js';
import * as steering from './steer-consumer.cli.js';
import * as tags from './tags.cli.js';
import * as tenants from './tenants.cli.js';
import * as transfer from './transfer.cli.js';

/** The operator's commands: `consumers`, `projections`, `events`, `tags`, `tenants`, `schema` and `worker`. */
@Module({
  imports: [OperationsModule],
  providers: [
    consumers.ConsumerStatusCli,
    consumers.BootConsumersCli,
    consumers.RunConsumersCli,
    consumers.ParkedEventsCli,
    consumers.WorkerCli,
    ...[steering, scheduled, projections, events, tags, tenants, transfer, schema].flatMap((file) =>
      Object.values<Type>(file),
    ),
  ],
})
export class AdminCliModule {}
