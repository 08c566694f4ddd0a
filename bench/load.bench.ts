// `npm run bench -- load [SCALE] [SECONDS] [alone|two]`, after a build: the service under SCALE times a usual event, on
// loopback. With `alone` it has no worker, and runs the simulators itself. With `two` each session's testers are on
// different API processes.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type ApiClient, createClient } from '#contract';
import { loadConfig } from '../apps/api/src/platform/config';
import { Database } from '../apps/api/src/platform/database/database';
import { openDatabase } from '../apps/api/src/platform/database/open-database';
import { EVENT } from '../apps/api/test/support/event';
import { key } from '../apps/api/test/support/service';
import { launch, spawnBuilt } from '../apps/cli/test/served';
import { type Bench, fillEvent, type Tester } from './load-data';

const SCALE = Number(process.argv[2] ?? 10);
const SECONDS = Number(process.argv[3] ?? 60);
const ALONE = process.argv[4] === 'alone';
const TWO = process.argv[4] === 'two';
const WARM_UP_SECONDS = 20;
const LIVE_SESSIONS = 25 * SCALE;
const RESULTS_PER_SECOND = 10 * SCALE;
const PAGE_PAUSE_MS = 100;
const CALL_EVERY_MS = 10_000 / SCALE;
const SETTLE_EVERY_MS = 10_000;
const SESSIONS_TO_SETTLE = Math.ceil(((WARM_UP_SECONDS + SECONDS) * 1000) / SETTLE_EVERY_MS);

type Service = Awaited<ReturnType<typeof launch>>;

const times = new Map<string, number[]>();
const note = (name: string, began: number): void =>
  void times
    .set(name, times.get(name) ?? [])
    .get(name)
    ?.push(performance.now() - began);
const clientOf = (service: Service, { token }: Tester): ApiClient =>
  createClient({ baseUrl: service.url, token });

/** Both sides on a socket. The function records the next step and notes when the partner hears of it. */
async function sitDown(
  apis: Service[],
  { sessionId, ivs, psap }: Bench,
  seat: number,
): Promise<() => Promise<void>> {
  const serviceOf = (side: number): Service => apis[(seat + side) % apis.length];
  const [, partner] = await Promise.all(
    [ivs, psap].map(async ({ token }, side) => {
      const socket = await serviceOf(side).visitor().connect({ token });
      await socket.join(`session:${sessionId}`);
      socket.offAny();
      return socket;
    }),
  );
  const api = clientOf(serviceOf(0), ivs);
  const tests = [
    'TD_BAS_01',
    'TD_BAS_02',
    'TD_BAS_04',
    'TD_BAS_05',
    'TD_BAS_07',
    'TD_BAS_08',
    'TD_BAS_16',
    'TD_BAS_17',
  ];
  // Their lengths differ, so that the benches do not all begin a test at the same moment.
  tests.push(...tests.splice(0, seat % tests.length));
  const start = { length: 0, currentStep: 1 as number | null, allowed: ['done' as const] };
  let run: Pick<Awaited<ReturnType<ApiClient['recordResult']>>, keyof typeof start> = start;
  let turn = Promise.resolve();
  return () => {
    // Timed from when the result was due, so that a slow service cannot hide by slowing its clients.
    const began = performance.now();
    return (turn = turn.then(async () => {
      const heard = new Promise((resolve) => partner.once('entries', resolve));
      const body = {
        key: key(),
        position: run.length,
        action: { type: 'step', step: run.currentStep ?? 0, result: run.allowed[0] },
      } as const;
      const replied = api.recordResult({ sessionId, technology: 'UMTS', testId: tests[0], body });
      await Promise.all([heard.then(() => note('result to partner', began)), replied]);
      run = await replied;
      if (run.currentStep === null) [run] = [start, tests.shift()];
    }));
  };
}

function pagesOf(
  organiser: ApiClient,
  vendor: ApiClient,
  eventId: string,
  { sessionId, psap }: Bench,
): Record<string, () => Promise<unknown>> {
  return {
    'session sheet': () => vendor.getSession({ sessionId }),
    'test log': () => vendor.listRuns({ sessionId, technology: 'GSM', testId: 'TD_BAS_01' }),
    'session KPIs': () => vendor.getSessionKpis({ sessionId }),
    'vendor home': () => vendor.listSessions({ eventId, query: { mine: true } }),
    'schedule page': () => organiser.listSessions({ eventId, query: { offset: 200 } }),
    devices: () => vendor.listDevices({ eventId }),
    partners: () => vendor.findPartners({ deviceId: psap.deviceId }),
    'vendor board': () => vendor.getBoard({ eventId, query: { limit: 50 } }),
    'organiser board': () => organiser.getBoard({ eventId, query: { limit: 50 } }),
    'wall screen': () => organiser.getAnonymousTotals({ eventId }),
    'event KPIs': () => organiser.listKpis({ eventId, query: { by: 'pair', limit: 50 } }),
    'event calls': () => organiser.listCalls({ eventId }),
    'unpaired devices': () => organiser.listUnpaired({ eventId }),
    'audit trail': () => organiser.getEventAudit({ eventId }),
    'vendor reports': () => vendor.listReports({ eventId }),
    'organiser reports': () => organiser.listReports({ eventId }),
  };
}

