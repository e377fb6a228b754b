import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { LoggedEvent } from './check-log.js';
import type { Register } from './check-rules.js';
import type { Cluster } from './cluster.js';

// One statement, so one snapshot: work only moves between these tables in a transaction.
const BACKLOG = `
  SELECT format('%s is at %s. %s %s', id, position, halted, error) AS item
  FROM rollbook.checkpoints
  WHERE halted IS NOT NULL OR position < (SELECT max(position) FROM rollbook.events)
  UNION ALL
  SELECT format('%s has parked %s. %s', consumer, position, error) FROM rollbook.parked_events
  UNION ALL
  SELECT format('%s is %s. %s', name, status, error) FROM rollbook.stored_commands
  WHERE status IN ('scheduled', 'failed')`;

/** Waits for background work to end, with no operator's help. Gives what is left at the limit. */
export async function settle(cluster: Cluster, limitMs: number): Promise<string[]> {
  const deadline = Date.now() + limitMs;
  for (;;) {
    const backlog = await cluster.query(BACKLOG);
    if (backlog.length === 0 || Date.now() > deadline) return backlog.map(({ item }) => item);
    await delay(200);
  }
}

/** Has the service rebuild each read model aside, and compare it with the live one. */
export async function checkReadModels(cluster: Cluster, limitMs: number) {
  const deadline = Date.now() + limitMs;
  const { items } = await cluster.admin('GET', '/projections');
  const found = items.length > 0 ? [] : ['There is no read model.'];
  for (const { name } of items) {
    let { verification } = await cluster.admin('POST', `/projections/${name}/verify`);
    while (verification?.status === 'running' && Date.now() < deadline) {
      await delay(100);
      ({ verification } = await cluster.admin('GET', `/projections/${name}`));
    }
    if (verification?.result?.identical) continue;
    found.push(`${name} is not its rebuild: ${JSON.stringify(verification)?.slice(0, 600)}`);
  }
  return found;
}

/** A student's key is gone exactly if the log has their erasure. */
export async function checkErasures(cluster: Cluster) {
  const differences = await cluster.query(
    `SELECT subject, erased.id IS NULL AS "isUnrecorded"
     FROM (SELECT id, 'student:' || (data ->> 'studentId') AS subject FROM rollbook.events
           WHERE type = 'student.erased') erased
     FULL JOIN (SELECT subject FROM rollbook.subject_keys WHERE key IS NULL) gone USING (subject)
     WHERE erased.id IS NULL OR gone.subject IS NULL`,
  );
  return differences.map(({ subject, isUnrecorded }) =>
    isUnrecorded ? `${subject} has lost its key.` : `${subject} was erased, and has a key.`,
  );
}

export async function checkMail(cluster: Cluster, log: LoggedEvent[], { students }: Register) {
  const files = new Set(await readdir(join(cluster.folder, 'mail')).catch(() => []));
  return log
    .filter(({ type, id, data }) => {
      const student = students.get(data.studentId);
      const isDue = type === 'student.welcomed' || type === 'student.subscribed';
      return isDue && student?.mailbox && !student.withdrawn && !files.has(`${id}.eml`);
    })
    .map(({ type, position }) => `No mail went out for ${type} at ${position}.`);
}
