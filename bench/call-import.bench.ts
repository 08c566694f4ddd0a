// A million-row call log goes through the service in under 300 MB, while it keeps answering.
// `npm run build && npm run bench -- call-import [ROWS]`; from the sources, the compiler would count too.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openEvent } from '../apps/api/test/support/event';
import { visitor } from '../apps/api/test/support/service';

const LIMIT_MB = 300;
const LONGEST_STALL_MS = 1000;

function logOf(rows: number): Buffer {
  const lines = Array.from({ length: rows }, (_, i) => {
    const time = new Date(Date.UTC(2026, 9, 13) + i * 47_000).toISOString();
    return `${time},ecall,yes,yes,${i % 100 === 0 ? 'faulty' : 'ok'},${(4000 + (i % 4001)) / 1000},call ${i}\n`;
  });
  return Buffer.from(`time,kind,established,voice,msd,blocked_s,comment\n${lines.join('')}`);
}

async function measure(rows: number): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'ecall-bench-'));
  const child = fork(join(__dirname, 'measured-service.js'), [folder], { execArgv: [] });
  const usage = async () => (child.send('usage'), (await once(child, 'message'))[0]);
  const step = async (name: string, work: () => Promise<unknown>, limitMb = Infinity) => {
    await usage();
    const started = performance.now();
    await work();
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    const { megabytes, stall } = await usage();
    console.log(
      `${name.padEnd(16)} ${seconds} s, peak ${megabytes.toFixed(0)} MB, longest stall ${stall.toFixed(0)} ms`,
    );
    if (megabytes >= limitMb || stall >= LONGEST_STALL_MS) process.exitCode = 1;
  };
  try {
    const [{ url, setupUrl }] = await once(child, 'message');
    const organiser = await visitor(url).useLink(setupUrl, {
      name: 'Organiser',
      email: 'organiser@event.example',
    });
    const world = await openEvent({ visitor: () => visitor(url) }, organiser);
    const [alder, birch] = [await world.addCompany('Alder'), await world.addCompany('Birch')];
    const sessionId = await world.book(
      await world.addDevice(alder, 'IVS'),
      await world.addDevice(birch, 'PSAP'),
    );
    const { api } = alder;
    const { eventId } = world;
    const upload = { sessionId, technology: 'GSM' as const, file: logOf(rows) };

    await step('idle', () => new Promise((resolve) => setTimeout(resolve, 3000)));
    await step('import', () => api.importCallLog(upload), LIMIT_MB);
    await step('KPIs by pair', async () => {
      const [{ kpis }] = await api.getKpis({ eventId, query: { by: 'pair' } });
      if (kpis[0].n !== rows || kpis[0].counts.failures !== Math.ceil(rows / 100))
        throw new Error('Miscounted.');
    });
    await step('board', () => api.getBoard({ eventId }));
    await step('failed calls', () => api.listCalls({ eventId, query: { kpi: 1, succeeded: false } }));
    await step('slowest calls', () => api.listCalls({ eventId, query: { kpi: 5, order: 'slowest' } }));
  } finally {
    child.disconnect();
    await once(child, 'exit');
    rmSync(folder, { recursive: true });
  }
}

void measure(Number(process.argv[2] ?? 1_000_000));