async function measure(
  apis: Service[],
  organiser: ApiClient,
  eventId: string,
  benches: Bench[],
): Promise<void> {
  const [service] = apis;
  const testers = [];
  for (const bench of benches.slice(0, LIVE_SESSIONS))
    testers.push(await sitDown(apis, bench, testers.length));
  const simulated = benches[benches.length - 1];
  const simulator = clientOf(service, simulated.ivs);
  const body = { key: key(), calls: 1000, recordings: false };
  const job = await simulator.simulate({ sessionId: simulated.sessionId, technology: 'UMTS', body });

  const began = performance.now();
  const end = began + (WARM_UP_SECONDS + SECONDS) * 1000;
  setTimeout(() => times.clear(), WARM_UP_SECONDS * 1000);
  const browse = async (): Promise<void> => {
    for (let n = 0; performance.now() < end; n++) {
      for (const [name, load] of Object.entries(
        pagesOf(organiser, clientOf(service, benches[n].psap), eventId, benches[n]),
      )) {
        const asked = performance.now();
        await load();
        note(name, asked);
        await sleep(PAGE_PAUSE_MS);
      }
    }
  };
  // Each makes the wall screen's figures be worked out anew.
  const settle = async (): Promise<void> => {
    for (const { sessionId, ivs, psap } of benches.slice(LIVE_SESSIONS, LIVE_SESSIONS + SESSIONS_TO_SETTLE)) {
      for (const tester of [ivs, psap])
        await clientOf(service, tester).approveSession({ sessionId, body: { version: 0 } });
      await sleep(Math.min(SETTLE_EVERY_MS, Math.max(0, end - performance.now())));
    }
  };
  const countCalls = async (): Promise<void> => {
    for (let n = 0; performance.now() < end; n++) {
      const { sessionId, psap } = benches[(7 * n) % LIVE_SESSIONS];
      const call = { kind: 'ecall', established: true, voice: true, msd: 'ok', blockedSeconds: 5 } as const;
      await clientOf(service, psap).addCall({ sessionId, technology: 'GSM', body: { key: key(), ...call } });
      await sleep(CALL_EVERY_MS);
    }
  };
  const underWay = [browse(), settle(), countCalls()];
  // A failure must wait for `Promise.all` below, or the process would end and leave the service running.
  for (const work of underWay) work.catch(() => undefined);
  for (let n = 0; performance.now() < end; n++) {
    await sleep(Math.max(0, began + (n * 1000) / RESULTS_PER_SECOND - performance.now()));
    underWay.push(testers[n % testers.length]());
  }
  await Promise.all(underWay);
  console.log(
    `${LIVE_SESSIONS * 2} sockets, ${RESULTS_PER_SECOND} results a second; the simulator job is ${(await simulator.getJob({ jobId: job.id })).state}`,
  );
  await simulator.cancelJob({ jobId: job.id });
}

async function main(): Promise<void> {
  const dataDir = mkdtempSync(join(tmpdir(), 'ecall-bench-'));
  const serve = (): Promise<Service> =>
    launch(['serve', '--data', dataDir, '--port', '0', ...(ALONE ? [] : ['--no-jobs'])], {
      start: spawnBuilt,
    });
  let service = await serve();
  const worker = ALONE ? undefined : await launch(['worker', '--data', dataDir], { start: spawnBuilt });
  let second: Service | undefined;
  try {
    const { api } = await service
      .visitor()
      .useLink(service.setupUrl, { name: 'Organiser', email: 'organiser@event.example' });
    const { id: eventId } = await api.createEvent({ body: EVENT });
    const config = loadConfig({ dataDir }, {});
    const server = await openDatabase(config, { share: true });
    const db = new Database({ ...config, databaseUrl: server.url });
    const benches = await fillEvent(db, eventId, SCALE, LIVE_SESSIONS + SESSIONS_TO_SETTLE);
    console.log(
      `${await db.company.count()} companies, ${benches.length} sessions, ${await db.run.count()} runs, ${await db.callRecord.count()} calls`,
    );
    await db.onApplicationShutdown();
    await server.stop();

    if (TWO) {
      const args = ['serve', '--data', join(dataDir, 'second'), '--port', '0', '--no-jobs'];
      second = await launch(args, { start: spawnBuilt, env: { DATABASE_URL: server.url } });
    }
    await measure(second ? [service, second] : [service], api, eventId, benches);
    for (const [name, taken] of times) {
      taken.sort((a, b) => a - b);
      const at = (share: number): string => taken[Math.ceil(taken.length * share) - 1].toFixed(0).padStart(5);
      console.log(`${name.padEnd(18)} median ${at(0.5)} ms, p95 ${at(0.95)} ms, of ${taken.length}`);
    }
    const peak = ({ pid }: Service): number =>
      Math.round(Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024);
    console.log(`Peak memory: the API ${peak(service)} MB${worker ? `, the worker ${peak(worker)} MB` : ''}`);
    if (second) console.log(`Peak memory: the second API ${peak(second)} MB`);

    await second?.end();
    await worker?.end();
    await service.end();
    const began = performance.now();
    service = await serve();
    console.log(
      `Ready ${((performance.now() - began) / 1000).toFixed(1)} s after a restart, PostgreSQL's start included`,
    );
    const organiser = await service.visitor().signIn('organiser@event.example');
    const asked = performance.now();
    await organiser.api.getBoard({ eventId, query: { limit: 50 } });
    console.log(`The first organiser board after it: ${(performance.now() - asked).toFixed(0)} ms`);
  } catch (error) {
    console.error(service.output.stderr.match(/^.*"level":50.*$/gm)?.join('\n'));
    throw error;
  } finally {
    await second?.end();
    await worker?.end();
    await service.end();
    rmSync(dataDir, { recursive: true, force: true });
  }
}

void main();
