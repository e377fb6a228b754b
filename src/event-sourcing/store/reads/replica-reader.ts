import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { EventLog } from './event-log.js';
import { EventReader } from './event-reader.js';

/** An `EventReader` on the `replica` option's DataSource, which may lag; without one, on the primary. */
@Injectable()
export class ReplicaReader extends EventReader {
  /** @internal */
  constructor(primary: Database, log: EventLog) {
    const { options } = primary;
    super(options.replica ? new Database(options.replica, options) : primary, log);
  }
}
