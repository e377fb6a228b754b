import type { INestApplicationContext } from '@nestjs/common';
import { Database } from '../../src/event-sourcing/database/database.js';
import type { JsonObject } from '../../src/event-sourcing/index.js';
import { EventLog } from '../../src/event-sourcing/store/reads/event-log.js';
import { rowTextOf } from '../../src/event-sourcing/store/reads/event-rows.js';
import { WriterLock } from '../../src/event-sourcing/store/writer/writer-lock.js';

export interface OldEvent {
  type: string;
  version?: number;
  tags: string[];
  data: JsonObject;
}

/** Appends as another release would, whose classes cannot share a process with today's. */
export function appendAsOlderRelease(
  { app }: { app: INestApplicationContext },
  events: OldEvent[],
) {
  const log = new EventLog(app.get(Database));
  return app.get(WriterLock).exclusively(async (session) => {
    const { position } = await log.head(session);
    const rows = events.map((event, index) =>
      rowTextOf({
        version: 1,
        ...event,
        position: position + index + 1,
        id: crypto.randomUUID(),
        metadata: {},
        recordedAt: new Date(),
      }),
    );
    await log.insert(session, rows);
    return position + events.length;
  });
}
