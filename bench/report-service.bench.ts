// Signs reports through the API, reading the database included: a usual event's within 10 s, and that of a
// session with a million calls. `npm run bench -- report-service`
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadConfig, startService } from '#api';
import { Database } from '../apps/api/src/platform/database/database';
import { EVENT } from '../apps/api/test/support/event';
import { visitor } from '../apps/api/test/support/service';
import { fillEvent } from './load-data';

const TARGET_SECONDS = 10;
const CALLS = 1_000_000;

async function measure(name: string, work: () => Promise<unknown>): Promise<number> {
  const [start, used] = [performance.now(), process.cpuUsage()];
  let peak = 0;
  const watch = setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 20);
  await work().finally(() => clearInterval(watch));
  const { user, system } = process.cpuUsage(used);
  const seconds = (performance.now() - start) / 1000;
  const cpu = ((user + system) / 1e6).toFixed(1);
  console.log(
    `${name.padEnd(24)} ${seconds.toFixed(1)} s (${cpu} s of CPU), peak ${(peak / 1e6).toFixed(0)} MB`,
  );
  return seconds;
}

async function main(): Promise<void> {
  const dataDir = mkdtempSync(join(tmpdir(), 'ecall-bench-'));
  const service = await startService(loadConfig({ port: 0, logLevel: 'error', dataDir, threads: 1 }, {}));
  try {
    const db = service.app.get(Database);
    const account = { name: 'Organiser', email: 'organiser@event.example' };
    const { api } = await visitor(service.url).useLink(service.setupUrl, account);
    const { id: eventId } = await api.createEvent({ body: EVENT });
    const [{ sessionId }, other] = await fillEvent(db, eventId, 1, 2);
    const ruling = { outcome: 'upheld', text: 'Stands', author: account.name, at: new Date().toISOString() };
    await db.session.updateMany({ data: { review: 'upheld', ruling } });

    await measure('idle', () => sleep(1000));
    await measure('session, thread starts', () => api.signSessionReport({ sessionId: other.sessionId }));
    for (const named of [false, true]) {
      const sign = () => api.signEventReport({ eventId, body: { named } });
      if ((await measure(named ? 'event with names' : 'event', sign)) > TARGET_SECONDS) process.exitCode = 1;
    }

    await db.$executeRaw`
      INSERT INTO "CallRecord" ("sessionId", technology, source, simulated, kind, established, voice, msd, "blockedSeconds", author)
      SELECT ${sessionId}::uuid, 'GSM', 'tester', false, 'ecall', true, true, 'ok', 4 + n / 250000.0, 'Tester'
      FROM generate_series(1, ${CALLS}::int) n`;
    await db.$executeRaw`ANALYZE "CallRecord"`;
    await measure('session, a million calls', () => api.signSessionReport({ sessionId }));
    const draft = await api.previewSessionReport({ sessionId, query: { format: 'json' } });
    const { callCount } = (await draft.json()).report;
    if (callCount !== (await db.callRecord.count({ where: { sessionId } }))) throw new Error('Miscounted.');
  } finally {
    await service.stop();
    rmSync(dataDir, { recursive: true });
  }
}

void main();
